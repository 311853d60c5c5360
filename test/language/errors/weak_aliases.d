/// A weak alias stands for one function like itself.
//! not under ldc2: it lacks the pragma
module weak_aliases;

void defined() {}
void declared();

pragma(DMetal_weak_alias, defined) void a() {} // error: a weak alias is a global function without a body
pragma(DMetal_weak_alias, declared) void b(); // error: `pragma(DMetal_weak_alias)` takes one global function that has a body
pragma(DMetal_weak_alias, defined) void c(int); // error: `c` must have the linkage, parameters and result of `defined`
