/// Which pins the peripherals of each STM32F4 can use. All of it is for compile time.
module dmetal.chip.stm32f4_pins;

import dmetal.board : vectorNames;
import dmetal.peripheral : isAmong;

/// Pins that reach a signal by one alternate function.
struct Choice
{
    uint alternateFunction;
    string pins;
}

struct Wiring
{
    size_t base;
    uint gate;
    /// For each signal, in the order of the `connect` function's parameters.
    Choice[][] signals;

    /// Zero if the signal cannot be on that pin.
    uint functionOf(size_t signal, uint pin) const
    {
        foreach (choice; signals[signal])
            if (isAmong(pin, choice.pins))
                return choice.alternateFunction;
        return 0;
    }

    string pinsOf(size_t signal) const
    {
        string text;
        foreach (choice; signals[signal])
            text ~= (text.length != 0 ? " " : "") ~ choice.pins;
        return text;
    }
}

/// `Wiring.init` for a peripheral that is not known.
Wiring wiringAt(size_t base)
{
    foreach (candidate; ownWirings ~ commonWirings)
        if (candidate.base == base)
            return candidate;
    return Wiring.init;
}

private:

enum : size_t
{
    usart1 = 0x4001_1000, usart2 = 0x4000_4400, usart3 = 0x4000_4800,
    uart4 = 0x4000_4C00, uart5 = 0x4000_5000, usart6 = 0x4001_1400,
    spi1 = 0x4001_3000, spi2 = 0x4000_3800, spi3 = 0x4000_3C00,
    i2c1 = 0x4000_5400, i2c2 = 0x4000_5800, i2c3 = 0x4000_5C00,
}

Choice[] on(uint alternateFunction, string pins)
{
    return [Choice(alternateFunction, pins)];
}

bool hasInterrupt(string name)
{
    foreach (candidate; vectorNames)
        if (candidate == name)
            return true;
    return false;
}

// A profile tells its chip by its interrupts. Any other chip is taken to have the F405's pins.
enum isF401OrF411 = hasInterrupt("SPI4") && !hasInterrupt("USART3");
enum isF411 = isF401OrF411 && hasInterrupt("SPI5");

enum Wiring[] commonWirings = [
    Wiring(usart1, 4, [on(7, "PA9 PB6"), on(7, "PA10 PB7")]),
    Wiring(usart2, 17, [on(7, "PA2 PD5"), on(7, "PA3 PD6")]),
    Wiring(spi1, 12, [on(5, "PA5 PB3"), on(5, "PA7 PB5"), on(5, "PA6 PB4")]),
    Wiring(i2c1, 21, [on(4, "PB6 PB8"), on(4, "PB7 PB9")]),
];

// These two have no PB11, unless in a ball grid.
static if (isF411)
    enum Wiring[] ownWirings = [
        Wiring(usart1, 4, [on(7, "PA9 PA15 PB6"), on(7, "PA10 PB3 PB7")]),
        Wiring(usart6, 5, [on(8, "PA11 PC6"), on(8, "PA12 PC7")]),
        Wiring(spi2, 14, [on(5, "PB10 PB13 PC7 PD3"), on(5, "PB15 PC3"), on(5, "PB14 PC2")]),
        Wiring(spi3, 15, [on(6, "PB3 PC10") ~ on(7, "PB12"), on(6, "PB5 PC12") ~ on(5, "PD6"), on(6, "PB4 PC11")]),
        Wiring(i2c2, 22, [on(4, "PB10"), on(9, "PB3 PB9")]),
        Wiring(i2c3, 23, [on(4, "PA8"), on(9, "PB4 PB8") ~ on(4, "PC9")]),
    ];
else static if (isF401OrF411)
    enum Wiring[] ownWirings = [
        Wiring(usart6, 5, [on(8, "PA11 PC6"), on(8, "PA12 PC7")]),
        Wiring(spi2, 14, [on(5, "PB10 PB13 PD3"), on(5, "PB15 PC3"), on(5, "PB14 PC2")]),
        Wiring(spi3, 15, [on(6, "PB3 PC10"), on(6, "PB5 PC12") ~ on(5, "PD6"), on(6, "PB4 PC11")]),
        Wiring(i2c2, 22, [on(4, "PB10"), on(9, "PB3")]),
        Wiring(i2c3, 23, [on(4, "PA8"), on(9, "PB4") ~ on(4, "PC9")]),
    ];
else
    enum Wiring[] ownWirings = [
        Wiring(usart3, 18, [on(7, "PB10 PC10 PD8"), on(7, "PB11 PC11 PD9")]),
        Wiring(uart4, 19, [on(8, "PA0 PC10"), on(8, "PA1 PC11")]),
        Wiring(uart5, 20, [on(8, "PC12"), on(8, "PD2")]),
        Wiring(usart6, 5, [on(8, "PC6 PG14"), on(8, "PC7 PG9")]),
        Wiring(spi2, 14, [on(5, "PB10 PB13 PI1"), on(5, "PB15 PC3 PI3"), on(5, "PB14 PC2 PI2")]),
        Wiring(spi3, 15, [on(6, "PB3 PC10"), on(6, "PB5 PC12"), on(6, "PB4 PC11")]),
        Wiring(i2c2, 22, [on(4, "PB10 PF1 PH4"), on(4, "PB11 PF0 PH5")]),
        Wiring(i2c3, 23, [on(4, "PA8 PH7"), on(4, "PC9 PH8")]),
    ];
