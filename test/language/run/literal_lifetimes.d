/// An array literal is on the stack only if nothing keeps it, and then it takes nothing from the heap.
//! not at compile time: it has global variables
module literal_lifetimes;

import core.volatile : volatileStore;
import output;

__gshared int* element;
__gshared const(int)[] kept;
__gshared int delegate(in int[]) listener;

pragma(inline, false) void scribble()
{
    uint[64] words = void;
    foreach (ref word; words) volatileStore(&word, 0xDEAD);
}

void keepIn(in int[] values) { kept = values; }
void keepAll(int[] values...) { kept = values; }
int[] same(int[] values) { return values; }

pragma(inline, false)
{
    void throughIn(int x) { keepIn([x, 2]); }
    void throughVariadic(int x) { keepAll([x, 2]); }
    void throughNumber(int x) { int[] pair = [x, 2]; kept = (cast(int*)(cast(size_t) pair.ptr / 4 * 4))[0 .. 2]; }
    void throughDelegate(int x) { listener([x, 2]); }
    void byIndex(int x) { element = &[x, 2][x & 0]; }
    void byLoop(int x) { foreach (ref value; [x]) element = &value; }
    Pair pairOf(int x) { return Pair([x, 1]); }
    int local(int x) { int[] pair = [x, 2]; return pair[0] + pair[1]; }
}

struct Pair { int[] values; int sum() { return values[0] + values[1]; } }
interface Summer { int sum(in int[] values); }
class First : Summer { int sum(in int[] values) { return values[0]; } }

void escaping(ref Output o)
{
    listener = (in int[] values) { kept = values; return 0; };
    static foreach (i, name; ["throughIn", "throughVariadic", "throughNumber", "throughDelegate"])
    {
        mixin(name)(i + 1);
        scribble();
        o.note(kept[0]);
    }
    static foreach (i, name; ["byIndex", "byLoop"])
    {
        mixin(name)(i + 5);
        scribble();
        o.note(*element);
    }
    auto pair = pairOf(6);
    scribble();
    o.show(pair.sum); //= 1 2 3 4 5 6 7
}

void outlivingRounds(ref Output o)
{
    int[][3] all;
    foreach (i; 0 .. 3) all[i] = [i, 1];
    o.note(all);
    int[] previous = [0];
    foreach (i; 1 .. 4)
    {
        int[] current = [i];
        o.note(previous[0]);
        previous = same(current);
    }
    int round;
again:
    int[] fresh = [round + 7];
    o.note(previous[0]);
    previous = fresh;
    if (++round < 3) goto again;
    o.show(); //= [[0,1],[1,1],[2,1]] 0 1 2 3 7 8
}

/// The micro:bit has 16 KiB of RAM.
void staying(ref Output o)
{
    Summer summer = new First;
    long total;
    foreach (i; 0 .. 5000)
    {
        total += Pair([i, 1]).sum + summer.sum([i, 2]) + local(i) + same([i, 4])[1];
        int[][] rows = [[i, 1], [2, i]];
        auto first = () => rows[0][0];
        foreach (ref value; [i, i]) total += ++value + first();
        total += (i & 1 ? [1, i] : [i])[0];
    }
    o.show(total); //= 93777500
}

void run(ref Output o)
{
    escaping(o);
    outlivingRounds(o);
    staying(o);
}
