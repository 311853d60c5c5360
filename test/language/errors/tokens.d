/// What is no number, character, string or comment of D.
//! one at a time: a wrong token ends the compilation
module tokens;

auto a = 1l; // error: the suffix `l` is too like the digit 1: write `L`
auto a = 1uu; // error: `uu` is not a suffix
auto a = 18446744073709551616; // error: integer overflow: the number does not fit 64 bits
auto a = 9223372036854775808L; // error: signed integer overflow: the number does not fit `long`
auto a = 0x; // error: `0x` needs at least one digit
auto a = 0b12; // error: the digits of a binary number are 0 and 1
auto a = 0755; // error: D has no octal literals: drop the leading zero, or write `std.conv.octal!755`
auto a = 1.0l; // error: the suffix `l` is too like the digit 1: write `L`
auto a = 1.0I; // error: the imaginary suffix is `i`, not `I`
auto a = 1e+; // error: the exponent has no digits
auto a = 0x1.8; // error: a hexadecimal float needs a `p` exponent
auto a = 0xp1; // error: `0x` needs at least one digit // only dmetal: ldc2 reads it as zero
auto a = 1e999f; // error: `1e999` is not representable as a `float`
auto a = 'a; // error: this character literal is never closed
auto a = ''; // error: a character literal cannot be empty
auto a = 'ab'; // error: a character literal holds one character: a string takes double quotes
auto a = "\777"; // error: `\777` is larger than a byte
auto a = "\x1"; // error: `\x` needs 2 hexadecimal digits
auto a = "\uD800"; // error: `\uD800` is not a Unicode character
auto a = "\&;"; // error: a named character is written `\&name;`
auto a = "\&nothing;"; // error: no character is named `nothing`
auto a = "\q"; // error: undefined escape sequence `\q`
auto a = "open; // error: this string is never closed
auto a = `open; // error: this string is never closed
auto a = x"0g"; // error: a hex string holds only hexadecimal digits and spaces
auto a = x"012"; // error: a hex string needs an even number of digits
auto a = q" a "; // error: the delimiter of a string cannot be white space
auto a = q"(a)b"; // error: this delimited string must end in `)"`
auto a = q"END text // error: nothing may follow `q"END` on its line
auto a = q"(open; // error: this string is never closed
auto a = i"open; // error: this string is never closed
auto a = i"$(b"; // error: this string is never closed
auto a = iq{$(b}; // error: this `$(` is never closed
auto a = q{open; // error: this string is never closed: a `}` is missing
/* open // error: this `/*` comment is never closed
/+ open /+ +/ // error: this `/+` comment is never closed
int a = 1 \ 2; // error: the character `\` is not part of any token
#line many // error: `#line` needs a line number up to 2147483647
#line 1 file // error: `#line` takes a number and a plain "file name", then ends its line
mixin("auto a = q\"END\ntext"); // error: this string is never closed
mixin("auto a = '\xff';"); // error: invalid UTF-8 in a character literal
mixin("auto a = \"\xff\";"); // error: invalid UTF-8 in a string
mixin("int \xff;"); // error: the byte 0xFF is not valid UTF-8
