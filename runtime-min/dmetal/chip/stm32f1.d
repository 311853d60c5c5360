/// Brings up an STM32F1: the PLL, the flash's wait states, and the peripherals' clocks and pins.
module dmetal.chip.stm32f1;

import dmetal.board : clockFrequency, consoleBase, consoleRxPin, consoleTxPin, crystalFrequency;
import dmetal.chip.stm32_clocks;
import dmetal.gpio : Pull;
import dmetal.gpio.stm32f1 : alternateOpenDrain, alternateOutput, configure, makeInputPin, remap;
import dmetal.mmio : writeRegister;
import dmetal.peripheral : pinNumber;

@nogc nothrow:

private
{
    enum control = 0x4002_1000;
    enum configuration = 0x4002_1004;
    enum fastBusGates = 0x4002_1018;
    enum slowBusGates = 0x4002_101C;
    enum flashAccess = 0x4002_2000;

    enum pllFromCrystal = 1 << 16;

    /// Without a crystal the PLL gets half of the internal 8 MHz.
    enum pllInput = crystalFrequency != 0 ? crystalFrequency : 4_000_000;
    enum multiplier = clockFrequency / pllInput;
    static assert(multiplier >= 2 && multiplier <= 16 && multiplier * pllInput == clockFrequency
        && clockFrequency >= 16_000_000 && clockFrequency <= 72_000_000,
        "an STM32F1's clock is 16 to 72 MHz: 2 to 16 times its crystal, or times 4 MHz if it has none");
    /// With a crystal that does not start, the chip runs as near to its clock as it can.
    enum internalMultiplier = clockFrequency < 64_000_000 ? clockFrequency / 4_000_000 : 16;
    enum slowHalvings = halvings(clockFrequency, 36_000_000);
    enum waitStates = (clockFrequency - 1) / 24_000_000;

    /// A peripheral's pins move together, by its bits in the register for remapping.
    struct Wiring
    {
        size_t base;
        string[] pins;
        uint remapBits;
    }

    enum Wiring[] wirings = [
        Wiring(0x4001_3800, ["PA9", "PA10"]), Wiring(0x4001_3800, ["PB6", "PB7"], 1 << 2),
        Wiring(0x4000_4400, ["PA2", "PA3"]), Wiring(0x4000_4400, ["PD5", "PD6"], 1 << 3),
        Wiring(0x4000_4800, ["PB10", "PB11"]), Wiring(0x4000_4800, ["PC10", "PC11"], 1 << 4),
        Wiring(0x4000_4800, ["PD8", "PD9"], 3 << 4),
        Wiring(0x4001_3000, ["PA5", "PA7", "PA6"]), Wiring(0x4001_3000, ["PB3", "PB5", "PB4"], 1 << 0),
        Wiring(0x4000_3800, ["PB13", "PB15", "PB14"]),
        Wiring(0x4000_5400, ["PB6", "PB7"]), Wiring(0x4000_5400, ["PB8", "PB9"], 1 << 1),
        Wiring(0x4000_5800, ["PB10", "PB11"]),
    ];
}

void initializeChip()
{
    stopPll(control, configuration);
    const hasCrystal = crystalFrequency != 0 && startSource(control, crystalOn);
    // The value line, which stops at 24 MHz, has no wait states to set.
    static if (waitStates != 0)
        writeRegister(flashAccess, flashPrefetchF1 | waitStates);
    const settings = (hasCrystal ? (multiplier - 2) << 18 | pllFromCrystal : (internalMultiplier - 2) << 18)
        | prescalerFor(slowHalvings) << 8;
    writeRegister(configuration, settings);
    startSource(control, pllOn);
    switchSource(configuration, settings | runFromPll);

    static if (consoleBase != 0)
        connectUart!(consoleBase, consoleTxPin, consoleRxPin);
}

enum uint peripheralClock(size_t base) = isOnFastBus!base ? clockFrequency : clockFrequency >> slowHalvings;

void connectUart(size_t base, uint tx, uint rx)()
{
    enable!(base, [tx, rx]);
    configure!tx(alternateOutput);
    makeInputPin!rx(Pull.up);
}

void connectSpi(size_t base, uint sck, uint mosi, uint miso)()
{
    enable!(base, [sck, mosi, miso]);
    configure!sck(alternateOutput);
    configure!mosi(alternateOutput);
    makeInputPin!miso(Pull.none);
}

void connectI2c(size_t base, uint scl, uint sda)()
{
    enable!(base, [scl, sda]);
    configure!scl(alternateOpenDrain);
    configure!sda(alternateOpenDrain);
}

private void enable(size_t base, uint[] pins)()
{
    enum Wiring wiring = () {
        foreach (candidate; wirings)
        {
            bool matches = candidate.base == base;
            foreach (index, pin; pins)
                matches = matches && pinNumber(candidate.pins[index]) == pin;
            if (matches)
                return candidate;
        }
        return Wiring.init;
    }();
    static assert(wiring.base == base, () {
        string message = "the pins of this peripheral are";
        foreach (candidate; wirings)
            if (candidate.base == base)
                foreach (index, pin; candidate.pins)
                    message ~= (index != 0 ? ", " : message[$ - 1] == 'e' ? " " : "; or ") ~ pin;
        return message;
    }());

    // A block's gate has the number of its 1 KiB slot on the bus.
    openGate(isOnFastBus!base ? fastBusGates : slowBusGates, base % 0x1_0000 / 0x400);
    enum remapBits = wiring.remapBits;
    static if (remapBits != 0)
        remap(remapBits);
}
