/// One mistake gives one error, however much depends on it, and the compiler goes on to the next.
//! not under ldc2: the other lines need the wrong ones, and it reports some of those too
module one_error_each;

Missing broken; // error: Missing
int usesVariable() { return broken.size + broken[1]; }

struct Holder { Absent field; int other; } // error: Absent
enum holderSize = Holder.sizeof;
void usesStruct() { Holder h; h.other = 1; h.field.reset(); }

Unknown make(int x); // error: Unknown
void usesFunction() { auto y = make(1); y.go(); make(2); }

auto inferred() { return nothing; } // error: nothing
int usesInferred() { return inferred() + 1; }

int twice(T)(T x) { return x * tow; } // error: tow
int usesTemplate() { return twice(1) + twice(2); }

int faulty() { return "text"; } // error: int
enum atCompileTime = faulty();
int[atCompileTime] sized;

class Child : Parent {} // error: Parent
void usesClass() { auto c = new Child; }

void locals()
{
    auto first = undefined + 1; // error: undefined
    int second = first * 2;
    foreach (x; first) second += x;
    second = "text"; // error: int
    if (other) // error: other
        second = null; // error: null
}
