description: Nordic nRF52840 development kit
extends: nrf52840
console: { driver: dmetal.uart.nrf, base: 0x40002000, tx-pin: P0.06, rx-pin: P0.08 }
led: { pin: P0.13, active-low: true }
flashing:
  interrupt: UARTE0_UART0
  usb: ["1366:1015", "1366:1051", "1366:1061"]
  drive: { board-ids: ["1102", J-Link] }
  probe: { openocd: { interface: jlink, transport: swd } }
emulator: { kind: renode, machine: nrf52840 }
