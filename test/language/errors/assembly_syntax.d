/// Inline assembly that does not parse.
//! board: pc-i686
//! one at a time: ldc2 loses its way after a syntax error
module assembly_syntax;

void f(int x)
{
    asm const { nop; } // error: an `asm` block cannot be `const`
    asm nop; // error: expected `{` after `asm`, not `nop`
    asm { nop } // error: expected `;` after the instruction, not `}`
    asm { "nop" : : : 1; } // error: expected a clobbered register in quotes, not `1`
    asm { "nop" : : : : 1; } // error: expected a label, not `1`
    asm { "nop" : : : : done done; } // error: expected `;` after the instruction, not `done`
    asm { "nop" : [1] "=r" (x); } // error: expected the name of the operand, not `1`
    asm { "nop" : x; } // error: expected a constraint in quotes, not `x`
    asm { mov AX, seg x; } // error: `seg` has no meaning in a flat memory model; read the segment register
    asm { inc [; } // error: expected an operand, not `;`
    asm { 1; } // error: expected an instruction, not `1`
    asm { inc EAX EBX; } // error: expected `;` after the instruction, not `EBX`
}
