/// What generated programs share: a digest of all that they do, and some types that take part in it.
module trace;

import core.volatile : volatileLoad, volatileStore;
import output;

/// A Cortex-M0 always faults on an unaligned access. The Cortex-M3 that stands in for it has to be told to.
version (TrapUnaligned) shared static this()
{
    enum configurationAndControl = cast(uint*) 0xE000_ED14, unalignedTrap = 1 << 3;
    volatileStore(configurationAndControl, volatileLoad(configurationAndControl) | unalignedTrap);
}

struct Trace
{
    uint digest, count;
    /// The first values, which are enough to see what a shrunk program did.
    short[12] first;
    private uint zero;

    /// Takes in the type too, so that a wrong promotion shows even where the value is the same.
    void put(T)(T value) { mix(value, T.sizeof * 2 + __traits(isUnsigned, T)); }

    /// The value, which has been put: the order of evaluation shows.
    T passed(T)(T value)
    {
        put(value);
        return value;
    }

    /// The value, which an optimiser cannot know.
    T hidden(T)(T value) { return cast(T)(value ^ unknownZero()); }

    /// The pointer, of which an optimiser cannot know the alignment.
    T* concealed(T)(T* pointer) { return __ctfe ? pointer : cast(T*)(cast(ubyte*) pointer + unknownZero()); }

    private pragma(inline, false) uint unknownZero() { return __ctfe ? 0 : volatileLoad(&zero); }

    private pragma(inline, false) void mix(ulong value, uint kind)
    {
        digest = (digest ^ cast(uint) value ^ digest >> 15) * 0x9E37_79B1 + kind;
        digest = (digest ^ cast(uint)(value >> 32) ^ digest >> 13) * 0x85EB_CA6B;
        if (count < first.length) first[count] = cast(short) value;
        count++;
    }
}

pragma(inline, false) void runTraced(ref Output o, void function(ref Trace) work)
{
    Trace t;
    scribble();
    work(t);
    o.show(t.count, t.digest, t.first);
}

/// An index or a bound for something that is not empty.
uint within(T)(T value, size_t length) { return cast(uint) value % cast(uint) length; }

/// What a bitfield of that width keeps of the value.
T cut(T)(T value, int bits)
{
    static if (__traits(isUnsigned, T)) return cast(T)(ulong(value) << (64 - bits) >> (64 - bits));
    else return cast(T)(long(value) << (64 - bits) >> (64 - bits));
}

/// The result of a store to a bitfield, which under ldc2 is a whole field.
T stored(T)(T result, int bits)
{
    version (Reference) return cut(result, bits);
    else return result;
}

/// Overwrites what the functions that have returned left on the stack.
pragma(inline, false) void scribble()
{
    if (__ctfe) return;
    uint[256] words = void;
    foreach (ref word; words) volatileStore(&word, 0xDEAD_BEEF);
}

/// Where the heap ends now, on a board. It has no collector, so the distance of two marks is what was allocated.
size_t heapMark()
{
    version (Reference) return 0;
    else return __ctfe ? 0 : cast(size_t) new ubyte;
}

/// Puts a number from where everything is const, as in a contract.
bool note(const Trace* trace, long number)
{
    if (trace) (cast(Trace*) trace).put(number);
    return true;
}

ref inout(T) either(T)(bool first, return ref inout T a, return ref inout T b) { return first ? a : b; }

/// A number with operators, which is passed and returned by value.
struct Box(T)
{
    T value;

    Box opBinary(string op, U)(Box!U other) const { return Box(cast(T) mixin("value " ~ op ~ " other.value")); }
    Box opUnary(string op)() const { return Box(cast(T) mixin(op ~ "(value + 0)")); }
}

auto boxed(T)(T value) { return Box!(typeof(cast() value))(value); }

/// Counts through `opApply`, and reports leaving it.
struct Visitor
{
    Trace* trace;
    int count;

    int opApply(scope int delegate(int) visit)
    {
        scope (exit) trace.put(count);
        foreach (i; 0 .. count)
            if (const result = visit(i)) return result;
        return 0;
    }
}

/// Counts as a range.
struct Countdown
{
    int front;

    bool empty() const { return front == 0; }
    void popFront() { front--; }
}

enum Copying { plain, postblit, constructor }

/// Reports each step of its life.
struct Tracked(Copying copying)
{
    Trace* trace;
    int id;

    this(ref Trace owner, int id)
    {
        trace = &owner;
        this.id = id;
        report(1);
    }

    static if (copying == Copying.postblit) this(this) { id += 100; report(2); }
    static if (copying == Copying.constructor)
        this(ref return scope inout Tracked other) inout
        {
            trace = other.trace;
            id = other.id + 100;
            report(3);
        }

    ~this() { report(4); }

    private void report(int step) const { if (trace) (cast(Trace*) trace).put(id * 10 + step); }
}

alias Plain = Tracked!(Copying.plain), Blitted = Tracked!(Copying.postblit), Copied = Tracked!(Copying.constructor);

T passedOn(T)(T value) { return value; }

/// Puts every number in a value, field by field. Of a union it takes the first member, which covers the rest.
void putAll(T)(ref Trace t, auto ref T value)
{
    static if (is(T == union)) putAll(t, value.tupleof[0]);
    else static if (__traits(hasMember, T, "putInto")) value.putInto(t);
    else static if (is(T == Tracked!copying, Copying copying)) t.put(value.id);
    else static if (is(T == struct)) foreach (ref field; value.tupleof) putAll(t, field);
    else static if (is(T : Element[], Element) || __traits(isStaticArray, T)) foreach (ref item; value) putAll(t, item);
    else static if (__traits(isFloating, T)) t.put(cast(int)(value * 4));
    else t.put(value);
}

/// Reports each use of its operators.
struct Shelf
{
    Trace* trace;
    int size;

    ref Shelf itself() return { trace.put(0); return this; }
    int shrink() { return trace.passed(--size); }
    int opDollar() { return trace.passed(size); }
    int opIndex(int index) { return index * 16 + size; }
    int opSlice(int from, int to) { return from * 256 + to * 16 + size; }
    void opIndexAssign(int value, int index) { trace.put(value * 16 + index); }
    void opIndexOpAssign(string op)(int value, int index) { trace.put(value * 32 + index); }
}
