description: STM32 value line Discovery
extends: stm32f100rb
crystal: 8000000
console: { driver: dmetal.uart.stm32, base: 0x40013800, tx-pin: PA9, rx-pin: PA10 }
led: { pin: PC9 }
flashing:
  interrupt: USART1
  stm32:
    advice: join BOOT0 to 3V3, press RST, and connect the adapter to PA9 and PA10
emulator: { kind: qemu, machine: stm32vldiscovery, others: [{ kind: renode, machine: stm32f1 }] }
