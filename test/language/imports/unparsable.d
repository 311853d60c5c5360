/// Importing this is an error, and one that `__traits(compiles)` can observe.
module unparsable;

int a = ;
