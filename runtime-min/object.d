/// The names that every module sees. Each build parses this file, so the real work is in `dmetal.lowering`.
module object;

alias size_t = typeof(int.sizeof);
alias ptrdiff_t = typeof(cast(void*) 0 - cast(void*) 0);
alias sizediff_t = ptrdiff_t;
alias hash_t = size_t;
alias equals_t = bool;
alias noreturn = typeof(*null);

alias string = immutable(char)[];
alias wstring = immutable(wchar)[];
alias dstring = immutable(dchar)[];

/// The module of that name, for use inside a declaration: `imported!"core.bitop".bsr(x)`.
template imported(string moduleName)
{
    mixin("import imported = " ~ moduleName ~ ";");
}

class Object
{
    string toString() { return typeid(this).name; }
    size_t toHash() @trusted nothrow { return cast(size_t) cast(void*) this; }
    int opCmp(Object o) { assert(0, "the class does not override opCmp"); }
    bool opEquals(Object o) { return this is o; }

    interface Monitor
    {
        void lock();
        void unlock();
    }

    /// An image holds no list of its classes.
    @disable static Object factory(string classname);
}

/// What `==` means for class references. Objects of different classes must both agree.
bool opEquals(const Object lhs, const Object rhs)
{
    if (lhs is rhs) return true;
    if (lhs is null || rhs is null) return false;
    auto left = cast(Object) lhs, right = cast(Object) rhs;
    if (!left.opEquals(right)) return false;
    const sameClass = *cast(void**) cast(void*) left is *cast(void**) cast(void*) right;
    return sameClass || right.opEquals(left);
}

/// A type has exactly one TypeInfo.
bool opEquals(const TypeInfo lhs, const TypeInfo rhs) @safe pure nothrow @nogc { return lhs is rhs; }

/// Exceptions are thrown and caught at compile time only.
class Throwable
{
    interface TraceInfo
    {
        int opApply(scope int delegate(ref const(char[]))) const;
        int opApply(scope int delegate(ref size_t, ref const(char[]))) const;
        string toString() const;
    }

    string msg;
    string file;
    size_t line;
    TraceInfo info;
    private Throwable nextInChain;

    this(string msg, Throwable nextInChain = null) @safe pure nothrow @nogc
    {
        this.msg = msg;
        this.nextInChain = nextInChain;
    }

    final @property ref inout(Throwable) next() inout return @safe pure nothrow @nogc { return nextInChain; }

    this(string msg, string file, size_t line, Throwable nextInChain = null) @safe pure nothrow @nogc
    {
        this(msg, nextInChain);
        this.file = file;
        this.line = line;
    }

    /// At run time there is no memory to join the parts in, so this is the message alone.
    override string toString()
    {
        if (__ctfe)
        {
            string text;
            toString((in char[] part) { text ~= part; });
            return text;
        }
        else
            return msg;
    }

    void toString(scope void delegate(in char[]) sink) const
    {
        char[20] digits = void;
        size_t start = digits.length, rest = line;
        do digits[--start] = cast(char)('0' + rest % 10);
        while ((rest /= 10) != 0);
        sink(typeid(this).name);
        sink("@");
        sink(file);
        sink("(");
        sink(digits[start .. $]);
        sink(msg.length ? "): " : ")");
        sink(msg);
    }

    const(char)[] message() const @safe nothrow { return msg; }

    final int opApply(scope int delegate(Throwable) visit)
    {
        for (Throwable link = this; link !is null; link = link.next)
            if (const result = visit(link)) return result;
        return 0;
    }

    static Throwable chainTogether(Throwable first, Throwable second) @system pure nothrow @nogc
    {
        if (first is null) return second;
        auto last = first;
        while (last.next !is null) last = last.next;
        last.next = second;
        return first;
    }
}

class Exception : Throwable
{
    this(string msg, string file = __FILE__, size_t line = __LINE__, Throwable nextInChain = null)
        @safe pure nothrow @nogc
    {
        super(msg, file, line, nextInChain);
    }

    this(string msg, Throwable nextInChain, string file = __FILE__, size_t line = __LINE__) @safe pure nothrow @nogc
    {
        super(msg, file, line, nextInChain);
    }
}

class Error : Throwable
{
    Throwable bypassedException;

    this(string msg, Throwable nextInChain = null) @safe pure nothrow @nogc { super(msg, nextInChain); }

    this(string msg, string file, size_t line, Throwable nextInChain = null) @safe pure nothrow @nogc
    {
        super(msg, file, line, nextInChain);
    }
}

/// `dmetal.lowering.typeinfo` fills these in at compile time.
class TypeInfo
{
    /// The behaviour of a type that has values.
    static struct _Operations
    {
        size_t function(scope const void*) @trusted nothrow hash;
        bool function(const void*, const void*) equal;
        int function(const void*, const void*) compare;
        void function(void*) destruct, postblit;
    }

    string name;
    const(void)[] m_init;
    TypeInfo _next;
    const(_Operations)* _operations;
    size_t _size;
    ushort _alignment;
    bool _hasPointers;

    override string toString() const @safe pure nothrow @nogc { return name; }
    override size_t toHash() const @trusted nothrow { return hashOf(name); }
    override bool opEquals(Object o) { return this is o; }

    override int opCmp(Object o)
    {
        auto other = cast(TypeInfo) o;
        return other is null ? 1 : __cmp(name, other.name);
    }

    size_t getHash(scope const void* p) const @trusted nothrow { return _operations ? _operations.hash(p) : 0; }
    bool equals(in void* p1, in void* p2) const { return _operations ? _operations.equal(p1, p2) : p1 is p2; }
    int compare(in void* p1, in void* p2) const { return _operations ? _operations.compare(p1, p2) : 0; }

final:
    void destroy(void* p) const { if (_operations && _operations.destruct) _operations.destruct(p); }
    void postblit(void* p) const { if (_operations && _operations.postblit) _operations.postblit(p); }

    void swap(void* p1, void* p2) const
    {
        foreach (i, ref left; (cast(ubyte*) p1)[0 .. _size])
        {
            const right = (cast(ubyte*) p2)[i];
            (cast(ubyte*) p2)[i] = left;
            left = right;
        }
    }

@safe pure nothrow @nogc:
    @property size_t tsize() const { return _size; }
    @property size_t talign() const { return _alignment; }
    @property uint flags() const { return _hasPointers; }
    @property inout(TypeInfo) next() inout { return _next; }
    /// A null pointer with a length stands for that many zeros.
    const(void)[] initializer() const { return m_init; }
}

class TypeInfo_Pointer : TypeInfo { TypeInfo m_next; }
class TypeInfo_Array : TypeInfo { TypeInfo value; }
class TypeInfo_StaticArray : TypeInfo { TypeInfo value; size_t len; }
class TypeInfo_AssociativeArray : TypeInfo { TypeInfo value, key; }
class TypeInfo_Vector : TypeInfo { TypeInfo base; }
class TypeInfo_Function : TypeInfo { string deco; }
class TypeInfo_Delegate : TypeInfo { string deco; }
class TypeInfo_Enum : TypeInfo { TypeInfo base; }
class TypeInfo_Struct : TypeInfo { string mangledName; }
class TypeInfo_Interface : TypeInfo { TypeInfo_Class info; }
class TypeInfo_Tuple : TypeInfo { TypeInfo[] elements; }
class TypeInfo_Const : TypeInfo { TypeInfo base; }
class TypeInfo_Invariant : TypeInfo_Const {}
class TypeInfo_Shared : TypeInfo_Const {}
class TypeInfo_Inout : TypeInfo_Const {}

/// An interface of a class, and where in the object it lies.
struct Interface
{
    TypeInfo_Class classinfo;
    size_t offset;
}

class TypeInfo_Class : TypeInfo
{
    TypeInfo_Class base;
    /// Those that the declaration lists.
    Interface[] interfaces;
    /// The same, followed by all that they extend.
    Interface[] _allInterfaces;
    /// Destroys this class's own part of an object, not that of its base.
    void function(Object) destructor;
    /// Runs this class's own invariants.
    void function(Object) classInvariant;

    override size_t getHash(scope const void* p) const @trusted nothrow
    {
        auto instance = *cast(Object*) p;
        return instance is null ? 0 : instance.toHash();
    }

    override bool equals(in void* p1, in void* p2) const { return .opEquals(*cast(Object*) p1, *cast(Object*) p2); }

    override int compare(in void* p1, in void* p2) const
    {
        auto left = *cast(Object*) p1, right = *cast(Object*) p2;
        return left is right ? 0 : left is null ? -1 : right is null ? 1 : left.opCmp(right);
    }

final @safe pure nothrow @nogc:
    @property const(TypeInfo_Class) info() const return { return this; }
    @property const(TypeInfo_Class) typeinfo() const return { return this; }

    bool isBaseOf(scope const TypeInfo_Class child) const @trusted
    {
        if (child is null) return false;
        foreach (ref implemented; child._allInterfaces)
            if (implemented.classinfo is this) return true;
        return child is this || isBaseOf(child.base);
    }
}

alias ClassInfo = TypeInfo_Class;

private extern (C) immutable(ModuleInfo)[] _dmetal_modules() @safe pure nothrow @nogc;

/// `foreach (m; ModuleInfo)` visits the program's modules.
struct ModuleInfo
{
    string name;
    void function() ctor, dtor, tlsctor, tlsdtor, unitTest;

    static int opApply(scope int delegate(ModuleInfo*) visit)
    {
        foreach (ref info; _dmetal_modules())
            if (const result = visit(cast(ModuleInfo*) &info)) return result;
        return 0;
    }
}

/// Runs the destructors of `obj` and, if `initialize`, puts it back in its initial state.
void destroy(bool initialize = true, T)(ref T obj) if (!is(T == class) && !is(T == interface))
{
    import dmetal.lowering.lifetime : destruct, resetToInit;

    destruct(obj);
    static if (initialize) () @trusted { resetToInit(obj); }();
}

/// ditto
void destroy(bool initialize = true, T)(T obj) if (is(T == class) || is(T == interface))
{
    import dmetal.lowering.classes : finalize;

    finalize!initialize(obj);
}

size_t hashOf(T)(auto ref T arg, size_t seed = 0)
{
    import dmetal.lowering.hash : hashValue;

    return hashValue(arg, seed);
}

/// Does nothing, as in ldc2 1.30.
void __ctfeWrite(scope const(char)[] text) @safe pure nothrow @nogc {}

// Phobos calls these two by name.

bool __equals(L, R)(scope L[] lhs, scope R[] rhs)
{
    import dmetal.lowering.arrays : arraysEqual;

    return arraysEqual(lhs, rhs);
}

int __cmp(L, R)(scope L[] lhs, scope R[] rhs)
{
    import dmetal.lowering.arrays : compareArrays;

    return compareArrays(lhs, rhs);
}

// What follows allocates arrays, so it works at compile time only.

@property T[] dup(T)(const(T)[] a) if (is(const(T) : T)) { return _copyAs!T(a); }

@property auto dup(T)(T[] a) if (!is(const(T) : T))
{
    import dmetal.lowering.traits : Mutable;

    static assert(is(T : Mutable!T), "cannot copy `" ~ T.stringof ~ "` elements to mutable ones");
    return _copyAs!(Mutable!T)(a);
}

@property immutable(T)[] idup(T)(T[] a)
{
    static assert(is(immutable T == immutable void) || is(T : immutable T),
        "cannot copy `" ~ T.stringof ~ "` elements to immutable ones");
    return _copyAs!(immutable T)(a);
}

private To[] _copyAs(To, From)(scope From[] source)
{
    From[] copy;
    copy ~= source;
    return (() @trusted => cast(To[]) copy)();
}

/// Appending finds its own room, so no spare capacity is ever promised.
@property size_t capacity(T)(T[] arr) @safe pure nothrow { return arr.length; }
/// ditto
size_t reserve(T)(ref T[] arr, size_t newcapacity) @safe pure nothrow
{
    return newcapacity > arr.length ? newcapacity : arr.length;
}
/// ditto
auto ref inout(T[]) assumeSafeAppend(T)(auto ref inout(T[]) arr) @system nothrow { return arr; }

private auto _cursor(string part, K, V, T)(ref T aa) @trusted
{
    import dmetal.lowering.associative : Cursor;

    return Cursor!(part, K, V)(*cast(void**) &aa);
}

auto byKey(T : V[K], K, V)(T aa) { return _cursor!("key", K, V)(aa); }
auto byValue(T : V[K], K, V)(T aa) { return _cursor!("value", K, V)(aa); }
auto byKeyValue(T : V[K], K, V)(T aa) { return _cursor!("pair", K, V)(aa); }

@property K[] keys(T : V[K], V, K)(T aa)
{
    K[] all;
    foreach (ref key; aa.byKey) all ~= key;
    return all;
}

@property V[] values(T : V[K], V, K)(T aa)
{
    V[] all;
    foreach (ref value; aa.byValue) all ~= value;
    return all;
}

V[K] dup(T : V[K], K, V)(T aa)
{
    import dmetal.lowering.associative : copyTable;

    auto table = copyTable!(K, V)((() @trusted => *cast(void**) &aa)());
    return (() @trusted => *cast(V[K]*) &table)();
}

void clear(V, K)(V[K] aa) @trusted
{
    import dmetal.lowering.associative : clearTable;

    clearTable(*cast(void**) &aa);
}

T rehash(T : V[K], V, K)(T aa) { return aa; }

inout(V) get(K, V)(inout(V[K]) aa, K key, lazy inout(V) defaultValue)
{
    auto found = key in aa;
    return found ? *found : defaultValue;
}

ref V require(K, V)(ref V[K] aa, K key, lazy V value = V.init)
{
    if (key !in aa) aa[key] = value;
    return *(key in aa);
}

void update(K, V, C, U)(ref V[K] aa, K key, scope C create, scope U update)
{
    auto found = key in aa;
    if (found is null) aa[key] = create();
    else static if (is(typeof(update(*found)) == void)) update(*found);
    else *found = update(*found);
}

/// Phobos calls this after it has moved a struct.
void __move_post_blt(S)(ref S moved, ref S original)
{
    static if (is(S == struct))
    {
        foreach (i, ref field; moved.tupleof) __move_post_blt(field, original.tupleof[i]);
        static if (__traits(hasMember, S, "opPostMove")) moved.opPostMove(original);
    }
    else static if (is(S == E[n], E, size_t n))
        foreach (i, ref element; moved) __move_post_blt(element, original[i]);
}
