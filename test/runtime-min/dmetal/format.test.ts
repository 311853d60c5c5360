// Formatted printing: what it prints, and which formats it refuses.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildProgram, runProgram } from '../../support/firmware.ts';
import { assertSameAsHost } from '../reference.ts';

const CASES = [
  ['"%d %s %d %d"(0, int.min, long.min, ulong.max)', '0 -2147483648 -9223372036854775808 18446744073709551615'],
  ['"%5d|%-5d|%05d|%+d|%.3d"(42, 42, -42, 42, 7)', '   42|42   |-0042|+42|007'],
  ['"%x %X %#06x %08b %o"(255, 0xABCu, 26, cast(ubyte) 5, 8)', 'ff ABC 0x001a 00000101 10'],
  ['"%x %d 100%%"(byte(-1), byte.min)', 'ff -128 100%'],
  ['"%s|%4s|%-4s|%.2s"("text", "ab", "ab", "abcd")', 'text|  ab|ab  |ab'],
  [`"%c%s%c %d %s %d"('a', 'é', '😀', 'a', true, true)`, 'aé😀 97 true 1'],
  ['"%s %s %d"(Color.green, cast(Color) 2, Color.green)', 'green 2 5'],
  ['"%s %02x"(Point(-1, [2, 3]), numbers[1 .. 3])', 'Point(-1, [2, 3], red) [0a, ff]'],
  ['"%s %s %x"(null, cast(int*) 0x40, cast(void*) 0x40)', 'null 0x40 40'],
  ['"%.2f %s %e"(3.14159f, 0.5, -1234.5)', '3.14 0.5 -1.234500e+03'],
  ['"[%s]"(formatInto!"%d-%d"(buffer[], 1234, 5678))', '[1234-5]'],
  ['"[%4s][%-4s]"(Written(), Written())', '[  ab][ab  ]'],
  ['"%02x %s"(Countdown(2), const Countdown(1))', '[02, 01] [1]'],
  ['"%s %s"(Bits(1, 2), Unique(3))', 'Bits(1, 2) Unique(3)'],
  ['"%s"([1, 2])', '[1, 2]'],
  ['""("100% plain")', '100% plain'],
  ['""(i"$(numbers[0]) and $(Color.green), 5%")', '1 and green, 5%'],
];

for (const board of ['microbit', 'pc-x86_64']) {
  test(`${board}: each type prints as its specifier says`, async () => {
    const source = `
      import dmetal.format;
      enum Color { red, green = 5 }
      struct Point { int x; ubyte[2] y; Color color; }
      struct Written { void toString(W)(ref W writer) const { writer.put("ab"); } }
      struct Bits { uint low : 3, high : 5; }
      struct Unique { int id; @disable this(this); }
      struct Countdown
      {
          int front;
      @nogc nothrow:
          bool empty() { return front == 0; }
          void popFront() { front--; }
          Countdown save() { return this; }
      }
      void main() @nogc nothrow
      {
          int[3] numbers = [1, 10, 255];
          char[6] buffer;
          ${CASES.map(([call]) => `println!${call};`).join('\n')}
      }`;
    const { text } = await runProgram(source, { board });
    assert.deepEqual(text.split('\n'), [...CASES.map(([, expected]) => expected), '']);
  });
}

test('ranges, toString and the wrappers of Phobos print as with std.format', () =>
  assertSameAsHost('printing', 'pico'));

for (const [call, message] of [
  ['"%d %d"(1)', /more specifiers than there are arguments/],
  ['"%d"(1, 2)', /fewer specifiers than there are arguments/],
  ['"%d"(1.5)', /%d cannot print a value of the type double/],
  ['"%f"(1)', /%f cannot print a value of the type int/],
  ['"%s"("text".ptr)', /takes no C string/],
  ['""("%d items", 1)', /a format goes after the !/],
  ['"%s"(imported!"std.range".repeat(1))', /has no end/],
  ['"%lu"(1)', /write %d/],
  ['"%q"(1)', /a specifier ends in one of/],
  ['"100%"()', /write %% for a percent sign/],
] as const) {
  test(`print!${call} does not compile`, async () => {
    await assert.rejects(buildProgram(`import dmetal.format; void main() { print!${call}; }`), message);
  });
}
