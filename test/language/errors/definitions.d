/// What only the image shows to be wrong.
//! one at a time: code generation stops at the first of these
module definitions;

import ldc.attributes;

pragma(mangle, "same") export void a() {} pragma(mangle, "same") export void b(int) {} // error: `same` is defined twice
// note: the other definition is here
@section("") export void f() {} // error: `@section` needs the name of a section // only dmetal: ldc2 ignores the attribute
export void f(int[] a) { foreach (x; a[] + 1) {} } // error: an array operation needs a slice, such as `a[]`, to be assigned to

export void f(int[] a) { if (a[] + 1) {} } // error: an array operation needs a slice, such as `a[]`, to be assigned to
struct Bits { size_t x : 20; } __gshared int word; export __gshared Bits bits = Bits(cast(size_t) &word); // error: a bitfield cannot hold an address

export bool f(int[] a) { return a[] + 1 == a; } // error: an array operation needs a slice, such as `a[]`, to be assigned to
export auto f(int[] a) { return (a[] + 1).length; } // error: an array operation needs a slice, such as `a[]`, to be assigned to

void main() {}
