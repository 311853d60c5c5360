/// The bytes of a USB serial port, each way, and whether the host has the port open.
module dmetal.usb.stream;

import dmetal.usb.descriptors : Address, Transfer;
import dmetal.usb.rp2040_controller;

package @nogc nothrow:

private
{
    /// A short packet ends the host's read at once. Above 50 bytes, a Raspberry Pi 4 can hang the controller (RP2040-E15).
    enum longestPacket = 48;
    /// A host that opens a port echoes, and then discards, what comes before it has set the port up.
    enum settlingFrames = 100;

    __gshared ubyte[1024] output;
    __gshared uint written, sent, inFlight;
    __gshared uint inputLength, inputTaken;
    __gshared uint framesToSettle;
    __gshared bool configured, terminalReady;
}

bool isConfigured() { return configured; }
bool isOpen() { return configured && terminalReady; }
bool isDrained() { return written == sent; }
bool hasRoom() { return written - sent != output.length; }
uint waitingInput() { return inputLength - inputTaken; }

/// Output that the host has not taken is kept.
void configure(bool on)
{
    configured = on;
    terminalReady = false;
    inFlight = inputLength = inputTaken = 0;
    openEndpoint(Address.notices, Transfer.interrupt);
    openEndpoint(Address.output, Transfer.bulk);
    openEndpoint(Address.input, Transfer.bulk);
    if (on)
        receive(Address.input);
}

/// An emulated host counts no frames, and needs no time.
void setTerminalReady(bool ready)
{
    terminalReady = ready;
    framesToSettle = ready && frameNumber() != 0 ? settlingFrames : 0;
    reportFrames(framesToSettle != 0);
}

void countFrame()
{
    frameNumber();
    if (framesToSettle == 0 || --framesToSettle == 0)
        reportFrames(false);
}

void push(ubyte value)
{
    output[written++ % output.length] = value;
}

/// -1 if no byte waits. The host is held back until its last packet has been read.
int pop()
{
    if (waitingInput == 0)
        return -1;
    const value = receivedByte(Address.input, inputTaken++);
    if (waitingInput == 0)
        receive(Address.input);
    return value;
}

void finishPackets()
{
    if (takeCompletion(Address.output))
    {
        sent += inFlight;
        inFlight = 0;
    }
    if (takeCompletion(Address.input))
    {
        inputLength = receivedLength(Address.input);
        inputTaken = 0;
        if (inputLength == 0)
            receive(Address.input);
    }
}

void sendNextPacket()
{
    if (inFlight != 0 || isDrained || !isOpen || framesToSettle != 0)
        return;
    const start = sent % output.length;
    inFlight = least(least(written - sent, output.length - start), longestPacket);
    send(Address.output, output[start .. start + inFlight]);
}

uint least(uint one, uint other) { return one < other ? one : other; }
