// Data of many megabytes has the right bytes if it fits, and is refused before it is worked out if it does not.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildProgram, runProgram } from '../support/firmware.ts';

test('data that no memory of the board could hold is refused at its variable', async () => {
  const source = `struct S { ubyte[1 << 20] b = 1; }
    __gshared S[2000] table;
    int main() { import core.volatile; return volatileLoad(&table[0].b[0]); }`;
  await assert.rejects(buildProgram(source, { board: 'lm3s6965evb' }), {
    message: /main\.d\(2,\d+\): Error: the program does not fit: .* `main\.table` takes 2097152000/,
  });
});

test('filled, sparse and repeating arrays keep every byte', async () => {
  const source = `import core.stdc.stdio;
    struct Odd { int a = 1; short b = 0x0A0D; int c = 0x5C22; }
    __gshared uint[(1 << 20) + 3] filled = 0x01020304;
    __gshared char[1001][700] rows = 'x';
    __gshared float[1 << 16] unset;
    __gshared Odd[100_000] odd;
    __gshared ushort[3 << 20] sparse = [5: 7, 8, 1 << 20: 9, (3 << 20) - 1: 10];
    pragma(inline, false) uint sum(const(void)[] data) { uint all; foreach (i, b; cast(const(ubyte)[]) data) all += b * (i % 5 + 1); return all; }
    void main() { printf("%u %u %u %u %u", sum(filled), sum(rows), sum(unset), sum(odd), sum(sparse)); }`;
  const sum = (length, byteAt) => {
    let all = 0;
    for (let i = 0; i < length; i++) all = (all + byteAt(i) * ((i % 5) + 1)) >>> 0;
    return all;
  };
  const cycle = (bytes) => (i) => bytes[i % bytes.length];
  const entries = { 10: 7, 12: 8, [2 << 20]: 9, [(6 << 20) - 2]: 10 };
  const expected = [
    sum(4 * ((1 << 20) + 3), cycle([4, 3, 2, 1])),
    sum(1001 * 700, cycle([120])),
    sum(4 << 16, cycle([0, 0, 0xc0, 0x7f])),
    sum(12 * 100_000, cycle([1, 0, 0, 0, 0x0d, 0x0a, 0, 0, 0x22, 0x5c, 0, 0])),
    sum(6 << 20, (i) => entries[i] ?? 0),
  ];
  assert.equal((await runProgram(source, { board: 'pc-x86_64' })).text, expected.join(' '));
});
