/// Another name for `dmetal.arch.arm.start`.
module dmetal.start.cortex_m;

public import dmetal.arch.arm.start;
