/**
 * Runs the one test that the host asks for after a reset, and tells it how the test ended.
 *
 * The host's side is sdk/testing/protocol.ts, and docs/protocols.md states the records.
 */
module dmetal.test.agent;

import core.volatile : volatileLoad, volatileStore;
import dmetal.cpu : maskInterrupts, restoreInterrupts;
import dmetal.exit : exitProgram;
import dmetal.wire : beginFrame, Frame, receiveByte, sendByte, sendNumber;
import ldc.attributes : assumeUsed;

@nogc nothrow:

/// The operands of the last comparison that an `assert` found false.
struct Operands
{
    uint line;
    uint length;
    char[200] text = 0;
}

__gshared Operands operands;

/// The host writes a digest of the image here after the link.
@assumeUsed extern (C) immutable uint[2] _dmetal_build_id = [1, 1];

private
{
    enum Record : ubyte { hello = 'H', begun = 'B', refused = 'R', ended = 'E' }

    struct Request
    {
        uint[2] nonce;
        uint test;
        uint checksum;
    }

    alias Test = void function();

    // From the compiler.
    extern (C) Test[] _dmetal_tests();
    extern (C) ushort[] _dmetal_line_counters();

    __gshared Request request;
    __gshared bool hasBegun, hasReturned;
    __gshared uint outputLength, outputChecksum;
}

/// Before every other constructor, so that a failure in one is the test's, and none takes the request as its input.
pragma(crt_constructor, 0) extern (C) void _dmetal_test_handshake()
{
    const uint[2] buildId = [volatileLoad(cast(uint*) &_dmetal_build_id[0]), volatileLoad(cast(uint*) &_dmetal_build_id[1])];
    sendRecord(Record.hello, buildId);
    auto bytes = cast(ubyte[]) (&request)[0 .. 1];
    foreach (ref value; bytes)
        value = cast(ubyte) receiveByte();
    if (checksumOf(bytes[0 .. $ - uint.sizeof]) != request.checksum || request.test >= _dmetal_tests().length)
    {
        sendRecord(Record.refused);
        exitProgram(1);
    }
    sendRecord(Record.begun, request.nonce, (&request.test)[0 .. 1], buildId);
    hasBegun = true;
}

extern (C) int _dmetal_test_main()
{
    _dmetal_tests()[request.test]();
    hasReturned = true;
    return 0;
}

/// Every way for a program to end leads here, with interrupts masked.
void reportEnding(int status)
{
    if (!hasBegun)
        return;
    const uint[7] fields = [request.test, hasReturned, status, outputLength, outputChecksum, operands.line, operands.length];
    sendRecord(Record.ended, request.nonce, fields, operands.text[0 .. operands.length], _dmetal_line_counters());
}

/// Console output is counted, so that the host can tell that all of it arrived.
void sendCounted(scope const(char)[] text)
{
    foreach (value; text)
    {
        const state = maskInterrupts();
        outputLength++;
        outputChecksum = checksumOf((&value)[0 .. 1], outputChecksum);
        sendByte(value);
        restoreInterrupts(state);
    }
}

pragma(inline, false) extern (C) void _dmetal_count_line(uint index)
{
    ushort* counter = _dmetal_line_counters().ptr + index;
    const count = volatileLoad(counter);
    if (count != ushort.max)
        volatileStore(counter, cast(ushort)(count + 1));
}

/// CRC-32, continued from that of the bytes before.
private uint checksumOf(scope const(void)[] bytes, uint before = 0)
{
    uint remainder = ~before;
    foreach (value; cast(const(ubyte)[]) bytes)
    {
        remainder ^= value;
        foreach (_; 0 .. 8)
            remainder = remainder >> 1 ^ (remainder & 1 ? 0xEDB8_8320 : 0);
    }
    return ~remainder;
}

private void sendRecord(Record kind, scope const(void[])[] parts...)
{
    uint checksum = 0;
    void send(scope const(void)[] bytes)
    {
        checksum = checksumOf(bytes, checksum);
        foreach (value; cast(const(ubyte)[]) bytes)
            sendByte(value);
    }

    size_t length = kind.sizeof + checksum.sizeof;
    foreach (part; parts)
        length += part.length;
    const state = maskInterrupts();
    beginFrame(Frame.message);
    sendNumber(length);
    send((&kind)[0 .. 1]);
    foreach (part; parts)
        send(part);
    const total = checksum;
    send((&total)[0 .. 1]);
    restoreInterrupts(state);
}
