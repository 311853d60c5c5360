/// Another name for `dmetal.arch.x86.interrupts`.
module dmetal.interrupt.pic;

public import dmetal.arch.x86.interrupts;
