/// Declarations that do not parse.
//! one at a time: ldc2 loses its way after a syntax error
module declaration_syntax;

} // error: this `}` has no matching `{`
mixin("struct S {"); // error: expected `}`, not the end of the source
// note: to close this `{`
enum a = mixin("1;"); // error: unexpected `;`
int[] a = [1 2]; // error: expected `,` or `]`, not `2`
struct 1 {} // error: expected the name of the struct, not `1`
struct S : T {} // error: a struct cannot inherit: only classes and interfaces can
class C(T) if (a) : B if (b) {} // error: a template has only one constraint
enum E : int = 1; // error: expected `{` and the members of the enum, not `=`
enum E { @safe a } // error: an enum member cannot be `@safe`
enum { int 1 } // error: expected the name of the enum member, not `1`
enum E { int a = 1 } // error: only the members of an anonymous enum without a base type can have types: is a
enum { int a } // error: an enum member with a type needs a value
pure void f() pure; // error: redundant attribute `pure`
const immutable int a; // error: attribute `immutable` conflicts with `const`
public public int a; // error: redundant visibility `public`
public private int a; // error: visibility `private` conflicts with `public`
extern(C) extern(D) int a; // error: `extern(D)` conflicts with `extern(C)`
extern(C) extern(C) int a; // error: redundant `extern(C)`
align(1) align(2) int a; // error: redundant attribute `align`
package(1) int a; // error: expected a package name, not `1`
pragma msg; // error: expected `(` after `pragma`, not `msg`
pragma(1); // error: expected the name of a pragma, not `1`
@() int a; // error: `@()` needs at least one attribute
@pure void f(); // error: expected an attribute after `@` (keywords take no `@`), not `pure`
extern(Pascal) int a; // error: `Pascal` is not a linkage: there are D, C, C++, Windows, System, Objective-C
extern(C++, a.) int a; // error: expected a namespace, not `)`
static; // error: expected a declaration, not `;`
else int a; // error: this `else` follows no `static if`, `version` or `debug`
int a; module m; // error: the `module` declaration must come first in the file
#include <stdio.h> // error: D has no preprocessor: use `import`, `version` and `enum`
extern(C); // error: expected a declaration, not `;`
version (all); // error: expected a declaration, not `;`
return 1; // error: expected a declaration, not `return`
static assert true; // error: expected `(` after `static assert`, not `true`
static assert(true "why"); // error: expected `,` or `)`, not `"why"`
static assert(true) int a; // error: expected `;` after the `static assert`, not `int`
import 1; // error: expected a module name, not `1`
import a b; // error: expected `;` after the import, not `b`
import a : 1; // error: expected a name to import, not `1`
version ("a") int a; // error: expected an identifier or a number, not `"a"`
void f()() if (true) pure {} // error: attributes go before the template constraint
int f() out (r > 0) {} // error: expected `;` as in `out (result; condition)` or `out (; condition)`, not `>`
void f() in {} {} // error: after a contract in braces, the body is `do { ... }`
int f() => 1 int a; // error: expected `;` after the function, not `int`
auto a = function int(); // error: expected the body of the function literal, not `;`
void f() int a; // error: expected `;` or the body of the function, not `int`
struct S { static pure this() {} } // error: a constructor cannot be `static`; a static constructor starts with `static this`
shared static this() shared {} // error: redundant attribute `shared`
static this() shared {} // error: `shared` goes directly before `static`
static this() const {} // error: a static constructor cannot be `const`
struct S { invariant (true) int a; } // error: expected `;` after the invariant, not `int`
class C { new(); } // error: `new` can only be declared as `@disable new();`
auto a = function() const {}; // error: a `function` literal has no context that could be `const`
struct S { this; } // error: expected `(` and parameters, not `;`
void f(lazy ...); // error: `...` cannot be `lazy`
void f(@("tag") ...); // error: `...` cannot have user-defined attributes
void f(int a = 1, int b); // error: a parameter after one with a default argument needs a default argument too
void f(ref int[] a...); // error: a variadic parameter cannot be `ref` or `out`
void f(int a; int b); // error: expected `)` to close the parameters, not `;`
void f(@safe int a); // error: a parameter takes only user-defined `@` attributes
void f(int a @("tag")); // error: the attributes of a parameter go before its type
template T(int 1) {} // error: expected the name of the template parameter, not `1`
void f() if (true) {} // error: only a template can have a constraint: use `static if`
template 1() {} // error: expected the name of the template, not `1`
mixin 1; // error: expected a template to mix in, not `1`
mixin T a b; // error: expected `;` after the mixin, not `b`
long long a; // error: D has no `long long`: `long` has 64 bits
long double a; // error: D has no `long double`: use `real`
void function() @("tag") a; // error: a type cannot have user-defined attributes
void function() const a; // error: a function pointer has no context that could be `const`
alias a = b.; // error: expected a name after `.`, not `;`
alias a = b!; // error: expected a template argument after `!`, not `;`
alias a = b!c!d; // error: a second `!` needs parentheses, as in `a!(b!c)`
int a[3]; // error: D has no C-style arrays: put the brackets on the type, as in `int[4] a`
int (*f)(int); // error: D has no C-style function pointers: write `int function(int) name`
f(int a) {} // error: a function needs a return type and a name (a constructor is named `this`)
int 1; // error: expected a name to declare, not `1`
auto a = 1, b; // error: expected `=` and the value of `b`, not `;`
alias a = int int b; // error: expected `;` after the alias, not `int`
struct S { alias this = 1; } // error: expected the name of a member, not `1`
alias a = int, 1 = int; // error: expected the name of the alias, not `1`
alias int 1; // error: expected the name of the alias, not `1`
alias a = @("tag") int; // error: user-defined attributes go before `alias`
template T() { alias a = int; a = long int b; } // error: expected `;` after the alias assignment, not `int`

