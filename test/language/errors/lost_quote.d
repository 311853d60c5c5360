/// A string may span lines, but one that lacks its quote is reported where it starts.
//! not under ldc2: it reports what follows
module lost_quote;

void show(string text) {}

void greet()
{
    show("hello); // error: this string is never closed
    show("world");
    show(1.5); // error: cannot call
}
