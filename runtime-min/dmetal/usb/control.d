/// Answers the requests of a USB host: the standard ones (USB 2.0, 9.4) and a serial port's (PSTN 1.2, 6.3).
module dmetal.usb.control;

import dmetal.chip.rp2040 : resetChip, resetIntoRom;
import dmetal.usb.descriptors : Address, descriptorFor, packetSize;
import dmetal.usb.rp2040_controller;
import dmetal.usb.stream;

package @nogc nothrow:

private
{
    /// The number, and above it the type: 0 for a standard request and 1 for the class's.
    enum Request
    {
        getStatus = 0, clearFeature = 1, setAddress = 5, getDescriptor = 6,
        getConfiguration = 8, setConfiguration = 9, getInterface = 10,
        setLineCoding = 0x120, getLineCoding = 0x121, setControlLineState = 0x122, sendBreak = 0x123,
    }

    enum Stage : ubyte { idle, replying, takingLineCoding, takingAddress }

    /// By custom, a host asks for the bootloader with this baud rate.
    enum touchBaud = 1200;
    /// Time for the host to collect the answer.
    enum resetDelayMicroseconds = 10_000;
    static immutable ubyte[3] zerosAndOne = [0, 0, 1];

    /// 115200 baud, one stop bit, no parity, eight bits. It changes nothing, but hosts read it back.
    __gshared ubyte[7] lineCoding = [0x00, 0xC2, 0x01, 0x00, 0, 0, 8];
    __gshared const(ubyte)[] unsent;
    __gshared Stage stage;
    __gshared ubyte address;
}

/// Does all that the controller waits for. What has ended comes before the request that followed it.
void serveBus()
{
    const events = pendingEvents();
    if (events & Event.packet)
    {
        finishControlPackets();
        finishPackets();
    }
    if (events & Event.busReset)
    {
        stage = Stage.idle;
        configure(false);
        acceptBusReset();
    }
    if (events & Event.setup)
        answer(takeSetup());
    if (events & Event.frame)
        countFrame();
    sendNextPacket();
}

private void answer(uint[2] setup)
{
    const request = (setup[0] >> 5 & 3) << 8 | setup[0] >> 8 & 0xFF;
    const value = setup[0] >> 16;
    stage = Stage.idle;
    if (const bytes = replyTo(request, value))
    {
        unsent = bytes[0 .. least(bytes.length, setup[1] >> 16)];
        sendReply();
    }
    else if (request == Request.setLineCoding)
    {
        stage = Stage.takingLineCoding;
        receive(Address.controlOut);
    }
    else if (perform(request, value, setup[1] & 0xFF))
        acknowledge();
    else
        stallControl();
    if (request == Request.sendBreak && value != 0)
        resetChip(resetDelayMicroseconds);
}

/// Null for a request that has none.
private const(ubyte)[] replyTo(uint request, uint value)
{
    switch (request)
    {
    case Request.getStatus:
        return zerosAndOne[0 .. 2];
    case Request.getDescriptor:
        return descriptorFor(value);
    case Request.getConfiguration:
        return isConfigured ? zerosAndOne[2 .. 3] : zerosAndOne[0 .. 1];
    case Request.getInterface:
        return zerosAndOne[0 .. 1];
    case Request.getLineCoding:
        return lineCoding;
    default:
        return null;
    }
}

/// Returns whether the request is one that the board takes.
private bool perform(uint request, uint value, uint index)
{
    switch (request)
    {
    case Request.clearFeature:
        if (index == Address.input || index == Address.output)
            restartToggle(cast(Address) index);
        return true;
    case Request.setAddress:
        address = value & 0x7F;
        stage = Stage.takingAddress;
        return true;
    case Request.setConfiguration:
        if (value <= 1)
            configure(value == 1);
        return value <= 1;
    case Request.setControlLineState:
        setTerminalReady(value & 1);
        return true;
    default:
        return request == Request.sendBreak;
    }
}

private void acknowledge()
{
    send(Address.controlIn, null);
}

/// No reply fills its last packet, so none needs an empty one after it.
private void sendReply()
{
    const length = least(unsent.length, packetSize);
    send(Address.controlIn, unsent[0 .. length]);
    unsent = unsent[length .. $];
    stage = Stage.replying;
}

private void finishControlPackets()
{
    if (takeCompletion(Address.controlIn))
    {
        // The acknowledgement still goes out from the old address.
        if (stage == Stage.takingAddress)
            setAddress(address);
        else if (stage == Stage.replying && unsent.length != 0)
            sendReply();
        else if (stage == Stage.replying)
            receive(Address.controlOut);
    }
    if (takeCompletion(Address.controlOut) && stage == Stage.takingLineCoding)
        takeLineCoding();
}

private void takeLineCoding()
{
    foreach (uint index; 0 .. lineCoding.length)
        lineCoding[index] = receivedByte(Address.controlOut, index);
    stage = Stage.idle;
    acknowledge();
    if ((lineCoding[0] | lineCoding[1] << 8 | lineCoding[2] << 16 | lineCoding[3] << 24) == touchBaud)
        resetIntoRom();
}
