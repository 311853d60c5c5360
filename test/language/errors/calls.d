/// Arguments that a function does not take, and what cannot be called.
module calls;

struct Unique { @disable this(); }
abstract class Device { abstract void open(); }
class Uart : Device { override void open() { super.open(); } } // error: function `calls.Device.open` is abstract, so it cannot be called directly // only dmetal: ldc2 leaves it to the linker
struct Dispatches { void opDispatch(string name)() if (name == "known") {} }
@disable void never();
void nothing();
void pair(int a, int b);
extern(C) void variadic(int, ...);

void f(int x, int[2] array, int[] slice, void function(int) pointer, Unique unique, Dispatches dispatches)
{
    variadic(1, nothing()); // error: `nothing()` has no value to pass
    variadic(1, array); // error: an array cannot be passed to the `...` of an `extern(C)` function
    variadic(1, slice); // error: a slice cannot be passed to the `...` of an `extern(C)` function; pass its
    never(); // error: function `calls.never` is disabled
    pointer("text"); // error: cannot call `pointer` of type `void function(int)`: cannot pass `"text"` of type
    x(); // error: `x` of type `int` cannot be called
    pair(c: 1); // error: cannot call `pair` with `(int)`
    // note: it has no parameter `c`
    pair(a: 1, a: 2); // error: cannot call `pair` with `(int, int)`
    // note: parameter `a` is given twice
    pair(1, 2, 3); // error: cannot call `pair` with `(int, int, int)`
    // note: it takes 2 arguments, not 3
    dispatches.other(); // error: `Dispatches` has no member `other`
    // note: `opDispatch` failed
}
void g(void function(out Unique) fills, Unique unique) { fills(unique); } // error: default construction is disabled for `Unique`, so it cannot be `out`
struct Asserts { template opDispatch(string name) { static assert(pair(name)); } } void h() { Asserts().x; } // error: `Asserts` has no member `x`
// note: `opDispatch` failed: cannot call `pair`
