/// Aliases, enums, fields and types that cannot be declared.
module type_declarations;

struct Opaque;
alias Function = typeof(*(void function()).init);
int variable;

template AssignsUnknown() { unknown = int; } alias A = AssignsUnknown!(); // error: undefined identifier `unknown`, did you mean `Unknown`?
template AssignsConstant() { enum x = 1; x = int; } alias B = AssignsConstant!(); // error: `x` is not an alias
alias Outer = int; template AssignsOuter() { Outer = long; } alias C = AssignsOuter!(); // error: alias `Outer` can be assigned only in the template that declares it
extern(C++, "not a name") void inNamespace(); // error: "not a name" is not a name that a C++ namespace can have
struct TwoAliases { int a, b; alias a this; alias b this; } // error: there can be only one `alias this`
struct NoSuchAlias { alias missing this; } // error: `NoSuchAlias` has no member `missing`
union { int a; } // error: an anonymous union must be inside an aggregate
alias variable this; // error: `alias this` must be inside an aggregate
enum Void : void { a } // error: the base type of an enum cannot be `void`
enum Overflowing : ubyte { a = 255, b } // error: `b` would be 255 + 1, which overflows `ubyte`
enum Rounded : float { a = 1e30, b } // error: `b` would equal the member before it, since adding 1 is lost to rounding
struct VoidField { void x; } // error: variable `type_declarations.VoidField.x` cannot be of type `void`
struct OpaqueField { Opaque[2] x; } // error: variable `type_declarations.OpaqueField.x` has the opaque type `Opaque[2]`
struct FloatBits { float x : 3; } // error: a bitfield must be an integer, not `float`
struct WideBits { ubyte x : 9; } // error: a bitfield of type `ubyte` cannot be 9 bits wide
struct Unknown; enum unknownSize = Unknown.sizeof; // error: the size of the opaque struct `Unknown` is unknown
struct Huge { byte[int.max] a, b; } // error: `Huge` is larger than 2147483647 bytes // only dmetal: a type is limited to 2 GiB
union TwoDefaults { int a = 1; int b = 2; } // error: fields `a` and `b` overlap, and both have a default value
// note: remove one of them
alias Functions = Function[2]; // error: there are no arrays of `void()`; use function pointers
alias Sliced = int[1 .. 2]; // error: the type `int` cannot be sliced
alias Table = int[void]; // error: there is no associative array from `void` to `int`
alias Long = long[1 << 30]; // error: an array of 1073741824 `long` is larger than 2147483647 bytes // only dmetal: a type is limited to 2 GiB
alias Number = int; alias Type = typeof(Number); // error: `int` is not an expression, so it has no type
alias NoArray = __vector(int); // error: a vector is made from a static array of numbers, not from `int`
alias Odd = __vector(int[3]); // error: the size of a vector must be a power of 2, not 12 // only dmetal: ldc2 leaves it to LLVM
cent wide; // error: `cent` is obsolete
extern(C++) void takesSlice(int[]); enum sliceName = takesSlice.mangleof; // error: C++ has no type like `int[]`, so `takesSlice` cannot use it
extern(C++) struct Named(string s) {} extern(C++) void takesNamed(Named!"a"); enum name = takesNamed.mangleof; // error: C++ has no template argument like `"a"`
