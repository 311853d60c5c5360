/**
 * What the compiler knows about the whole image. Each answer is a constant by the time that LLVM sees it, so the code
 * that it rules out takes no flash. The compiler's side is sdk/compiler/program/runtime-questions.ts.
 */
module dmetal.facts;

@nogc nothrow pure @trusted:

enum StartUp : ulong
{
    data = 1,
    zeroed = 2,
    constructors = 4,
    destructors = 8,
}

pragma(inline, true) bool needs(StartUp step)
{
    return (_dmetal_start_up_needs() & step) != 0;
}

/// Whether a specification for the `printf` family may hold one of these letters.
pragma(inline, true) bool formatsUse(string letters)()
{
    enum bits = () {
        ulong all;
        foreach (letter; letters)
            all |= 1UL << letter - 64;
        return all;
    }();
    return (_dmetal_format_characters() & bits) != 0;
}

/// Whether one may have a flag, a width or a precision.
alias formatsUseFields = formatsUse!"@";

private extern (C)
{
    ulong _dmetal_start_up_needs();
    ulong _dmetal_format_characters();
}
