/// Runaway programs end in an error.
//! one at a time: a limit ends the compilation
//! not under ldc2: it has other limits, and runs out of time or memory on some of these
module limits;

enum text = "mixin(text);"; mixin(text); // error: recursive expansion: mixins nest more than 500 deep
template Deep(int n) { enum Deep = Deep!(n + 1); } enum deep = Deep!0; // error: recursive expansion: `Deep` nests more than 500 instances deep
struct Longer(T) { Longer!(T*) f() { assert(0); } } Longer!int longer; // error: recursive expansion: `Longer` nests more than 500 instances deep
template Twice(int n, T...) { static if (n) alias Twice = Twice!(n - 1, T, T); else alias Twice = T; } alias Many = Twice!(60, int); // error: a sequence has more than 65536 elements
template Twice(int n, string s) { static if (n) enum Twice = Twice!(n - 1, s ~ s); else enum Twice = s; } enum text = Twice!(60, "ab"); // error: a constant string is longer than 16777216 bytes
template Twice(int n, int[] a) { static if (n) enum Twice = Twice!(n - 1, a ~ a); else enum Twice = a; } enum many = Twice!(60, [1]); // error: a constant array has more than 1048576 elements
static foreach (i; 0 .. 70_000) {} // error: `static foreach` runs more than 65536 times
static foreach (i; 0 .. 60_000) static foreach (j; 0 .. 60_000) {} // error: templates, mixins and `static foreach` expand more than 120000 times
int deeper() { return deeper() + 1; } enum deep = deeper(); // error: CTFE recursion is deeper than 1000 calls
int endless() { for (;;) {} } enum never = endless(); // error: CTFE did not finish within 100000000 steps; `--ctfe-limit N` allows N times as
enum large = (new ubyte[600_000_000]).length + { return new ubyte[600_000_000].length; }(); // error: CTFE needs more than 536870912 bytes of memory; `--ctfe-limit N` allows N times
enum open = { string s; foreach (i; 0 .. 600) s ~= '('; return s; }(); enum nested = mixin(open); // error: the code is nested more than 500 levels deep
template Loop(int n) if (Loop!(n + 1)) {} alias Never = Loop!0; // error: recursive expansion: templates and mixins nest more than 500 deep
enum huge = { int count = int.max; return new long[count].length; }(); // error: out of memory
