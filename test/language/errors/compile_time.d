/// What cannot be evaluated at compile time.
module compile_time;

import core.volatile, ldc.intrinsics;

int global;
immutable int constant = 1;
extern immutable int elsewhere;
int identity(int x) { return x; }

enum a = { int x; int* p = &x; return *cast(ubyte*) &p; }(); // error: the bytes of a pointer cannot be reinterpreted at compile time
enum b = { int x; int*[2] p = &x; ubyte[2] bytes = (cast(ubyte*) &p)[1 .. 3]; return bytes; }(); // error: the bytes of a pointer cannot be reinterpreted at compile time
enum c = { Exception e; throw e; return 1; }(); // error: cannot throw null in CTFE
enum d = { return (cast(long function(long, long)) &identity)(1, 2); }(); // error: `compile_time.identity` cannot be called through another function type at
enum e = { int function() f; return f(); }(); // error: call of a null function pointer in CTFE
enum f = { int x; return (cast(int function()) &x)(); }(); // error: call of a pointer that is not a function in CTFE
enum g = { uint x; return volatileLoad(&x); }(); // error: a volatile load cannot run at compile time
enum h = { uint x; volatileStore(&x, 1); return x; }(); // error: a volatile store cannot run at compile time
enum i = { asm { "nop"; } return 1; }(); // error: inline assembly cannot run at compile time
enum j = { int x = int.min, y = -1; return x / y; }(); // error: integer overflow in CTFE: -2147483648 divided by -1
enum k = { int x = 32; return 1 << x; }(); // error: shift by 32 is outside the range 0..31
enum l = { int x, y; return &x - &y; }(); // error: cannot subtract pointers to different memory blocks at compile time
enum m = { llvm_trap(); return 1; }(); // error: reached a trap in CTFE
enum n = { return llvm_readcyclecounter(); }(); // error: the intrinsic `llvm.readcyclecounter` cannot run at compile time
enum o = { int x; return (&x)[1]; }(); // error: out-of-bounds read in CTFE: bytes [4 .. 8] of a block of 4
enum p = { int x; (&x)[1] = 1; return x; }(); // error: out-of-bounds write in CTFE: bytes [4 .. 8] of a block of 4
enum q = { *cast(int*) &constant = 2; return 1; }(); // error: cannot modify the constant `compile_time.constant` at compile time
enum r = { return global; }(); // error: cannot read the static variable `compile_time.global` at compile time
enum s = { return elsewhere; }(); // error: cannot read the static variable `compile_time.elsewhere` at compile time
enum t = { int* p; return *p; }(); // error: null pointer dereference in CTFE
enum u = { return *cast(int*) 0x4000_0000; }(); // error: cannot dereference a pointer made from an integer at compile time
enum v = { int x; return cast(size_t) &x * 3; }(); // error: the numeric value of an address is not known at compile time
int down(int n) { return n ? down(n - 1) : 1 / n; } enum w = down(40); // error: division by zero in CTFE
// note: more calls
void x(int n) { enum y = n; } // error: cannot read `n` at compile time
enum z = { final switch (identity(2)) { case 1: return 1; } }(); // error: no case matches in a `final switch` in CTFE
enum overlap = { int[3] x; x[0 .. 2] = x[identity(1) .. 3]; return x; }(); // error: the slices of a copy overlap or differ in length in CTFE
enum uneven = { auto x = new ubyte[3]; return (cast(short[]) x).length; }(); // error: the size of the array is no multiple of its new element size in CTFE
enum asserted = { assert(identity(0)); return 1; }(); // error: assertion failed in CTFE
enum outside = { int[] x; return x[0]; }(); // error: array index or slice out of bounds in CTFE
enum unreached = { noreturn[1] none = void; noreturn f() { return none[0]; } f(); return 1; }(); // error: reached `assert(0)` in CTFE
struct Pair { int a; } void inWith() { Pair make(); with (make()) { enum e = a; } } // error: cannot read `__withSym` at compile time
template Same(size_t n) { enum Same = n; } int[] items(); int last() { return items()[Same!($)]; } // error: cannot read a value that is computed at run time at compile time
