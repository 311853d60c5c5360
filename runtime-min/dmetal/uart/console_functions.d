/// Makes the functions of a console driver from a UART driver.
module dmetal.uart.console_functions;

/// They are analysed only in the driver that the profile names for the console.
mixin template ConsoleFunctions(alias Port)
{
    import dmetal.board : consoleBase, consoleBaud, consoleRxPin, consoleTxPin;
    import ldc.attributes : optStrategy;

@nogc nothrow:
    void uartInitialize()
    {
        import dmetal.peripheral : clockOf;

        Port!consoleBase.configure!(clockOf!consoleBase, consoleBaud, consoleTxPin, consoleRxPin);
    }

    @optStrategy("minsize") pragma(inline, false) void uartPut(ubyte value)
    {
        while (!Port!consoleBase.canSend)
        {
        }
        Port!consoleBase.send(value);
    }

    bool uartCanSend()
    {
        return Port!consoleBase.canSend;
    }

    void uartFlush()
    {
        while (!Port!consoleBase.isIdle)
        {
        }
    }

    int uartTryGet()
    {
        return Port!consoleBase.tryReceive();
    }

    int uartGet()
    {
        int value;
        do
            value = uartTryGet();
        while (value < 0);
        return value;
    }

    void uartInterruptOnReceive(bool on)
    {
        Port!consoleBase.interruptOn(on, false);
    }
}
