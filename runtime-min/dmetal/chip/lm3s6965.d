/// Brings up the LM3S6965: the PLL from an 8 MHz crystal, and the UARTs' pins.
module dmetal.chip.lm3s6965;

import dmetal.board : clockFrequency, consoleBase, consoleRxPin, consoleTxPin;
import dmetal.gpio.stellaris : alternateFunction, digitalEnable, portOf;
import dmetal.mmio : readRegister, setBits, writeRegister;
import dmetal.peripheral : pinNumber;
import ldc.llvmasm : __asm;

@nogc nothrow:

private
{
    enum clockConfiguration = 0x400F_E060;
    enum uartClockGates = 0x400F_E104;
    enum gpioClockGates = 0x400F_E108;
    enum uart0Base = 0x4000_C000;

    enum internalOscillator = 1 << 4;
    enum crystal8MHz = 0xE << 6;
    enum bypassPll = 1 << 11;
    enum pllPoweredDown = 3 << 12;
    enum useDivider = 1 << 22;

    enum pllFrequency = 200_000_000;
    enum divider = pllFrequency / clockFrequency;
    static assert(divider >= 4 && divider <= 16 && divider * clockFrequency == pllFrequency,
        "the LM3S6965's clock is 200 MHz divided by 4 to 16");

    /// Each UART sends on the pin after the one that it receives on.
    enum uint[] receivePins = [pinNumber("PA0"), pinNumber("PD2"), pinNumber("PG0")];
}

pragma(inline, true) private void spin(uint rounds)
{
    __asm!uint("1: subs $0, #1; bne 1b", "=l,0,~{cc}", rounds);
}

void initializeChip()
{
    // Every other gate is closed, as it is after a reset. The wait below lets these two settle.
    static if (consoleBase != 0)
    {
        writeRegister(uartClockGates, 1 << unitOf(consoleBase));
        writeRegister(gpioClockGates, 1 << consoleRxPin / 16);
    }

    // The chip has no flag for a stable crystal, so it is given some tens of milliseconds.
    writeRegister(clockConfiguration, crystal8MHz | internalOscillator | bypassPll | pllPoweredDown);
    spin(0x2_0000);

    enum running = crystal8MHz | useDivider | (divider - 1) << 23;
    writeRegister(clockConfiguration, running | bypassPll);
    // Several times what the PLL needs to lock, and less code than a wait for its flag that has a limit.
    spin(0x4000);
    writeRegister(clockConfiguration, running);

    static if (consoleBase != 0)
    {
        // No other pin of the port is in use yet.
        enum pins = uartPins!(consoleBase, consoleTxPin, consoleRxPin);
        writeRegister(portOf(consoleRxPin) + alternateFunction, pins);
        writeRegister(portOf(consoleRxPin) + digitalEnable, pins);
    }
}

void enablePort(uint port)
{
    setBits(gpioClockGates, 1 << port);
    // A block may be used three cycles after its gate opens.
    readRegister(gpioClockGates);
}

void connectUart(size_t base, uint tx, uint rx)()
{
    setBits(uartClockGates, 1 << unitOf(base));
    enablePort(rx / 16);
    setBits(portOf(rx) + alternateFunction, uartPins!(base, tx, rx));
    setBits(portOf(rx) + digitalEnable, uartPins!(base, tx, rx));
}

private size_t unitOf(size_t base) pure
{
    return (base - uart0Base) / 0x1000;
}

private template uartPins(size_t base, uint tx, uint rx)
{
    enum unit = unitOf(base);
    static assert(unit < receivePins.length && rx == receivePins[unit] && tx == rx + 1,
        "TX and RX are PA1 and PA0 for UART0, PD3 and PD2 for UART1, and PG1 and PG0 for UART2");
    enum uartPins = 0b11 << rx % 16;
}
