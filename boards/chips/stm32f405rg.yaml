description: STMicroelectronics STM32F405RG
extends: stm32f4
memory:
  flash: { length: 1M }
  ram: { length: 128K }
  ccm: { origin: 0x10000000, length: 64K }
clock: 168000000
flashing:
  method: stm32
  stm32: { product-id: 0x413 }
  probe: { openocd: { interface: stlink, target: stm32f4x }, probe-rs: STM32F405RGTx, pyocd: stm32f405rgtx }
peripherals:
  USART3: { driver: dmetal.uart.stm32, base: 0x40004800, interrupt: USART3 }
  UART4: { driver: dmetal.uart.stm32, base: 0x40004C00, interrupt: UART4 }
  UART5: { driver: dmetal.uart.stm32, base: 0x40005000, interrupt: UART5 }
interrupts:
  CAN1_TX: 19
  CAN1_RX0: 20
  CAN1_RX1: 21
  CAN1_SCE: 22
  USART3: 39
  TIM8_BRK_TIM12: 43
  TIM8_UP_TIM13: 44
  TIM8_TRG_COM_TIM14: 45
  TIM8_CC: 46
  FSMC: 48
  UART4: 52
  UART5: 53
  TIM6_DAC: 54
  TIM7: 55
  CAN2_TX: 63
  CAN2_RX0: 64
  CAN2_RX1: 65
  CAN2_SCE: 66
  OTG_HS_EP1_OUT: 74
  OTG_HS_EP1_IN: 75
  OTG_HS_WKUP: 76
  OTG_HS: 77
  RNG: 80
