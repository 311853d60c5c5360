/// Statements and expressions that do not parse.
//! one at a time: ldc2 loses its way after a syntax error
module statement_syntax;

void f(int a, int b, int c)
{
    a ? b : c = 1; // error: a `?:` expression before `=` needs parentheses
    a = b ? c; // error: expected `:` in the `?:` expression, not `;`
    a = b & c == 1; // error: a comparison next to `&` needs parentheses
    a = (int) b; // error: D has no C-style casts: write `cast(type) value`
    a = cast int b; // error: expected `(` after `cast`, not `int`
    a->b(); // error: D has no `->`: `.` also looks through pointers
    a::b(); // error: D has no `::`: members are reached with `.`
    assert a; // error: expected `(` after `assert`, not `a`
    auto s = "b" "c"; // error: adjacent strings are not joined: put `~` between them
    a = const int.max; // error: expected `(` after the type; a property is written `const(T).name`, not `.`
    a = int; // error: expected `.` or `(` after a type in an expression, not `;`
    a = f([1: 2, 3]); // error: either every entry of a literal has a key, or none has
    a = __traits compiles; // error: expected `(` after `__traits`, not `compiles`
    a = __traits(1); // error: expected the name of a trait, not `1`
    a = is int; // error: expected `(` after `is`, not `int`
    a = is(f(1)); // error: `is` takes a type: to test an expression, write `is(typeof(...))`
    a = is(int int); // error: expected `)` to close the `is` expression, not `int`
    new (a) int; // error: not implemented: placement `new`; use `core.lifetime.emplace`
    foreach a; // error: expected `(` after `foreach`, not `a`
    foreach (out x; [1]) {} // error: a loop variable cannot be `out`: use `ref`
    foreach (int 1; [1]) {} // error: expected the name of the loop variable, not `1`
    foreach (x) {} // error: expected `;` and what to loop over, not `)`
    if (auto x) {} // error: expected a variable and its `=`, not `x`
    while (a); // error: use `{ }` for an empty statement, not `;`
    switch (a) { default break; } // error: expected `:` after `default`, not `break`
    version = A; // error: a `version` identifier can only be set at module level
    else a = 1; // error: this `else` follows no `if`, `version` or `debug`
    catch (Exception e) {} // error: this `catch` follows no `try`
    { if (a) } // error: expected a statement, not `}`
    { break } // error: expected `;` after the statement, not `}`
    do {} until (a); // error: expected `while` after the body of `do`, not `until`
    for a; // error: expected `(` after `for`, not `a`
    switch (a) { case: } // error: expected a value after `case`, not `:`
    switch (a) { case 1, 2: .. case 3: default: } // error: a range of cases starts with a single value
    switch (a) { case 1: .. 3: } // error: expected `case` after `..`, not `3`
    goto 1; // error: expected a label, `case` or `default` after `goto`, not `1`
    try {} // error: a `try` needs a `catch` or a `finally`
    try {} catch {} // error: a `catch` names what it catches, as in `catch (Exception e)`
    scope(never) {} // error: expected `exit`, `success` or `failure`, not `never`
}
