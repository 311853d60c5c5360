/// Operators on types that do not have them.
module operands;

struct Plain {}
struct Unordered { int x; }
void nothing();
alias Floats = __vector(float[4]);
alias Ints = __vector(int[4]);

void f(int x, bool flag, int* pointer, int[] ints, float[] floats, Plain plain, Object object, int[int] table,
    const int[int] fixed, string text, wstring wide, Floats vector, Ints other, int[3] three)
{
    x = x ^^ -1; // error: cannot raise an integer to the negative power -1
    ints[] = ints[] << 1; // error: `<<` is not defined for `int[]` and `int`
    ints[] = ints[] + ints; // error: an operand of an array operation needs `[]`
    x = pointer ^^ 2; // error: `^^` is not defined for `int*` and `int`
    vector = vector + object; // error: `+` is not defined for `__vector(float[4])` and `Object`
    vector = vector & vector; // error: `&` is not defined for `__vector(float[4])` and `__vector(float[4])`
    x = x in ints; // error: `in` is not defined for `int` and `int[]`
    plain = -plain; // error: `-` is not defined for `Plain`
    x = ~1.5; // error: `~` is not defined for `double`
    x = flag ? pointer : 1.5; // error: `?:` is not defined for `int*` and `double`
    three[] = [1, 2]; // error: cannot assign 2 elements to 3
    three[0 .. 2] = three[0 .. 3]; // error: cannot assign 3 elements to 2
    auto a = [nothing()]; // error: `nothing()` has no value
    auto b = [1, pointer]; // error: the elements have no common type: `int` and `int*`
    auto c = [1: 2, 3]; // error: every entry of an associative array literal needs a key
    auto d = x ~ x; // error: `~` is not defined for `int` and `int`
    auto e = ints ~ pointer; // error: `~` is not defined for `int[]` and `int*`
    x ~= 1; // error: `~=` is not defined for `int` and `int`
    ints ~= text; // error: cannot append `string` to `int[]`
    ints = ints[] + 1; // error: an array operation needs a slice, such as `a[]`, to be assigned to
    ints += 1; // error: an array operation needs `[]` after `ints`
    object += 1; // error: `+=` is not defined for `Object` and `int`
    flag += 1; // error: `+=` is not defined for `bool` and `int`
    x += pointer; // error: `+=` is not defined for `int` and `int*`
    fixed.remove(1); // error: cannot remove a key from `const(int[int])`
    fixed[1] = 2; // error: cannot modify `fixed[1]`, which is of type `const(int)`
    flag = table == ["a": 1]; // error: `==` is not defined for `int[int]` and `int[string]`
    flag = pointer == 1.5; // error: `==` is not defined for `int*` and `double`
    flag = nothing() == nothing(); // error: `==` is not defined for `void` and `void`
    flag = table < table; // error: `<` is not defined for `int[int]` and `int[int]`
    flag = ints == x; // error: `==` is not defined for `int[]` and `int`
    flag = text < wide; // error: `<` is not defined for `string` and `wstring`
    flag = ints == [plain]; // error: `==` is not defined for `int[]` and `Plain[]`
    flag = object == null; // error: compare a class reference with `null` by `is`, not `==`
    flag = plain == Unordered(); // error: `==` is not defined for `Plain` and `Unordered`
    x = int.min / -1; // error: `-2147483648 / -1` overflows
    x = *x; // error: only a pointer can be dereferenced, not `int`
    x = (x++, 2); // error: the result of a comma expression cannot be used
    auto g = ints[] + 1; // error: an array operation needs a slice, such as `a[]`, to be assigned to
    takes(ints[] + 1); // error: an array operation needs a slice, such as `a[]`, to be assigned to
    delete pointer; // error: `delete` is obsolete; use `destroy`
}

void takes(int[]);
