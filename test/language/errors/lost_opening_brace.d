/// The indentation tells where a `{` is missing, and which `}` is one too many.
//! not under ldc2: it reports what follows
module lost_opening_brace;

int first(int a)
{
    foreach (i; 0 .. 3)
        a += i; // error: expected `{`
        a *= i;
    }
    return a;
}

int second(int a)
{
    a++;
    } // error: this `}` has no matching `{`
    a = "text"; // error: cannot implicitly convert
    return a;
}
