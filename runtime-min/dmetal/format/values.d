/// Prints a value that has no parts as its type and its specifier say.
module dmetal.format.values;

import dmetal.format.pieces : isOneOf;
import dmetal.libc.output : Conversion, Flag, openField, Output;

void putText(ref Output output, scope const(char)[] text) @nogc nothrow
{
    foreach (c; text)
        output.put(c);
}

enum isCharacter(T) = is(immutable T == immutable char) || is(immutable T == immutable wchar)
    || is(immutable T == immutable dchar);

/// Whether it is for `putValue`. Only `%s` takes an array of `char` as a whole.
template isSimple(T, char letter = 0)
{
    static if (is(T Base == enum))
        enum isSimple = isSimple!(Base, letter);
    else static if (is(T == Element[], Element) || __traits(isStaticArray, T))
        enum isSimple = letter == 's' && is(typeof(T.init[]) : const(char)[]);
    else
        enum isSimple = !is(T == struct) && !is(T == union) && !is(T == class) && !is(T == interface);
}

enum mismatch(Conversion conversion, T) = "%" ~ conversion.letter ~ " cannot print a value of the type " ~ T.stringof;

void putValue(Conversion conversion, T)(ref Output output, auto ref const T value)
{
    enum letter = conversion.letter;
    enum isPlain = conversion.width == 0 && conversion.precision < 0;

    static if (is(T Base == enum))
    {
        static if (letter == 's')
            static foreach (name; __traits(allMembers, T))
                if (value == __traits(getMember, T, name))
                    return putValue!conversion(output, name);
        putValue!conversion(output, cast(const Base) value);
    }
    else static if (is(immutable T == immutable bool) && letter == 's')
        putValue!conversion(output, value ? "true" : "false");
    else static if (isCharacter!T && (letter == 's' || letter == 'c'))
    {
        char[4] bytes = void;
        const text = T.sizeof == 1 ? (cast(const char*) &value)[0 .. 1] : encode(value, bytes);
        putValue!(asText(conversion))(output, text);
    }
    else static if (__traits(isIntegral, T))
    {
        static assert(isOneOf(letter, "sdxXbo"), mismatch!(conversion, T));
        enum uint radix = letter == 'b' ? 2 : letter == 'o' ? 8 : (letter | 0x20) == 'x' ? 16 : 10;
        static if (T.sizeof > uint.sizeof)
            alias Word = ulong;
        else
            alias Word = uint;
        // In the other radixes a negative number shows its own bits, and no more.
        enum Word mask = Word.max >> 8 * (Word.sizeof - T.sizeof);
        const isNegative = radix == 10 && value < 0;
        static immutable settings = conversion;
        const Word magnitude = isNegative ? 0 - cast(Word) value : cast(Word) value;
        putInteger!Word(output, settings, magnitude & mask, radix, isNegative);
    }
    else static if (__traits(isFloating, T))
    {
        static assert(isOneOf(letter, "sfeEgG"), mismatch!(conversion, T));
        Conversion settings = conversion;
        settings.letter = letter == 's' ? 'g' : letter;
        settings.size = T.sizeof > double.sizeof ? T.sizeof : 0;
        putFloat(output, settings, value);
    }
    else static if (is(immutable T == immutable typeof(null)))
        putValue!conversion(output, "null");
    else static if (is(typeof(value[]) : const(char)[]) && letter == 's')
    {
        static if (isPlain)
            putText(output, value[]);
        else
            putField(output, conversion, value[]);
    }
    else static if (is(T == Target*, Target))
    {
        static assert(isOneOf(letter, "sxX"), mismatch!(conversion, T));
        static assert(letter != 's' || !is(immutable Target == immutable char), "%s takes no C string; slice it");
        enum address = Conversion(conversion.flags | (letter == 's' ? Flag.alternate : 0), conversion.width,
            conversion.precision, 0, letter == 's' ? 'x' : letter);
        putValue!address(output, cast(size_t) value);
    }
    else
        static assert(false, mismatch!(conversion, T));
}

private @nogc nothrow:

Conversion asText(Conversion conversion) pure
{
    conversion.letter = 's';
    return conversion;
}

void putField(ref Output output, Conversion conversion, scope const(char)[] text)
{
    if (conversion.precision >= 0 && conversion.precision < text.length)
        text = text.ptr[0 .. conversion.precision];
    conversion.flags &= Flag.left;
    const padding = openField(output, conversion, text.length);
    putText(output, text);
    output.repeat(' ', padding);
}

void putInteger(Word)(ref Output output, ref const Conversion conversion, Word magnitude, uint radix, bool isNegative)
{
    char[8 * Word.sizeof] digits = void;
    ptrdiff_t count = 0;
    do
    {
        digits.ptr[count++] = conversion.digitFor(cast(uint)(magnitude % radix));
        magnitude /= radix;
    }
    while (magnitude != 0);

    const zeros = conversion.precision > count ? conversion.precision - count : 0;
    const char prefix = conversion.flags & Flag.alternate && radix != 10 ? conversion.letter : 0;
    const padding = openField(output, conversion, zeros + count, conversion.signFor(isNegative), prefix);
    output.repeat('0', zeros);
    while (count != 0)
        output.put(digits.ptr[--count]);
    output.repeat(' ', padding);
}

/// Variadic because the C library's conversion, which is exact, takes its argument so.
extern (C) pragma(mangle, "_dmetal_put_float") void putFloat(ref Output output, ref Conversion conversion, ...)
{
    import core.stdc.stdarg : va_end, va_list, va_start;
    import dmetal.libc.print_float : _dmetal_format_float;

    va_list arguments;
    va_start(arguments, conversion);
    _dmetal_format_float(output, conversion, arguments);
    va_end(arguments);
}

const(char)[] encode(dchar c, return ref char[4] bytes)
{
    const length = c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x1_0000 ? 3 : 4;
    foreach (index; 1 .. length)
        bytes.ptr[index] = 0x80 | c >> 6 * (length - 1 - index) & 0x3F;
    bytes[0] = cast(char)(length == 1 ? c : 0xF00 >> length | c >> 6 * (length - 1));
    return bytes.ptr[0 .. length];
}
