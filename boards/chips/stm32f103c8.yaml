description: STMicroelectronics STM32F103C8
extends: stm32f1
memory:
  flash: { length: 64K }
  ram: { length: 20K }
clock: 72000000
stack: 6K
flashing:
  method: stm32
  stm32: { product-id: 0x410 }
  probe: { openocd: { interface: stlink, target: stm32f1x }, probe-rs: STM32F103C8, pyocd: stm32f103c8 }
interrupts:
  ADC1_2: 18
  USB_HP_CAN1_TX: 19
  USB_LP_CAN1_RX0: 20
  CAN1_RX1: 21
  CAN1_SCE: 22
  TIM1_BRK: 24
  TIM1_UP: 25
  TIM1_TRG_COM: 26
  USBWakeUp: 42
