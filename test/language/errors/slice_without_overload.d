/// `opIndex` takes an interval only as `opSlice` makes it.
module slice_without_overload;

struct Table { int opIndex(int i) { return i; } }

int part(Table table) { return table[1 .. 2]; } // error: needs an `opSlice`
