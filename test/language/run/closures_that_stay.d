/// Closures that are passed around, copied and called, but never outlive their function, need no collector.
//! not at compile time: it has global variables
module closures_that_stay;

import core.lifetime : move;
import core.stdc.stdio : snprintf;
import output;

__gshared const(char)* lastText;
__gshared void delegate() current;

struct Logger
{
    char[8] text;
    void* user;
    int delegate() stamp;
    void log() { snprintf(text.ptr, text.length, "%d", stamp()); lastText = cast(char*) user; }
}

struct List(T)
{
    T[2] items;
    int opApply(int delegate(ref T) visit)
    {
        foreach (ref item; items)
            if (const result = visit(item)) return result;
        return 0;
    }
}

interface Source { void each(void delegate(int) visit); }
class Three : Source { void each(void delegate(int) visit) { visit(3); } }
class Box { int delegate() content; }

Box emptyBox() { return new Box; }
void during(scope void delegate() handler) { current = handler; current(); current = null; }
void callBack(void function(void*) callback, void* context) { callback(context); }

void run(ref Output o)
{
    int k = 2;
    Logger logger;
    logger.stamp = () => k;
    auto moved = move(logger);
    moved.log();
    o.note(moved.text[0]);
    auto list = List!(int delegate())([() => k, () => k + 1]);
    foreach (ref item; list) o.note(item());
    Source source = new Three;
    source.each((x) { k += x; });
    during(() { k++; });
    void delegate() increase = () { k++; };
    callBack((context) => (*cast(void delegate()*) context)(), &increase);
    auto box = emptyBox();
    box.content = () => k;
    int delegate(int) factorial;
    factorial = (n) => n < 2 ? box.content() : n * factorial(n - 1);
    o.show(factorial(3)); //= 2 2 3 42
}
