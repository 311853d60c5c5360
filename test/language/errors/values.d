/// Names that stand for no value, or for no constant.
module values;

struct Empty {}
template Nothing() {}
void nothing();
void takes(int);
@disable int disabled;

enum a = nothing(); // error: variable `values.a` cannot be of type `void`
int[1.5] b; // error: cannot implicitly convert `1.5` of type `double` to `uint`
mixin(import(1)); // error: a string constant is expected, not `1`
enum c = __ctfe; // error: `__ctfe` cannot be read at compile time
enum d = takes.sizeof; // error: function `takes` has no size
enum e = import("absent.txt"); // error: cannot find "absent.txt"
enum g = cast(wstring) "\xff"; // error: the string is not valid UTF-8
wstring wide = "\xff"; // error: the string is not valid UTF-8
static assert(1 > 2); // error: static assert: `1 > 2` is false
typeof(return) h; // error: `typeof(return)` is only for the inside of a function
extern(C++) class Foreign {} auto information(Foreign object) { return typeid(object); } // error: an `extern(C++)` object has no run-time type information

void f(int x, Empty empty)
{
    x = Nothing; // error: template instance `values.Nothing!()` has no value
    x = int.init + Empty; // error: the type `Empty` is used as a value
    x = this; // error: `this` exists only in a method that is not static
    x = disabled; // error: variable `values.disabled` is disabled
    x = x!int; // error: `x` is not a template
    x = empty.tupleof; // error: the sequence `()` is used as a value
}
void i(int x) { int[x++] y; } // error: cannot read `x` at compile time
enum Valueless { first = nothing() } // error: `nothing()` has no value
enum Hollow : void; Hollow hollow; // error: `void` has no default value
