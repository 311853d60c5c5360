/// Atomic access to values of 1, 2, 4 or 8 bytes. Where a core lacks the instructions, interrupts are masked instead.
module core.atomic;

import dmetal.lowering.traits : Unqualified;
import ldc.intrinsics;

enum MemoryOrder
{
    raw = 0,
    acq = 2,
    rel = 3,
    acq_rel = 4,
    seq = 5,
}

enum has64BitXCHG = true;
enum has64BitCAS = true;
enum has128BitCAS = false;

/// The type of a private copy of a `shared T`: what it refers to is still shared.
template TailShared(T)
{
    static if (is(T == class) || is(T == interface)) alias TailShared = shared T;
    else alias TailShared = Unqualified!(shared T);
}

pure nothrow @nogc:

T atomicLoad(MemoryOrder ms = MemoryOrder.seq, T)(auto ref return scope const T val) @trusted if (!is(T == shared))
{
    static assert(ms != MemoryOrder.rel && ms != MemoryOrder.acq_rel, "a load cannot have release order");
    return as!T(llvm_atomic_load(wordAt(&val), ordering!ms));
}

TailShared!T atomicLoad(MemoryOrder ms = MemoryOrder.seq, T)(auto ref return scope shared const T val) @trusted
{
    return as!(TailShared!T)(atomicLoad!ms(*cast(Word!T*) &val));
}

void atomicStore(MemoryOrder ms = MemoryOrder.seq, T, V)(ref T val, V newval) @trusted if (storable!(T, V))
{
    static assert(ms != MemoryOrder.acq && ms != MemoryOrder.acq_rel, "a store cannot have acquire order");
    llvm_atomic_store(wordOf!T(newval), wordAt(&val), ordering!ms);
}

/// Stores `exchangeWith` and returns what was there.
Copy!T atomicExchange(MemoryOrder ms = MemoryOrder.seq, T, V)(T* here, V exchangeWith) @trusted if (storable!(T, V))
{
    return as!(Copy!T)(llvm_atomic_rmw_xchg(wordAt(here), wordOf!T(exchangeWith), ordering!ms));
}

/// Returns the value from before. A pointer moves by bytes.
Copy!T atomicFetchAdd(MemoryOrder ms = MemoryOrder.seq, T)(ref return scope T val, size_t mod) @trusted
    if (storable!(T, T) && (__traits(isIntegral, T) || is(T : U*, U)))
{
    return as!(Copy!T)(llvm_atomic_rmw_add(wordAt(&val), cast(Word!T) mod, ordering!ms));
}

/// ditto
Copy!T atomicFetchSub(MemoryOrder ms = MemoryOrder.seq, T)(ref return scope T val, size_t mod) @trusted
    if (storable!(T, T) && (__traits(isIntegral, T) || is(T : U*, U)))
{
    return as!(Copy!T)(llvm_atomic_rmw_sub(wordAt(&val), cast(Word!T) mod, ordering!ms));
}

/// Stores `writeThis` if `*here` has the bits of `ifThis`. Given a pointer for `ifThis`, it leaves there what it saw.
template cas(MemoryOrder succ = MemoryOrder.seq, MemoryOrder fail = MemoryOrder.seq)
{
    bool cas(T, V1, V2)(T* here, V1 ifThis, V2 writeThis) if (storable!(T, V2))
    {
        return compareExchange!(succ, fail, false)(here, ifThis, writeThis);
    }
}

/// As `cas`, but it may fail although the two are equal.
bool casWeak(MemoryOrder succ = MemoryOrder.seq, MemoryOrder fail = MemoryOrder.seq, T, V1, V2)(
    T* here, V1 ifThis, V2 writeThis) if (storable!(T, V2))
{
    return compareExchange!(succ, fail, true)(here, ifThis, writeThis);
}

/// `val op mod`. An assignment returns the new value.
auto atomicOp(string op, T, V1)(ref shared T val, V1 mod) @trusted
    if (__traits(compiles, mixin("*cast(T*) &val" ~ op ~ "mod")))
{
    enum assigns = op[$ - 1] == '=' && op != "==" && op != "!=" && op != "<=" && op != ">=";
    enum instruction = op == "+=" ? "add" : op == "-=" ? "sub" : op == "&=" ? "and" : op == "|=" ? "or"
        : op == "^=" ? "xor" : "";
    static if (!assigns)
        return mixin("atomicLoad(val)" ~ op ~ "mod");
    else static if (instruction != "" && __traits(isIntegral, T) && __traits(isIntegral, V1))
    {
        auto result = cast(T) mixin("llvm_atomic_rmw_" ~ instruction ~ "(wordAt(&val), cast(Word!T) mod)");
        mixin("result" ~ op ~ "mod;");
        return result;
    }
    else
    {
        for (auto seen = atomicLoad!(MemoryOrder.raw)(val);;)
        {
            auto result = seen;
            mixin("result" ~ op ~ "mod;");
            if (casWeak(&val, &seen, result)) return result;
        }
    }
}

void atomicFence(MemoryOrder order = MemoryOrder.seq)() @safe
{
    static if (order != MemoryOrder.raw) llvm_memory_fence(ordering!order);
}

/// Tells the processor that this is a spin loop.
void pause()() @safe
{
    import dmetal.arch : archPackage;
    import ldc.llvmasm : __asm_trusted;

    mixin("import ", archPackage, ".traits : spinLoopHint;");
    __asm_trusted(spinLoopHint, "");
}

private:

enum AtomicOrdering ordering(MemoryOrder order) = cast(AtomicOrdering)(order + AtomicOrdering.Monotonic);

/// The integer that the processor sees in place of a `T`.
template Word(T)
{
    static if (T.sizeof == 1) alias Word = ubyte;
    else static if (T.sizeof == 2) alias Word = ushort;
    else static if (T.sizeof == 4) alias Word = uint;
    else static if (T.sizeof == 8) alias Word = ulong;
    else static assert(0, "`" ~ T.stringof ~ "` cannot be atomic: its size must be 1, 2, 4 or 8 bytes");
}

template Copy(T)
{
    static if (is(T == shared)) alias Copy = TailShared!T;
    else alias Copy = T;
}

enum storable(T, V) = !is(T == const) && !is(T == immutable) && is(typeof((V value) { Copy!T copy = value; }));

pragma(inline, true):

shared(Word!T)* wordAt(T)(T* address) @system { return cast(shared(Word!T)*) address; }

Word!T wordOf(T, V)(ref V value) @system
{
    static if (is(T == class) || is(T == interface)) const shared T converted = cast(shared) value;
    else const Copy!T converted = value;
    return *cast(Word!T*) &converted;
}

T as(T, W)(W word) @system { return *cast(T*) &word; }

bool compareExchange(MemoryOrder success, MemoryOrder failure, bool weak, T, V1, V2)(
    T* here, ref V1 expected, ref V2 desired) @trusted
{
    enum reportsBack = is(immutable V1 == immutable T*);
    static if (reportsBack) const wanted = *cast(Word!T*) expected;
    else const wanted = wordOf!T(expected);
    const outcome = llvm_atomic_cmp_xchg!(Word!T)(wordAt(here), wanted, wordOf!T(desired),
        ordering!success, ordering!failure, weak);
    static if (reportsBack) *cast(Word!T*) expected = outcome.previousValue;
    return outcome.exchanged;
}
