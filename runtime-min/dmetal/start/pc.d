/// Another name for `dmetal.arch.x86.start`.
module dmetal.start.pc;

public import dmetal.arch.x86.start;
