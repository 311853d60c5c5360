/// Why a template does not take its arguments.
module template_arguments;

alias Sequence(T...) = T;
template Pointer(T : U*, U) {}
template Same(T, U : T) {}
template Number(int n) {}
template One(int n : 1) {}
template Typed(alias int x) {}
template Only(alias x : variable) {}
template Defaulted(T = Sequence!()) {}
mixin template Mixed() {}
void any(T)(T) {}
void slice(T)(T[]) {}
void both(T)(T, int) {}
int variable;
string text;

alias a = Pointer!int; // error: `Pointer!(int)` matches no template
// note: `int` does not match `U*`
alias b = Same!(long, int); // error: `Same!(long, int)` matches no template
// note: `int` is not `long`
alias c = Number!int; // error: `Number!(int)` matches no template
// note: `int` is not a value
alias e = One!2; // error: `One!(2)` matches no template
// note: `2` is not `1`
alias f = Typed!text; // error: `Typed!(text)` matches no template
// note: is not of type `int`
alias g = Only!text; // error: `Only!(text)` matches no template
// note: does not match `variable`
alias h = Number!(1, 2); // error: `Number!(1, 2)` matches no template
// note: it takes 1 template argument, not 2
alias i = Pointer!(int*, long); // error: `Pointer!(int*, long)` matches no template
// note: `U` is `int`
alias j = Defaulted!(); // error: `Defaulted!()` matches no template // only dmetal: ldc2 makes `T` the empty sequence
// note: the default of `T` is empty
alias k = Mixed!(); // error: `Mixed` is a mixin template; use it with `mixin`
mixin variable; // error: `variable` is not a template
void all(T...)(T) {} void l() { all(l()); } // error: cannot call `all` with `(void)`
// note: has no type
void m() { slice(1); } // error: cannot call `slice` with `(int)`
// note: `int` does not have the form of parameter 1
void n() { both(1); } // error: cannot call `both` with `(int)`
// note: argument 2 is missing
void o() { any(1, 2); } // error: cannot call `any` with `(int, int)`
// note: it takes 1 argument, not 2
template Circular(T) if (Circular!T) { enum Circular = true; } enum p = Circular!int; // error: the constraint of `Circular` depends on itself
template Unwrapped(T : T*) {} alias q = Unwrapped!int; // error: `Unwrapped!(int)` matches no template
// note: `int` does not match `T*`
template Listed(T, T[] values) {} void listed(T[] values, T)() {} void r() { listed!1(); } // error: cannot call `listed!(1)` with `()`
// note: cannot deduce `T[]`
void constrained(T)(T) if (missing!T) {} void s() { constrained(1); } // error: cannot call `constrained` with `(int)`
struct Forwards { alias opDispatch(string name) = Number!name; } auto t = Forwards().x; // error: `Number!("x")` matches no template
