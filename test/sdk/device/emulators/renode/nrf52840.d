/// Pins, SPI and I2C on an nRF52840, and what start-up does about its errata.
module nrf52840;

import dmetal.gpio, dmetal.i2c, dmetal.mmio, dmetal.spi;
import exercises;

void main()
{
    exercise!(Pin!"P1.01", Spi!("SPI0", "P1.15", "P1.13", "P1.14"), I2c!("TWI1", "P0.27", "P0.26"));

    assert(readRegister(0x4000_0558) == 0x5A, "APPROTECT.DISABLE");
    assert(readRegister(0x4000_0538) == 0, "CTIV");
    assert(readRegister(0x4000_0400) == 1, "RESETREAS");
    // A0, A5, B0, B5, T0 and T4. The emulated factory numbers its coefficients from 100.
    static immutable uint[2][6] trims = [[0x520, 0], [0x534, 5], [0x540, 6], [0x554, 11], [0x560, 12], [0x570, 16]];
    foreach (trim; trims)
        assert(readRegister(0x4000_C000 + trim[0]) == 100 + trim[1], "TEMP");
}
