/// Ends the program and tells the host its status.
module dmetal.exit;

import dmetal.cpu : maskInterruptsForGood, waitForInterrupt;
import dmetal.wire : beginFrame, Frame, sendNumber;
import ldc.attributes : optStrategy;

@nogc nothrow @trusted:

/// Runs no destructor.
@optStrategy("minsize") pragma(mangle, "_dmetal_exit") noreturn exitProgram(int status)
{
    maskInterruptsForGood();
    version (DmetalTest)
    {
        import dmetal.test.agent : reportEnding;

        reportEnding(status);
    }
    beginFrame(Frame.exited);
    sendNumber(cast(uint) status);
    while (true)
    {
        version (DmetalHosted)
        {
            import dmetal.recall : awaitRecall;

            awaitRecall();
        }
        else version (DmetalUsbConsole)
        {
            import dmetal.board : consoleDriver;

            mixin("import " ~ consoleDriver ~ " : uartIdle;");
            uartIdle();
        }
        else
            waitForInterrupt();
    }
}
