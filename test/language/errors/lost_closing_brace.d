/// The indentation tells where a `}` is missing.
//! not under ldc2: it reports the end of the file
module lost_closing_brace;

int first(int a)
{
    if (a > 0)
    {
        a = second();
    return a; // error: expected `}`
    // note: to close this `{`
}

int second()
{
    int[2] pair = { [1, 2]; // error: this `{` has no matching `}`
    pair[0] = "text"; // error: cannot implicitly convert
    return 0;
}
