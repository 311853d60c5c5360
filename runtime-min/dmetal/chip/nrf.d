/// Brings up an nRF51 or nRF52: the crystal, which baud rates and time depend on, and the peripherals' pins.
module dmetal.chip.nrf;

import dmetal.board : consoleBase, consoleRxPin, consoleTxPin;
import dmetal.gpio.nrf : configure, output, pulledUp, writePin;
import dmetal.mmio : awaitClock, writeRegister;

@nogc nothrow:

private
{
    enum startCrystal = 0x4000_0000;
    enum crystalStarted = 0x4000_0100;

    enum input = 0;
    enum openDrain = 6 << 8;
}

void initializeChip()
{
    // Until the crystal runs, the internal oscillator stands in for it.
    writeRegister(startCrystal, 1);
    awaitClock(crystalStarted, 1);

    static if (consoleBase != 0)
        connectUart!(consoleBase, consoleTxPin, consoleRxPin);
}

// Any pin serves any signal, and the driver selects it. These give the pins the states that the signals need.

void connectUart(size_t base, uint tx, uint rx)()
{
    writePin!tx(true);
    configure!tx(output);
    configure!rx(pulledUp);
}

void connectSpi(size_t base, uint sck, uint mosi, uint miso)()
{
    configure!sck(output);
    configure!mosi(output);
    configure!miso(input);
}

void connectI2c(size_t base, uint scl, uint sda)()
{
    configure!scl(pulledUp | openDrain);
    configure!sda(pulledUp | openDrain);
}
