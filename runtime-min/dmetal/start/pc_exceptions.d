/// Another name for `dmetal.arch.x86.start.exceptions`.
module dmetal.start.pc_exceptions;

public import dmetal.arch.x86.start.exceptions;
