/// What needs a collector or unwinding is refused where it would reach the image, with the path from `main`.
//! only dmetal: there is no garbage collector, and no unwinding
module refused_at_run_time;

string joined(string a, string b) { return a ~ b; } // error: garbage collector
// note: `refused_at_run_time.joined` is called by `refused_at_run_time.greet`
// note: `refused_at_run_time.greet` is called by
// note: buffer
void greet() { joined("a", "b"); }

void append(ref int[] items) { items ~= 1; } // error: garbage collector
// note: main
void grow(ref int[] items) { items.length = 4; } // error: garbage collector
int lookUp(int key) { int[int] table; table[key] = 1; return 0; } // error: garbage collector
void throws(Exception e) { throw e; } // error: throw

class Device { void open() { auto table = [1: 2]; } void unused() { auto table = [1: 2]; } } // error: garbage collector
// note: Device.open

// None of these reaches the image.
string unused(string a) { return a ~ a; }
string onlyAtCompileTime(string a) { return a ~ a; }
string either(string a) { if (__ctfe) return a ~ a; return a; }

void main()
{
    greet();
    int[] items;
    append(items);
    grow(items);
    lookUp(1);
    throws(null);
    new Device().open();
    enum text = onlyAtCompileTime("a");
    either(text);
}
