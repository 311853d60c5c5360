/// The pins of the STM32F1.
module dmetal.gpio.stm32f1;

import dmetal.board : gpioBase;
import dmetal.chip.stm32_clocks : openGate;
import dmetal.gpio : Pull;
import dmetal.mmio : readRegister, replaceBits, writeRegister;
import dmetal.peripheral : isAmong;

@nogc nothrow:

/// For `configure`.
enum alternateOutput = 0b1011;
enum alternateOpenDrain = 0b1111; /// ditto

private
{
    /// At 2 MHz, which is all that PC13 to PC15 allow.
    enum output = 0b0010;
    enum floatingInput = 0b0100;
    enum pulledInput = 0b1000;

    enum modes = 0x00;
    enum inputs = 0x08;
    enum outputs = 0x0C;
    enum setAndReset = 0x10;

    enum clockGates = 0x4002_1018;
    enum remappingGate = 0;
    enum portAGate = 2;

    enum remapping = 0x4001_0004;
    /// It reads as anything. Zero turns JTAG on, and all ones change nothing.
    enum debugPortField = 7 << 24;
    enum serialWireOnly = 2 << 24;
    /// The pins that JTAG has after a reset, and that SWD does not need.
    enum jtagPins = "PA15 PB3 PB4";

    enum size_t port(uint pin) = gpioBase + pin / 16 * 0x400;
    enum uint bit(uint pin) = 1u << pin % 16;
}

/// Moves peripherals to their other pins.
void remap(uint bits, uint debugPort = debugPortField)
{
    openGate(clockGates, remappingGate);
    replaceBits(remapping, debugPortField, debugPort | bits);
}

void configure(uint pin)(uint mode, bool level = true)
{
    static if (isAmong(pin, jtagPins))
        remap(0, serialWireOnly);
    openGate(clockGates, portAGate + pin / 16);
    writePin!pin(level);
    enum shift = 4 * (pin % 8);
    replaceBits(port!pin + modes + (pin & 8) / 2, 0xFu << shift, mode << shift);
}

void makeOutputPin(uint pin)(bool level)
{
    configure!pin(output, level);
}

/// An input's output bit chooses the direction of its pull.
void makeInputPin(uint pin)(Pull pull)
{
    configure!pin(pull == Pull.none ? floatingInput : pulledInput, pull == Pull.up);
}

void writePin(uint pin)(bool level)
{
    writeRegister(port!pin + setAndReset, level ? bit!pin : bit!pin << 16);
}

void togglePin(uint pin)()
{
    writePin!pin(!(readRegister(port!pin + outputs) & bit!pin));
}

bool readPin(uint pin)()
{
    return (readRegister(port!pin + inputs) & bit!pin) != 0;
}
