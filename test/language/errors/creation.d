/// What `new`, a struct literal or `.init` cannot create.
module creation;

import guarded;

struct Opaque;
enum OpaqueEnum;
struct Pair { int a, b; }
struct Unique { @disable this(); }
struct Holder { int a; Unique part; }
class Owner { Unique part; @disable this(); }
class Outer { class Inner {} }
class Plain {}
class NoNew { @disable new(); }
struct Copied { this(ref Copied) {} }
struct Overlaid { union { Copied a; int b; } }
alias Function = typeof(*(void function()).init);

class Needy { Unique part; } void needy() { new Needy; } // error: default construction is disabled for `Needy`, because of field `part`

void f(Outer outer, Overlaid overlaid)
{
    new Outer.Inner; // error: class `Inner` is nested, so creating one needs an object of `Outer`
    outer.new Plain; // error: class `Plain` is not nested in a class
    new Plain(1); // error: class `Plain` has no constructor
    new int[](1, 2); // error: there are more lengths than the array has dimensions
    new int[]; // error: `new int[]` needs a length
    new int[](-1); // error: the length of an array cannot be -1 // only dmetal: ldc2 takes it for a huge length
    new void; // error: `new` cannot create `void`
    new NoNew; // error: `new` is disabled for `NoNew`
    auto a = new class Pair {}; // error: class `__anonclass` cannot inherit from `Pair`
    auto b = Pair(c: 1); // error: `Pair` has no field `c`, did you mean `a`?
    Pair c = { a: 1, a: 2 }; // error: field `a` is initialised twice
    auto d = Holder(1); // error: field `part` must be initialised, because `Unique` has no default construction
    auto e = Sealed(1); // error: the constructor of `Sealed` is not visible from module `creation`
    auto g = Opaque(); // error: the opaque struct `Opaque` cannot be constructed
    auto h = Plain(); // error: `Plain` is a class; create one with `new`
    auto i = int(1, 2); // error: `int` cannot be constructed from these arguments
    auto j = overlaid; // error: `Overlaid` cannot be copied, because a field of a union in it has a copy // only dmetal: ldc2 copies the bytes, and calls no constructor
    auto k = void.init; // error: `void` has no member `init`
    auto l = OpaqueEnum.init; // error: the opaque enum `OpaqueEnum` has no default value
    auto m = Opaque.init; // error: the opaque struct `Opaque` has no default value
    auto n = Function.init; // error: a function type has no default value
    auto o = OpaqueEnum.max; // error: the opaque enum `OpaqueEnum` has no `.max`
    outer.new Pair; // error: `Pair` is not a class
}

void makeFrom(T)() { new T; } void lends() { int x; class Local { int get() { return x; } } makeFrom!Local(); } // error: class `Local` needs the frame of `lends`, which is out of reach here
