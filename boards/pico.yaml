description: Raspberry Pi Pico
extends: rp2040
memory:
  flash: { origin: 0x10000000, length: 2M }
console: { driver: dmetal.uart.pl011, base: 0x40034000, tx-pin: GP0, rx-pin: GP1 }
led: { pin: GP25 }
flashing:
  usb: ["2e8a:000a"]
  interrupt: UART0_IRQ
emulator: { kind: rp2040js }
