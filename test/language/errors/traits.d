/// Arguments that a trait does not take.
module traits;

class Class {}
interface Port {}
int variable;
void one(int);
void two(int);
void two(long);
template Nothing() {}
static if (is(typeof(one) P == __parameters)) alias Unnamed = P;

enum a = __traits(getVirtualIndex, variable); // error: `__traits(getVirtualIndex)` takes a function, not `variable`
enum b = __traits(getParameterStorageClasses, one, 1); // error: `__traits(getParameterStorageClasses)` finds 1 parameters, so no number 1
enum c = __traits(parameters); // error: `__traits(parameters)` can be used only inside a function
enum d = __traits(allMembers, int); // error: `__traits(allMembers)` takes something that has members, not `int`
alias e = __traits(getOverloads, Class, "toString", 1); // error: `__traits(getOverloads)` takes a `bool` as its third argument, not `1`
alias f = __traits(getUnitTests, int); // error: `__traits(getUnitTests)` takes a module or an aggregate, not `int`
alias g = __traits(child, int, variable); // error: `__traits(child)` takes a symbol or a value first, not `int`
alias h = __traits(child, variable, 1); // error: `__traits(child)` takes a symbol second, not `1`
enum i = __traits(isSame, int); // error: `__traits(isSame)` takes 2 arguments, not 1
enum j = __traits(identifier, 1); // error: `__traits(identifier)` takes a symbol, not `1`
enum k = __traits(isPOD, 1); // error: `__traits(isPOD)` takes a type, not `1`
enum l = __traits(hasMember, Class, int); // error: `__traits(hasMember)` takes a string, not `int`
enum m = __traits(getFunctionAttributes, variable); // error: `__traits(getFunctionAttributes)` takes a function, a function pointer or a
alias n = __traits(parent, traits); // error: `__traits(parent)` finds nothing around `traits`
enum o = __traits(isNested, variable); // error: `__traits(isNested)` takes an aggregate or a function, not `variable`
enum p = __traits(identifier, Unnamed); // error: `__traits(identifier)` finds no name on this parameter
enum q = __traits(getLinkage, Nothing); // error: `__traits(getLinkage)` takes a declaration, not `Nothing`
enum r = __traits(getLocation, traits); // error: `__traits(getLocation)` takes a declaration, not `traits`
enum s = __traits(getLocation, two); // error: `__traits(getLocation)` takes one overload, such as `__traits(getOverloads)`
enum t = __traits(getTargetInfo, "colour"); // error: `__traits(getTargetInfo)` knows "cppRuntimeLibrary", "cppStd", "floatAbi" and
enum u = __traits(classInstanceSize, int); // error: `__traits(classInstanceSize)` takes a class, not `int`
auto v() { return __traits(initSymbol, int); } // error: `__traits(initSymbol)` takes a struct or a class, not `int`
enum w = __traits(interfaceOffset, Class, Port); // error: `__traits(interfaceOffset)` takes an interface of `Class`, not `Port`
alias x = __traits(toType, "?"); // error: `__traits(toType)` finds no type that is mangled as "?"
alias y = __traits(getOverloads, Class); // error: `__traits(getOverloads)` takes 2 or 3 arguments, not 1
