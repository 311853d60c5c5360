/**
 * Lets the host call a board back from firmware that was built for a port.
 *
 * The console's interrupt moves what arrives into a buffer, and resets the board when it sees the recall sequence.
 */
module dmetal.recall;

version (DmetalHosted):

import core.volatile : volatileLoad, volatileStore;
import dmetal.board : consoleDriver, recallInterrupt;
import dmetal.cpu : maskInterrupts, restoreInterrupts, waitForInterrupt;
import dmetal.loader.processor;
import ldc.attributes : assumeUsed;

mixin("import " ~ consoleDriver ~ " : uartInterruptOnReceive, uartTryGet;");
mixin("import driver = " ~ consoleDriver ~ ";");

@nogc nothrow:

/// The host sends no more than this ahead of what the program has read.
enum inputWindow = 96;

private
{
    /// No byte of it occurs twice, and none occurs in UTF-8.
    static immutable ubyte[8] recallSequence = [0xF5, 0xC0, 0xFA, 0xF7, 0xC1, 0xFD, 0xF6, 0xFB];

    __gshared ubyte[128] input;
    /// Only `serveConsole` counts the one up, and only `takeInput` the other.
    __gshared ubyte received, taken;
    __gshared ubyte matched;
}

void enableRecall()
{
    static if (recallInterrupt >= 0)
    {
        enableRecallInterrupt();
        uartInterruptOnReceive(true);
    }
}

/// Empties the UART. When the buffer is full, bytes are dropped, so that the recall is still seen.
@assumeUsed pragma(mangle, "_dmetal_serve_console") void serveConsole()
{
    for (int value; (value = uartTryGet()) >= 0;)
    {
        matched = value == recallSequence[matched] ? cast(ubyte)(matched + 1) : value == recallSequence[0];
        if (matched == recallSequence.length)
            resetBoard();
        const count = volatileLoad(&received);
        if (cast(ubyte)(count - volatileLoad(&taken)) == input.length)
            continue;
        volatileStore(&input[count % input.length], cast(ubyte) value);
        volatileStore(&received, cast(ubyte)(count + 1));
    }
}

/// Returns -1 if no byte waits.
int takeInput()
{
    const state = maskInterrupts();
    pollConsole();
    int value = -1;
    const count = volatileLoad(&taken);
    if (count != volatileLoad(&received))
    {
        value = volatileLoad(&input[count % input.length]);
        volatileStore(&taken, cast(ubyte)(count + 1));
    }
    restoreInterrupts(state);
    return value;
}

/// Does the interrupt's work while the UART has no room for a byte. With a driver that cannot tell, it does so once.
void receiveUntilSendable()
{
    // With no interrupt named, the program reads the UART itself.
    static if (isRecallMaskable && recallInterrupt >= 0)
    {
        const state = maskInterrupts();
        static if (__traits(hasMember, driver, "uartCanSend"))
        {
            do
                serveConsole();
            while (!driver.uartCanSend());
        }
        else
            serveConsole();
        restoreInterrupts(state);
    }
}

/// One turn of the loop in which a program ends, with interrupts masked.
void awaitRecall()
{
    static if (isRecallMaskable)
    {
        static if (recallInterrupt >= 0)
            clearConsoleInterrupt();
        pollConsole();
        // In a handler, an interrupt that could not preempt does not wake the processor either.
        if (recallInterrupt >= 0 && !isInHandler())
            waitForInterrupt();
    }
    else static if (recallInterrupt >= 0)
        waitForInterrupt();
    else
        pollConsole();
}

/// The program may have masked the interrupt. Polling would race with one that cannot be masked.
private void pollConsole()
{
    static if (isRecallMaskable)
        serveConsole();
    else static if (recallInterrupt < 0)
        serveConsole();
}
