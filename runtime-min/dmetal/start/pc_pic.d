/// Another name for `dmetal.arch.x86.start.pic`.
module dmetal.start.pc_pic;

public import dmetal.arch.x86.start.pic;
