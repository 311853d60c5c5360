/// Prints the types of Phobos whose own `toString` allocates or throws, with the same result.
module dmetal.format.phobos;

import dmetal.format.compound : putAny, putElement;
import dmetal.format.values : mismatch, putText, putValue;
import dmetal.libc.output : Conversion, Flag, Output;
import dmetal.lowering.traits : Unqualified;

enum isPhobosWrapper(T) = isNullable!T || isTuple!T || isTypedef!T || isSum!T || isComplex!T;

void putPhobosWrapper(Conversion conversion, T)(ref Output output, ref T value)
{
    static if (isNullable!T)
    {
        if (value.isNull)
            putText(output, "Nullable.null");
        else
            putAny!conversion(output, value.get);
    }
    else static if (isTypedef!T)
        putAny!conversion(output, value.tupleof[0]);
    else static if (isSum!T)
    {
        import std.sumtype : match;

        value.match!((ref held) => putAny!conversion(output, held));
    }
    else static if (isComplex!T)
    {
        enum signed = Conversion(conversion.flags | Flag.plus, conversion.tupleof[1 .. $]);
        putValue!conversion(output, value.re);
        putValue!signed(output, value.im);
        output.put('i');
    }
    else
    {
        static assert(conversion.letter == 's', mismatch!(conversion, T));
        putText(output, Unqualified!T.stringof ~ "(");
        static foreach (index; 0 .. T.Types.length)
        {
            putText(output, index == 0 ? "" : ", ");
            putElement!conversion(output, value.expand[index]);
        }
        output.put(')');
    }
}

private:

/// By name, since a program that has no Phobos must not import it.
template isStruct(T, string mangledModule, string name)
{
    enum mangled = Unqualified!T.mangleof, prefix = "S" ~ mangledModule;
    enum isStruct = __traits(identifier, T) == name && mangled.length > prefix.length
        && mangled[0 .. prefix.length] == prefix;
}

enum isNullable(T) = isStruct!(T, "3std8typecons", "Nullable") || isStruct!(T, "3std8typecons", "NullableRef");
enum isTuple(T) = isStruct!(T, "3std8typecons", "Tuple");
enum isTypedef(T) = isStruct!(T, "3std8typecons", "Typedef");
enum isSum(T) = isStruct!(T, "3std7sumtype", "SumType");
enum isComplex(T) = isStruct!(T, "3std7complex", "Complex");
