/// What a class can inherit from and override, and the members that exclude each other.
module inheritance;

class Base { void plain() {} void safe() @safe {} int* pick(int* p) { return null; } int count() { return 0; } }
interface Port {}
extern(C++) class Empty {}
extern(C++) interface CppPort { void send(); }
mixin template Plain() { override void plain() {} }

extern(C++) class FromD : Base {} // error: class `inheritance.FromD` is `extern(C++)`, so it cannot inherit from the D
extern(C++) class ImplementsD : Port {} // error: class `inheritance.ImplementsD` is `extern(C++)`, so it cannot implement the D
extern(C++) abstract class NoTable : Empty, CppPort {} // error: class `inheritance.NoTable` has interfaces, so its C++ base class `Empty` needs
class MixedTwice : Base { mixin Plain; mixin Plain; } // error: class `inheritance.MixedTwice` mixes in more than one `plain` that could
class AliasesBase : Base { Base inner; alias inner this; } // error: `AliasesBase` already converts to `Base`, so `alias this` is never used
class Assigns { void opAssign(Assigns) {} } // error: class `Assigns` cannot overload assignment from its own type: that always copies
struct Copies { this(ref Copies) {} this(Copies) {} } // error: struct `inheritance.Copies` is copied by a copy constructor, so no other
struct Hides { this(int) {} static Hides opCall() { return Hides.init; } } // error: the constructors of `Hides` hide this `static opCall`, so it can never be called
class Invariants { invariant {} shared invariant {} } // error: the invariants of `Invariants` must agree on `shared` and `synchronized`
class Infers : Base { override auto count() { return 1; } } // error: function `inheritance.Infers.count` overrides `inheritance.Base.count`, so its
class Unsafe : Base { override void safe() @system { int* p; p++; } } // error: `@safe` function `inheritance.Unsafe.safe` cannot do this
class Demands : Base { override void plain() in (true) {} } // error: function `inheritance.Demands.plain` cannot have an `in` contract, as
class Private { private abstract void f(); } // error: function `inheritance.Private.f` is `private`, so it is not virtual and cannot
class Both { final abstract void f(); } // error: function `inheritance.Both.f` cannot be both `final` and `abstract`
class Differs : Base { override void plain(int) {} } // error: `inheritance.Base.plain` is
interface Defines { void f() {} } // error: function `inheritance.Defines.f` is in an interface, so it can have a body only
class FromInt : int {} // error: class `FromInt` cannot inherit from `int`
class Twice : Port, Port {} // error: class `Twice` lists `Port` twice
class Second : Port, Base {} // error: `Base` is a class, so it can only be the first base of a class
class Lends { ref int pick(ref int x) { return *new int; } } class Returns : Lends { override ref int pick(return ref int x) { return x; } } // error: function `inheritance.Returns.pick` has a `return` parameter where
