/// What the clock controllers of the STM32F1 and STM32F4 have in common.
module dmetal.chip.stm32_clocks;

import dmetal.mmio : awaitClock, clearBits, readRegister, setBits, writeRegister;

@nogc nothrow:

/// In the control register. The bit above each says that it is ready.
enum internalOn = 1 << 0;
enum crystalOn = 1 << 16; /// ditto
enum pllOn = 1 << 24; /// ditto

/// In the configuration register.
enum runFromPll = 2;

enum flashPrefetchF1 = 1 << 4;
enum flashPrefetchAndCachesF4 = 7 << 8;

/// False if it does not get ready. Older versions of QEMU have no controller, and there it is not waited for.
bool startSource(size_t control, uint source)
{
    setBits(control, source);
    return !(readRegister(control) & source) || awaitClock(control, source << 1);
}

/// Writes the configuration, and waits until the source in use is the one that it selects.
void switchSource(size_t configuration, uint value)
{
    writeRegister(configuration, value);
    awaitClock(configuration, 3 << 2, (readRegister(configuration) & 3) << 2);
}

/// A bootloader may have left the PLL running, and it cannot be set up while it is.
void stopPll(size_t control, size_t configuration)
{
    startSource(control, internalOn);
    switchSource(configuration, readRegister(configuration) & ~3);
    clearBits(control, pllOn);
    awaitClock(control, pllOn << 1, 0);
}

/// The least power of two that brings `clock` down to `limit`, as its exponent.
uint halvings(uint clock, uint limit) pure
{
    uint count = 0;
    while (clock >> count > limit)
        count++;
    return count;
}

/// The value of a bus's prescaler field.
uint prescalerFor(uint halvings) pure
{
    return halvings == 0 ? 0 : 3 + halvings;
}

/// The peripherals from 0x40010000 up are on APB2, and those below on APB1.
enum bool isOnFastBus(size_t base) = base >= 0x4001_0000;

/// Reading back gives the block the two cycles that it needs before its first use.
void openGate(size_t gates, uint bit)
{
    setBits(gates, 1u << bit);
    readRegister(gates);
}
