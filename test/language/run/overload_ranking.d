/// The steps by which overloads are ranked, one example of each.
module overload_ranking;

import output;

struct Plain { int a; }
struct Copied { int a; this(ref const Copied other) { a = other.a; } }

string number(int) { return "function"; }
string number()(int) { return "template"; }

string record(T : Plain)(T) { return "template"; }
string record(Plain) { return "function"; }

string slice(T)(const T) { return "one"; }
string slice(T...)(T) { return "any"; }

string list(int) { return "one"; }
string list()(int[]...) { return "many"; }

string narrow(T : const int)(T) { return "int"; }
string narrow(T : long)(T) { return "long"; }

string several(int[] all...) { return "array"; }
string several(long a, long b) { return "pair"; }

string preset(T = int)(int) { return "default"; }
string preset(T)(T) { return "deduced"; }

string copy(Copied) { return "value"; }
string copy(ref const Copied) { return "reference"; }

string literal(int function(int)) { return "function"; }
string literal(int delegate(int)) { return "delegate"; }

string letter(dchar) { return "character"; }
string letter(T)(T) { return "other"; }

template viaMember(T) { alias viaMember = list; }
string viaMember(T : int)(long) { return "specialised"; }

string pair(T)(T, T) { return "same"; }
string pair(T...)(T) { return "any"; }

enum Mode { idle }
struct Wrapped { int value; alias value this; }
class Base {}
class Left : Base {}
class Right : Base {}

string common(T)(T, T) { return T.stringof; }
string rest(T)(T, T[]...) { return T.stringof; }
string rest(T...)(T) { return "any"; }
string head(T)(T, T[]...) { return T.stringof; }
string into(T)(T, ref T) { return T.stringof; }
string into(T)(const T, const T) { return "copies"; }

string text(const(char)*) { return "pointer"; }
string text(wstring) { return "wide"; }
string text(T)(T) { return "other"; }

struct Device
{
    string read() const { return "const"; }
    string read()() { return "template"; }
    string read() shared { return "shared"; }
    string kind(this T)() const { return T.stringof; }
}

void run(ref Output o)
{
    int plain;
    const int fixed = plain;
    const Plain constant;
    const(int)[] view;
    o.show(number(fixed), record(constant), slice(view)); //= template function one
    o.show(list(plain), list(fixed), narrow(plain), narrow(1L), several(1, 2), preset(plain));
    //= one many int long pair default
    o.show(pair(1, 1u), pair(1, 1L), pair(1, "a")); //= same any any
    Mode mode;
    Wrapped wrapped;
    ubyte small;
    short half;
    char character;
    o.show(pair(mode, character), pair(wrapped, small), pair(small, wrapped), pair(Left.init, Right.init));
    //= any any any any
    o.show(common(mode, half), common(small, wrapped), common(fixed, plain), common(null, view));
    //= int int int const(int)[]
    o.show(rest(null, "abc"), rest(wrapped, small), rest(view, view), rest(plain, [1L]), into(plain, wrapped));
    //= any any const(int)[] any int
    o.show(head(null, "abc"), head(null, view), text("abc"), text("abc"c)); //= string const(int)[] pointer other
    Copied copied;
    o.show(copy(copied), literal(x => x), letter(65), letter(-1), viaMember!int(1));
    //= value function character other specialised
    Device device;
    const Device frozen;
    shared Device common;
    o.show(device.read(), frozen.read(), common.read(), common.kind()); //= template const shared shared(Device)
}

T[] gathered(T)(T[] all...);
static assert(is(typeof(gathered(null)) == void[]));

int named(int);
long named()(long);
static assert(is(typeof(named!()(1)) == long));
