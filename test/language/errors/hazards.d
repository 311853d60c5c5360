/// Rules whose absence would let a real bug through.
module hazards;

struct Handle { int id; ~this() {} }
extern (C) void log(const(char)* format, ...);
enum Pin { led }
enum Port { a }
class Peripheral { this(uint base) {} }
struct Registers { int control; }
int pick(int);
int pick(long);
immutable int limit;
immutable(int)[] table() pure;

void a(ref int level = 3) {} // error: rvalue
void b() { log("", Handle()); } // error: destructor
class Timer : Peripheral {} // error: constructor
void c() { int[] entries = table(); } // error: immutable
void d() { auto chosen = &pick; } // error: overloaded
void e(int count) in { count = 0; } do {} // error: contract
static this() { limit = 1; } // error: immutable
void f(Registers r) { int control; with (r) control = 1; } // error: hide
void g(void[] to, void[] from) @safe { to[] = from[]; } // error: void[]
bool h() { return Pin.led == Port.a; } // error: different enums
void i(int[] own, const(int)[] other, bool which) { (which ? own : other) = other; } // error: lvalue
void j(immutable int[string] fixed) { immutable(int)[string] open = fixed; } // error: convert
void k(void function() handler) { auto next = &k + 1; } // error: +
void l(int[] samples) { samples[]++; } // error: slice
union Word { int whole; float part = 1; } // error: whole
template Pack(Items..., int count) {} // error: last
pragma(mangle, "shared_name") __gshared int first, second; // error: one declaration // only dmetal: ldc2 gives both one address

import core.attribute : mustuse;

@mustuse struct Outcome { bool failed; }
Outcome erase();
void ignoresOutcome() { erase(); } // error: @mustuse
void waivesOutcome() { cast(void) erase(); }
