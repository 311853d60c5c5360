/// The storage classes, types and initialisers that a variable cannot have.
module variable_declarations;

struct Opaque;
scope class Scoped {}
alias Function = typeof(*(void function()).init);
alias Sequence(T...) = T;

void a() { final int x; } // error: variable `variable_declarations.a.x` cannot be `final`; use `const` to keep it
void b() { abstract int x; } // error: variable `variable_declarations.b.x` cannot be `abstract`
void c() { scope static int* x; } // error: variable `variable_declarations.c.x` cannot be both `scope` and `static`
struct ScopeField { scope int* x; } // error: variable `variable_declarations.ScopeField.x` is a field, so it cannot be
ref int d; // error: variable `variable_declarations.d` cannot be `ref`: only parameters and local
extern int e = 1; // error: variable `variable_declarations.e` is `extern`, so it cannot have an initialiser
struct MutableKey { bool opEquals(ref MutableKey); } int[MutableKey] f; // error: variable `variable_declarations.f` has keys of type `MutableKey`, whose
struct UnhashedKey { bool opEquals(ref const UnhashedKey) const; } int[UnhashedKey] g; // error: variable `variable_declarations.g` has keys of type `UnhashedKey`, which defines
void h; // error: variable `variable_declarations.h` cannot be of type `void`
Function i; // error: variable `variable_declarations.i` cannot be of a function type; use a function
Opaque j; // error: variable `variable_declarations.j` has the opaque type `Opaque`
void k() { void[4] bytes; } // error: variable `variable_declarations.k.bytes` needs an initialiser, such as `= void`
inout int l; // error: variable `variable_declarations.l` cannot be `inout`: only parameters and local
void m() { Scoped x; } // error: variable `variable_declarations.m.x` must be a `scope` local variable, as
enum n = new Object; // error: variable `variable_declarations.n` is a manifest constant, so it cannot refer to
Object o = new Object; // error: variable `variable_declarations.o` is thread-local, so it cannot start out as a
synchronized class Guarded { public int x; } // error: variable `variable_declarations.Guarded.x` is a field of a `synchronized` class
struct Reserved { int __ctor; } // error: variable `variable_declarations.Reserved.this` has a name that is reserved for
Sequence!(int, int) p = Sequence!(1, 2, 3); // error: cannot initialise 2 variables from 3 values
auto q = void; // error: cannot infer the type of `q` from this initialiser
auto r = x => x; // error: cannot infer the parameter types of this function literal
auto literals = [x => x]; // error: cannot infer the parameter types of this function literal
final int sealed; // error: variable `variable_declarations.sealed` cannot be `final`
override int replaced; // error: variable `variable_declarations.replaced` cannot be `override`
class Open { final { int kept; } abstract int x; } // error: variable `variable_declarations.Open.x` cannot be `abstract`
enum int s; // error: the constant `s` needs an initialiser
align(3) int t; // error: alignment must be a power of 2 from 1 to 32768, not 3
int[3] u = [0: 1, 0: 2]; // error: index 0 is initialised twice
void v() { int[3] x = [1, 2]; } // error: `int[3]` has 3 elements, but the initialiser has 2
int w = { 1 }; // error: `{ }` cannot initialise `int`
struct Built { int x; this(int) {} } Built x = { 1 }; // error: `Built` has constructors, so `{ }` cannot initialise it
void y() { ref int x = 1; } // error: a `ref` variable of type `int` must be initialised with an lvalue of that type
void z() { int x; struct x {} } // error: `x` is already declared
int object; // error: `object` is the name of the module that is always imported
enum int unset = void; int reads() { return unset; } // error: the constant `unset` has no value
int[2] nested = [void, 1]; // error: this is allowed only as the initialiser of a variable
struct Aligned { align(1.5) int x; } // error: an integer constant is expected, not `1.5`
