/// Channel 0 of the PC's 8254 interval timer.
module dmetal.timer.pit;

import dmetal.arch.x86.start.pic : isLinePending;
import dmetal.cpu : maskInterrupts, readPort, restoreInterrupts, writePort;

@nogc nothrow:

enum timerInterrupt = "Timer";
enum uint timerFrequency = 1_193_182;
enum uint longestPeriod = 0xFFFF;

private
{
    enum ushort counter = 0x40;
    enum ushort command = 0x43;
    enum ubyte latch = 0x00;
    /// Both bytes follow, the low one first; then it counts down again and again.
    enum ubyte periodic = 0x34;
    enum interruptLine = 0;

    /// The timer does not give it back.
    __gshared uint currentPeriod;
    __gshared bool waitsForTicks;
    __gshared uint highestCount;
}

/// It always raises its line; only the interrupt controller holds that back.
void startTimer(uint period, bool interrupts)
{
    const state = maskInterrupts();
    writePort(command, periodic);
    writePort(counter, period & 0xFF);
    writePort(counter, period >> 8 & 0xFF);
    currentPeriod = period;
    waitsForTicks = false;
    restoreInterrupts(state);
}

/**
 * On a busy host, a virtual machine's counter starts over long before its tick is raised. From now on the count holds
 * until then, so that a delay and a clock of ticks agree. The handler must acknowledge each tick before it reads the count.
 */
void holdCountForLateTicks()
{
    highestCount = 0;
    waitsForTicks = true;
}

/// After the command it waits for a period.
void stopTimer()
{
    writePort(command, periodic);
    currentPeriod = 0;
}

/// Zero while it is stopped.
uint timerPeriod()
{
    return currentPeriod;
}

/// The counts since the last tick.
uint timerCount()
{
    const state = maskInterrupts();
    scope (exit)
        restoreInterrupts(state);
    if (!waitsForTicks || isLinePending(interruptLine))
        return readCounter();
    const count = readCounter();
    if (count > highestCount)
        highestCount = count;
    return highestCount;
}

private uint readCounter()
{
    writePort(command, latch);
    const low = readPort(counter);
    const remaining = readPort(counter) << 8 | low;
    return remaining > currentPeriod ? 0 : currentPeriod - remaining;
}

void acknowledgeTimer()
{
    highestCount = 0;
}
