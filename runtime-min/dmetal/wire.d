/**
 * What travels over the console's UART: the program's bytes, and between them frames for the host.
 *
 * A frame is `escape`, its kind, and the kind's fields. Everywhere else `escape` is doubled. It never occurs in
 * UTF-8, so text goes out unchanged. A raw console has neither frames nor escapes. The host's side is
 * sdk/device/console/wire.ts.
 */
module dmetal.wire;

import dmetal.board : consoleDriver;
import dmetal.cpu : maskInterrupts, restoreInterrupts;
import ldc.attributes : optStrategy;

mixin("import " ~ consoleDriver ~ " : uartGet, uartInitialize, uartPut, uartTryGet;");

version (DmetalHosted)
    import dmetal.recall : enableRecall, inputWindow, receiveUntilSendable, takeInput;

@nogc nothrow:

enum Frame : ubyte
{
    /// No fields. The UART is ready to receive.
    started = 'S',
    /// The status.
    exited = 'X',
    /// The message of the failure that follows, if it was made at run time.
    checkFailed = 'C',
    /// A failed check or a CPU fault, as three lists of numbers: see dmetal.failure.
    fault = 'F',
    /// How many more bytes the host may send.
    room = 'R',
    /// No fields. The board was reset, and the loader listens.
    loader = 'L',
    /// Bytes for a program on the host, such as the test runner, with their count first.
    message = 'M',
}

private enum ubyte escape = 0xFE;

version (DmetalRawConsole)
    private enum hasFrames = false;
else
    private enum hasFrames = true;

version (DmetalHosted)
{
    /// Interrupts are masked while bytes go out, and a UART may hold only one of those that come in meanwhile.
    pragma(inline, false) private void put(ubyte value)
    {
        receiveUntilSendable();
        uartPut(value);
    }
}
else
    private alias put = uartPut;

void openWire()
{
    uartInitialize();
    version (DmetalLateHost)
    {
        import dmetal.board : clockFrequency;

        // After a ROM bootloader the host has to change the port's parity: at least a tenth of a second.
        foreach (_; 0 .. clockFrequency / 40)
            uartTryGet();
    }
    version (DmetalHosted)
    {
        enableRecall();
        grantRoom(inputWindow);
    }
    // The loader announces itself, once it is ready.
    version (DmetalLoader)
    {
    }
    else
        beginFrame(Frame.started);
}

/// Interrupts must stay masked until the last field is sent.
@optStrategy("minsize") pragma(mangle, "_dmetal_begin_frame") void beginFrame(Frame kind)
{
    static if (hasFrames)
    {
        put(escape);
        put(kind);
    }
}

/// Safe to call from interrupt handlers too.
void sendByte(ubyte value)
{
    const state = maskInterrupts();
    if (hasFrames && value == escape)
        put(escape);
    put(value);
    restoreInterrupts(state);
}

void sendBytes(scope const(char)[] bytes)
{
    foreach (value; bytes)
        sendByte(value);
}

/// Seven bits a byte, the lowest first; the top bit says that more follow. Only within a frame.
@optStrategy("minsize") void sendNumber(size_t value)
{
    static if (hasFrames)
    {
        do
        {
            const piece = cast(ubyte)(value < 0x80 ? value : value | 0x80);
            if (piece == escape)
                put(piece);
            put(piece);
        }
        while ((value >>= 7) != 0);
    }
}

void sendText(scope const(char)[] text)
{
    sendNumber(text.length);
    static if (hasFrames)
        sendBytes(text);
}

void sendMessage(scope const(ubyte)[] payload)
{
    const state = maskInterrupts();
    beginFrame(Frame.message);
    sendText(cast(const(char)[]) payload);
    restoreInterrupts(state);
}

/// Waits for a byte. Bytes from the host are not framed.
int receiveByte()
{
    version (DmetalHosted)
    {
        int value;
        do
            value = tryReceiveByte();
        while (value < 0);
        return value;
    }
    else
        return uartGet();
}

/// Returns -1 if no byte waits.
int tryReceiveByte()
{
    version (DmetalHosted)
    {
        enum step = inputWindow / 3;
        __gshared ubyte taken;

        const value = takeInput();
        if (value >= 0 && ++taken == step)
        {
            taken = 0;
            grantRoom(step);
        }
        return value;
    }
    else
        return uartTryGet();
}

version (DmetalHosted) private void grantRoom(size_t bytes)
{
    const state = maskInterrupts();
    beginFrame(Frame.room);
    sendNumber(bytes);
    restoreInterrupts(state);
}
