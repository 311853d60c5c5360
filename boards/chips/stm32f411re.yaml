description: STMicroelectronics STM32F411RE
extends: stm32f4
memory:
  flash: { length: 512K }
  ram: { length: 128K }
clock: 100000000
flashing:
  method: stm32
  stm32: { product-id: 0x431 }
  probe: { openocd: { interface: stlink, target: stm32f4x }, probe-rs: STM32F411RETx, pyocd: stm32f411retx }
interrupts:
  SPI4: 84
  SPI5: 85
