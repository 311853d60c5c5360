description: Raspberry Pi RP2040
extends: cortex-m0plus
memory:
  ram: { origin: 0x20000000, length: 264K }
stack: 32K
clock: 125000000
chip-module: dmetal.chip.rp2040
uf2-family: 0xE48BFF56
handler-suffix: _Handler
gpio: { driver: dmetal.gpio.rp2040, base: 0xD0000000, pins: 30 }
usb-console: { driver: dmetal.usb.rp2040, id: "2e8a:000a" }
flashing:
  method: uf2
  rom-ram: 1024
  uf2: { board-id: RPI-RP2 }
  probe: { openocd: { interface: cmsis-dap, target: rp2040, speed: 5000 }, probe-rs: RP2040, pyocd: rp2040 }
peripherals:
  UART0: { driver: dmetal.uart.pl011, base: 0x40034000, interrupt: UART0_IRQ }
  UART1: { driver: dmetal.uart.pl011, base: 0x40038000, interrupt: UART1_IRQ }
  SPI0: { driver: dmetal.spi.pl022, base: 0x4003C000 }
  SPI1: { driver: dmetal.spi.pl022, base: 0x40040000 }
  I2C0: { driver: dmetal.i2c.designware, base: 0x40044000 }
  I2C1: { driver: dmetal.i2c.designware, base: 0x40048000 }
interrupts:
  TIMER_IRQ_0: 0
  TIMER_IRQ_1: 1
  TIMER_IRQ_2: 2
  TIMER_IRQ_3: 3
  PWM_IRQ_WRAP: 4
  USBCTRL_IRQ: 5
  XIP_IRQ: 6
  PIO0_IRQ_0: 7
  PIO0_IRQ_1: 8
  PIO1_IRQ_0: 9
  PIO1_IRQ_1: 10
  DMA_IRQ_0: 11
  DMA_IRQ_1: 12
  IO_IRQ_BANK0: 13
  IO_IRQ_QSPI: 14
  SIO_IRQ_PROC0: 15
  SIO_IRQ_PROC1: 16
  CLOCKS_IRQ: 17
  SPI0_IRQ: 18
  SPI1_IRQ: 19
  UART0_IRQ: 20
  UART1_IRQ: 21
  ADC_IRQ_FIFO: 22
  I2C0_IRQ: 23
  I2C1_IRQ: 24
  RTC_IRQ: 25
  SPARE_IRQ_0: 26
  SPARE_IRQ_1: 27
  SPARE_IRQ_2: 28
  SPARE_IRQ_3: 29
  SPARE_IRQ_4: 30
  SPARE_IRQ_5: 31
