/// The RP2040's USB controller as a device with one buffer for each endpoint (RP2040 datasheet, 4.1).
module dmetal.usb.rp2040_controller;

import core.volatile : volatileLoad, volatileStore;
import dmetal.mmio : readRegister, writeRegister;
import dmetal.usb.descriptors : Address, packetSize, Transfer;
import ldc.llvmasm : __asm;

package @nogc nothrow:

/// As bits of INTS.
enum Event : uint { packet = 1 << 4, busReset = 1 << 12, setup = 1 << 16, frame = 1 << 17 }

private
{
    enum registers = 0x5011_0000;
    enum ADDR_ENDP = registers, MAIN_CTRL = registers + 0x40, SOF_RD = registers + 0x48;
    enum SIE_CTRL = registers + 0x4C, SIE_STATUS = registers + 0x50, BUFF_STATUS = registers + 0x58;
    enum EP_STALL_ARM = registers + 0x68, USB_MUXING = registers + 0x74, USB_PWR = registers + 0x78;
    enum INTE = registers + 0x90, INTS = registers + 0x98;

    enum CONTROLLER_EN = 1 << 0;
    enum PULLUP_EN = 1 << 16, EP0_INT_1BUF = 1 << 29;
    enum SETUP_REC = 1 << 17, BUS_RESET = 1 << 19;
    enum TO_PHY = 1 << 0, SOFTCON = 1 << 3;
    enum VBUS_DETECT = 1 << 2, VBUS_DETECT_OVERRIDE_EN = 1 << 3;

    enum memory = 0x5010_0000;
    enum bufferControls = 0x80, buffers = 0x100;
    enum INTERRUPT_PER_BUFF = 1 << 29, ENABLE = 1u << 31;
    enum LENGTH = 0x3FF, AVAILABLE = 1 << 10, STALL = 1 << 11, DATA1 = 1 << 13, FULL = 1 << 15;

    enum usualEvents = Event.packet | Event.busReset | Event.setup;

    /// By endpoint, whether its next packet is DATA1.
    __gshared bool[6] toggles;
}

/// The controller must be fresh from its reset. A Pico does not wire VBUS to it, so that is taken as present.
void connectToBus()
{
    for (uint offset = 0; offset < buffers; offset += 4)
        writeRegister(memory + offset, 0);
    writeRegister(USB_MUXING, TO_PHY | SOFTCON);
    writeRegister(USB_PWR, VBUS_DETECT | VBUS_DETECT_OVERRIDE_EN);
    writeRegister(MAIN_CTRL, CONTROLLER_EN);
    writeRegister(INTE, usualEvents);
    writeRegister(SIE_CTRL, EP0_INT_1BUF | PULLUP_EN);
}

/// Plain rp2040js misreads a jump table in a handler until a call has returned, so this stays one.
pragma(inline, false) uint pendingEvents() { return readRegister(INTS); }

void reportFrames(bool on) { writeRegister(INTE, usualEvents | (on ? Event.frame : 0)); }
void setAddress(uint address) { writeRegister(ADDR_ENDP, address); }

/// Reading it ends `Event.frame`.
uint frameNumber() { return readRegister(SOF_RD); }

void acceptBusReset()
{
    setAddress(0);
    writeRegister(SIE_STATUS, BUS_RESET);
}

/// The request's two words. It ends whatever the control endpoint was doing.
uint[2] takeSetup()
{
    writeRegister(SIE_STATUS, SETUP_REC);
    cancel(Address.controlIn);
    cancel(Address.controlOut);
    toggles[indexOf(Address.controlIn)] = toggles[indexOf(Address.controlOut)] = true;
    return [readRegister(memory), readRegister(memory + 4)];
}

/// Refuses the request. The next one ends the stall.
void stallControl()
{
    writeRegister(EP_STALL_ARM, 0b11);
    writeRegister(controlOf(Address.controlIn), STALL);
    writeRegister(controlOf(Address.controlOut), STALL);
}

void openEndpoint(Address endpoint, Transfer transfer)
{
    cancel(endpoint);
    writeRegister(memory + 4 * indexOf(endpoint), ENABLE | INTERRUPT_PER_BUFF | transfer << 26 | offsetOf(endpoint));
}

void cancel(Address endpoint)
{
    writeRegister(controlOf(endpoint), 0);
    writeRegister(BUFF_STATUS, 1 << indexOf(endpoint));
    toggles[indexOf(endpoint)] = false;
}

/// The next packet, also one that already waits, is DATA0.
void restartToggle(Address endpoint)
{
    const control = readRegister(controlOf(endpoint));
    const isWaiting = (control & AVAILABLE) != 0;
    if (isWaiting)
        writeRegister(controlOf(endpoint), control & ~DATA1);
    toggles[indexOf(endpoint)] = isWaiting;
}

/// True once for each packet that has gone or come.
bool takeCompletion(Address endpoint)
{
    const bit = readRegister(BUFF_STATUS) & 1 << indexOf(endpoint);
    if (bit != 0)
        writeRegister(BUFF_STATUS, bit);
    return bit != 0;
}

void send(Address endpoint, scope const(ubyte)[] bytes)
{
    foreach (index, value; bytes)
        volatileStore(cast(ubyte*) memory + offsetOf(endpoint) + index, value);
    handOver(endpoint, FULL | bytes.length);
}

void receive(Address endpoint) { handOver(endpoint, packetSize); }
uint receivedLength(Address endpoint) { return readRegister(controlOf(endpoint)) & LENGTH; }
ubyte receivedByte(Address endpoint, uint index) { return volatileLoad(cast(ubyte*) memory + offsetOf(endpoint) + index); }

/// The controller has a slower clock, and must see the rest of the word before AVAILABLE (4.1.2.5.1).
private pragma(inline, false) void handOver(Address endpoint, uint control)
{
    bool* toggle = &toggles[indexOf(endpoint)];
    control |= *toggle ? DATA1 : 0;
    *toggle = !*toggle;
    writeRegister(controlOf(endpoint), control);
    __asm(".rept 12\n nop\n .endr", "~{memory}");
    writeRegister(controlOf(endpoint), control | AVAILABLE);
}

private uint indexOf(Address endpoint) { return 2 * (endpoint & 0xF) + (endpoint < 0x80); }
private uint controlOf(Address endpoint) { return memory + bufferControls + 4 * indexOf(endpoint); }

/// The control endpoint has one buffer for both ways.
private uint offsetOf(Address endpoint) { return buffers + ((endpoint & 0xF) == 0 ? 0 : packetSize * indexOf(endpoint)); }
