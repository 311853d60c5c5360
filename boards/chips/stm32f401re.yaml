description: STMicroelectronics STM32F401RE
extends: stm32f4
memory:
  flash: { length: 512K }
  ram: { length: 96K }
clock: 84000000
flashing:
  method: stm32
  stm32: { product-id: 0x433 }
  probe: { openocd: { interface: stlink, target: stm32f4x }, probe-rs: STM32F401RETx, pyocd: stm32f401retx }
interrupts:
  SPI4: 84
