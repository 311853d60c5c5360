// Linker scripts and a program for the tests of vendors' files and of the checks on an image.
import { join } from 'node:path';
import { type Files, folderWith } from '../../support/files.ts';

/** Prints `PROBE_OUTPUT` and ends with 7 if start-up has done all its work, once. */
export const PROBE = `
  import core.stdc.stdlib, core.volatile, dmetal.format, dmetal.time;
  __gshared uint seeded = 0xC0FFEE, zeroed, steps;
  pragma(crt_constructor) extern (C) void early() { steps += 1; }
  shared static this() { steps += 10; }
  int main()
  {
      sleepMilliseconds(1);
      print!"%x %d %d %d"(volatileLoad(&seeded), volatileLoad(&zeroed), malloc(64) !is null, steps);
      return 7;
  }`;
export const PROBE_OUTPUT = 'c0ffee 0 1 11';

/** The path of a profile that extends `base` and links with `board.ld`. */
export function boardWith(base: string, script: string, more: Files = {}): string {
  const files = { 'board.yaml': `extends: ${base}\nlinker-script: board.ld`, 'board.ld': script, ...more };
  return join(folderWith(files), 'board.yaml');
}

const PLAIN = {
  memory: 'FLASH : ORIGIN = 0, LENGTH = 256K  RAM : ORIGIN = 0x20000000, LENGTH = 16K',
  text: '.text : { KEEP(*(.isr_vector)) *(.text*) *(.rodata*) . = ALIGN(4); } > FLASH',
  data: '.data : { *(.data*) . = ALIGN(4); } > RAM AT> FLASH',
  bss: '.bss : { *(.bss*) } > RAM',
  more: '',
  symbols: '',
};
export type ScriptParts = Partial<typeof PLAIN>;

/** For the micro:bit. Its lines are: 1 memory, 3 text, 4 data, 5 bss, 6 more, 8 symbols. */
export function plainScript(changes: ScriptParts): string {
  const { memory, text, data, bss, more, symbols } = { ...PLAIN, ...changes };
  return [`MEMORY { ${memory} }`, 'SECTIONS {', text, data, bss, more, '}', symbols].join('\n');
}
