/// Brings up the TM4C123: the PLL from a 16 MHz crystal, and the UARTs' pins.
module dmetal.chip.tm4c123;

import dmetal.board : clockFrequency, consoleBase, consoleRxPin, consoleTxPin, crystalFrequency;
import dmetal.gpio.stellaris : alternateFunction, digitalEnable, portOf, unlock;
import dmetal.mmio : awaitClock, replaceBits, setBits, writeRegister;
import dmetal.peripheral : pinNumber;

@nogc nothrow:

private
{
    enum rawInterruptStatus = 0x400F_E050;
    enum clockConfiguration = 0x400F_E060;
    enum clockConfiguration2 = 0x400F_E070;
    enum pllStatus = 0x400F_E168;
    enum gpioClockGates = 0x400F_E608;
    enum uartClockGates = 0x400F_E618;
    enum gpioReady = 0x400F_EA08;
    enum uartReady = 0x400F_EA18;
    enum portControl = 0x52C;
    enum uart0Base = 0x4000_C000;

    enum crystalOff = 1 << 0;
    enum crystalField = 0x1F << 6;
    enum crystal16MHz = 0x15 << 6;
    enum useDivider = 1 << 22;
    enum crystalStable = 1 << 8;
    enum pllLocked = 1 << 0;

    enum internalOscillator = 1 << 4;
    enum bypassPll = 1 << 11;
    enum pllPoweredDown = 1 << 13;
    enum usbPllPoweredDown = 1 << 14;
    enum divide400MHz = 1 << 30;
    enum overridesFirst = 1u << 31;

    enum pllFrequency = 400_000_000;
    enum divider = pllFrequency / clockFrequency;
    static assert(divider >= 5 && divider <= 128 && divider * clockFrequency == pllFrequency,
        "the TM4C123's clock is 400 MHz divided by 5 to 128");
    static assert(crystalFrequency == 16_000_000, "the TM4C123's crystal must be 16000000");

    /// Each UART sends on the pin after the one that it receives on.
    enum string[] receivePins = ["PA0", "PB0", "PD6", "PC6", "PC4", "PE4", "PD4", "PE0"];
}

void initializeChip()
{
    enum common = overridesFirst | usbPllPoweredDown;
    setBits(clockConfiguration2, overridesFirst | bypassPll);
    writeRegister(clockConfiguration2, common | bypassPll | pllPoweredDown | internalOscillator);
    replaceBits(clockConfiguration, crystalField | crystalOff, crystal16MHz | useDivider);
    awaitClock(rawInterruptStatus, crystalStable);

    enum running = common | divide400MHz | (divider - 1) << 22;
    writeRegister(clockConfiguration2, running | bypassPll);
    awaitClock(pllStatus, pllLocked);
    writeRegister(clockConfiguration2, running);

    static if (consoleBase != 0)
        connectUart!(consoleBase, consoleTxPin, consoleRxPin);
}

void enablePort(uint port)
{
    setBits(gpioClockGates, 1 << port);
    awaitClock(gpioReady, 1 << port);
}

void connectUart(size_t base, uint tx, uint rx)()
{
    enum unit = (base - uart0Base) / 0x1000;
    static assert(rx == pinNumber(receivePins[unit]) && tx == rx + 1,
        "this UART receives on " ~ receivePins[unit] ~ " and sends on the pin after it");
    setBits(uartClockGates, 1 << unit);
    awaitClock(uartReady, 1 << unit);
    enablePort(rx / 16);
    unlock!tx();
    replaceBits(portOf(rx) + portControl, 0xFF << 4 * (rx % 16), 0x11 << 4 * (rx % 16));
    setBits(portOf(rx) + alternateFunction, 0b11 << rx % 16);
    setBits(portOf(rx) + digitalEnable, 0b11 << rx % 16);
}
