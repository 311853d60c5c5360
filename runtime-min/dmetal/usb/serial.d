/// The USB console with the members of a `Uart` and a `BufferedUart`, so that a program suits either console.
module dmetal.usb.serial;

version (DmetalUsbConsole):

import dmetal.board : consoleDriver;
import dmetal.console : consoleRead, consoleWrite;

mixin("import " ~ consoleDriver ~ " : uartAvailable, uartFlush, uartTryGet;");

struct UsbSerial
{
static @nogc nothrow @trusted:
    /// Start-up has connected the port, and USB has no baud rate.
    void initialize(uint baud = 115_200)() { }
    alias start = initialize;

    void put(ubyte value) { write((&value)[0 .. 1]); }
    void write(scope const(void)[] bytes) { consoleWrite(cast(const(char)[]) bytes); }
    void flush() { uartFlush(); }
    size_t available() { return uartAvailable(); }
    int tryGet() { return uartTryGet(); }
    ubyte get() { return cast(ubyte) consoleRead(); }
}
