/// Pins, SPI and I2C on an STM32, and what start-up and the drivers leave in its registers.
module stm32;

import dmetal.board : chipModule, clockFrequency;
import dmetal.format, dmetal.gpio, dmetal.i2c, dmetal.mmio, dmetal.spi, dmetal.uart;
import exercises;

uint alternateFunctionOf(string name)()
{
    enum pin = Pin!name.number;
    return readRegister(0x4002_0020 + pin / 16 * 0x400 + pin % 16 / 8 * 4) >> pin % 8 * 4 & 15;
}

void main()
{
    exercise!(Pin!"PB0", Spi!("SPI1", "PA5", "PA7", "PA6"), I2c!("I2C1", "PB8", "PB9"));

    static if (chipModule == "dmetal.chip.stm32f1")
    {
        enum remapping = 0x4001_0004;
        // I2C1 has moved, and the debug port's field was written as all ones, which leaves it alone.
        assert(readRegister(remapping) == (7 << 24 | 1 << 1));
        static foreach (name; ["PA15", "PB3", "PB4"])
        {
            writeRegister(remapping, 1 << 1);
            Pin!name.makeOutput();
            assert(readRegister(remapping) == (2 << 24 | 1 << 1));
        }
        Spi!("SPI1", "PB3", "PB5", "PB4").initialize();
        assert(readRegister(remapping) == (2 << 24 | 1 << 1 | 1 << 0));
    }
    else static if (clockFrequency < 168_000_000)
    {
        I2c!("I2C2", "PB10", "PB3").initialize();
        I2c!("I2C3", "PA8", "PB4").initialize();
        Uart!("USART6", "PA11", "PA12").initialize();
        assert(alternateFunctionOf!"PB10" == 4 && alternateFunctionOf!"PB3" == 9);
        assert(alternateFunctionOf!"PA8" == 4 && alternateFunctionOf!"PB4" == 9);
        assert(alternateFunctionOf!"PA11" == 8 && alternateFunctionOf!"PA12" == 8);
    }
    else
    {
        I2c!("I2C2", "PB10", "PB11").initialize();
        assert(alternateFunctionOf!"PB11" == 4);
    }
}
