description: Tiva C LaunchPad
extends: tm4c123gh6pm
crystal: 16000000
console: { driver: dmetal.uart.pl011, base: 0x4000C000, tx-pin: PA1, rx-pin: PA0 }
led: { pin: PF1 }
flashing:
  interrupt: UART0
  usb: ["1cbe:00fd"]
  probe: { openocd: { interface: ti-icdi, target: stellaris } }
