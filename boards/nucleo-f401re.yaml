description: ST Nucleo-F401RE
extends: stm32f401re
console: { driver: dmetal.uart.stm32, base: 0x40004400, tx-pin: PA2, rx-pin: PA3 }
led: { pin: PA5 }
flashing:
  interrupt: USART2
  usb: ["0483:374b", "0483:3752"]
  drive: { board-ids: ["0720"], bin-address: 0x08000000 }
  stm32:
    advice: join BOOT0 to VDD on CN7, press RESET, and connect the adapter to PA9 and PA10
emulator: { kind: renode, machine: stm32f4 }
