/// Calls that more than one overload takes equally well, and templates that fit less than their instances would.
module overload_refusals;

void even(int, long) {}
void even()(long, int) {}
void small()(ubyte[] all...) {}
void bump(long) {}
void bump()(ref int) {}

struct Left { void opBinary(string op)(Left) {} void opBinaryRight(string op)(Left) {} }
struct View { int* target; this(int) inout {} }

void calls(const int fixed, Left left)
{
    even(1, 1); // error: is ambiguous
    small(1, 2); // error: cannot call
    // note: do not fit its parameters as they are written
    bump(fixed); // error: cannot call
    // note: a template that does not is preferred
    left + left; // error: both operands define this operator
    auto view = View(1); // error: this `inout` constructor makes a `const(View)`
}
