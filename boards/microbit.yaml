description: BBC micro:bit, version 1
extends: nrf51822
console: { driver: dmetal.uart.nrf, base: 0x40002000, tx-pin: P0.24, rx-pin: P0.25 }
# The top left of the matrix: its row and its column.
led: { pin: P0.13, ground-pin: P0.04 }
flashing:
  interrupt: UART0
  usb: ["0d28:0204"]
  drive: { board-ids: ["9900", "9901"] }
emulator: { kind: qemu, machine: microbit }
