/// Another name for `dmetal.arch.x86.start.entry`.
module dmetal.start.pc_entry;

public import dmetal.arch.x86.start.entry;
