/// Prints a value by its own `toString`, in any of the forms that `std.format` takes.
module dmetal.format.description;

import dmetal.format.compound : putAny;
import dmetal.format.text : putPadded, Writer;
import dmetal.libc.output : Conversion, Output;

/// `Object.toString`, which every class has, does not count.
template describesItself(T)
{
    static if (!__traits(hasMember, T, "toString"))
        enum describesItself = false;
    else static if (is(T == class) && is(typeof(__traits(isSame, __traits(parent, T.toString), Object)))
        && __traits(isSame, __traits(parent, T.toString), Object))
        enum describesItself = false;
    else
        enum describesItself = formOf!T != Form.none;
}

void putDescription(Conversion conversion, T)(ref Output output, ref T value)
{
    static if (formOf!T == Form.text)
        putAny!conversion(output, value.toString());
    else
        putPadded!(conversion, putThroughWriter!T)(output, value);
}

private:

enum Form { none, writer, sink, sinkAndFormat, text, writerAndSpec, sinkAndSpec }

/// A form that writes comes before the one that returns text, which often allocates.
template formOf(T, Form form = Form.writer)
{
    static if (form > Form.max)
        enum formOf = Form.none;
    else static if (__traits(compiles, (ref T value, ref Writer writer) { call!form(value, writer); }))
        enum formOf = form;
    else
        enum formOf = formOf!(T, cast(Form)(form + 1));
}

void call(Form form, T)(ref T value, ref Writer writer)
{
    static if (form == Form.writer)
        value.toString(writer);
    else static if (form == Form.sink)
        value.toString(&writer.write);
    else static if (form == Form.sinkAndFormat)
        value.toString(&writer.write, "%s");
    else static if (form == Form.text)
        writer.put(value.toString()[]);
    else
    {
        import std.format.spec : FormatSpec;

        FormatSpec!char spec;
        static if (form == Form.writerAndSpec)
            value.toString(writer, spec);
        else
            value.toString(&writer.write, spec);
    }
}

void putThroughWriter(T)(ref Output output, ref T value)
{
    auto writer = Writer(&output);
    call!(formOf!T)(value, writer);
}
