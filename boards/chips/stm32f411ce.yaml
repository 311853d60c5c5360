description: STMicroelectronics STM32F411CE
extends: stm32f411re
flashing:
  probe: { probe-rs: STM32F411CEUx, pyocd: stm32f411ceux }
