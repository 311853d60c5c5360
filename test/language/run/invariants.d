/// Which invariants and contracts run around a method, and in which order.
//! not at compile time: it has a global variable
module invariants;

import output;

__gshared Output* log;
bool say(string text) { log.note(text); return true; }

interface Face { void f() in (!say("inFace")) out (; say("outFace")); }

class A
{
    invariant (say("A"));
    this() { say("newA"); }
    void f() in (!say("inA")) out (; say("outA")) {}
    final void g() in (say("in")) out (; say("out")) { say("g"); }
    private void hidden() { say("hidden"); }
}

class B : A
{
    invariant (say("B"));
    override void f() in (!say("inB")) out (; say("outB")) {}
}

class C : B, Face { override void f() in (say("inC")) out (; say("outC")) { say("f"); } }
class Plain { void h() { say("h"); } }
class Checked : Plain { invariant (say("Checked")); }

struct Inner { this(this) { say("copy"); } ~this() { say("end"); } }
struct Outer { Inner inner; invariant (say("Outer")); }

void run(ref Output o)
{
    log = &o;
    A a = new C;
    o.show(); //= newA A B B
    a.f();
    o.show(); //= inFace inB inA inC B f outFace outB outA outC
    a.g();
    a.hidden();
    o.show(); //= in A g A out hidden
    Plain plain = new Checked;
    plain.h();
    assert(a);
    assert(plain);
    o.show(); //= h B A Checked
    {
        Outer first;
        Outer second = first;
    }
    o.show(); //= copy Outer Outer end Outer end
}
