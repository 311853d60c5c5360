/// What the portable parts of the runtime need to know about x86.
module dmetal.arch.x86.traits;

enum hasOwnBuiltins = false;
/// A boot loader and the firmware leave things in it.
enum heapHasHoles = true;
enum fpuHasSquareRoot(T) = true;
enum spinLoopHint = "pause";
