/// Prints values that are made of others, as `std.format` does: arrays, ranges, structs and classes.
module dmetal.format.compound;

import dmetal.format.description : describesItself, putDescription;
import dmetal.format.phobos : isPhobosWrapper, putPhobosWrapper;
import dmetal.format.text : putPadded, putQuoted;
import dmetal.format.values : isCharacter, isSimple, mismatch, putText, putValue;
import dmetal.libc.output : Conversion, Output;
import dmetal.lowering.traits : Unqualified;

void putAny(Conversion conversion, T)(ref Output output, auto ref T value)
{
    static if (isSimple!(T, conversion.letter))
        putValue!conversion(output, value);
    else static if (is(T Base == enum))
    {
        static if (conversion.letter == 's')
            static foreach (name; __traits(allMembers, T))
                if (value == __traits(getMember, T, name))
                    return putValue!conversion(output, name);
        putAny!conversion(output, *cast(Base*) &value);
    }
    else static if (is(T == class) || is(T == interface))
    {
        if (value is null)
            putText(output, "null");
        else
            putAggregate!conversion(output, value);
    }
    else static if (is(T == struct) || is(T == union))
        putAggregate!conversion(output, value);
    else static if (is(immutable typeof(value[]) == immutable void[]))
        putElements!conversion(output, cast(const(ubyte)[]) value[]);
    else static if (isSimple!(typeof(value[0])))
        putElements!conversion(output, cast(const(Unqualified!(typeof(value[0])))[]) value[]);
    else
        putElements!conversion(output, value[]);
}

/// Inside another value, text and characters are quoted.
void putElement(Conversion conversion, T)(ref Output output, auto ref T value)
{
    static if (conversion.letter != 's' || is(T == enum))
        putAny!conversion(output, value);
    else static if (isCharacter!T)
        putQuoted(output, (&value)[0 .. 1], '\'');
    else static if ((is(T == E[], E) || __traits(isStaticArray, T)) && isCharacter!(typeof(value[][0])))
        putQuoted(output, value[], '"');
    else
        putAny!conversion(output, value);
}

private:

enum plain = Conversion(0, 0, -1, 0, 's');

enum isRange(T) = is(typeof((ref T range) { if (!range.empty) range.popFront(); cast(void) range.front; }));
enum canSave(T) = is(typeof((ref T range) { T copy = range.save; }));

/// `struct Celsius { int degrees; alias degrees this; }` prints as a number. One that stands for a struct does not.
template standsForBuiltin(T)
{
    static if (__traits(getAliasThis, T).length == 0)
        enum standsForBuiltin = false;
    else static if (is(typeof(((ref T value) => targetOf(value))(*cast(T*) null)) Target))
        enum standsForBuiltin = !is(Target == struct) && !is(Target == union) || standsForBuiltin!Target;
    else
        enum standsForBuiltin = false;
}

/// For `%s`, `std.format` follows `alias this` to a `@property`, but not to a plain function.
template isComputed(T)
{
    static if (__traits(getAliasThis, T).length == 0)
        enum isComputed = false;
    else
        enum isComputed = is(typeof(__traits(getMember, T, __traits(getAliasThis, T)[0])) == function);
}

auto ref targetOf(T)(return ref T value)
{
    return __traits(getMember, value, __traits(getAliasThis, T)[0]);
}

void putAggregate(Conversion conversion, T)(ref Output output, ref T value)
{
    alias Mutable = Unqualified!T;
    enum isClass = is(T == class) || is(T == interface);

    static if (isPhobosWrapper!T)
        putPhobosWrapper!conversion(output, value);
    else static if (conversion.letter == 's' && describesItself!T)
        putDescription!conversion(output, value);
    else static if (standsForBuiltin!T && (conversion.letter != 's' || !isComputed!T))
        putAny!conversion(output, targetOf(value));
    else static if (isRange!Mutable && canSave!Mutable)
        putRange!conversion(output, (*cast(Mutable*) &value).save);
    else static if (isRange!T && __traits(isCopyable, T))
        putRange!conversion(output, ((T copy) => copy)(value));
    else static if (isRange!T)
        putRange!conversion(output, value);
    else static if (conversion.letter != 's')
        static assert(false, mismatch!(conversion, T));
    else static if (isClass && __traits(getLinkage, T) == "D")
        putValue!conversion(output, (cast(Object) value).toString());
    else static if (isClass || is(T == union))
        putValue!conversion(output, Mutable.stringof);
    else
    {
        static assert(conversion.width == 0 && conversion.precision < 0, "a struct takes a plain %s");
        putFields(output, value);
    }
}

void putElements(Conversion conversion, Element)(ref Output output, Element[] elements)
{
    static if (isCharacter!Element && conversion.letter == 's')
        putPadded!(conversion, putCharacters!(Element[]))(output, elements);
    else
    {
        output.put('[');
        foreach (index, ref element; elements)
        {
            putText(output, index == 0 ? "" : ", ");
            putElement!conversion(output, element);
        }
        output.put(']');
    }
}

void putRange(Conversion conversion, Range)(ref Output output, auto ref Range range)
{
    static if (__traits(compiles, { enum isEmpty = Range.empty; }))
        static assert(Range.empty, "the range " ~ Range.stringof ~ " has no end; print a part of it, as with `take`");

    static if (isCharacter!(typeof(((ref Range all) => all.front)(range))) && conversion.letter == 's')
    {
        static assert(conversion.width == 0 || canSave!Range, "only a range that has `save` can be padded");
        putPadded!(conversion, putCharacters!Range)(output, range);
    }
    else
    {
        output.put('[');
        for (bool isFirst = true; !range.empty; range.popFront(), isFirst = false)
        {
            putText(output, isFirst ? "" : ", ");
            putElement!conversion(output, range.front);
        }
        output.put(']');
    }
}

void putCharacters(Text)(ref Output output, ref Text text)
{
    static if (is(Text == Character[], Character))
    {
        foreach (dchar c; text)
            putValue!plain(output, c);
    }
    else static if (canSave!Text)
    {
        for (auto rest = text.save; !rest.empty; rest.popFront())
            putValue!plain(output, rest.front);
    }
    else
    {
        for (; !text.empty; text.popFront())
            putValue!plain(output, text.front);
    }
}

/// Bitfields share an offset, and have no address.
template overlapsNext(T, size_t index)
{
    static if (index + 1 >= T.tupleof.length || !hasAddress!(T, index))
        enum overlapsNext = false;
    else
        enum overlapsNext = T.tupleof[index + 1].offsetof < T.tupleof[index].offsetof + T.tupleof[index].sizeof;
}

enum hasAddress(T, size_t index) = is(typeof((ref T value) => &value.tupleof[index]));

void putFields(T)(ref Output output, ref T value)
{
    putText(output, Unqualified!T.stringof ~ "(");
    static foreach (index; 0 .. T.tupleof.length - __traits(isNested, T))
    {{
        static if (index != 0)
            putText(output, ", ");
        // Nothing says which member of a union holds a value.
        enum opens = overlapsNext!(T, index), continues = index != 0 && overlapsNext!(T, index - (index != 0));
        enum name = __traits(identifier, T.tupleof[index]);
        static if (opens || continues)
            putText(output, (continues ? "" : "#{overlap ") ~ name ~ (opens ? "" : "}"));
        else
            putField!index(output, value);
    }}
    output.put(')');
}

void putField(size_t index, T)(ref Output output, ref T value)
{
    alias Field = typeof(value.tupleof[index]);
    // A reference to a packed field would be misaligned, and a bitfield has none.
    static if (!hasAddress!(T, index) || T.alignof < Field.alignof || T.tupleof[index].offsetof % Field.alignof != 0)
    {
        Field copy = value.tupleof[index];
        putElement!plain(output, copy);
    }
    else
        putElement!plain(output, value.tupleof[index]);
}
