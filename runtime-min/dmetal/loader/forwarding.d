/// Another name for `dmetal.arch.arm.forwarding`.
module dmetal.loader.forwarding;

public import dmetal.arch.arm.forwarding;
