/// Pragmas that are unknown, misplaced or given the wrong arguments.
module pragmas;

pragma(nothing); // error: unrecognized `pragma(nothing)`
pragma(inline, true, false) void a() {} // error: `pragma(inline)` takes 0 to 1 arguments
pragma(mangle, 1) void b(); // error: `pragma(mangle)` takes a string
pragma(mangle, "") void c(); // error: a mangled name must not be empty or hold a NUL
pragma(printf) void d(int); // error: function `pragmas.d` has `pragma(printf)`, so it must be `extern(C)` and end in
pragma(crt_constructor) extern(C) int e(int) { return 0; } // error: function `pragmas.e` has `pragma(crt_constructor)`, so it must be static and
pragma(LDC_intrinsic, "llvm.sqrt.f32") float f(float x) { return x; } // error: `f` is an intrinsic, by `pragma(LDC_intrinsic)`, so it cannot have a body
pragma(LDC_intrinsic, "llvm.sqrt.f#") T g(T)(T x) { return x; } // error: `g` is an intrinsic, by `pragma(LDC_intrinsic)`, so it cannot have a body // only dmetal: ldc2 does not check it, or leaves it to LLVM
pragma(LDC_intrinsic, "llvm.sqrt.f32") double h(double); // error: the intrinsic `llvm.sqrt.f32` has the signature `f32(f32)`, but `h` has // only dmetal: ldc2 does not check it, or leaves it to LLVM
pragma(LDC_intrinsic, "llvm.sqrt.f32") int i; // error: `pragma(LDC_intrinsic)` is only for functions and function templates
pragma(LDC_intrinsic, "sqrt") float j(float); // error: there is no intrinsic `sqrt` // only dmetal: ldc2 does not check it, or leaves it to LLVM
pragma(LDC_intrinsic, "llvm.ctpop.i#") int k(int); // error: the intrinsic `llvm.ctpop.i#` must be a template with a type parameter // only dmetal: ldc2 does not check it, or leaves it to LLVM
pragma(LDC_intrinsic, "llvm.sqrt.f32") float l(float); auto address = &l; // error: `l` is an intrinsic, so it has no address
pragma(LDC_alloca) int m(size_t); // error: a function with `pragma(LDC_alloca)` takes one integer and returns a pointer // only dmetal: ldc2 does not check it, or leaves it to LLVM
pragma(LDC_global_crt_dtor) void n(int) {} // error: function `pragmas.n` has `pragma(LDC_global_crt_dtor)`, so it must be static and
pragma(LDC_global_crt_ctor, "first") void o() {} // error: the priority of `pragma(LDC_global_crt_ctor)` is an integer from 0 to 65535
pragma(LDC_extern_weak) void p() {} // error: `pragma(LDC_extern_weak)` is for a declaration without a body; a definition
pragma(LDC_extern_weak) __gshared int q; // error: `pragma(LDC_extern_weak)` is for an `extern` variable; a definition takes
pragma(LDC_no_typeinfo) struct Bare {} auto info() { return typeid(Bare); } // error: `Bare` has no `TypeInfo`, by `pragma(LDC_no_typeinfo)` // only dmetal: ldc2 leaves it to the linker
pragma(crt_destructor) extern(C) int s() { return 0; } // error: function `pragmas.s` has `pragma(crt_destructor)`, so it must be static, take
