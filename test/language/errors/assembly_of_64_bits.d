/// What x86-64 lacks.
//! board: pc-x86_64
module assembly_of_64_bits;

void f() { asm { pusha; } } // error: x86-64 has no `pusha`
