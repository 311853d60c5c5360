/// Suggestions, instantiation chains, and the reason for turning down each overload.
module diagnostics;

int counter;
struct Uart { int baudRate; }
enum Mode { input, output }

void a() { countr++; } // error: did you mean `counter`
void b(Uart u) { u.baudrate = 1; } // error: did you mean `baudRate`
void c() { auto m = Mode.ouput; } // error: did you mean `output`
void d() { Uarts u; } // error: did you mean `Uart`
void e() { printf("a"); } // error: printf
// note: core.stdc.stdio

void send(int value);
void send(string text, int times);
void send(ref Uart port);
void send(T)(T[] items) if (T.sizeof == 1) {}

void f(int[] words) { send(words); } // error: send
// note: send(int value)
// note: `int`
// note: send(string text, int times)
// note: `string`
// note: send(ref Uart port)
// note: `ref Uart`
// note: T.sizeof == 1
void g() { send(Uart()); } // error: send
// note: ref

void both(int, long);
void both(long, int);
void h() { both(1, 1); } // error: both
// note: both(int, long)
// note: both(long, int)

struct Ring(T) { void push(T item) { store(item); } }
void store(T)(T item)
{
    item.save(); // error: save
    // note: store!
    // note: Ring!
}
Ring!Uart ring;

template Sized(size_t n)
{
    static assert(n % 4 == 0, "not a multiple of 4"); // error: not a multiple of 4
    // note: Sized!
    enum Sized = n;
}
enum size = Sized!6;

int element(int i)
{
    int[2] pair;
    i = pair[i]; // error: out of bounds
    // note: called from here
    // note: called from here
    return i;
}
int through(int i) { return element(i + 1); }
enum outside = through(1);
