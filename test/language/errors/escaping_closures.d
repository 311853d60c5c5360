/// A delegate or a nested struct may use the variables of a function only while that runs.
//! only dmetal: there is no garbage collector
module escaping_closures;

import core.stdc.string : memcpy;

alias Reader = int delegate();
__gshared Reader handler;
__gshared void* slot;
__gshared size_t number;
__gshared ubyte[Reader.sizeof] bytes;

Reader returned(int x) { return () => x; } // error: closure
// note: `escaping_closures.returned` is called by `escaping_closures.main`
// note: `scope`
void stored(int x) { handler = () => x; } // error: closure
void keep(Reader dg) { handler = dg; }
void passed(int x) { keep(() => x); } // error: closure
void keepIn(in Reader dg) { handler = dg; }
void passedIn(int x) { keepIn(() => x); } // error: closure
auto nested(int x) { struct Nested { int get() { return x; } } return Nested(); } // error: outlive
void inner(int x) { void make() { handler = () => x; } make(); } // error: closure

void byParts(int x) { Reader d = () => x; handler.ptr = d.ptr; handler.funcptr = d.funcptr; } // error: closure
void byContext(int x) { Reader d = () => x; slot = d.ptr; } // error: closure
void byNumber(int x) { Reader d = () => x; const n = cast(size_t) d.ptr ^ 1; number = n; } // error: closure
void byMemcpy(int x) { Reader d = () => x; memcpy(&handler, &d, d.sizeof); } // error: closure
void byLocalCopy(int x) { Reader d = () => x, e; memcpy(&e, &d, d.sizeof); handler = e; } // error: closure
void bySlices(int x) { Reader d = () => x; bytes[] = (cast(ubyte*) &d)[0 .. d.sizeof]; } // error: closure
void copyBytes(ubyte* to, const(ubyte)* from, size_t n) { while (n--) *to++ = *from++; }
void byLoop(int x) { Reader d = () => x; copyBytes(bytes.ptr, cast(ubyte*) &d, d.sizeof); } // error: closure
union Pun { Reader reader; size_t[2] words; }
void byUnion(int x) { Pun p; p.reader = () => x; number = p.words[0]; } // error: closure
void byWords(int x) { Reader d = () => x; auto words = *cast(size_t[2]*) &d; number = words[0]; } // error: closure
struct Box { int tag; Reader reader; }
void keepOpaque(void* box) { handler = (cast(Box*) box).reader; }
void byOpaque(int x) { auto box = Box(1, () => x); keepOpaque(&box); } // error: closure
void keepOuter(int* tag) { handler = (cast(Box*) tag).reader; }
void byField(int x) { auto box = Box(1, () => x); keepOuter(&box.tag); } // error: closure

struct Leaker { Reader reader; ~this() { handler = reader; } }
void byDestructor(int x) { auto leaker = Leaker(() => x); } // error: closure
void byTemporary(int x) { cast(void) Leaker(() => x).reader(); } // error: closure
class Holder { Reader reader; void publish() {} }
class Publisher : Holder { override void publish() { handler = reader; } }
void byReceiver(int x) { Holder h = new Publisher; h.reader = () => x; h.publish(); } // error: closure
__gshared Listed* listed;
struct Listed { Reader reader; this(int) { listed = &this; } }
void byConstructor(int x) { auto made = new Listed(1); made.reader = () => x; } // error: closure
void ping(Reader dg, int n) { if (n > 0) pong(dg, n - 1); else handler = dg; }
void pong(Reader dg, int n) { ping(dg, n); }
void byRecursion(int x) { ping(null, 1); pong(() => x, 2); } // error: closure
void byCallback(int x) { void function(Reader) take = &keep; take(() => x); } // error: closure
extern (C) void foreign(Box* box);
void byForeignCode(int x) { auto box = Box(1, () => x); foreign(&box); } // error: closure
void byOut(int x, out Reader result) { result = () => x; } // error: closure
void borrow(scope void delegate());
void throughLoan(int x) { Reader d = () => x; borrow(() { handler = d; }); } // error: closure

void main()
{
    Reader result;
    returned(1);
    nested(1).get();
    byOut(1, result);
    static foreach (name; ["stored", "passed", "passedIn", "inner", "byParts", "byContext", "byNumber", "byMemcpy",
            "byLocalCopy", "bySlices", "byLoop", "byUnion", "byWords", "byOpaque", "byField", "byDestructor",
            "byTemporary", "byReceiver", "byConstructor", "byRecursion", "byCallback", "byForeignCode", "throughLoan"])
        mixin(name, "(1);");
}
