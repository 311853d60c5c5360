/// Another name for `dmetal.arch.x86.start.paging`.
module dmetal.start.pc_paging;

public import dmetal.arch.x86.start.paging;
