/// Access to 32-bit memory-mapped registers by address.
module dmetal.mmio;

import core.volatile : volatileLoad, volatileStore;

@nogc nothrow:

uint readRegister(size_t address)
{
    return volatileLoad(cast(uint*) address);
}

void writeRegister(size_t address, uint value)
{
    volatileStore(cast(uint*) address, value);
}

void setBits(size_t address, uint bits)
{
    writeRegister(address, readRegister(address) | bits);
}

void clearBits(size_t address, uint bits)
{
    writeRegister(address, readRegister(address) & ~bits);
}

/// Replaces the bits under `mask` by those of `value`, which has no others.
void replaceBits(size_t address, uint mask, uint value)
{
    writeRegister(address, readRegister(address) & ~mask | value);
}

/// Spins until all of `bits` are set.
void awaitBits(size_t address, uint bits)
{
    while ((readRegister(address) & bits) != bits)
    {
    }
}

/**
 * Waits for a clock, which may never come: until the bits under `mask` are those of `value`, or for 2^18 looks. That
 * is 100 ms or more on a chip that runs at 16 MHz. False if it gave up.
 */
bool awaitClock(size_t address, uint mask, uint value)
{
    for (uint looks = 1 << 18; (readRegister(address) & mask) != value;)
        if (--looks == 0)
            return false;
    return true;
}

/// Until all of `bits` are set.
bool awaitClock(size_t address, uint bits)
{
    return awaitClock(address, bits, bits);
}
