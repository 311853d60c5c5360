/// Jumps, returns and handlers that lead nowhere, or where they must not.
module jumps;

struct Guard { ~this() {} }
void work();

void a() { again: work(); again: work(); } // error: label `again` is already defined
void b() { for (;;) static foreach (i; 0 .. 1) break; } // error: `break` inside `static foreach` needs a label
void c(int x) { choice: switch (x) { default: continue choice; } } // error: `choice` is not the label of a loop
void d() { goto inside; try { inside: work(); } catch (Exception) {} } // error: a jump cannot lead into a `try` block
void e() { goto inside; try work(); catch (Exception) { inside: } } // error: a jump cannot lead into a `catch` block // only dmetal: ldc2 enters the handler without an exception
void f() { goto past; Guard guard; past: } // error: a jump cannot lead into the lifetime of `guard`
auto g() { return x => x; } // error: cannot infer the parameter types of the returned function literal
auto h(bool b) { if (b) return 1; return "one"; } // error: this returns `string`, but an earlier `return` gives `int`
ref int i() { return 1; } // error: `1` is not an lvalue of type `int`, so it cannot be returned by `ref`
auto j() { typeof(return) x; return 1; } // error: the return type of `j` is not known yet
void k() { x => x; } // error: this function literal is never called
alias Number = int; void l() { with (Number) {} } // error: `int` has no members
void m(int x) { with (x) {} } // error: `with` needs a struct, a class or an enum, not `int`
void n() { try work(); catch (Object) {} } // error: only a `Throwable` can be caught, not `Object`
void o() { try work(); catch (Throwable) {} catch (Exception) {} } // error: an earlier `catch` already takes `Exception`
void p() { try work(); finally { scope(success) work(); } } // error: only `scope(exit)` can stand in a `finally` block
void q(int x) { synchronized (x) {} } // error: only a class object can be synchronised on, not `int`
