// Checks that the chip finds what it starts from: the vector table, and on the RP2040 the second stage.
import { BOOT2_SIZE, isSealed } from '../../image/boot2.ts';
import { bufferOf, type Elf, isCopied, symbolNamed } from '../../image/elf.ts';
import { flatten } from '../../image/formats.ts';
import { hex, holds, liesWithin, overlaps, rangeOf, rangeOfChunk } from '../../image/ranges.ts';
import type { LinkedImage } from '../parts/linking.ts';
import { handlersAmong } from '../parts/vectors.ts';
import { vectors } from './vectors.ts';

/** The low bits of VTOR are zero. */
const TABLE_ALIGNMENT = 128;

/** Undefined unless the image has bytes for the address. */
function storedAt({ chunks }: Elf, address: number, length: number): Buffer | undefined {
  const wanted = { origin: address, length };
  const { address: start, bytes } = flatten(chunks.filter((chunk) => overlaps(rangeOfChunk(chunk), wanted)));
  const part = bufferOf(bytes).subarray(address - start, address - start + length);
  return start <= address && part.length === length ? part : undefined;
}

function vectorAt({ elf }: LinkedImage, table: number, index: number): number | undefined {
  return storedAt(elf, table + 4 * index, 4)?.readUInt32LE();
}

/** Thumb code that is there before anything has been copied. */
function isEntry({ sections }: LinkedImage, vector = 0): boolean {
  return vector % 2 === 1 && sections.some((one) => !one.zeroed && !isCopied(one) && holds(rangeOf(one), vector - 1));
}

/** Where the chip looks for the table. Undefined if the image leaves that place to a bootloader or a debugger. */
function bootAddress(layout: LinkedImage): number | undefined {
  const { elf, profile, objects } = layout;
  const { origin } = profile.memory.flash;
  if (!storedAt(elf, origin, 1)) return undefined;
  if (!objects.some(({ sections }) => sections.some(({ name, size }) => name === '.boot2' && size > 0))) return origin;
  const stage = storedAt(elf, origin, BOOT2_SIZE);
  if (stage && isSealed(stage)) return Math.max(layout.valueOf('__vector_table'), origin + BOOT2_SIZE);
  const advice = 'begin the script with `.boot2 : { KEEP(*(.boot2)) . = ALIGN(256); }`';
  return layout.reject(
    '.boot2',
    `the second-stage loader is not the first 256 bytes of flash, at ${hex(origin)}; ${advice}`,
  );
}

function rejectMisplacedTable(layout: LinkedImage, table: number, boot: number): void {
  // An image may begin with a bootloader of its own.
  const startsWell = isEntry(layout, vectorAt(layout, boot, 1)) && isStackPointer(layout, vectorAt(layout, boot, 0));
  if (table === boot || startsWell) return;
  const problem = `the vector table is at ${hex(table)}, not at the start of flash, ${hex(boot)}, where the chip looks`;
  layout.reject('.text', `${problem}; begin the first section in flash with \`KEEP(*(.isr_vector))\``);
}

/** The processor ignores the low two bits, and pushes below what is left. */
function isStackPointer(layout: LinkedImage, value = 0): boolean {
  return liesWithin({ origin: value - (value % 4) - 4, length: 4 }, layout.ram);
}

function checkFirstVectors(layout: LinkedImage, table: number): void {
  const [stack = 0, reset = 0] = [0, 1].map((index) => vectorAt(layout, table, index));
  if (!isEntry(layout, reset)) {
    const cause = reset % 2 === 0 ? 'is no address of Thumb code' : 'leads to no code that is in place at reset';
    layout.reject('.text', `the reset vector ${hex(reset)}, in the vector table at ${hex(table)}, ${cause}`);
  }
  // A reset handler in assembly may set the stack pointer itself.
  if (isStackPointer(layout, stack) || (stack === 0 && layout.valueOf('__stack_end') !== 0)) return;
  layout.reject('__stack_end', `the stack starts at ${hex(stack)}, where there is no RAM; ${layout.memoryAdvice}`);
}

/** A vendor's table may know an interrupt by another name than the profile does. */
function warnOfUnreachedHandlers(layout: LinkedImage, table: number): void {
  const { elf, profile, objects } = layout;
  const program = objects[objects.length - 1];
  const idle = ['_dmetal_unhandled', 'Default_Handler'].map((name) => symbolNamed(elf, name)?.address);
  for (const { symbol, vector } of handlersAmong(vectors, profile)) {
    if (symbolNamed(program, symbol)?.binding !== 'global') continue;
    const target = vectorAt(layout, table, vector) ?? 0;
    if (target !== 0 && !idle.includes(target - 1)) continue;
    layout.warn('.text', `\`${symbol}\` is never called: entry ${vector} of the vector table does not lead to it`);
  }
}

export function checkVectorTable(layout: LinkedImage): void {
  const { elf, profile } = layout;
  const ownTable = symbolNamed(elf, '_dmetal_vectors')?.address;
  const table = layout.valueOf('__vector_table');
  const boot = bootAddress(layout);
  if (boot !== undefined) rejectMisplacedTable(layout, ownTable ?? table, boot);
  if (!storedAt(elf, table, 8) && ownTable !== undefined) {
    layout.reject(
      '.text',
      'the script does not place the vector table; begin its first section with `KEEP(*(.isr_vector))`',
    );
  }
  const first = storedAt(elf, table, 8) ? table : (boot ?? elf.chunks.at(0)?.address ?? table);
  if (!Object.values(profile.memory).some((region) => holds(region, first))) {
    layout.reject(
      '.text',
      `'${profile.name}' has no memory for the vector table at ${hex(first)}; ${layout.memoryAdvice}`,
    );
  }
  checkFirstVectors(layout, first);
  if (first % TABLE_ALIGNMENT !== 0) {
    layout.reject('.text', `the vector table is at ${hex(first)}, but must lie at a multiple of ${TABLE_ALIGNMENT}`);
  }
  if (ownTable === undefined) warnOfUnreachedHandlers(layout, first);
  const flash = profile.memory.flash;
  if (boot !== undefined || !holds(flash, first)) return;
  const problem = `the vector table is at ${hex(first)}, but the chip looks at the start of flash, ${hex(flash.origin)}`;
  layout.warn('.text', `${problem}; if a bootloader there starts this image, say so with the profile's 'memory.flash'`);
}

/** The runtime's reset handler is in the vector table, and not one of the program's own. */
export function startsInRuntime(layout: LinkedImage): boolean {
  const handlers = layout.objects.flatMap((object) => symbolNamed(object, 'Reset_Handler') ?? []);
  const isReplaced = handlers.length > 1 || handlers[0]?.binding === 'global';
  return !isReplaced && vectorAt(layout, layout.valueOf('__vector_table'), 1) === layout.valueOf('Reset_Handler') + 1;
}
