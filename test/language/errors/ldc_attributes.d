/// Misuse of the attributes in `ldc.attributes`.
module ldc_attributes;

import ldc.attributes;

@allocSize(0) int a(size_t size); // error: an `@allocSize` function returns a pointer, not `int` // only dmetal: ldc2 ignores the attribute, or leaves it to LLVM
@allocSize(0, 0) void* b(size_t size); // error: `@allocSize` takes two different parameters
@allocSize(1) void* c(size_t size); // error: `@allocSize` names parameter 1, counted from 0, but `c` has 1
@allocSize(0) void* d(float size); // error: `@allocSize` names parameter 0, which is not an integer
@target("arch=haswell") void e() {} // error: `@target` names the CPU `haswell`, which this architecture lacks // only dmetal: ldc2 ignores the attribute, or leaves it to LLVM
@target("sse9") void f() {} // error: `@target` names `sse9`, which is no LLVM feature of this architecture // only dmetal: ldc2 ignores the attribute, or leaves it to LLVM
@llvmFastMathFlag("quick") void g() {} // error: `@llvmFastMathFlag` takes fast, nnan, ninf, nsz, arcp, contract, afn, reassoc or // only dmetal: ldc2 ignores the attribute, or leaves it to LLVM
@optStrategy("fast") void h() {} // error: `@optStrategy` takes "none", "optsize" or "minsize", not "fast" // only dmetal: ldc2 ignores the attribute, or leaves it to LLVM
@optStrategy("none") pragma(inline, true) void i() {} // error: `@optStrategy("none")` cannot be combined with `pragma(inline, true)`
@optStrategy("none") @optStrategy("minsize") void j() {} // error: `j` can have only one `@optStrategy`
void k(@section(".data") int x) {} // error: `@section` is not for a parameter // only dmetal: ldc2 ignores the attribute, or leaves it to LLVM
void l(@restrict int x) {} // error: `@restrict` is for a pointer, a class reference or a `ref` parameter
void m() { @section(".data") int local; } // error: `@section` is for functions and global variables, but `local` is local; make it // only dmetal: ldc2 ignores the attribute, or leaves it to LLVM
void n() { @optStrategy("none") int local; } // error: `@optStrategy` is only for functions // only dmetal: ldc2 ignores the attribute
