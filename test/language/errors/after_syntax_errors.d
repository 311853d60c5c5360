/// A syntax error hides no other mistake, and what it has swallowed causes none.
//! not under ldc2: it analyses nothing after a syntax error
module after_syntax_errors;

int brokenReturn() { return 1 +; } // error: expected an expression
int next() { return "text"; } // error: cannot implicitly convert

int brokenLocal()
{
    int count = * ; // error: expected an expression
    string name = 1.5; // error: cannot implicitly convert
    count++;
    return missing; // error: undefined identifier `missing`
}

int lostSemicolon()
{
    int a = 1
    int b = a; // error: expected `;`
    a = "text"; // error: cannot implicitly convert
    return b;
}

// Neither is run, so neither gives a wrong answer.
static assert(brokenReturn() == 7);
static assert(lostSemicolon() == 7);

void overloaded(string text) {}
void overloaded(int number,, int base) {} // error: expected a type
void callsOverload() { overloaded(1, 10); }

struct Range
{
    bool empty;
    int front(] { return 1; } // error: expected a type
    void popFront() { empty = null; } // error: cannot implicitly convert
}

int first(R)(R range) if (is(typeof(range.front))) { return range.front; }
int usesRange() { return first(Range()); }
static if (!__traits(compiles, Range().front)) static assert(false);

struct Point
{
    int x;
    int y = ; // error: expected an expression
}

static assert(Point.sizeof == 8);
Point origin = Point(0, 0);

interface Sensor { int read(); }
class Thermometer : Sensor
{
    int read(int) int { return 1; } // error: expected `;` or the body
}

enum Colour { red green } // error: is a `,` missing
Colour paint = Colour.green;

void lostParenthesis(int a)
{
    if (a > 1 { // error: expected `)`
        a = null; // error: cannot implicitly convert
    }
    while (a +) { // error: expected an expression
        a = a *; // error: expected an expression
    }
    foreach (i; 0 .. a); // error: empty statement
    {
        a += i;
    }
    switch (a)
    {
        case 1: break;
        default break; // error: expected `:`
    }
}

enum mask = 0x; // error: needs at least one digit
static assert(mask == 255);

static assert(!__traits(compiles, mixin("1 +")));
static assert(!__traits(compiles, { mixin("int a = 1 \n int b;"); }));
static assert(!__traits(compiles, { import unparsable; }));
