/**
 * The console on the RP2040's USB port.
 *
 * The controller raises the NMI, so the host can reset a program that hangs with interrupts masked or in a handler.
 */
module dmetal.usb.rp2040;

import core.volatile : volatileLoad, volatileStore;
import dmetal.chip.rp2040 : microseconds, routeToNmi, startUsbController;
import dmetal.cpu : maskInterrupts, restoreInterrupts, waitForInterrupt;
import dmetal.interrupt : enableInterrupt, interrupt, vectorOf;
import dmetal.loader.processor : isInHandler;
import dmetal.mmio : writeRegister;
import dmetal.usb.control : serveBus;
import dmetal.usb.rp2040_controller : connectToBus;
import dmetal.usb.stream;
import ldc.llvmasm : __asm;

@nogc nothrow:

private
{
    enum usbLine = 1u << vectorOf!"USBCTRL_IRQ" - 16;
    enum interruptClearPending = 0xE000_E280;

    /// In microseconds, how long the host is waited for.
    version (DmetalAwaitsHost)
        enum patience = 10_000_000;
    else
        enum patience = 500_000;

    __gshared uint startedAt;
    /// The host has kept the program waiting, and has taken nothing since.
    __gshared bool hasGivenUp;
    __gshared ubyte locked;
}

/// An NMI that was on its way has come by the time that this returns.
void pauseUsb() @trusted
{
    routeToNmi(0);
}

void resumeUsb() @trusted
{
    routeToNmi(usbLine);
}

void uartInitialize()
{
    startUsbController();
    connectToBus();
    startedAt = microseconds();
    enableInterrupt!"USBCTRL_IRQ";
    routeToNmi(usbLine);
    version (DmetalAwaitsHost)
        while (!served!isOpen && microseconds() - startedAt < patience)
        {
        }
}

/// When the host takes nothing, what does not fit in the buffer is dropped.
pragma(inline, false) void uartPut(ubyte value)
{
    if (!served!(() => tryPush(value)) && awaitHost!hasRoom)
        served!(() => tryPush(value));
}

void uartFlush()
{
    awaitHost!isDrained;
}

int uartTryGet()
{
    return served!pop;
}

int uartGet()
{
    int value;
    do
        value = uartTryGet();
    while (value < 0);
    return value;
}

uint uartAvailable()
{
    return served!waitingInput;
}

/// One turn of the loop in which a program ends, with interrupts masked.
void uartIdle()
{
    writeRegister(interruptClearPending, usbLine);
    // A host cannot send a break, or close the port, while its input waits.
    while (uartTryGet() >= 0)
    {
    }
    // In a handler, an interrupt that could not preempt does not wake the processor either.
    if (!isInHandler())
        waitForInterrupt();
}

/// It ends a sleep that the NMI came just too early for.
@interrupt("USBCTRL_IRQ") void serveUsbInterrupt()
{
    served!isOpen;
}

/// The line stays raised, so it is taken off the NMI until the program unlocks.
@interrupt("NMI") void serveUsbNmi()
{
    if (volatileLoad(&locked))
        routeToNmi(0);
    else
        serveBus();
}

private bool tryPush(ubyte value)
{
    if (!hasRoom)
        return false;
    push(value);
    hasGivenUp = false;
    return true;
}

/// A port that nobody has open is waited for only just after the start.
private bool awaitHost(alias condition)()
{
    const since = served!isOpen ? microseconds() : startedAt;
    while (!served!condition)
    {
        hasGivenUp |= microseconds() - since >= patience;
        if (hasGivenUp)
            return false;
    }
    return true;
}

/// Calls `action` with the port to itself, and then does what the controller waits for.
private auto served(alias action)()
{
    const state = lock();
    const result = action();
    serveBus();
    unlock(state);
    return result;
}

private size_t lock()
{
    const state = maskInterrupts();
    volatileStore(&locked, 1);
    __asm("", "~{memory}");
    return state;
}

private void unlock(size_t state)
{
    __asm("", "~{memory}");
    volatileStore(&locked, 0);
    routeToNmi(usbLine);
    restoreInterrupts(state);
}
