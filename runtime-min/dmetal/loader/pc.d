/// Another name for `dmetal.arch.x86.loader`.
module dmetal.loader.pc;

public import dmetal.arch.x86.loader;
