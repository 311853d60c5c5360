/// Handlers, enabling, priorities and critical sections. Every name of an interrupt is checked against the chip.
module dmetal.interrupt;

import dmetal.arch : archPackage;
import dmetal.board : boardName, priorityBits, vectorNames;
public import dmetal.cpu : maskInterrupts, restoreInterrupts, waitForInterrupt;

mixin("import controller = ", archPackage, ".interrupts;");
mixin("import startUp = ", archPackage, ".start;");

static if (__traits(hasMember, startUp, "interruptedFrame"))
    alias interruptedFrame = startUp.interruptedFrame;

/// `@interrupt("UART0") void received() { }` makes the function that interrupt's handler.
struct interrupt
{
    string name;
}

/// Priorities run from 0, the most urgent and the default, to one less than this.
enum uint priorityLevels = 1 << priorityBits;

/// The index in the vector table or the IDT.
template vectorOf(string name)
{
    enum uint vectorOf = () {
        foreach (vector, known; vectorNames)
            if (known.length != 0 && known == name)
                return cast(uint) vector;
        return uint.max;
    }();
    static assert(vectorOf != uint.max,
        "the chip has no interrupt " ~ name ~ "; `dmetal boards " ~ boardName ~ "` lists them");
}

void enableInterrupt(string name)() @trusted
{
    controller.enable!(vectorOf!name)(true);
}

/// Once it has returned, the handler does not start.
void disableInterrupt(string name)() @trusted
{
    controller.enable!(vectorOf!name)(false);
}

/// Raises it as the hardware would. If it is enabled and may preempt, its handler has run when this returns.
void triggerInterrupt(string name)() @trusted
{
    controller.trigger!(vectorOf!name);
}

bool isInterruptPending(string name)() @trusted
{
    return controller.isPending!(vectorOf!name);
}

/// A handler is preempted only by one with a lower number.
void setPriority(string name, uint priority)() @trusted
{
    static assert(priority < priorityLevels, "on this chip a priority is less than " ~ priorityLevels.stringof);
    enum vector = vectorOf!name;
    static if (priorityLevels > 1)
        controller.setPriority!vector(priority << 8 - priorityBits);
}

/// Calls `action` with interrupts masked, and returns what it returns. Critical sections may nest.
auto ref critical(alias action)()
{
    const state = (() @trusted => maskInterrupts())();
    scope (exit)
        (() @trusted => restoreInterrupts(state))();
    return action();
}

/// Sleeps until `condition` holds. An interrupt that makes it hold just before the sleep is not missed.
void sleepUntil(alias condition)()
{
    while (!critical!(() => condition() || controller.sleepMasked()))
    {
    }
}
