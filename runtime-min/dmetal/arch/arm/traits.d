/// What the portable parts of the runtime need to know about Arm.
module dmetal.arch.arm.traits;

/// The Arm run-time ABI has names of its own for them.
enum hasOwnBuiltins = true;

/// Every FPU has single precision, but only some have double.
enum fpuHasSquareRoot(T) = T.sizeof == 4;

enum heapHasHoles = false;

enum spinLoopHint = "yield";
