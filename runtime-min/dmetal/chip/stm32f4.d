/// Brings up an STM32F4: the PLL, the flash's wait states and caches, and the peripherals' clocks and pins.
module dmetal.chip.stm32f4;

import dmetal.board : clockFrequency, consoleBase, consoleRxPin, consoleTxPin, crystalFrequency;
import dmetal.chip.stm32_clocks;
import dmetal.chip.stm32f4_pins : Wiring, wiringAt;
import dmetal.gpio : Pull;
import dmetal.gpio.stm32f4 : makeAlternatePin;
import dmetal.mmio : readRegister, setBits, writeRegister;

@nogc nothrow:

private
{
    enum control = 0x4002_3800;
    enum pllConfiguration = 0x4002_3804;
    enum configuration = 0x4002_3808;
    enum slowBusGates = 0x4002_3840;
    enum fastBusGates = 0x4002_3844;
    enum flashAccess = 0x4002_3C00;
    enum powerControl = 0x4000_7000;

    enum pllFromCrystal = 1 << 22;
    enum pllReservedBits = 1 << 29;
    enum powerGate = 28;
    enum highestVoltage = 1 << 14;

    enum megahertz = 1_000_000;
    enum internalFrequency = 16 * megahertz;
    enum source = crystalFrequency != 0 ? crystalFrequency : internalFrequency;
    static assert(source % megahertz == 0 && source >= 4 * megahertz && source <= 26 * megahertz,
        "an STM32F4's crystal is a whole number of MHz from 4 to 26");
    static assert(clockFrequency % megahertz == 0 && clockFrequency >= 24 * megahertz
        && clockFrequency <= 168 * megahertz, "an STM32F4's clock is a whole number of MHz from 24 to 168");

    // The PLL divides its source down to 1 MHz, multiplies that to at most 432 MHz, and divides by 2, 4, 6 or 8.
    enum postDivider = clockFrequency <= 54 * megahertz ? 8 : 432 * megahertz / clockFrequency & ~1;
    enum multiplier = clockFrequency / megahertz * postDivider;
    enum usbDivider = (multiplier + 47) / 48;

    enum slowHalvings = halvings(clockFrequency, 42 * megahertz);
    enum fastHalvings = halvings(clockFrequency, 84 * megahertz);
    /// For a supply of 2.7 V or more.
    enum waitStates = (clockFrequency - 1) / (30 * megahertz);
}

void initializeChip()
{
    stopPll(control, configuration);
    static if (clockFrequency > 84 * megahertz)
    {
        openGate(slowBusGates, powerGate);
        setBits(powerControl, highestVoltage);
    }
    // If the crystal does not start, the internal oscillator makes the same clock, less exactly.
    const hasCrystal = crystalFrequency != 0 && startSource(control, crystalOn);
    writeRegister(pllConfiguration, pllReservedBits | usbDivider << 24 | (postDivider / 2 - 1) << 16 | multiplier << 6
        | (hasCrystal ? pllFromCrystal | source / megahertz : internalFrequency / megahertz));
    startSource(control, pllOn);

    writeRegister(flashAccess, flashPrefetchAndCachesF4 | waitStates);
    // The read ends once the new wait states hold.
    readRegister(flashAccess);
    enum prescalers = prescalerFor(fastHalvings) << 13 | prescalerFor(slowHalvings) << 10;
    writeRegister(configuration, prescalers);
    switchSource(configuration, prescalers | runFromPll);

    static if (consoleBase != 0)
        connectUart!(consoleBase, consoleTxPin, consoleRxPin);
}

enum uint peripheralClock(size_t base) = clockFrequency >> (isOnFastBus!base ? fastHalvings : slowHalvings);

void connectUart(size_t base, uint tx, uint rx)()
{
    enable!(base, Pull.up, false, tx, rx);
}

void connectSpi(size_t base, uint sck, uint mosi, uint miso)()
{
    enable!(base, Pull.none, false, sck, mosi, miso);
}

void connectI2c(size_t base, uint scl, uint sda)()
{
    enable!(base, Pull.up, true, scl, sda);
}

private void enable(size_t base, Pull pull, bool openDrain, pins...)()
{
    enum Wiring wiring = wiringAt(base);
    static assert(wiring.base == base, "dmetal.chip.stm32f4 does not know the pins of this peripheral");
    enum gate = wiring.gate;

    openGate(isOnFastBus!base ? fastBusGates : slowBusGates, gate);
    static foreach (index, pin; pins)
    {{
        enum alternateFunction = wiring.functionOf(index, pin);
        static assert(alternateFunction != 0, "this signal can only be on one of: " ~ wiring.pinsOf(index));
        makeAlternatePin!pin(alternateFunction, pull, openDrain);
    }}
}
