/// The constraints and operands of GCC-style assembly and of `ldc.llvmasm`.
//! one at a time: ldc2 leaves most of these to LLVM, which stops at the first
module extended_assembly;

import ldc.llvmasm;

struct Large { int[5] words; }
void nothing();

export void f(int x, int[] slice, Large large)
{
    __asm("", "]["); // error: the constraint `][` is not valid: it must be letters, a register in braces, or
    __asm("", "~r"); // error: the constraint `~r` is not valid: a clobber is a register in braces
    __asm("", "{eax}", x); // error: the constraint `{eax}` is not valid: this target has no register `eax`
    __asm("", "0", x); // error: the constraint `0` is not valid: there is no output 0 to share a register with
    __asm("", "~{memory},r", x); // error: `r` is out of place: outputs come first, then inputs, then clobbers
    __asm("mov r0, $", ""); // error: a `$` in assembly starts an operand such as `$0`; write `$$` for the character
    __asm("mov $1, $0", "r", x); // error: the assembly uses operand 1, but has 1 operands
    __asm("", "r"); // error: the constraints describe 0 results and 1 arguments, but there are 0 and 0
    __asm("", "r", slice); // error: assembly cannot take a value of type `int[]`
    __asm("", "*m", x); // error: the constraint `*m` needs a pointer
    __asm("", "r", large); // error: a value of type `Large` does not fit in a register // only dmetal: ldc2 passes its address
    asm { "nop" : : "a" (x); } // error: the constraint `a` is not valid: `a` means nothing on this target
    asm { "nop %[other]" : : [own] "r" (x); } // error: no operand is named `other`
    asm { "nop" : "r" (x); } // error: the constraint of an output starts with `=` or `+`, unlike `r` // only dmetal: ldc2 adds the `=`
    asm { "nop" : : "=r" (x); } // error: the constraint of an input cannot be `=r`
    asm { "nop" : : "r" (nothing()); } // error: `nothing()` has no value
    asm { "nop" : "=r" (x + 1); } // error: `x + 1` cannot be an output, since it cannot be assigned to
    asm { "nop" : : : "eax"; } // error: this target has no register `eax` to clobber // only dmetal: LLVM ignores the clobber
    asm { "b %l0" : : : : done; } done: // error: GCC-style assembly cannot jump to a D label; give the outcome as an output, and
    asm { "nop" : : "r" (large); } // error: a value of type `Large` does not fit in a register // only dmetal: ldc2 passes its address
    asm { mov EAX, 1; } // error: DMD-style `asm` is x86 assembly; on this target write `asm { "instruction"; }`
}

void main() {}
