/// D that dmetal says it cannot compile.
//! one at a time: each ends the compilation
module not_implemented;

interface Port {}
class Uart : Port {}
class Maker { Port make() { return null; } }
class UartMaker : Maker { override Uart make() { return null; } }
interface Log { extern(C) void write(int, ...); }

export auto a(UartMaker maker) { return &maker.make; } // error: not implemented: a delegate to a method that overrides one that returns an
export float b(ifloat x) { return cast(float) x; } // error: not implemented: converting `ifloat` to `float` // only dmetal: it is not implemented
export cfloat c(cfloat x) { return x * x; } // error: not implemented: computing with `cfloat` // only dmetal: it is not implemented
export cfloat d(float x) { return cast(cfloat) x; } // error: not implemented: computing with `cfloat` // only dmetal: it is not implemented
export float e(cfloat x) { return x.re; } // error: not implemented: complex and imaginary numbers // only dmetal: it is not implemented
class File : Log { extern(C) void write(int, ...) {} } export void f() { Log log = new File; log.write(1); } // error: not implemented: calling a variadic function through an interface or an adapter // only dmetal: it is not implemented
alias F = __traits(toType, "PFZv"); // error: not implemented: `__traits(toType)` of functions, vectors, local types and // only dmetal: it is not implemented
struct Box(T) {} alias B = __traits(toType, Box!int.mangleof); // error: not implemented: `__traits(toType)` of functions, vectors, local types and // only dmetal: it is not implemented

export float g(cfloat x) { return cast(float) x; } // error: not implemented: computing with `cfloat` // only dmetal: it is not implemented

void main() {}
