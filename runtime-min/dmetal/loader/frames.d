/// The loader's frames: COBS between zero bytes, ending in a CRC-32. The host's side is sdk/device/flashers/loader/frames.ts.
module dmetal.loader.frames;

import dmetal.board : consoleDriver;

mixin("import " ~ consoleDriver ~ " : uartPut;");

@nogc nothrow:

/// The most bytes of an image in one request.
enum blockSize = 2048;
/// The command and the tag.
enum headerSize = 3;

enum Arrival
{
    nothing,
    request,
    damaged,
}

private enum checkSize = 4;

/// By four bits at a time: a quarter of the time that single bits take, for 64 bytes.
private static immutable uint[16] crcTable = () {
    uint[16] table;
    foreach (uint index; 0 .. 16)
    {
        uint crc = index;
        foreach (_; 0 .. 4)
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB8_8320 : 0);
        table[index] = crc;
    }
    return table;
}();

uint crc32(scope const(ubyte)[] bytes)
{
    uint crc = uint.max;
    foreach (value; bytes)
    {
        crc ^= value;
        crc = crc >> 4 ^ crcTable[crc & 15];
        crc = crc >> 4 ^ crcTable[crc & 15];
    }
    return ~crc;
}

uint wordAt(scope const(ubyte)[] bytes, size_t offset)
{
    return bytes[offset] | bytes[offset + 1] << 8 | bytes[offset + 2] << 16 | bytes[offset + 3] << 24;
}

struct Receiver
{
@nogc nothrow:
    /// The last that arrived, without its CRC. The next byte overwrites it.
    const(ubyte)[] request;

    private
    {
        size_t length;
        /// The bytes left in this run, and whether a zero follows it.
        uint left;
        bool zeroFollows;
        ubyte[headerSize + 4 + blockSize + checkSize] buffer;
    }

    Arrival take(ubyte value)
    {
        if (value == 0)
            return finish();
        if (left != 0)
        {
            left--;
            append(value);
            return Arrival.nothing;
        }
        if (zeroFollows)
            append(0);
        left = value - 1;
        zeroFollows = value != 0xFF;
        return Arrival.nothing;
    }

    private void append(ubyte value)
    {
        if (length < buffer.length)
            buffer[length] = value;
        if (length <= buffer.length)
            length++;
    }

    private Arrival finish()
    {
        const size = length;
        const whole = left == 0 && size >= headerSize + checkSize && size <= buffer.length;
        length = left = 0;
        zeroFollows = false;
        if (whole && crc32(buffer[0 .. size - checkSize]) == wordAt(buffer, size - checkSize))
        {
            request = buffer[0 .. size - checkSize];
            return Arrival.request;
        }
        // The recall sequence is shorter than this, and gets no answer.
        return size > headerSize + checkSize ? Arrival.damaged : Arrival.nothing;
    }
}

struct Reply
{
@nogc nothrow:
    private size_t length;
    private ubyte[96] buffer = void;

    void putByte(uint value)
    {
        buffer[length++] = cast(ubyte) value;
    }

    void putWord(uint value)
    {
        for (uint shift = 0; shift < 32; shift += 8)
            putByte(value >> shift);
    }

    /// Leaves the reply empty. It is too short for a run of 254 bytes.
    void send()
    {
        putWord(crc32(buffer[0 .. length]));
        uartPut(0);
        for (size_t start = 0; start <= length; start++)
        {
            size_t end = start;
            while (end < length && buffer[end] != 0)
                end++;
            uartPut(cast(ubyte)(end - start + 1));
            for (; start < end; start++)
                uartPut(buffer[start]);
        }
        uartPut(0);
        length = 0;
    }
}
