/// Calls that the compiler cannot turn into the instruction that a pragma names.
//! one at a time: code generation stops at the first of these
//! not under ldc2: it trusts these declarations, and crashes on most
module builtins;

import ldc.intrinsics, ldc.llvmasm;

struct Large { int[5] words; }
pragma(LDC_atomic_store) void store(T)(T value);
pragma(LDC_atomic_rmw, "mul") T multiply(T)(shared T* place, T value, AtomicOrdering ordering = DefaultOrdering);
pragma(LDC_inline_ir) R twoTexts(string a, string b, R, P...)(P);
pragma(LDC_va_arg) T next(T)(ref void* list);
pragma(LDC_va_start) void start(T)(out void* list, ref T last);

export void f(shared int* word, Large large, void* list)
{
    store(1); // error: the builtin `store` needs at least 2 arguments
    llvm_atomic_load(word, AtomicOrdering.Release); // error: `llvm_atomic_load` cannot have this memory ordering
    twoTexts!("", "", void)(); // error: `pragma(LDC_inline_ir)` is for a template that takes one string of IR, or three
    __ir!("ret void", void)(large); // error: inline IR cannot take or return `Large`; pass a pointer to it
    multiply(word, 2); // error: not implemented: the atomic operation `mul`
    next!(int[])(list); // error: `pragma(LDC_va_arg)` cannot read `int[]`; use `va_arg` of `core.stdc.stdarg`
    start(list, large); // error: `va_start` is only for a variadic function
}

void main() {}
