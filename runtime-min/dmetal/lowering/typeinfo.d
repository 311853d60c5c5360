/**
 * Builds TypeInfo objects. The compiler runs `describe` or `describeClass` once for a type, at compile time, and
 * keeps the result. They may store another type's TypeInfo but not read it, since types refer to each other.
 */
module dmetal.lowering.typeinfo;

import dmetal.lowering.traits;

/// `typeid(T)`, for any type but an unqualified class.
TypeInfo describe(T)()
{
    alias Bare = Unqualified!T;
    TypeInfo info = allocate!T();
    info.name = nameOf!T;
    info._next = nextOf!Bare();
    static if (is(Bare == void))
    {
        info._size = info._alignment = 1;
        info._hasPointers = true;
        info.m_init = initializerOf!ubyte();
    }
    else static if (!is(Bare == function) && !is(Bare == noreturn) && is(typeof(Bare.sizeof)))
    {
        info._size = Bare.sizeof;
        info._alignment = Bare.alignof;
        info._hasPointers = hasPointers!Bare;
        info.m_init = initializerOf!Bare();
        info._operations = &operationsOf!Bare;
    }
    return info;
}

/// The `classinfo` of a class or an interface.
TypeInfo_Class describeClass(T)()
{
    auto info = new TypeInfo_Class;
    info.name = __traits(typeInfoName, T);
    info._size = info._alignment = size_t.sizeof;
    info._hasPointers = true;
    static if (is(T Bases == super))
    {
        static foreach (Base; Bases)
        {
            static if (is(Base == class)) info.base = Base.classinfo;
            else info._allInterfaces ~= interfaceOf!(T, Base)();
        }
        const listed = info._allInterfaces.length;
        static foreach (Base; Bases)
            static if (is(Base == interface)) addExtended!(T, Base)(info._allInterfaces);
        info.interfaces = info._allInterfaces[0 .. listed];
    }
    static if (is(T == class))
    {
        info.m_init = __traits(initSymbol, T);
        static if (declares!(T, "__xdtor")) info.destructor = &destructObject!T;
        static if (declares!(T, "__xinvariant")) info.classInvariant = &checkObject!T;
    }
    return info;
}

/// `typeid` of a sequence of types.
TypeInfo_Tuple describeTuple(Types...)()
{
    auto info = new TypeInfo_Tuple;
    static foreach (i, T; Types)
    {
        info.elements ~= typeid(T);
        info.name ~= (i == 0 ? "" : ",") ~ nameOf!T;
    }
    info.name = "(" ~ info.name ~ ")";
    return info;
}

private:

/// An object of the class that describes `T`'s kind, with the fields of that class set.
TypeInfo allocate(T)()
{
    static if (is(T == shared U, U)) return create!TypeInfo_Shared(typeid(U));
    else static if (is(T == immutable U, U)) return create!TypeInfo_Invariant(typeid(U));
    else static if (is(T == const U, U)) return create!TypeInfo_Const(typeid(U));
    else static if (is(T == inout U, U)) return create!TypeInfo_Inout(typeid(U));
    else static if (is(T Base == enum)) return create!TypeInfo_Enum(typeid(Base));
    else static if (is(T == struct) || is(T == union)) return create!TypeInfo_Struct(T.mangleof);
    else static if (is(T == interface)) return create!TypeInfo_Interface(T.classinfo);
    else static if (is(T == function)) return create!TypeInfo_Function(T.mangleof);
    else static if (is(T == delegate)) return create!TypeInfo_Delegate(T.mangleof);
    else static if (is(T == __vector)) return create!TypeInfo_Vector(typeid(typeof(T.init.array)));
    else static if (is(T == E[], E)) return create!TypeInfo_Array(typeid(E));
    else static if (is(T == E[n], E, size_t n)) return create!TypeInfo_StaticArray(typeid(E), n);
    else static if (is(T == V[K], V, K)) return create!TypeInfo_AssociativeArray(typeid(V), typeid(K));
    else static if (is(T == P*, P)) return create!TypeInfo_Pointer(typeid(P));
    else return new TypeInfo;
}

TypeInfo create(Info, Fields...)(Fields fields)
{
    auto info = new Info;
    static if (is(Info : TypeInfo_Const)) info.base = fields[0];
    else static foreach (i; 0 .. Fields.length) info.tupleof[i] = fields[i];
    return info;
}

TypeInfo nextOf(T)()
{
    static if (is(T Base == enum)) return nextOf!(Unqualified!Base)();
    else static if (is(T Result == return) && is(T == function)) return typeid(Result);
    else static if (is(T Function == delegate)) return nextOf!Function();
    else static if (is(T == E[], E)) return typeid(E);
    else static if (is(T == E[n], E, size_t n)) return typeid(E);
    else static if (is(T == V[K], V, K)) return typeid(V);
    else static if (is(T == P*, P)) return typeid(P);
    else return null;
}

/// Qualifiers are repeated at each level, as D's reference runtime prints them.
template nameOf(T)
{
    static if (is(T == shared U, U)) enum nameOf = "shared(" ~ nameOf!U ~ ")";
    else static if (is(T == immutable U, U)) enum nameOf = "immutable(" ~ nameOf!U ~ ")";
    else static if (is(T == const U, U)) enum nameOf = "const(" ~ nameOf!U ~ ")";
    else static if (is(T == inout U, U)) enum nameOf = "inout(" ~ nameOf!U ~ ")";
    else static if (is(T == enum)) enum nameOf = __traits(typeInfoName, T);
    else static if (is(T == E[], E)) enum nameOf = nameOf!E ~ "[]";
    else static if (is(T == E[n], E, size_t n)) enum nameOf = nameOf!E ~ "[" ~ decimal(n) ~ "]";
    else static if (is(T == V[K], V, K)) enum nameOf = nameOf!V ~ "[" ~ nameOf!K ~ "]";
    else static if (is(T == P*, P) && !is(P == function)) enum nameOf = nameOf!P ~ "*";
    else enum nameOf = __traits(typeInfoName, T);
}

string decimal()(size_t number)
{
    return (number < 10 ? "" : decimal(number / 10)) ~ cast(char)('0' + number % 10);
}

/// That of a static array is one element's.
const(void)[] initializerOf(T)()
{
    static if (is(T == E[n], E, size_t n) && !is(T == enum))
    {
        static if (is(immutable E == immutable void)) return initializerOf!ubyte();
        else return initializerOf!E();
    }
    else static if (__traits(isZeroInit, T)) return (cast(const(void)*) null)[0 .. T.sizeof];
    else static if (is(T == struct) || is(T == union)) return __traits(initSymbol, T);
    else
    {
        static struct Box { T content; }
        return __traits(initSymbol, Box);
    }
}

template operationsOf(T)
{
    immutable operationsOf = TypeInfo._Operations(&hashAt!T, &equalAt!T, &compareAt!T,
        hasDestructor!T ? &destructAt!T : null, hasPostblit!T ? &postblitAt!T : null);
}

size_t hashAt(T)(scope const void* value) @trusted nothrow
{
    static if (is(typeof(() nothrow => hashOf(*cast(T*) value)))) return hashOf(*cast(T*) value);
    else return 0;
}

bool equalAt(T)(const void* left, const void* right)
{
    static if (__traits(isAssociativeArray, T))
    {
        // On a board both are empty.
        if (__ctfe) return *cast(T*) left == *cast(T*) right;
        else return true;
    }
    else static if (is(typeof(*cast(T*) left == *cast(T*) right) : bool)) return *cast(T*) left == *cast(T*) right;
    else return left[0 .. T.sizeof] == right[0 .. T.sizeof];
}

int compareAt(T)(const void* left, const void* right)
{
    import dmetal.lowering.arrays : compareArrays, compareValues;

    static if (is(typeof(compareValues(*cast(T*) left, *cast(T*) right))))
        return compareValues(*cast(T*) left, *cast(T*) right);
    else
        return compareArrays(left[0 .. T.sizeof], right[0 .. T.sizeof]);
}

void destructAt(T)(void* value)
{
    import dmetal.lowering.lifetime : destruct;

    static if (is(typeof(destruct(*cast(T*) value)))) destruct(*cast(T*) value);
    else assert(0, "the destructor is disabled");
}

void postblitAt(T)(void* value)
{
    import dmetal.lowering.lifetime : runPostblit;

    static if (is(typeof(runPostblit(*cast(T*) value)))) runPostblit(*cast(T*) value);
    else assert(0, "the postblit is disabled");
}

void destructObject(T)(Object instance)
{
    (cast(T) cast(void*) instance).__xdtor();
}

void checkObject(T)(Object instance)
{
    (cast(T) cast(void*) instance).__xinvariant();
}

Interface interfaceOf(T, I)()
{
    static if (is(T == class)) return Interface(I.classinfo, __traits(interfaceOffset, T, I));
    else return Interface(I.classinfo);
}

void addExtended(T, I)(ref Interface[] all)
{
    static if (is(I Bases == super))
        static foreach (Base; Bases)
        {
            all ~= interfaceOf!(T, Base)();
            addExtended!(T, Base)(all);
        }
}
