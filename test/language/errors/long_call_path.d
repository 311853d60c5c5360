/// A long path from `main` is shortened in the middle.
//! only dmetal: there is no garbage collector
module long_call_path;

string call(int depth : 0)(string text) { return text ~ text; } // error: garbage collector
// note: more calls
string call(int depth)(string text) { return call!(depth - 1)(text); }

void main() { call!40("a"); }
