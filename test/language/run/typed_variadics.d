/// A D-style variadic function gets each argument as the type that `_arguments` names.
//! not at compile time: the interpreter has no argument lists
module typed_variadics;

import core.vararg;
import output;

__gshared TypeInfo[] lastTypes;

void noteAll(ref Output o, ...)
{
    lastTypes = _arguments;
    foreach (type; _arguments)
    {
        if (type == typeid(float)) o.note(va_arg!float(_argptr));
        else if (type == typeid(double)) o.note(va_arg!double(_argptr));
        else if (type == typeid(byte)) o.note(va_arg!byte(_argptr));
        else if (type == typeid(long)) o.note(va_arg!long(_argptr));
        else if (type == typeid(int[])) o.note(va_arg!(int[])(_argptr));
        else o.note(va_arg!int(_argptr));
    }
}

void run(ref Output o)
{
    int[2] pair = [8, 9];
    noteAll(o, 2.5f, 7, cast(byte) -3, 0.25, 1L << 40, 1.5f, pair);
    o.show(); //= 2.5 7 -3 0.25 1099511627776 1.5 [8,9]
    noteAll(o, 1f, 2f, 3f, 4f, 5f, 6f, 7f, 8f, 9f, 10f, 11);
    o.show(lastTypes.length, lastTypes[0] == typeid(float), lastTypes[10] == typeid(int));
    //= 1 2 3 4 5 6 7 8 9 10 11 11 true true
}
