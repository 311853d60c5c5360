/// Quotes and pads text that comes in pieces.
module dmetal.format.text;

import dmetal.format.values : putText, putValue;
import dmetal.libc.output : Conversion, Flag, Output;

/// What a `toString` writes to: an output range of characters and strings.
struct Writer
{
    private Output* output;

@nogc nothrow @trusted:
    void write(scope const(char)[] text) { putText(*output, text); }
    void put(scope const(char)[] text) { write(text); }
    void put(char c) { output.put(c); }
    void put(dchar c) { putValue!(Conversion(0, 0, -1, 0, 's'))(*output, c); }
    void put(wchar c) { put(dchar(c)); }

    void put(Wide)(scope const(Wide)[] text) if (is(Wide == wchar) || is(Wide == dchar))
    {
        foreach (dchar c; text)
            put(c);
    }
}

/// There is no buffer, so text that is padded on its left is made twice: first to measure it.
void putPadded(Conversion conversion, alias putBody, T)(ref Output output, auto ref T value)
{
    static assert(conversion.precision < 0, "a precision cannot cut the text of a " ~ T.stringof);
    static if (conversion.width != 0 && !(conversion.flags & Flag.left))
    {
        Output measure;
        putBody(measure, value);
        output.repeat(' ', conversion.width - measure.count);
    }
    const start = output.count;
    putBody(output, value);
    static if (conversion.flags & Flag.left)
        output.repeat(' ', conversion.width - (output.count - start));
}

void putQuoted(Character)(ref Output output, scope const(Character)[] text, char quote)
{
    output.put(quote);
    static if (Character.sizeof == 1)
    {
        foreach (c; text)
            putEscaped(output, c, quote);
    }
    else
    {
        foreach (dchar c; text)
        {
            if (c < 0x80)
                putEscaped(output, cast(char) c, quote);
            else
                Writer(&output).put(c);
        }
    }
    output.put(quote);
}

private void putEscaped(ref Output output, char c, char quote) @nogc nothrow
{
    const isControl = c < ' ' || c == 0x7F;
    if (isControl || c == quote || c == '\\')
        output.put('\\');
    if (!isControl)
        output.put(c);
    else if (c == 0 || c >= '\a' && c <= '\r')
        output.put(c == 0 ? '0' : "abtnvfr".ptr[c - '\a']);
    else
    {
        output.put('x');
        output.put(cast(char)('0' + (c >> 4)));
        output.put("0123456789ABCDEF".ptr[c & 15]);
    }
}
