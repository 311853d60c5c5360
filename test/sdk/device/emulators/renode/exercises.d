/// Uses every driver. The SPI has its output wired to its input, and the I2C has a BMP180.
module exercises;

import dmetal.format, dmetal.i2c, dmetal.time, dmetal.uart;

void exercise(pin, spi, i2c)()
{
    pin.makeOutput(true);
    print!"pin %d"(pin.read);
    pin.toggle();
    println!"%d"(pin.read);

    ubyte[3] looped = [1, 0x80, 0xFF];
    spi.initialize();
    spi.transfer(looped[]);
    println!"spi %s"(looped[]);

    // One, two and more bytes each end a read in a way of their own.
    static immutable ubyte[1] calibration = [0xAA];
    i2c.initialize();
    println!"%s"(i2c.write(0x10, calibration[]));
    foreach (length; [1, 2, 5])
    {
        ubyte[5] bytes;
        const result = i2c.transfer(0x77, calibration[], bytes[0 .. length]);
        println!"%s %s"(result, bytes[0 .. length]);
    }

    const start = microseconds;
    sleepMilliseconds(20);
    delayMicroseconds(1500);
    println!"waited %s"(microseconds - start >= 21_500);

    alias serial = BufferedUart!(ConsoleUart, 4);
    serial.start();
    for (ubyte value; (value = serial.get()) != '.';)
        serial.put(value);
}
