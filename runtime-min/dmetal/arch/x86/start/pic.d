/// The PC's two 8259 interrupt controllers.
module dmetal.arch.x86.start.pic;

import dmetal.arch.x86.start.entry : firstInterrupt;
import dmetal.cpu : maskInterrupts, readPort, restoreInterrupts, writePort;

@nogc nothrow:

private
{
    // Each takes commands at its port, and data and its mask at the next.
    enum ushort first = 0x20;
    enum ushort second = 0xA0;
    enum cascadeLine = 2;

    enum ubyte startSetUp = 0x11;
    enum ubyte x86Mode = 0x01;
    enum ubyte endOfInterrupt = 0x20;
    enum ubyte readRequests = 0x0A;
    enum ubyte readInService = 0x0B;

    void setUp(ushort port, ubyte firstVector, ubyte wiring, ubyte mask)
    {
        const data = cast(ushort)(port + 1);
        writePort(port, startSetUp);
        writePort(data, firstVector);
        writePort(data, wiring);
        writePort(data, x86Mode);
        writePort(data, mask);
    }

    bool readLine(uint line, ubyte command)
    {
        const port = line < 8 ? first : second;
        const state = maskInterrupts();
        writePort(port, command);
        const lines = readPort(port);
        restoreInterrupts(state);
        return (lines >> line % 8 & 1) != 0;
    }
}

/// As the BIOS leaves them, they deliver the timer as a double fault. This moves all lines and masks them.
void initializeControllers()
{
    setUp(second, firstInterrupt + 8, cascadeLine, 0xFF);
    setUp(first, firstInterrupt, 1 << cascadeLine, 0xFF ^ 1 << cascadeLine);
}

void enableLine(uint line, bool enabled)
{
    const port = cast(ushort)((line < 8 ? first : second) + 1);
    const state = maskInterrupts();
    const others = readPort(port) & ~(1 << line % 8);
    writePort(port, cast(ubyte)(enabled ? others : others | 1 << line % 8));
    restoreInterrupts(state);
}

bool isLinePending(uint line)
{
    return readLine(line, readRequests);
}

/// False for a spurious interrupt, which a controller reports on its last line.
bool acknowledgeLine(uint line)
{
    const isReal = line % 8 != 7 || readLine(line, readInService);
    if (line >= 8 && isReal)
        writePort(second, endOfInterrupt);
    if (line >= 8 || isReal)
        writePort(first, endOfInterrupt);
    return isReal;
}
