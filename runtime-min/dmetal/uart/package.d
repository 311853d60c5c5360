/// Serial ports with eight data bits and no parity: polled, or buffered by their interrupts.
module dmetal.uart;

import dmetal.board : consoleBase, consoleRxPin, consoleTxPin, peripherals;
import dmetal.peripheral : checkedPin, clockOf, connect, driverModule, peripheralNamed;

/// `name` is one of the profile's peripherals. The pins count only on chips that have a choice.
struct Uart(string name, alias tx = 0, alias rx = 0)
{
    private enum peripheral = peripheralNamed!(name, "UartPort");
    private enum size_t base = peripheral.base;
    private alias port = driverModule!(peripheral.driver).UartPort!base;
    /// Its output goes through `dmetal.console`, and so stays in order with all else that is printed.
    private enum isConsole = base == consoleBase;

static @nogc nothrow @trusted:
    void initialize(uint baud = 115_200)()
    {
        static assert(baud != 0, "the baud rate cannot be zero");
        connect!("Uart", base, checkedPin!tx, checkedPin!rx);
        port.configure!(clockOf!base, baud, checkedPin!tx, checkedPin!rx);
    }

    /// Waits for room.
    void put(ubyte value)
    {
        static if (isConsole)
        {
            import dmetal.console : consoleWrite;

            consoleWrite((cast(char*) &value)[0 .. 1]);
        }
        else
        {
            while (!port.canSend)
            {
            }
            port.send(value);
        }
    }

    void write(scope const(void)[] bytes)
    {
        foreach (value; cast(const(ubyte)[]) bytes)
            put(value);
    }

    /// Waits until all is sent.
    void flush()
    {
        while (!port.isIdle)
        {
        }
    }

    /// -1 if no byte has come.
    int tryGet()
    {
        return port.tryReceive();
    }

    /// Waits for a byte.
    ubyte get()
    {
        int value;
        do
            value = tryGet();
        while (value < 0);
        return cast(ubyte) value;
    }
}

private template consoleName()
{
    enum string consoleName = () {
        foreach (entry; peripherals)
            if (entry.base == consoleBase)
                return entry.name;
        return "";
    }();
    static assert(consoleName.length != 0, "the board's console is not among the profile's 'peripherals'");
}

/// The console's port, which start-up has initialised.
version (DmetalUsbConsole)
    public import dmetal.usb.serial : ConsoleUart = UsbSerial;
else
    alias ConsoleUart = Uart!(consoleName!(), consoleTxPin, consoleRxPin);

/// The USB console has buffers of its own.
version (DmetalUsbConsole)
    alias BufferedUart(Port : ConsoleUart, size_t capacity = 64) = Port;

/// Queues `capacity` bytes each way for `Port`, a `Uart`, and takes that port's interrupts.
template BufferedUart(Port, size_t capacity = 64)
{
    import dmetal.interrupt : critical, disableInterrupt, enableInterrupt, interrupt, sleepUntil;

    static assert(capacity != 0 && (capacity & capacity - 1) == 0, "the capacity must be a power of two");
    static assert(Port.peripheral.interrupt.length != 0, "the profile gives this port no 'interrupt'");

    @interrupt(Port.peripheral.interrupt) void onInterrupt() @nogc nothrow
    {
        BufferedUart.service();
    }

    static if (Port.peripheral.txInterrupt.length != 0)
        @interrupt(Port.peripheral.txInterrupt) void onTransmitInterrupt() @nogc nothrow
        {
            BufferedUart.service();
        }

    struct BufferedUart
    {
        private __gshared Queue!capacity received, unsent;

    static @nogc nothrow @trusted:
        /// The port must be initialised.
        void start()
        {
            service();
            static if (Port.peripheral.txInterrupt.length != 0)
                enableInterrupt!(Port.peripheral.txInterrupt);
        }

        /// Waits only while the queue is full.
        void put(ubyte value)
        {
            static if (Port.isConsole)
                Port.put(value);
            else
            {
                while (!critical!(() => unsent.tryPush(value)))
                    service();
                service();
            }
        }

        void write(scope const(void)[] bytes)
        {
            foreach (value; cast(const(ubyte)[]) bytes)
                put(value);
        }

        /// Waits until all is sent.
        void flush()
        {
            while (critical!(() => unsent.length) != 0)
                service();
            Port.flush();
        }

        /// How many received bytes wait.
        size_t available()
        {
            return critical!(() => received.length);
        }

        /// -1 if no byte has come.
        int tryGet()
        {
            return critical!(() {
                const wasFull = received.length == capacity;
                const value = received.tryPop();
                if (wasFull)
                    service();
                return value;
            });
        }

        /// Sleeps until a byte comes.
        ubyte get()
        {
            int value;
            sleepUntil!(() => (value = tryGet()) >= 0);
            return cast(ubyte) value;
        }

        /// Some ports raise no interrupt for what happened while it was off, so the last step is to look again.
        private void service()
        {
            critical!(() {
                move();
                do
                    Port.port.interruptOn(received.length != capacity, unsent.length != 0);
                while (move());
                // QEMU's STM32 keeps its line raised until the byte is read, even with the interrupt off.
                if (received.length == capacity && unsent.length == 0)
                    disableInterrupt!(Port.peripheral.interrupt);
                else
                    enableInterrupt!(Port.peripheral.interrupt);
            });
        }

        /// While the queue is full, received bytes stay in the port.
        private bool move()
        {
            bool moved = false;
            for (int value; received.length != capacity && (value = Port.port.tryReceive()) >= 0; moved = true)
                received.tryPush(cast(ubyte) value);
            for (; unsent.length != 0 && Port.port.canSend; moved = true)
                Port.port.send(cast(ubyte) unsent.tryPop());
            return moved;
        }
    }
}

private struct Queue(size_t capacity)
{
    ubyte[capacity] bytes;
    size_t first, length;

    bool tryPush(ubyte value)
    {
        if (length == capacity)
            return false;
        bytes[(first + length++) % capacity] = value;
        return true;
    }

    int tryPop()
    {
        if (length == 0)
            return -1;
        length--;
        return bytes[first++ % capacity];
    }
}
