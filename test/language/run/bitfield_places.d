/// A bitfield is written however it is reached.
//! not under ldc2: version 1.30 has no bitfields
module bitfield_places;

import output;

struct Control { uint mode : 3, gain : 5, rest : 24; uint whole; }
align(1) struct Packed { align(1): ubyte kind; Control control; }

bool isReference()(auto ref uint value) { return __traits(isRef, value); }
auto ref chosen(ref Control control, bool first) { return first ? control.mode : control.gain; }
void take(ref uint value) {}

void run(ref Output o)
{
    Control c;
    int calls;
    ref Control counted() { calls++; return c; }
    c.rest = 9;
    foreach (first; [false, true]) (first ? c.mode : c.gain) = first ? 2 : 17;
    o.show(c.mode, c.gain, c.rest); //= 2 17 9
    foreach (first; [false, true]) (first ? counted.mode : counted.gain) += 7;
    o.show(c.mode, c.gain, calls); //= 1 24 2
    foreach (i; 0 .. 3) o.note((i == 0 ? c.mode : i == 1 ? c.whole : c.rest)++);
    o.show(c.mode, c.whole, c.rest); //= 1 0 9 2 1 10
    (c.mode = 6) += 3;
    ++ ++c.gain;
    o.show(c.mode, c.gain, (c.mode = 13) + 0); //= 1 26 5
    static foreach (i; 0 .. 4) c.tupleof[i] = 3;
    with (c) gain <<= 4;
    o.show(c.mode, c.gain, c.rest, c.whole, chosen(c, false)); //= 3 16 3 3 16
    Packed packed;
    (calls ? packed.control.rest : packed.control.whole) |= 0xABCDEF;
    o.show(packed.control.rest, isReference(c.mode), isReference(c.whole)); //= 11259375 false true
    o.show(__traits(compiles, take(calls ? c.mode : c.whole)), __traits(compiles, &(c.mode = 1))); //= false false
}
