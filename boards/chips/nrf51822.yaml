description: Nordic nRF51822 with 256 KiB of flash and 16 KiB of RAM
extends: cortex-m0
memory:
  flash: { origin: 0x00000000, length: 256K }
  ram: { origin: 0x20000000, length: 16K }
stack: 6K
clock: 16000000
chip-module: dmetal.chip.nrf
# The chip has no SysTick.
timer: dmetal.timer.nrf
gpio: { driver: dmetal.gpio.nrf, base: 0x50000000, pins: 32 }
flashing:
  loader: { flash-driver: dmetal.loader.nrf_flash, page-size: 1024 }
  probe: { openocd: { interface: cmsis-dap, target: nrf51 }, probe-rs: nRF51822_xxAA, pyocd: nrf51 }
peripherals:
  UART0: { driver: dmetal.uart.nrf, base: 0x40002000, interrupt: UART0 }
  SPI0: { driver: dmetal.spi.nrf, base: 0x40003000 }
  SPI1: { driver: dmetal.spi.nrf, base: 0x40004000 }
  TWI0: { driver: dmetal.i2c.nrf, base: 0x40003000 }
  TWI1: { driver: dmetal.i2c.nrf, base: 0x40004000 }
interrupts:
  POWER_CLOCK: 0
  RADIO: 1
  UART0: 2
  SPI0_TWI0: 3
  SPI1_TWI1: 4
  GPIOTE: 6
  ADC: 7
  TIMER0: 8
  TIMER1: 9
  TIMER2: 10
  RTC0: 11
  TEMP: 12
  RNG: 13
  ECB: 14
  CCM_AAR: 15
  WDT: 16
  RTC1: 17
  QDEC: 18
  LPCOMP: 19
  SWI0: 20
  SWI1: 21
  SWI2: 22
  SWI3: 23
  SWI4: 24
  SWI5: 25
