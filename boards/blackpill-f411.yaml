description: WeAct Black Pill
extends: stm32f411ce
crystal: 25000000
console: { driver: dmetal.uart.stm32, base: 0x40011000, tx-pin: PA9, rx-pin: PA10 }
led: { pin: PC13, active-low: true }
flashing:
  interrupt: USART1
  stm32:
    advice: hold BOOT0 while you press NRST, and connect the adapter to PA9 and PA10
emulator: { kind: renode, machine: stm32f4 }
