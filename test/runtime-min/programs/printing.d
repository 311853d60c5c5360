/// Prints values of many types: with `dmetal.format`, or as the reference with `std.format`.
import std.algorithm : filter, map;
import std.complex : complex;
import std.range : chain, iota, only, repeat, retro, take;
import std.range.primitives : put;
import std.sumtype : SumType;
import std.typecons : Nullable, nullable, Rebindable, tuple, Tuple, Typedef, Yes;
import std.utf : byChar;

void show(string format = "%s", T)(auto ref T value)
{
    version (linux)
        imported!"std.stdio".writefln(format, value);
    else
        imported!"dmetal.format".println!format(value);
}

struct Text { int tenths; string toString() const { return "21.5C"; } }
struct Changing { int calls; string toString() { return "mutable"; } }
struct Wide { wstring toString() const { return "wide é"w; } }
struct Sunk { void toString(scope void delegate(const(char)[]) sink) const { sink("a"); sink("b"); } }
struct Strict { void toString(scope void delegate(scope const(char)[]) @safe sink) @safe { sink("safe"); } }
struct Called { void toString(Sink)(scope Sink sink) const { sink("called"); } }
struct Written { void toString(W)(ref W writer) const { put(writer, "w"); put(writer, 'é'); writer.put('!'); } }
struct WithFormat { void toString(scope void delegate(const(char)[]) sink, string format) { sink(format); } }

struct WithSpec
{
    import std.format.spec : FormatSpec;

    void toString(W)(ref W writer, scope const ref FormatSpec!char spec) const { put(writer, spec.spec); }
}

struct Both
{
    int count;
    string toString() const { return "allocated " ~ cast(char)('0' + count); }
    void toString(scope void delegate(const(char)[]) sink) const { sink("sunk"); }
}

struct Countdown
{
    int front;
    bool empty() const { return front == 0; }
    void popFront() { front--; }
}

struct Celsius { int degrees; alias degrees this; }
struct Computed { int half; int whole() const { return 2 * half; } alias whole this; }
struct Property { int half; @property int whole() const { return 2 * half; } alias whole this; }
struct Name { string text; alias text this; }
struct Outer { Pair!int inner; alias inner this; }
struct Forwarding { Text inner; int other; alias inner this; }
struct Pair(T) { T first, second; }
struct Record { string name; char grade; char[2] code; Text reading; Color color; bool valid; }
struct Overlaid { int tag; union { int number; string text; } int last; }
struct Packed { align(1): ubyte tag; uint word; ushort[2] halves; }
struct Empty {}
union Either { int number; float fraction; }

enum Color { red, green }
enum Word : string { yes = "y" }
enum Preset : Pair!int { unit = Pair!int(1, 1) }

interface Shape {}
class Plain : Shape {}
class Named : Plain { override string toString() const { return "named"; } }
class Sinking { void toString(scope void delegate(const(char)[]) sink) const { sink("class sink"); } }

void descriptions()
{
    show(Text(215));
    show(Changing()); show(Wide()); show(Sunk()); show(Strict()); show(Called()); show(Written());
    show(WithFormat()); show(WithSpec()); show(Both(1));
    Text[2] several;
    show(several);
}

void ranges()
{
    static immutable int[3] numbers = [1, 2, 30];
    auto mapped = numbers[].map!(x => x + 1);
    show(mapped); show(mapped);
    show(numbers[].filter!(x => x > 1)); show(iota(0)); show(iota(3).map!(n => iota(n)));
    show(chain(numbers[].retro, only(7))); show(repeat(5).take(2)); show(only("a", "b"));
    show(iota(2).map!(n => Text(n))); show(Countdown(3)); show("abc".byChar); show(repeat('é').take(2));
    show("wide é😀"w); show!"[%4s]"("ab"d);
    static immutable string[3] words = ["plain", "q\"\\'", "\n\t\0\x01é"];
    show(words); show(cast(const(void)[]) "ab");
    int[2][2] square = [[1, 2], [3, 4]];
    show(square);
}

void aggregates()
{
    show(Record("n", '\'', "ab", Text(), Color.green, true)); show(Pair!string("a", null)); show(Empty());
    show(Overlaid(1)); show(Either()); show(Packed(1, 2, [3, 4])); show(Pair!wchar('a', 'é'));
    show(Celsius(20)); show!"%04x"(Celsius(20)); show(Computed(2)); show(Property(2));
    show(Name("n")); show(Outer()); show(Forwarding());
    show(Word.yes); show(Preset.unit); show(Yes.sure); show(Pair!Word());
    Plain nothing, plain = new Plain, named = new Named;
    show(nothing); show(plain); show(named); show(cast(Shape) named); show(new Sinking); show(Pair!Plain(named));
}

void wrappers()
{
    show(nullable(5)); show(Nullable!int()); show!"%04x"(nullable(255)); show(nullable("text")); show(nullable(Text()));
    show(Nullable!(int, -1)()); show(Nullable!(int, -1)(2)); show(only(nullable(1), Nullable!int()));
    const fixed = nullable(1.5);
    show(fixed);
    show(tuple(1, "a", 'c', 0.5)); show(Tuple!(int, "x", Color, "color")(1, Color.green)); show(tuple(tuple(1), Text()));
    show(Typedef!int(3)); show!"%x"(Typedef!(uint, 0, "id")(255)); show(SumType!(int, string)("sum"));
    show(complex(1.5, -2)); show(complex(1.0, 2)); show(Rebindable!(const Named)(new Named));
}

void main()
{
    descriptions();
    ranges();
    aggregates();
    wrappers();
}
