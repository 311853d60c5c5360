# What dmetal adds to Renode's models of each machine. It runs in Renode's IronPython.
from System import Array, Byte, Func, Int64, UInt32
from Antmicro.Renode.Core import Range
from Antmicro.Renode.Peripherals.Bus import BusRangeRegistration, IBytePeripheral, IDoubleWordPeripheral, IWordPeripheral

HARD_FAULT = 3


def erase(machine, address, length):
    machine.SystemBus.WriteBytes(Array[Byte](bytearray([0xFF]) * length), address)


class Registers(IDoubleWordPeripheral, IWordPeripheral, IBytePeripheral):
    """A block of registers that keep what is written to them, until a reset."""

    def __init__(self, defaults={}):
        self.defaults = defaults
        self.Reset()

    def Reset(self):
        self.values = dict(self.defaults)

    def read(self, offset):
        return self.values.get(offset, 0)

    def write(self, offset, value):
        self.values[offset] = value

    def read_part(self, offset, mask):
        return self.read(int(offset) & ~3) >> int(offset) % 4 * 8 & mask

    def write_part(self, offset, mask, value):
        word, shift = int(offset) & ~3, int(offset) % 4 * 8
        self.write(word, self.values.get(word, 0) & ~(mask << shift) | int(value) << shift)

    def ReadDoubleWord(self, offset):
        return self.read(int(offset))

    def WriteDoubleWord(self, offset, value):
        self.write(int(offset), int(value))

    def ReadWord(self, offset):
        return self.read_part(offset, 0xFFFF)

    def WriteWord(self, offset, value):
        self.write_part(offset, 0xFFFF, value)

    def ReadByte(self, offset):
        return self.read_part(offset, 0xFF)

    def WriteByte(self, offset, value):
        self.write_part(offset, 0xFF, value)


class Hole(Registers):
    """Addresses with nothing behind them. Renode would let an access pass, and a stack overflow with it."""

    def __init__(self, nvic):
        Registers.__init__(self)
        self.nvic = nvic

    def read(self, offset):
        self.nvic.SetPendingIRQ(HARD_FAULT)
        return 0

    def write(self, offset, value):
        self.read(offset)


class F1Clocks(Registers):
    """Each source is ready as soon as it is on, and in use as soon as it is selected."""

    CONTROL, CONFIGURATION = 0, 4
    SOURCES = 1 << 0 | 1 << 16 | 1 << 24

    def write(self, offset, value):
        if offset == self.CONTROL:
            value = value & ~(self.SOURCES << 1) | (value & self.SOURCES) << 1
        elif offset == self.CONFIGURATION:
            value = value & ~0xC | (value & 3) << 2
        self.values[offset] = value


class F1Port(Registers):
    """Renode's own forgets a level that is set before its pin becomes an output, and has no pulls."""

    MODES, MORE_MODES, INPUTS, OUTPUTS, SET_AND_RESET, RESET = range(0, 0x18, 4)
    ANALOG, FLOATING = 0, 4

    def __init__(self):
        Registers.__init__(self, {self.MODES: 0x44444444, self.MORE_MODES: 0x44444444, self.OUTPUTS: 0})

    def read(self, offset):
        if offset != self.INPUTS:
            return Registers.read(self, offset)
        modes = self.values[self.MORE_MODES] << 32 | self.values[self.MODES]
        held = sum(1 << pin for pin in range(16) if modes >> 4 * pin & 15 not in (self.ANALOG, self.FLOATING))
        return self.values[self.OUTPUTS] & held

    def write(self, offset, value):
        if offset == self.SET_AND_RESET:
            self.values[self.OUTPUTS] = self.values[self.OUTPUTS] & ~(value >> 16) | value & 0xFFFF
        elif offset == self.RESET:
            self.values[self.OUTPUTS] &= ~value
        else:
            self.values[offset] = value


class StmI2c(Registers):
    """Renode's controller asks a part for one byte in each read. This asks for the others."""

    CONTROL, DATA, EVENTS = 0x00, 0x10, 0x14
    START, RESET = 1 << 8, 1 << 15
    STALLED, RECEIVE_FULL = 1 << 2, 1 << 6

    def __init__(self, controller):
        Registers.__init__(self)
        self.controller = controller

    def Reset(self):
        Registers.Reset(self)
        self.awaits_address, self.sender = False, None

    def read(self, offset):
        if self.sender and offset == self.DATA and not self.controller.ReadDoubleWord(self.EVENTS) & self.RECEIVE_FULL:
            return (list(self.sender.Read(1)) + [0xFF])[0]
        value = int(self.controller.ReadDoubleWord(offset))
        return value | self.STALLED | self.RECEIVE_FULL if self.sender and offset == self.EVENTS else value

    def write(self, offset, value):
        if offset == self.CONTROL and value & (self.START | self.RESET):
            self.awaits_address, self.sender = bool(value & self.START), None
        elif offset == self.DATA and self.awaits_address:
            parts = dict((child.RegistrationPoint.Address, child.Peripheral) for child in self.controller.Children)
            self.awaits_address, self.sender = False, parts.get(value >> 1) if value & 1 else None
        self.controller.WriteDoubleWord(offset, value)


class NrfFlash(Registers):
    READY, CONFIGURATION, ERASE_PAGE = 0x400, 0x504, 0x508
    ERASING = 2
    PAGE = 4096

    def __init__(self, machine):
        Registers.__init__(self, {self.READY: 1})
        self.machine = machine

    def write(self, offset, value):
        self.values[offset] = value
        if offset == self.ERASE_PAGE and self.read(self.CONFIGURATION) == self.ERASING:
            erase(self.machine, value & -self.PAGE, self.PAGE)


class NrfPower(Registers):
    """The block that is also the clocks'. It comes out of a reset by the pin with the chip's errata 36 and 136."""

    RESET_REASONS, CALIBRATION_INTERVAL, DISABLE_PROTECTION = 0x400, 0x538, 0x558

    def __init__(self, clocks):
        Registers.__init__(self, {self.RESET_REASONS: 0b101, self.CALIBRATION_INTERVAL: 1, self.DISABLE_PROTECTION: 0})
        self.clocks = clocks

    def read(self, offset):
        return self.values[offset] if offset in self.values else self.clocks.ReadDoubleWord(offset)

    def write(self, offset, value):
        if offset not in self.values:
            self.clocks.WriteDoubleWord(offset, value)
        else:
            self.values[offset] = self.values[offset] & ~value if offset == self.RESET_REASONS else value


class NrfSerialSwitch(Registers):
    """Leads to the SPI or the TWI, whichever is enabled. Both take the settings that come before."""

    ERROR_SOURCE, ENABLE = 0x4C4, 0x500

    def __init__(self, spi, twi):
        Registers.__init__(self)
        self.models = {1: spi, 5: twi}

    def enabled(self):
        return self.models.get(self.values.get(self.ENABLE))

    def read(self, offset):
        model = self.enabled()
        return model.ReadDoubleWord(offset) if model else Registers.read(self, offset)

    def write(self, offset, value):
        model = self.enabled()
        if offset == self.ERROR_SOURCE:
            # On the chip a one clears an error, where Renode would keep what is written.
            value = int(self.read(offset)) & ~value
        self.values[offset] = value
        for each in [model] if model and offset != self.ENABLE else self.models.values():
            each.WriteDoubleWord(offset, value)


class NrfTimerShortcuts(object):
    """Renode's timer lacks the register that clears or stops it at a comparison."""

    STOP, CLEAR, FIRST_EVENT, SHORTCUTS = 0x4, 0xC, 0x140, 0x200

    def __init__(self, machine, timer):
        self.timer, self.shortcuts = timer, 0
        hook = Func[UInt32, Int64, UInt32](self.on_write)
        machine.SystemBus.SetHookBeforePeripheralWrite[UInt32](timer, hook, Range(self.SHORTCUTS, 4))
        machine.MachineReset += lambda _: self.on_write(0, self.SHORTCUTS)
        timer.EventTriggered += self.on_event

    def on_write(self, value, offset):
        self.shortcuts = int(value)
        return value

    def on_event(self, offset):
        channel = (int(offset) - self.FIRST_EVENT) // 4
        for bit, task in [(channel, self.CLEAR), (8 + channel, self.STOP)]:
            if self.shortcuts >> bit & 1:
                self.timer.WriteDoubleWord(task, 1)


def place(machine, address, length, model):
    # Memory that the profile has there comes first.
    if machine.SystemBus.WhatIsAt(address) is None:
        machine.SystemBus.Register(model, BusRangeRegistration(Range(address, length)))


def add_holes(machine, ranges):
    hole = Hole(machine['sysbus.nvic'])
    for start, end in ranges:
        place(machine, start, end - start, hole)


def add_stm_i2c(machine, count):
    for unit in range(count):
        place(machine, 0x40005400 + 0x400 * unit, 0x400, StmI2c(machine['sysbus.i2c%d' % (unit + 1)]))


def complete_stm32f1(machine):
    add_stm_i2c(machine, 2)
    for port in range(5):
        place(machine, 0x40010800 + 0x400 * port, 0x400, F1Port())
    place(machine, 0x40021000, 0x400, F1Clocks({F1Clocks.CONTROL: 0x83}))
    # The remapping of pins, and the flash's wait states.
    place(machine, 0x40010000, 0x400, Registers())
    place(machine, 0x40022000, 0x400, Registers())


def complete_stm32f4(machine):
    add_stm_i2c(machine, 3)
    # The flash's wait states.
    place(machine, 0x40023C00, 0x400, Registers())


def complete_nrf52840(machine):
    # The factory's information, of a current chip with made-up coefficients, and a UICR that leaves the debug port open.
    factory = dict([(0x130, 8), (0x134, 5)] + [(0x404 + 4 * index, 100 + index) for index in range(17)])
    place(machine, 0x10000000, 0x1000, Registers(factory))
    place(machine, 0x10001000, 0x1000, Registers({0x208: 0x5A}))
    place(machine, 0x40000000, 0x1000, NrfPower(machine['sysbus.clocks']))
    # The thermometer's settings.
    place(machine, 0x4000C000, 0x1000, Registers())
    place(machine, 0x4001E000, 0x1000, NrfFlash(machine))
    for unit in range(2):
        switch = NrfSerialSwitch(machine['sysbus.spi%d' % unit], machine['sysbus.twi%d' % unit])
        place(machine, 0x40003000 + 0x1000 * unit, 0x1000, switch)
    for unit in range(3):
        NrfTimerShortcuts(machine, machine['sysbus.timer%d' % unit])


COMPLETIONS = {'stm32f1': complete_stm32f1, 'stm32f4': complete_stm32f4, 'nrf52840': complete_nrf52840}
