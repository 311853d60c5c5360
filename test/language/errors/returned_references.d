/// A result may refer to a `ref` parameter only if that is `return`, as written or as inferred.
module returned_references;

struct Cell
{
    int value;
    int* elsewhere;
    ref int plain() { return value; } // warning: the result refers to `this`, and may outlive it
    // note: mark the method `return`
    ref int marked() return { return value; }
    ref int pointee() return scope { return value; } // warning: the result refers to `this`
    // note: write `scope return`
    ref int indirect() { return *elsewhere; }
    auto ref inferred() { return value; }
}

int* address(ref int x) { return &x; } // warning: the result refers to the parameter `x`
// note: mark the parameter `return`
ref int same()(ref int x) { return x; }
ref int passedOn(return ref int x) { return same(x); }
deprecated ref int excused(ref int x) { return x; }

ref int ofTemplate() { int local; return same(local); } // error: the local variable `local`
ref int ofAuto() { Cell cell; return cell.inferred; } // error: the local variable `cell`
ref int ofLiteral() { return Cell().marked; } // error: a temporary
ref int ofAssignment() { int local; return local = 1; } // error: the local variable `local`
ref int ofVariadic(int[] all...) { return all[0]; } // error: the variadic parameter `all`
Cell* inAllocation() { int local; return new Cell(1, &local); } // error: the local variable `local`

auto ref copied() { int local; return same(local); }
static assert(!__traits(compiles, &copied()));
