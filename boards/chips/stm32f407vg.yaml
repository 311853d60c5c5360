description: STMicroelectronics STM32F407VG
extends: stm32f405rg
interrupts:
  ETH: 61
  ETH_WKUP: 62
  DCMI: 78
flashing:
  probe: { probe-rs: STM32F407VGTx, pyocd: stm32f407vgtx }
