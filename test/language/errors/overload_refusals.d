/// Calls that more than one overload takes equally well, and templates that fit less than their instances would.
module overload_refusals;

void even(int, long) {}
void even()(long, int) {}
void small()(ubyte[] all...) {}
void bump(long) {}
void bump()(ref int) {}
void both(T)(T, T) {}
void store(T)(ref T, T) {}
void store(T...)(const T) {}
void text(const(char)*) {}
void borrow(inout(char)[]) {}
void tied(T, U : T)(T, U) {}
void tied(T, U...)(T, U) {}

enum Name : string { first = "a" }
enum Mode { idle }
struct Left { void opBinary(string op)(Left) {} void opBinaryRight(string op)(Left) {} }
struct View { int* target; this(int) inout {} }
struct Keeper { int* target; this(ref int) pure {} }

void calls(const int fixed, Left left, Mode mode, char letter, short half, int plain)
{
    even(1, 1); // error: is ambiguous
    small(1, 2); // error: cannot call
    // note: do not fit its parameters as they are written
    bump(fixed); // error: cannot call
    // note: a template that does not is preferred
    both(mode, letter); // error: cannot call
    store(mode, half); // error: cannot call
    text("abc"c); // error: cannot call
    borrow(Name.first); // error: cannot call
    tied(1, 1); // error: is ambiguous
    auto keeper = immutable Keeper(plain); // error: cannot call
    left + left; // error: both operands define this operator
    auto view = View(1); // error: this `inout` constructor makes a `const(View)`
}
