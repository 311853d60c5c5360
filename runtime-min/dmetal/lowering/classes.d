/// What the language does with class objects: dynamic casts, invariants, destruction and chains of exceptions.
module dmetal.lowering.classes;

import dmetal.lowering.basics : size_t;

/// The start of the object that an interface reference points into.
void* objectOfInterface()(void* reference) @trusted
{
    // The first slot of an interface's vtable is its offset in the object.
    return reference is null ? null : reference - **cast(size_t**) reference;
}

/// The reference to `object` as the class or interface `to`; null if it is none.
void* castObject()(void* object, TypeInfo_Class to) @trusted
{
    if (object is null) return null;
    auto instance = cast(Object) object;
    for (auto info = typeid(instance); info !is null; info = info.base)
    {
        if (info is to) return object;
        foreach (ref implemented; info._allInterfaces)
            if (implemented.classinfo is to) return object + implemented.offset;
    }
    return null;
}

/// Runs the invariants of an object's own class and of its bases. No attribute restricts what they do.
void checkInvariants()(void* object) @trusted pure nothrow @nogc
{
    alias Invariant = void function(Object) pure nothrow @nogc;

    auto instance = cast(Object) object;
    for (auto info = typeid(instance); info !is null; info = info.base)
        if (info.classInvariant !is null) (cast(Invariant) info.classInvariant)(instance);
}

/// The exception that goes on when `second` is thrown while `first` is in flight. An `Error` goes before an `Exception`.
Throwable chainExceptions(Throwable first, Throwable second)
{
    auto error = cast(Error) second;
    if (error is null || cast(Error) first !is null) return first is second ? first : Throwable.chainTogether(first, second);
    error.bypassedException = first;
    return error;
}

/// Runs an object's destructors, most derived first. A D object is left without a vtable, so this happens once.
void finalize(bool initialize, T)(T reference)
{
    if (reference is null) return;
    static if (__traits(getLinkage, T) != "D")
    {
        static assert(is(T == class), "cannot destroy an object through a C++ interface");
        static if (__traits(hasMember, T, "__xdtor")) reference.__xdtor();
        static if (initialize) initializeObject(*cast(void**) &reference, __traits(initSymbol, T));
    }
    else static if (is(T == interface))
        finalizeObject(objectOfInterface(*cast(void**) &reference), initialize);
    else
        finalizeObject(*cast(void**) &reference, initialize);
}

void initializeObject()(void* object, const(void)[] image) @system
{
    (cast(ubyte*) object)[0 .. image.length] = (cast(const(ubyte)[]) image)[];
}

private void finalizeObject()(void* object, bool initialize) @system
{
    // Nothing throws or collects garbage at run time, whatever a destructor declares.
    alias Destructor = void function(Object) nothrow @nogc;

    auto vtable = cast(void**) object;
    if (*vtable is null) return;
    auto instance = cast(Object) object;
    auto actual = typeid(instance);
    for (auto info = actual; info !is null; info = info.base)
        if (info.destructor !is null) (cast(Destructor) info.destructor)(instance);
    if (initialize) initializeObject(object, actual.initializer);
    *vtable = null;
}
