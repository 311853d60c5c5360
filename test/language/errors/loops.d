/// What `foreach` cannot iterate over, and the variables that it cannot have.
module loops;

alias Sequence(T...) = T;
struct Plain {}
struct Range { bool empty(); int front(); void popFront(); }
struct ByValue { int opApply(scope int delegate(int)); }
struct Generic { int opApply(Body)(Body); }
struct Silent { void opApply(scope int delegate(int)); }
template Nothing() {}

void f(int[] ints, string text, int delegate(scope int delegate(int)) each, int* pointer)
{
    foreach (x; Generic()) {} // error: cannot infer the types of the `foreach` variables from `opApply`
    foreach_reverse (x; each) {} // error: `foreach_reverse` cannot reverse a delegate
    foreach (ref x; ByValue()) {} // error: `x` cannot be `ref`, because `opApply` passes it by value
    foreach (x; Silent()) {} // error: `opApply` must return an `int`, not `void`
    foreach (alias x; ints) {} // error: `alias` and `enum` variables are only for loops over sequences
    foreach (a, b, c; ints) {} // error: this `foreach` takes one or two variables
    foreach (x; pointer .. 1.5) {} // error: `int*` and `double` have no common type
    foreach (float i, x; ints) {} // error: the index of a `foreach` must be an integer, not `float`
    foreach (ref dchar c; text) {} // error: a character that is converted cannot be `ref`
    foreach (a, b; Range()) {} // error: `int` does not expand to 2 values
    foreach (x; Plain()) {} // error: `Plain` has neither `opApply` nor the members of a range
    foreach (x; Nothing) {} // error: template instance `loops.Nothing!()` has no value
    foreach (a, b, c; Sequence!(1, 2)) {} // error: this `foreach` takes one or two variables
    foreach (ref x; Sequence!(1, 2)) {} // error: `1` cannot be `ref`
    foreach (x, x; Sequence!(1, 2)) {} // error: `x` is already declared
}
void h(int[] ints) { foreach (x, x; ints) {} } // error: `x` is already declared
