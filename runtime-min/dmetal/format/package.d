/// Formatted printing that allocates nothing. The format is checked against the arguments at compile time.
module dmetal.format;

import dmetal.format.pieces : parseFormat, Piece;
import dmetal.format.values : isSimple, putText, putValue;
import dmetal.libc.output : Conversion, Output;

/// `print!"%s is %04x"(name, value)` prints on the console. So do `print("text")` and `print(i"$(name)")`.
void print(string format = "", Arguments...)(auto ref const Arguments arguments) @trusted
{
    auto output = Output(&sendToConsole);
    render!(orDefault!(format, Arguments), Arguments)(output, arguments);
}

/// As `print`, and a line feed.
void println(string format = "", Arguments...)(auto ref const Arguments arguments)
{
    print!(orDefault!(format, Arguments) ~ "\n", Arguments)(arguments);
}

/// Prints on a `Uart`, or on any type that has a static `put`.
void printTo(Port, string format = "", Arguments...)(auto ref const Arguments arguments) @trusted
{
    auto output = Output(&sendTo!Port);
    render!(orDefault!(format, Arguments), Arguments)(output, arguments);
}

/// Returns the part of `buffer` that it has filled. What does not fit is left out.
char[] formatInto(string format = "", Arguments...)(return scope char[] buffer, auto ref const Arguments arguments)
    @trusted
{
    auto output = Output(null, buffer.ptr, buffer.length);
    render!(orDefault!(format, Arguments), Arguments)(output, arguments);
    return buffer[0 .. output.count < buffer.length ? output.count : buffer.length];
}

private:

/// With no format, each part of an interpolated string, or a sole value, takes a `%s`.
template orDefault(string format, Arguments...)
{
    static if (format.length != 0 || Arguments.length == 0)
        enum orDefault = format;
    else
    {
        import core.interpolation : InterpolationHeader;

        static assert(Arguments.length == 1 || is(Arguments[0] : const InterpolationHeader),
            `a format goes after the !, as in print!"%d items"(count)`);
        enum orDefault = specifiers(Arguments.length);
    }
}

string specifiers()(size_t count)
{
    return count == 0 ? "" : "%s" ~ specifiers(count - 1);
}

void sendToConsole(char c) @nogc nothrow
{
    import dmetal.console : consoleWrite;

    consoleWrite((&c)[0 .. 1]);
}

void sendTo(Port)(char c)
{
    Port.put(c);
}

void render(string format, Arguments...)(ref Output output, ref const Arguments arguments)
{
    enum Piece[] pieces = parseFormat(format);
    enum last = pieces[$ - 1];
    static assert(last.error.length == 0, "in the format \"" ~ format ~ "\": " ~ last.error);
    static assert(pieces.length - 1 == Arguments.length, "the format \"" ~ format ~ "\" has "
        ~ (pieces.length - 1 > Arguments.length ? "more" : "fewer") ~ " specifiers than there are arguments");

    static foreach (index, piece; pieces)
    {
        static if (piece.text.length != 0)
            putText(output, piece.text);
        static if (index < Arguments.length && isSimple!(Arguments[index], piece.conversion.letter))
            putValue!(piece.conversion)(output, arguments[index]);
        else static if (index < Arguments.length)
            putCompound!(piece.conversion, Arguments[index])(output, arguments[index]);
    }
}

/// Arguments are `const` so that an array literal needs no heap. A range or a `toString` needs the type it had.
void putCompound(Conversion conversion, T)(ref Output output, ref const T value)
{
    import dmetal.format.compound : putAny;

    putAny!conversion(output, *cast(T*) &value);
}
