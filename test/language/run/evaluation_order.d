/// When `$`, an indexed variable and a returned value are read.
//! not at compile time: ldc2's interpreter has an order of its own
module evaluation_order;

import output;

struct Stack
{
    Output* o;
    int size = 4;
    int opDollar() { o.note("$"); return size; }
    int opIndex(int i) { return i; }
    int opSlice(int from, int to) { return from * 10 + to; }
    int pop() { o.note("pop"); return --size; }
}

struct Words(int n) { int[n] words; }
struct Owning { int[1] words; ~this() {} }
struct Anchored { Anchored* self; int[8] padding; }

T wiped(T)() { T value; value.words[0] = 1; scope (exit) value.words[0] = 0; return value; }
T wipedInside(T)() { T value; value.words[0] = 1; void wipe() { value.words[0] = 0; } try return value; finally wipe(); }
T checked(T)() out (result; result.words[0] < 2) { T value; value.words[0] = 1; scope (exit) value.words[0] = 0; return value; }
ubyte[4] key() { ubyte[4] bytes = [1, 2, 3, 4]; scope (exit) bytes[] = 0; return bytes; }
Anchored anchored() { Anchored value; void anchor() { value.self = &value; } anchor(); return value; }

void noteResults(T)(ref Output o) { o.note(wiped!T.words[0], wipedInside!T.words[0], checked!T.words[0]); }

void run(ref Output o)
{
    auto stack = Stack(&o);
    o.show(stack[$ - $ / 2]); //= $ 2
    o.show(stack[stack.pop * 0 + $], stack[stack.pop .. $]); //= $ pop $ pop 4 23

    int[3] x = [1, 2, 3], y = [4, 5, 6];
    int[] buffer;
    int* pointer;
    int swap() { buffer = y[]; pointer = y.ptr; return 1; }
    static foreach (code; ["buffer[swap()]", "buffer[swap()] += 10", "pointer[swap()]", "buffer[swap() .. $].length",
            "buffer[$ - swap()]", "buffer[][swap()]", "buffer[0] = swap() + 8"])
    {
        buffer = x[0 .. 2];
        pointer = x.ptr;
        o.note(mixin(code));
    }
    o.show(x, y); //= 5 15 15 2 15 2 9 [9,2,3] [4,15,6]

    noteResults!(Words!1)(o);
    noteResults!(Words!4)(o);
    o.show(key()); //= 1 1 1 1 1 1 [1,2,3,4]
    noteResults!(Words!5)(o);
    noteResults!Owning(o);
    auto value = anchored();
    o.show(value.self is &value); //= 0 0 0 0 0 0 true
}
