/**
 * Reports failed checks and CPU faults to the host, as registers and a piece of the stack. The host has the ELF, and
 * puts them into words: see sdk/device/report.ts.
 *
 * A report runs on a spare stack at the end of the heap, since the program's may be full, and is the evidence.
 */
module dmetal.failure;

import core.volatile : volatileLoad;
import dmetal.arch : archPackage;
import dmetal.exit : exitProgram;
import dmetal.wire : beginFrame, Frame, sendNumber, sendText;
import ldc.attributes : naked, optStrategy;
import ldc.llvmasm : __asm;

mixin("public import ", archPackage, ".failure;");

@nogc nothrow:

private
{
    /// What a shell shows for a process that aborted.
    enum abortStatus = 134;
    /// Two seconds at 115200 baud, at worst.
    enum maxStackWords = 2047;

    extern (C) extern __gshared size_t __stack_start, __stack_end, __heap_end;
}

/// `stack` may point anywhere, so only what is known to be RAM is read.
@optStrategy("minsize")
package noreturn report(size_t exception, size_t link, size_t* stack, size_t framePointer, size_t[] status)
{
    size_t* start = stack < &__stack_start ? &__stack_start : stack;
    size_t* end = stack <= &__stack_end ? &__stack_end : &__heap_end;
    if (end < start)
        end = start;
    const words = (cast(size_t) end - cast(size_t) start) / size_t.sizeof;

    size_t[6] state = [reportedMachine, exception, link, cast(size_t) stack, framePointer, cast(size_t) start];
    beginFrame(Frame.fault);
    _dmetal_send_words(state.ptr, state.length);
    _dmetal_send_words(status.ptr, status.length);
    _dmetal_send_words(start, words < maxStackWords ? words : maxStackWords);
    exitProgram(abortStatus);
}

/**
 * The compiler calls this when a check fails, and the return address tells the host which one it was. It is not
 * declared `noreturn`, or LLVM would let the call overwrite the return address of its caller.
 */
extern (C) @naked void _dmetal_check_failed()
{
    __asm(checkFailed, "");
}

/// The same, for a message that is known only at run time.
extern (C) @naked void _dmetal_check_failed_with(const(char)[] message)
{
    __asm(checkFailedWith, "");
}

extern (C) void _dmetal_send_failure_message(const(char)[] message)
{
    beginFrame(Frame.checkFailed);
    sendText(message);
}

pragma(inline, false) @optStrategy("minsize") extern (C) void _dmetal_send_words(size_t* words, size_t count)
{
    sendNumber(count);
    while (count-- != 0)
        sendNumber(volatileLoad(words++));
}
