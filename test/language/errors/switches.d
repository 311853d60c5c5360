/// Cases that a `switch` cannot have, and cases without one.
module switches;

enum Mode { input, output }

void a(Mode m) { final switch (m) { case Mode.input: .. case Mode.output: } } // error: a `final switch` cannot have a range of cases
void b(string s) { switch (s) { case "a": .. case "b": default: } } // error: a range of cases goes from one integer constant to another
void c(int x) { switch (x) { case 2: .. case 1: default: } } // error: the first case, 2, is greater than the last, 1
void d(int x) { switch (x) { case 0: .. case 1000: default: } } // error: a range can have at most 256 cases
void e() { case 1: } // error: `case` is not inside a `switch`
void f(int x) { final switch (x) { default: } } // error: a `final switch` cannot have a `default`
void g(int x) { switch (x) { default: break; default: } } // error: the `switch` already has a `default`
void h() { goto default; } // error: this `goto` is not inside a `switch`
void i(int x) { final switch (x) { case 1: goto default; } } // error: a `final switch` has no `default`
void j(float x) { switch (x) { default: } } // error: a `switch` needs an integer or a string, not `float`
void k(int x) { switch (x) { default: goto case; } } // error: no `case` follows the `goto case`
