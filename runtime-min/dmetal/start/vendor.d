/// Another name for `dmetal.arch.arm.start.vendor`.
module dmetal.start.vendor;

public import dmetal.arch.arm.start.vendor;
