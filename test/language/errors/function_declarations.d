/// The attributes, parameters, results and contracts that a function cannot have.
module function_declarations;

struct Opaque;
scope class Scoped {}
alias Function = typeof(*(void function()).init);
alias Sequence(T...) = T;

invariant {} // error: only a struct or class or interface can have this invariant
struct Defaults { this(int x = 1) {} } // error: a struct cannot have a default constructor, so one parameter must be without a
void a() const {} // error: function `function_declarations.a` has no `this` for `const` to apply to
auto int b() { return 1; } // error: function `function_declarations.b` has a return type, so `auto` means nothing
struct Locked { synchronized void f() {} } // error: function `function_declarations.Locked.f` is `synchronized`, which only a member
@property void c(int, int, int); // error: function `function_declarations.c` is a `@property`, so it can have at most two
void d(final int x) {} // error: parameter `x` cannot be `final`; use `const` to keep it from changing
void e(Opaque x) {} // error: parameter `x` cannot take the opaque type `Opaque` by value
int[] f(return int[] x...) { return null; } // error: parameter `x` is variadic, so it lives on the caller's stack and cannot be
alias Out = void function(out int[]); static if (is(typeof(*Out.init) P == __parameters)) void g(P x...) {} // error: parameter is variadic, so it cannot be `out` // only dmetal: ldc2 checks only parameters that are written out
void h(out const int x) {} // error: parameter `x` is `out`, so it cannot be of type `const(int)`
void i(out int[0] x) {} // error: parameter `x` is `out`, so it cannot be an empty array
void j(int x, int x) {} // error: there is already a parameter `x`
void optional(int x = 1); static if (is(typeof(optional) Q == __parameters)) void k(Q, int y) {} // error: this parameter needs a default argument, as an earlier one has one // only dmetal: ldc2 checks only parameters that are written out
auto l(); // error: function `function_declarations.l` has no body to infer its return type from
Function m(); // error: function `function_declarations.m` cannot return a function; use a function
Opaque n(); // error: function `function_declarations.n` cannot return the opaque type `Opaque` by
Scoped o(); // error: function `function_declarations.o` cannot return the `scope` class `Scoped`
void p() out (result) {} do {} // error: function `function_declarations.p` returns nothing for its `out` contract to
void q(int x) in (x > 0); // error: function `function_declarations.q` has contracts, so it needs a body
void r() {} void r() {} // error: function `function_declarations.r` is already defined with these parameters
// note: the other one is here
void s(Function x); // error: a parameter cannot be a function; use a function pointer
void t(void x); // error: a parameter cannot be of type `void`
void u(auto ref int x) {} // error: `auto ref` is only for the parameters of a template function that is being
auto v(int x) { return v(x - 1); } // error: the return type of `v` is needed before it is inferred
auto x() out (result) {} do {} // error: function `function_declarations.x` returns nothing for its `out` contract to
void y(T, T)() {} // error: there is already a parameter `T`
struct Mixed { @property int f(); int f(int); } int z(Mixed m) { return m.f; } // error: either all overloads of `f` are `@property`, or none is
struct Static { static { this(int) {} } } // error: a constructor must belong to an aggregate, and cannot be `static`
