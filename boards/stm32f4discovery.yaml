description: STM32F4 Discovery
extends: stm32f407vg
crystal: 8000000
console: { driver: dmetal.uart.stm32, base: 0x40004400, tx-pin: PA2, rx-pin: PA3 }
led: { pin: PD12 }
flashing:
  interrupt: USART2
  stm32:
    advice: join BOOT0 to VDD, press RESET, and connect the adapter to PB10 and PB11
emulator: { kind: renode, machine: stm32f4 }
