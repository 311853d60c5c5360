description: Netduino Plus 2
extends: stm32f405rg
crystal: 25000000
console: { driver: dmetal.uart.stm32, base: 0x40011000, tx-pin: PB6, rx-pin: PB7 }
led: { pin: PA10 }
flashing:
  interrupt: USART1
  stm32:
    advice: hold the button while you power the board, and connect the adapter to one of the ROM bootloader's USARTs
emulator: { kind: qemu, machine: netduinoplus2, others: [{ kind: renode, machine: stm32f4 }] }
