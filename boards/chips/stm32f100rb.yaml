description: STMicroelectronics STM32F100RB
extends: stm32f1
memory:
  flash: { length: 128K }
  ram: { length: 8K }
clock: 24000000
stack: 3K
flashing:
  method: stm32
  stm32: { product-id: 0x420 }
  probe: { openocd: { interface: stlink, target: stm32f1x }, probe-rs: STM32F100RB, pyocd: stm32f100rb }
interrupts:
  ADC1: 18
  TIM1_BRK_TIM15: 24
  TIM1_UP_TIM16: 25
  TIM1_TRG_COM_TIM17: 26
  CEC: 42
  TIM6_DAC: 54
  TIM7: 55
