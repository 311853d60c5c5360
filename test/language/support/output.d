/// What a language test prints with. It works on a board, on the host and at compile time.
module output;

import core.stdc.stdio : putchar;

struct Output
{
    private string collected;
    private bool midLine;

    /// Adds the values to the current line, with spaces between them.
    void note(Values...)(Values values)
    {
        foreach (ref value; values)
        {
            separate();
            write(value);
        }
    }

    /// The same, and ends the line.
    void show(Values...)(Values values)
    {
        note(values);
        endLine();
    }

private:
    void write(T)(auto ref T value)
    {
        static if (is(immutable T == immutable bool)) text(value ? "true" : "false");
        else static if (is(immutable T == immutable char)) put(value);
        else static if (is(T : const(char)[])) text(value);
        else static if (__traits(isStaticArray, T) || is(T == Element[], Element))
        {
            put('[');
            foreach (i, ref element; value)
            {
                if (i > 0) put(',');
                write(element);
            }
            put(']');
        }
        else static if (is(T == struct))
        {
            put('(');
            foreach (i, ref field; value.tupleof)
            {
                if (i > 0) put(',');
                write(field);
            }
            put(')');
        }
        else static if (__traits(isFloating, T)) fraction(value);
        else static if (__traits(isUnsigned, T)) unsigned(value);
        else signed(value);
    }

@safe pure nothrow @nogc:
    void put(char character) @trusted
    {
        // Callers may have any attributes, which neither way of printing has.
        alias Sink = void function(ref string, char) pure nothrow @nogc;
        (cast(Sink) &emit)(collected, character);
    }

    void separate()
    {
        if (midLine) put(' ');
        midLine = true;
    }

    void endLine()
    {
        put('\n');
        midLine = false;
    }

    void text(scope const(char)[] characters) { foreach (character; characters) put(character); }

    void unsigned(ulong value)
    {
        if (value >= 10) unsigned(value / 10);
        put(cast(char)('0' + value % 10));
    }

    void signed(long value)
    {
        if (value < 0) put('-');
        unsigned(value < 0 ? -value : value);
    }

    /// Up to six decimals, cut off.
    void fraction(double value)
    {
        if (value != value) return text("nan");
        if (value < 0) put('-'), value = -value;
        if (value == double.infinity) return text("inf");
        unsigned(cast(ulong) value);
        value -= cast(ulong) value;
        if (value > 0) put('.');
        for (int digits; digits < 6 && value > 0; digits++)
        {
            value *= 10;
            unsigned(cast(ulong) value);
            value -= cast(ulong) value;
        }
    }
}

private void emit(ref string collected, char character)
{
    if (__ctfe) collected ~= character;
    else putchar(character);
}

/// What `run` prints, when this is called at compile time.
string outputOf(alias run)()
{
    Output output;
    run(output);
    return output.collected;
}
