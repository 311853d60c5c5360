/// More that `@safe`, `@nogc` and qualified functions cannot do.
module unsafe_operations;

union Shared { int changing; immutable int fixed; }
struct Methods { void f() {} }
int* global;

@safe void a(Shared s) { s.changing = 1; } // error: `@safe` function `unsafe_operations.a` cannot do this: changing a field that
@safe void b() { auto f = &Methods.f; } // error: `@safe` function `unsafe_operations.b` cannot do this: taking the address of a
@safe void c(Object o) { auto table = o.__vptr; } // error: `@safe` function `unsafe_operations.c` cannot do this: using `__vptr` // only dmetal: later versions of D refuse it too
@safe void d(void delegate() dg) { auto f = dg.funcptr; } // error: `@safe` function `unsafe_operations.d` cannot do this: using `.funcptr`
@safe void e() { asm { "nop"; } } // error: `@safe` function `unsafe_operations.e` cannot hold an `asm` block that is not
@nogc void f() { auto table = [1: 2]; } // error: `@nogc` function `unsafe_operations.f` cannot allocate memory for an associative
void g() { int x; void inner() immutable { auto y = x; } } // error: `immutable` function `unsafe_operations.g.inner` cannot use `x`, which is not
void h() { int x; struct Local { int get() { return x; } } static void inner() { auto local = Local(); } } // error: function `unsafe_operations.h.inner` cannot use a nested type: it has no access
void make(T)() { T value; } void i() { int x; struct Local { int get() { return x; } } make!Local(); } // error: function `unsafe_operations.make!(Local)` cannot use the nested type of `value`
@safe void j(scope int* p) { global = p; } // error: `@safe` code cannot store the `scope` variable `p` in `global`, which outlives
int[] slice; @safe void k() { int[2] local; slice = local[]; } // error: `@safe` code cannot store a reference to `local` in `slice`, which outlives it
int[2] pair(); int[] l() { return pair()[]; } // error: the result refers to a temporary, which is gone once the function returns
