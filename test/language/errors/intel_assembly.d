/// The operands, addresses and directives of DMD-style assembly.
//! board: pc-i686
//! one at a time: ldc2 stops at the first wrong instruction
module intel_assembly;

alias Sequence(T...) = T;
void twice(int);
void twice(long);
__gshared int global;

void f(int x, int y, byte b, Sequence!(int, int) pair)
{
    asm { mov EAX, [EBX + ECX + EDX]; } // error: an address can have only one base and one index register
    asm { mov EAX, [AL]; } // error: `AL` cannot be a part of this address // only dmetal: ldc2 leaves it to the assembler, or guesses
    asm { mov EAX, [EBX * 3]; } // error: an index is scaled by 1, 2, 4 or 8, not by 3
    asm { mov EAX, [EBX * 2 + ECX * 2]; } // error: only one register of an address can be scaled
    asm { mov EAX, x[EBX + ECX]; } // error: a local variable takes the base of its address, which leaves room for one index
    asm { mov EAX, x[BX]; } // error: the index of a local variable must be as wide as a pointer
    asm { db 256; } // error: 256 does not fit in 8 bits // only dmetal: ldc2 leaves it to the assembler, or guesses
    asm { db; } // error: `db` needs at least one value
    asm { even 2; } // error: `even` takes no operands
    asm { align 3; } // error: `align` takes a power of 2 up to 4096, not 3
    asm { mov x, y; } // error: only one operand of `mov` can be in memory // only dmetal: ldc2 leaves it to the assembler, or guesses
    asm { mov 1, EAX; } // error: the first operand of `mov` must be a register or in memory // only dmetal: ldc2 leaves it to the assembler, or guesses
    asm { mov EAX, BX; } // error: the operands of `mov` differ in size: 4 and 2 bytes // only dmetal: ldc2 leaves it to the assembler, or guesses
    asm { mov AL, 300; } // error: 300 does not fit in this operand of `mov` // only dmetal: ldc2 leaves it to the assembler, or guesses
    asm { mov EAX, EBX + 1; } // error: arithmetic on registers is only for an address, which goes in brackets
    asm { mov EAX, $; } // error: `$` can only be the target of a jump or a call
    asm { inc [EAX]; } // error: the size of the operand of `inc` is not known; put `byte ptr`, `dword ptr` or // only dmetal: ldc2 leaves it to the assembler, or guesses
    asm { movs [EDI], [ESI]; } // error: `movs` needs a size; write `movsb`, `movsw` or `movsd` // only dmetal: ldc2 guesses the size
    asm { frobnicate EAX; } // error: `frobnicate` is not an x86 instruction
    asm { mov EAX; } // error: `mov` takes 2 operands, not 1
    asm { align EAX; } // error: an integer constant is expected here
    asm { mov EAX, x + y; } // error: an operand can hold only one variable, function or label
    asm { mov EAX, 1.5; } // error: `1.5` is neither a variable nor an integer constant; put it into a variable
    asm { mov EAX, Object; } // error: `Object` cannot be an operand
    asm { call twice; } // error: overload set `intel_assembly.twice` must be one function to be an operand // only dmetal: ldc2 leaves it to the assembler, or guesses
    asm { mov RAX, 1; } // error: the register `RAX` exists only on x86-64
    asm { mov EAX, pair[2]; } // error: the sequence has no element 2
    asm { mov EAX, EBX[4]; } // error: the registers of an address go inside its brackets
    asm { mov EAX, 1 / 0; } // error: division by zero
    asm { fld ST(8); } // error: the x87 registers are `ST(0)` to `ST(7)`
    asm { mov EAX, cent ptr [EAX]; } // error: `cent ptr` is no operand size
    asm { mov EAX, offsetof x; } // error: a local variable has no fixed offset; take its address with `lea`
    asm { naked 1; } // error: `naked` takes no operands
}
