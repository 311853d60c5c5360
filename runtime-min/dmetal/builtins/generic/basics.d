/// The parts of the maths library that take a number apart or need a single rounding, for any type `T`.
module dmetal.builtins.generic.basics;

import dmetal.builtins.generic.rounding;
import dmetal.builtins.generic.unpacked;

@safe pure nothrow @nogc:

T withSignOf(T)(T magnitude, T sign) @trusted
{
    enum lastByte = T.mant_dig == 64 ? 9 : T.sizeof - 1;
    auto head = cast(ubyte*) &magnitude + lastByte;
    *head = (*head & 0x7F) | ((cast(ubyte*) &sign)[lastByte] & 0x80);
    return magnitude;
}

// These two pass over a NaN.
T smaller(T)(T x, T y) { return x < y || y != y ? x : y; }
T larger(T)(T x, T y) { return x > y || y != y ? x : y; }

T excessOver(T)(T x, T y) { return x <= y ? 0 : x - y; }

T timesPowerOfTwo(T)(T x, int power)
{
    enum limit = 1 << 16;
    return pack!T(unpack(x).scaled(power < -limit ? -limit : power > limit ? limit : power));
}

int exponentOf(T)(T value)
{
    const x = unpack(value);
    return x.kind == Kind.finite ? x.exponent : x.kind == Kind.infinite ? int.max : int.min;
}

T splitExponent(T)(T value, int* exponent)
{
    const x = unpack(value);
    *exponent = x.kind == Kind.finite ? x.exponent + 1 : 0;
    return pack!T(x.scaled(-*exponent));
}

T splitWhole(T)(T value, T* whole)
{
    const x = unpack(value), cut = roundToWhole(x, Rounding.towardsZero);
    *whole = pack!T(cut);
    return pack!T((x.kind == Kind.infinite ? x.init : x - cut).withSign(x.negative));
}

Integer nearestInteger(Integer, T)(T x, Rounding mode)
{
    return toInteger!Integer(roundToWhole(unpack(x), mode));
}

T rootOf(T)(T x)
{
    import dmetal.arch : archPackage;

    mixin("import ", archPackage, ".traits : fpuHasSquareRoot;");
    version (D_SoftFloat) enum inHardware = false;
    else enum inHardware = fpuHasSquareRoot!T;

    static if (inHardware) return imported!"ldc.intrinsics".llvm_sqrt(x);
    else return pack!T(squareRoot(unpack(x)));
}

T hypotenuse(T)(T a, T b)
{
    const x = unpack(a), y = unpack(b);
    if (x.kind == Kind.infinite || y.kind == Kind.infinite) return T.infinity;
    return pack!T(squareRoot(x * x + y * y));
}

/// The wider word holds the whole product, so only the sum is rounded.
T multiplyAdd(T)(T x, T y, T z)
{
    alias W = Wider!(WordOf!T);
    return pack!T(unpack(x).resized!W * unpack(y).resized!W + unpack(z).resized!W);
}
