/// Indices and slices that the value does not take.
module indexing;

alias Sequence(T...) = T;
alias Two = Sequence!(1, 2);
struct Plain {}
struct NoDollar { int opIndex(size_t); }
struct Grid { int opIndex(size_t, size_t); size_t opDollar(); }

void f(int x, int* pointer, int[] ints, int[int] table, Plain plain, NoDollar line, Grid grid)
{
    x = line[$]; // error: `$` needs an `opDollar` in `NoDollar`
    x = grid[$, $]; // error: the `opDollar` of `Grid` is for one dimension only
    x = Two[0, 1]; // error: a sequence takes one index
    x = Two[1 .. 3].length; // error: [1 .. 3] is outside a sequence of 2 elements
    x = Two[2]; // error: index 2 is outside a sequence of 2 elements
    x = x[0]; // error: `int` cannot be indexed
    x = ints[0, 1]; // error: `int[]` takes one index
    ints = pointer[]; // error: a slice of a pointer needs its bounds
    x = table[0, 1]; // error: `int[int]` takes one key
    x = ints[Two]; // error: `int[]` takes one index
    x = ints[1.5]; // error: an index must be an integer, not `double`
    x = plain[0]; // error: `Plain` has no `opIndex`
    x = $; // error: `$` means nothing outside `[ ]`
}
