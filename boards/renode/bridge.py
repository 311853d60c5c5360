# Runs in Renode after models.py, and obeys dmetal: see sdk/device/emulators/renode/process.ts for the lines.
# It connects to dmetal, since Renode's own servers would listen on every interface.
import clr
clr.AddReference('System.Collections.Concurrent', 'System.Net.Primitives', 'System.Net.Sockets')

from System import Byte, Convert, Environment
from System.Collections.Concurrent import ConcurrentQueue
from System.IO import StreamReader, StreamWriter, TextWriter
from System.Net import IPAddress
from System.Net.Sockets import AddressFamily, TcpClient
from Antmicro.Renode.Core import EmulationManager
from Antmicro.Renode.Peripherals.CPU import HaltReason
from Antmicro.Renode.Time import TimeInterval

# The STM32's UART sets a timer for each byte that it gets, and many timers at once slow Renode to a crawl.
BYTES_AT_ONCE = 8
INPUT_INTERVAL = TimeInterval.FromMicroseconds(700)


class Bridge(object):
    def __init__(self, stream):
        self.input = StreamReader(stream)
        writer = StreamWriter(stream)
        writer.AutoFlush = True
        self.output = TextWriter.Synchronized(writer)
        self.emulation = EmulationManager.Instance.CurrentEmulation
        self.waiting = ConcurrentQueue[Byte]()

    def serve(self):
        for line in iter(lambda: self.input.ReadLine(), None):
            words = line.split(' ')
            try:
                self.send('done', *(getattr(self, 'do_' + words[0])(*words[1:]) or []))
            except Exception as error:
                self.send('failed', *str(error).split())

    def send(self, *words):
        try:
            self.output.WriteLine(' '.join(map(str, words)))
        except IOError:
            Environment.Exit(0)

    def do_prepare(self, name, console, *holes):
        self.machine = monitor.Machine
        self.cpu = self.machine['sysbus.cpu']
        COMPLETIONS[name](self.machine)
        add_holes(self.machine, [map(int, hole.split('-')) for hole in holes])
        found = self.machine.SystemBus.WhatIsAt(int(console))
        self.uart = found and found.Peripheral
        if not hasattr(self.uart, 'CharReceived'):
            raise ValueError("the machine '%s' has no UART at 0x%x, where the console is" % (name, int(console)))
        self.uart.CharReceived += lambda byte: self.send('byte', byte)
        self.cpu.Halted += self.on_halt

    def on_halt(self, arguments):
        if arguments.Reason == HaltReason.Abort:
            self.send('aborted', self.cpu.PC.RawValue)

    def do_halt(self):
        self.emulation.PauseAll()
        self.waiting.Clear()

    def do_reset(self):
        self.machine.Reset()

    def do_start(self):
        self.emulation.StartAll()

    def do_erase(self, address, length):
        erase(self.machine, int(address), int(length))

    def do_store(self, address, text):
        self.machine.SystemBus.WriteBytes(Convert.FromBase64String(text), int(address))

    def do_fetch(self, address, length):
        return [Convert.ToBase64String(self.machine.SystemBus.ReadBytes(int(address), int(length)))]

    def do_registers(self):
        return [self.cpu.GetRegister(number).RawValue for number in range(16)]

    def do_input(self, text):
        for byte in Convert.FromBase64String(text):
            self.waiting.Enqueue(byte)
        self.deliver_soon()

    def deliver_soon(self):
        # The models take no locks, so input waits for a moment when the processor stands still.
        self.machine.LocalTimeSource.ExecuteInNearestSyncedState(self.deliver)

    def deliver(self, _):
        for _ in range(BYTES_AT_ONCE):
            found, byte = self.waiting.TryDequeue()
            if not found:
                return
            self.uart.WriteChar(byte)
        self.machine.ScheduleAction(INPUT_INTERVAL, lambda _: self.deliver_soon())


def serve(port):
    client = TcpClient(AddressFamily.InterNetwork)
    client.NoDelay = True
    client.Connect(IPAddress.Loopback, port)
    Bridge(client.GetStream()).serve()


serve(int(Environment.GetEnvironmentVariable('DMETAL_BRIDGE_PORT')))
Environment.Exit(0)
