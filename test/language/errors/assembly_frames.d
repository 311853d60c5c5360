/// Assembly that cannot reach a variable or a label.
//! board: pc-i686
//! one at a time: code generation stops at the first of these
module assembly_frames;

struct Each { int opApply(scope int delegate(int)); }

export void f() { foreach (i; Each()) asm { jmp done; } done: } // error: assembly cannot leave the body of a `foreach` over `opApply` for `done`
export void f(int x) { asm { naked; jmp later; } f(1); later: f(2); } // error: in a naked function, the label `later` must be next to assembly
export void f(int x) { asm { call later; } x++; later: x++; } // error: D code lies between here and `later`, so that label can be jumped to, but has no // only dmetal: LLVM may move the code between them
export void f() { asm { naked; } goto inside; asm { nop; inside: ret; } } // error: in a naked function, only assembly can jump to `inside`
export void f(int x) { asm { mov EAX, x[ESP]; } } // error: `x` is at no fixed distance from the stack pointer; name it alone
export void f() { int x = void; asm { naked; mov EAX, x; } } // error: a naked function has no stack frame that holds `x`; use the register or the
export void f(int a, int b) { align(16) int x; asm { push ESI; mov ESI, x; pop ESI; } } // error: the assembly of `f` changes both ESP and ESI, which leaves no way to reach its // only dmetal: ldc2 lets the assembly overwrite its base pointer
export int f(int x) { asm { naked; } return x; } // error: a naked function has no stack frame, so it cannot use parameters or local


export void f(int x) { asm { naked; } if (x) f(x); } // error: a naked function has no stack frame, so it cannot use parameters or local

void main() {}
