/**
 * What the folder of an architecture must provide. No image imports this module, since it would draw in every part.
 * The tests compile it for each processor, with the versions `DmetalHosted` and `DmetalLoader`.
 */
module dmetal.arch.contract;

import dmetal.arch : archPackage;

static foreach (part; ["arguments", "cpu", "failure", "interrupts", "loader", "start", "traits"])
    mixin("import ", part, " = ", archPackage, ".", part, ";");

private:

/// A missing name or a wrong type is an error in this function, which names it.
void maskingAndWaiting() @nogc nothrow
{
    size_t state = cpu.maskInterrupts();
    cpu.restoreInterrupts(state);
    cpu.maskInterruptsForGood();
    cpu.waitForInterrupt();
}

/// By vector number. If `start` has an `interruptedFrame`, `dmetal.interrupt` offers that too.
void interruptController(uint vector)() @nogc nothrow
{
    import dmetal.board : priorityBits;

    interrupts.enable!vector(true);
    interrupts.trigger!vector();
    bool isPending = interrupts.isPending!vector();
    bool never = interrupts.sleepMasked();
    static if (priorityBits > 0)
        interrupts.setPriority!vector(0);
}

/// Any device's interrupt will do.
alias checkedController = interruptController!33;

void failureReports()
{
    // The first word of a report, by which the host knows the platform.
    enum size_t machine = failure.reportedMachine;
    // Assembly that leaves the program's stack and reports the check that called it, without and with a message.
    enum string plain = failure.checkFailed, withMessage = failure.checkFailedWith;
}

int argumentLists(arguments.va_list list) @nogc nothrow
{
    double second;
    arguments.va_arg(list, second);
    return arguments.va_arg!int(list);
}

void facts()
{
    enum string instruction = traits.spinLoopHint;
    enum bool inHardware = traits.fpuHasSquareRoot!float;
    static if (traits.heapHasHoles)
        size_t address = imported!(archPackage ~ ".free_memory").firstFree(size_t(0), size_t(1));
    enum bool replacesLibgcc = traits.hasOwnBuiltins;
    static if (replacesLibgcc)
        static foreach (file; ["division", "integer", "memory", "soft_double", "soft_float"])
            static assert(__traits(isTemplate, imported!(archPackage ~ ".builtins." ~ file).Builtins));
}

/// The console's interrupt must lead to `dmetal.recall.serveConsole`.
version (DmetalHosted) noreturn recall() @nogc nothrow
{
    loader.enableRecallInterrupt();
    static if (loader.isRecallMaskable)
    {
        loader.clearConsoleInterrupt();
        bool isInHandler = loader.isInHandler();
    }
    loader.resetBoard();
}

version (DmetalLoader) noreturn residentLoader(uint entry) @nogc nothrow
{
    // What the loader's hello calls the platform.
    enum ubyte family = loader.loaderFamily;
    // How often it polls the UART for a host before it starts the image, since chips share no timer.
    enum uint polls = loader.loaderPatience;
    loader.enableConsoleInterrupt();
    loader.sleepUntilConsoleInterrupt();
    loader.clearConsoleInterrupt();
    loader.disableConsoleInterrupt();
    loader.enterImage(entry);
}
