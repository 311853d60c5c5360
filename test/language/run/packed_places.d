/// A field of a packed struct works however it is reached. The micro:bit faults on an access that is not aligned.
//! not at compile time: it hides an address from the optimiser
module packed_places;

import core.volatile : volatileLoad;
import output;

struct Point
{
    int x, y;
    void move(int by) { x += by; y -= by; }
    int opCmp(ref const Point other) const { return x - other.x; }
}

struct Wide { long[3] parts; }

struct Owner
{
    int* count;
    Wide wide;
    this(int* count) { this.count = count; wide = widen(7); }
    this(this) { ++*count; }
    ~this() { if (count) --*count; }
}

align(1) struct Packet
{
align(1):
    ubyte kind;
    uint count;
    ushort[3] samples;
    Point point;
    long stamp;
}

align(1) struct Holder { align(1): ubyte kind; Owner owner; }
align(8) struct Aligned { Holder holder; }

struct Cursor
{
    ushort[] rest;
    ushort next() { scope (exit) rest = rest[1 .. $]; return rest[0]; }
}

interface Sink { void take(ref uint value); }
class Doubler : Sink { void take(ref uint value) { value *= 2; } }

pragma(inline, false) Wide widen(long value) { return Wide([value, value + 1, value + 2]); }
pragma(inline, false) void bump(ref uint value) { value++; }
pragma(inline, false) ref long stampOf(return ref Packet packet) { return packet.stamp; }
pragma(inline, false) int sum(const(ushort)[] values) { int all; foreach (value; values) all += value; return all; }

T* hidden(T)(T* pointer)
{
    size_t address = cast(size_t) pointer;
    return cast(T*) volatileLoad(&address);
}

__gshared uint* kept;

void run(ref Output o)
{
    align(8) Packet first, second;
    auto p = hidden(&first), q = hidden(&second);
    p.count += 5;
    p.count++;
    p.stamp = --p.count << 3;
    with (p.point) { x = 3; y = x + 1; }
    p.samples[] = 7;
    p.samples[1 .. 3] += 2;
    foreach (i, ref sample; p.samples) sample += i;
    o.show(*p); //= (0,5,[7,10,11],(3,4),40)
    q.samples[] = p.samples[];
    o.show(p.samples == q.samples, p.samples[] < q.samples[], p.point == q.point, p.point > q.point, *p == *q);
    //= true false false true false
    q.tupleof = p.tupleof;
    foreach (ref field; q.point.tupleof) field *= 2;
    (p.kind ? p.count : q.count) += 10;
    o.show(*q); //= (0,15,[7,10,11],(6,8),40)

    p.point.move(2);
    bump(p.count);
    stampOf(*p) -= 1;
    kept = &p.count;
    *keptAddress() += 100;
    Sink sink = new Doubler;
    sink.take(p.count);
    auto cursor = Cursor(p.samples[]);
    o.show(*p, sum(p.samples), cursor.next, cursor.next); //= (0,212,[7,10,11],(5,2),39) 28 7 10

    int alive = 1;
    {
        Aligned original;
        hidden(&original).holder.owner.__ctor(&alive);
        Aligned copy = *hidden(&original);
        o.note(alive, hidden(&copy).holder.owner.wide);
    }
    o.show(alive); //= 2 ([7,8,9]) 0
}

pragma(inline, false) uint* keptAddress() { return kept; }
