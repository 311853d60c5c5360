/// What has no address, and what cannot be assigned to.
module addresses;

struct Methods { void change() {} @disable void never() {} }
void generic(T)(T) {}
alias Sequence(T...) = T;

void f(const Methods fixed, Methods methods, int[] slice, void* raw, int x)
{
    auto a = &generic; // error: template `addresses.generic` has no address until it is instantiated
    auto b = &() {}; // error: `__lambda` is not an lvalue, so it has no address
    auto c = &fixed.change; // error: function `addresses.Methods.change` cannot be called on `const(Methods)`
    auto d = &methods.never; // error: function `addresses.Methods.never` is disabled // only dmetal: ldc2 leaves it to the linker
    auto e = &(x + 1); // error: `x + 1` is not an lvalue, so it has no address
    auto g = &slice.length; // error: the length of an array has no address
    *raw = *raw; // error: `*raw` is of type `void`, so it holds no value to modify
    Sequence!(x, x) = Sequence!(1, 2, 3); // error: cannot assign `tuple(1, 2, 3)` to a sequence of 2 elements
}
int* g() { static struct Bits { int x : 3; } static Bits bits; return &bits.x; } // error: a bitfield has no address
alias literal = (int x) => x; void h(alias f)() { auto p = &f; } void i() { h!((int x) => x)(); } // error: a function literal has no address
