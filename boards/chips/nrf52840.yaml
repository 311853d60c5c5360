description: Nordic nRF52840
extends: cortex-m4f
memory:
  flash: { origin: 0x00000000, length: 1M }
  ram: { origin: 0x20000000, length: 256K }
stack: 32K
clock: 64000000
chip-module: dmetal.chip.nrf52840
uf2-family: 0xADA52840
# SysTick stops while the processor sleeps.
timer: dmetal.timer.nrf
gpio: { driver: dmetal.gpio.nrf, base: 0x50000000, pins: 48 }
flashing:
  loader: { flash-driver: dmetal.loader.nrf_flash, page-size: 4096 }
  probe: { openocd: { interface: cmsis-dap, target: nrf52 }, probe-rs: nRF52840_xxAA, pyocd: nrf52840 }
peripherals:
  UART0: { driver: dmetal.uart.nrf, base: 0x40002000, interrupt: UARTE0_UART0 }
  SPI0: { driver: dmetal.spi.nrf, base: 0x40003000 }
  SPI1: { driver: dmetal.spi.nrf, base: 0x40004000 }
  TWI0: { driver: dmetal.i2c.nrf, base: 0x40003000 }
  TWI1: { driver: dmetal.i2c.nrf, base: 0x40004000 }
interrupts:
  POWER_CLOCK: 0
  RADIO: 1
  UARTE0_UART0: 2
  SPIM0_SPIS0_TWIM0_TWIS0_SPI0_TWI0: 3
  SPIM1_SPIS1_TWIM1_TWIS1_SPI1_TWI1: 4
  NFCT: 5
  GPIOTE: 6
  SAADC: 7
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
  COMP_LPCOMP: 19
  SWI0_EGU0: 20
  SWI1_EGU1: 21
  SWI2_EGU2: 22
  SWI3_EGU3: 23
  SWI4_EGU4: 24
  SWI5_EGU5: 25
  TIMER3: 26
  TIMER4: 27
  PWM0: 28
  PDM: 29
  MWU: 32
  PWM1: 33
  PWM2: 34
  SPIM2_SPIS2_SPI2: 35
  RTC2: 36
  I2S: 37
  FPU: 38
  USBD: 39
  UARTE1: 40
  QSPI: 41
  CRYPTOCELL: 42
  PWM3: 45
  SPIM3: 47
