/// Which of several candidates a call takes, where more than one fits.
module overload_choices;

import output;

struct Vector(T) { T x; }

struct Colour
{
    Vector!float channels;
    alias channels this;
}

string make(T)(Vector!T vector) { return "vector"; }
string make(Parts...)(Parts parts) { return "parts"; }

string sum(long one) { return "long"; }
string sum(int[] all...) { return "ints"; }

string visit(void delegate(ref int) action) { return "delegate"; }
string visit(void function(ref int) action) { return "function"; }

string joined(C)(const(C[])[] parts...) { return C.stringof; }

struct Swizzled
{
    int opDispatch(string name, T = void)() if (name == "xy") { return 1; }
}

int reflect(Swizzled a, Swizzled b) { return 2; }

struct Span
{
    template split(units...)
    {
        int split(Outputs...)(out Outputs outputs) if (outputs.length == units.length) { return outputs.length; }
        int split() { int a, b; return 10 * split(a, b); }
    }
}

struct Metres { string opBinary(string op)(Feet other) { return "left"; } }
struct Feet { string opBinaryRight(string op)(Metres other) { return "right"; } }

struct Flags
{
    int count;
    this(T...)(T flags) { this = flags; }
    void opAssign(T...)(T flags) { count = flags.length; }
}

shared struct Pool
{
    __gshared int plain;
    static shared int marked;
}

void apply(alias action)() { action(1); }
bool isPlain(void function() action) { return true; }

string swap(T)(ref T value) { return "ref"; }
string swap(T)(T[] values) { return "slice"; }
string scale(T)(const Vector!T vector, int factor) { return "vector"; }
string scale(T)(const T value, int factor) { return "value"; }
string first(const(int)[] values) { return "const"; }
string first(inout(int)[] values) { return "inout"; }
string paint(Vector!float channels) { return "mutable"; }
string paint(const Vector!float channels) { return "const"; }
string widen()(long value) { return "long"; }
string widen(double value) { return "double"; }
string log(T)(T[] values...) { return "variadic"; }
string log(T)(T value, int level = 0) { return "default"; }
string send(const(int)[] values) { return "function"; }
string send(T : U[], U)(T values) { return "template"; }

string say(const(char)* text) { return "pointer"; }
string say(const(char)[] text) { return "slice"; }
immutable greeting = "hello";

void run(ref Output o)
{
    o.show(say(greeting)); //= slice
    const Vector!float fixed;
    o.show(make(fixed), make(Colour()), make(1), sum(1), sum(1L)); //= vector vector parts ints long
    o.show(visit((ref value) {}), visit((ref int value) {}), joined(null, "name")); //= delegate function char
    o.show(Swizzled().xy(), Swizzled().reflect(Swizzled()), Span().split!("h", "m")(), Flags(1, 2, 4).count);
    //= 1 2 20 3
    int value;
    o.show(typeof(Pool.plain).stringof, typeof(Pool.marked).stringof, isPlain(() { apply!((value) => value); }));
    //= int shared(int) true
    shared(ubyte)* device;
    o.show(cast(void*) null >= device, Metres() + Feet()); //= true right

    int[] numbers;
    const(int)[] constants;
    o.show(swap(numbers), scale(Vector!int(), 2), first(numbers), first(constants)); //= ref vector inout const
    o.show(paint(Colour()), widen(1), log(1), send(numbers)); //= mutable long variadic function
}
