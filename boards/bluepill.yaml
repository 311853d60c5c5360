description: Blue Pill
extends: stm32f103c8
crystal: 8000000
console: { driver: dmetal.uart.stm32, base: 0x40013800, tx-pin: PA9, rx-pin: PA10 }
led: { pin: PC13, active-low: true }
flashing:
  interrupt: USART1
  stm32:
    advice: move the BOOT0 jumper to 1, press RESET, and connect the adapter to PA9 and PA10
emulator: { kind: renode, machine: stm32f1 }
