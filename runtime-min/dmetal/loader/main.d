/// The resident loader: takes an image over the console, and starts it. docs/protocols.md states the protocol.
module dmetal.loader.main;

import dmetal.board : boardName, consoleDriver, loaderImageEnd, loaderImageStart, recallInterrupt;
import dmetal.cpu : maskInterrupts;
import dmetal.loader.frames;
import dmetal.loader.processor;
import dmetal.loader.store;
import dmetal.wire : beginFrame, Frame;

mixin("import " ~ consoleDriver ~ " : uartFlush, uartInterruptOnReceive, uartTryGet;");

@nogc nothrow:

private
{
    enum protocolVersion = 1;
    enum replyBit = 0x80;
    enum name = boardName.length <= 48 ? boardName : boardName[0 .. 48];

    enum Command : ubyte
    {
        hello = 1,
        begin,
        write,
        commit,
        start,
    }

    __gshared Receiver receiver;
    __gshared Reply reply;
}

extern (C) int main()
{
    maskInterrupts();
    verifyStore();
    beginFrame(Frame.loader);
    if (storedImage !is null && !hearsHost())
        startImage();

    static if (recallInterrupt >= 0)
    {
        enableConsoleInterrupt();
        uartInterruptOnReceive(true);
    }
    while (true)
        take(awaitByte());
}

/// Noise does not count: only a whole request keeps the image from starting.
private bool hearsHost()
{
    foreach (_; 0 .. loaderPatience)
    {
        const value = uartTryGet();
        if (value >= 0 && take(cast(ubyte) value))
            return true;
    }
    return false;
}

private ubyte awaitByte()
{
    for (bool cleared = false;; cleared = !cleared)
    {
        const value = uartTryGet();
        if (value >= 0)
            return cast(ubyte) value;
        // The UART is read once more between the two, so that no byte is slept through.
        static if (recallInterrupt >= 0)
            cleared ? sleepUntilConsoleInterrupt() : clearConsoleInterrupt();
    }
}

/// Returns whether the byte completed a request.
private bool take(ubyte value)
{
    const arrival = receiver.take(value);
    if (arrival == Arrival.damaged)
    {
        reply.putWord(replyBit | Status.damaged << 24);
        reply.send();
    }
    // A line that echoes brings replies back.
    if (arrival != Arrival.request || receiver.request[0] & replyBit)
        return false;
    serve(receiver.request);
    return true;
}

private void serve(scope const(ubyte)[] request)
{
    const command = request[0];
    const status = perform(command, request[headerSize .. $]);
    reply.putWord(command | replyBit | request[1] << 8 | request[2] << 16 | status << 24);
    if (command == Command.hello)
        describe();
    reply.send();
    if (command == Command.start && status == Status.done)
        startImage();
}

private Status perform(ubyte command, scope const(ubyte)[] fields)
{
    switch (command)
    {
    case Command.hello:
        return Status.done;
    case Command.begin:
        return beginUpdate(fields);
    case Command.write:
        return fields.length < 4 ? Status.outOfRange : writeBlock(wordAt(fields, 0), fields[4 .. $]);
    case Command.commit:
        return commitUpdate();
    case Command.start:
        const isThere = fields.length >= 4 && storedImage !is null && storedImage.seal == wordAt(fields, 0);
        return isThere ? Status.done : Status.noImage;
    default:
        return Status.unknownCommand;
    }
}

private void describe()
{
    reply.putByte(protocolVersion);
    reply.putByte(loaderFamily);
    reply.putByte(storesInFlash);
    reply.putWord(blockSize);
    reply.putWord(loaderImageStart);
    reply.putWord(loaderImageEnd);
    reply.putByte(name.length);
    foreach (letter; name)
        reply.putByte(letter);
}

private noreturn startImage()
{
    unpackImage(*storedImage);
    uartFlush();
    uartInterruptOnReceive(false);
    disableConsoleInterrupt();
    enterImage(storedImage.entry);
}
