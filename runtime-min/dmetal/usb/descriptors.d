/// What a board tells a USB host of itself: it is one serial port (USB 2.0, 9.6; PSTN 1.2, 5.3).
module dmetal.usb.descriptors;

import dmetal.board : usbProduct, usbVendor;

@nogc nothrow:

enum packetSize = 64;

/// The top bit is set in the address of an endpoint that sends to the host.
enum Address : ubyte { controlOut = 0x00, controlIn = 0x80, notices = 0x81, input = 0x02, output = 0x82 }

enum Transfer : ubyte { bulk = 2, interrupt = 3 }

/// `value` is the request's: the type, and the index below it. Null for one that the board does not have.
immutable(ubyte)[] descriptorFor(uint value)
{
    switch (value)
    {
    case Type.device << 8:
        return device;
    case Type.configuration << 8:
        return configuration;
    case Type.text << 8:
        return languages;
    case Type.text << 8 | productIndex:
        return product;
    default:
        return null;
    }
}

private:

enum Type : ubyte { device = 1, configuration, text, interface_, endpoint, association = 11, functional = 0x24 }

enum productIndex = 1;
enum communications = 2, abstractControl = 2, dataClass = 10;
enum hasLineCodingAndBreak = 0b110;
enum busPowered = 0x80;
enum milliamperes = 250;

static immutable ubyte[18] device = [
    18, Type.device, 0x00, 0x02,
    0xEF, 2, 1, // An association names the class.
    packetSize, usbVendor & 0xFF, usbVendor >> 8, usbProduct & 0xFF, usbProduct >> 8,
    0x00, 0x01, 0, productIndex, 0, 1,
];

static immutable ubyte[75] configuration = [
    9, Type.configuration, 75, 0, 2, 1, 0, busPowered, milliamperes / 2,
    8, Type.association, 0, 2, communications, abstractControl, 0, 0,

    9, Type.interface_, 0, 0, 1, communications, abstractControl, 0, 0,
    5, Type.functional, 0, 0x20, 0x01, // The header.
    5, Type.functional, 1, 0, 1, // It manages no calls.
    4, Type.functional, 2, hasLineCodingAndBreak,
    5, Type.functional, 6, 0, 1, // Interface 0 controls interface 1.
    7, Type.endpoint, Address.notices, Transfer.interrupt, 8, 0, 16,

    9, Type.interface_, 1, 0, 2, dataClass, 0, 0, 0,
    7, Type.endpoint, Address.input, Transfer.bulk, packetSize, 0, 0,
    7, Type.endpoint, Address.output, Transfer.bulk, packetSize, 0, 0,
];

/// American English.
static immutable ubyte[4] languages = [4, Type.text, 0x09, 0x04];
static immutable ubyte[14] product = [14, Type.text, 'd', 0, 'm', 0, 'e', 0, 't', 0, 'a', 0, 'l', 0];
