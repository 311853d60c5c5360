/// Another name for `dmetal.arch.arm.interrupts`.
module dmetal.interrupt.nvic;

public import dmetal.arch.arm.interrupts;
