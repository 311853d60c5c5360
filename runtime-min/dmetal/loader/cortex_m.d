/// Another name for `dmetal.arch.arm.loader`.
module dmetal.loader.cortex_m;

public import dmetal.arch.arm.loader;
