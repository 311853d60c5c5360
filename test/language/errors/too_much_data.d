/// Data that no linker could place is refused before its bytes are worked out.
//! not under ldc2: it leaves this to the linker
module too_much_data;

__gshared ubyte[12 << 20] samples; // error: of which `too_much_data.samples` takes 12582912, but the board has

int main() { return samples[0]; }
