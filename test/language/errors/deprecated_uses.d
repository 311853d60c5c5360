/// Each use of something `deprecated` warns once, unless it is in deprecated code or is only asked about.
module deprecated_uses;

import retired; // warning: module `retired` is deprecated: use drivers
deprecated import retired;

enum advice = "use " ~ "start";
deprecated(advice) void begin() {}
deprecated void send(int) {}
void send(long) {}
deprecated void put(T)(T) {}
deprecated struct Old { Old* next; }
deprecated struct Box(T) { T held; }
deprecated int level;
deprecated alias Word = uint;
enum Mode { fast, deprecated slow }
struct Port { deprecated int speed; int baud; }
struct Wrapped { int value; deprecated alias value this; }
struct Lock { deprecated ~this() {} }

deprecated Old make(Old from = Old()) { begin(); return from; }
deprecated alias Older = Old;

auto onlyAsked()() { begin(); }
void twice(T)() { begin(); } // warning: function `deprecated_uses.begin` is deprecated
// note: instantiated here

void uses(Port port, Wrapped wrapped)
{
    begin(); // warning: function `deprecated_uses.begin` is deprecated: use start
    send(1); // warning: `deprecated_uses.send` is deprecated
    send(1L);
    put(1); // warning: is deprecated
    Old old; // warning: struct `deprecated_uses.Old` is deprecated
    auto copy = old; // warning: struct `deprecated_uses.Old` is deprecated
    Box!int box; // warning: `deprecated_uses.Box` is deprecated
    level = 1; // warning: variable `deprecated_uses.level` is deprecated
    Word word; // warning: alias `deprecated_uses.Word` is deprecated
    auto mode = Mode.slow; // warning: `deprecated_uses.Mode.slow` is deprecated
    mode = Mode.max;
    port.speed = 1; // warning: `deprecated_uses.Port.speed` is deprecated
    Port other = { speed: 1 }; // warning: `deprecated_uses.Port.speed` is deprecated
    port.baud = wrapped; // warning: `alias value this` is deprecated
    port.baud = wrapped.value;
    Lock lock; // warning: is deprecated
    twice!int();
    twice!long();
    static assert(__traits(compiles, begin()) && is(typeof(onlyAsked())) && __traits(isDeprecated, level));
}
