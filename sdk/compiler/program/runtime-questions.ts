// What the runtime may ask about the whole image, so that it can leave out the code that the image does not need.

import { cSignature, inRegister } from '../lower/representation.ts';
import type { Unit } from '../lower/unit.ts';
import { runTimeBlocks } from '../mir/builder.ts';
import type { Body, Instruction, MirFunction, MirSymbol, Operand } from '../mir/ir.ts';
import { isAddress, symbolsIn } from '../mir/operands.ts';
import type { Location } from '../source/source-file.ts';

export interface Image {
  readonly unit: Unit;
  readonly roots: readonly { readonly symbol: MirSymbol }[];
  readonly symbols: readonly MirSymbol[];
  resolve(symbol: MirSymbol): MirSymbol | undefined;
}

/** runtime-min/dmetal/facts.d declares them. An answer is a set of bits, and all ones is always a safe one. */
const FACTS: ReadonlyMap<string, (image: Image) => bigint> = new Map([
  ['_dmetal_start_up_needs', startUpNeeds],
  ['_dmetal_format_characters', formatCharacters],
]);

const EVERYTHING = 2n ** 64n - 1n;

export function isFact(name: string): boolean {
  return FACTS.has(name);
}

/** The function that gives the answer as a constant. */
export function answerTo(name: string, image: Image, loc: Location): MirFunction {
  const { unit } = image;
  const answer = (unit.compilation.options.foreignObjects ? undefined : FACTS.get(name)?.(image)) ?? EVERYTHING;
  const fn = unit.generate(name, cSignature(inRegister('i64'), []), loc, (b) =>
    b.terminate({ op: 'return', value: { kind: 'integer', type: 'i64', value: answer } }),
  );
  return { ...fn, traits: { inline: 'always' } };
}

function instructionsOf(symbol: MirSymbol): Instruction[] {
  return symbol.kind === 'function' ? runTimeBlocks(symbol.body()).flatMap(({ instructions }) => instructions) : [];
}

const NEEDS = { data: 1n, zeroed: 2n, constructors: 4n, destructors: 8n };
/** Assembly or IR with which a program can put anything into any section. */
const DEFINES_DATA = /\.(\w*section|data|bss|l?comm|macro|include)\b/i;

function startUpNeeds({ unit, symbols }: Image): bigint {
  let needs = 0n;
  for (const symbol of symbols) {
    const { section } = symbol;
    if (section?.startsWith('.init_array')) needs |= NEEDS.constructors;
    else if (section?.startsWith('.fini_array')) needs |= NEEDS.destructors;
    // The linker script may put a named section anywhere.
    else if (section !== undefined && symbol.declaration?.scope.module.library !== true) return EVERYTHING;
    else if (symbol.kind === 'function') {
      const isOpaque = (step: Instruction): boolean =>
        step.op === 'asm' && (step.around?.join('').trim() ? true : DEFINES_DATA.test(step.template));
      if (instructionsOf(symbol).some(isOpaque)) return EVERYTHING;
    } else if (!symbol.constant && !unit.vtables.has(symbol)) {
      const data = symbol.data();
      const isZero = data?.relocations.length === 0 && data.bytes.every((byte) => byte === 0);
      // LLVM may split a variable, or replace it by a flag that starts as zero.
      if (data) needs |= isZero && section === undefined ? NEEDS.zeroed : NEEDS.data | NEEDS.zeroed;
    }
  }
  return needs;
}

const PRINT_MODULE = 'dmetal.libc.print';
/** Where the format is among the arguments. */
const FORMAT_POSITIONS: Readonly<Record<string, number>> = { printf: 0, fprintf: 1, sprintf: 1, snprintf: 2 };
/** Flags, width and precision; then the size and the letter. */
const SPECIFICATION = /%([-+ #'.*\d]*)([hlztjqL]*.?)/gs;
/** The bit of a letter is its code less 64. No letter has this one. */
const FIELD_BIT = 1n;

/** The characters that occur in the specifications of all that the `printf` family is asked to print. */
function formatCharacters({ unit, roots, symbols, resolve }: Image): bigint {
  const isPrinter = (symbol: MirSymbol): boolean =>
    symbol.kind === 'function' &&
    symbol.name.endsWith('printf') &&
    resolve(symbol)?.declaration?.scope.module.path.join('.') === PRINT_MODULE;
  const mentionsPrinter = (value: unknown): boolean => isAddress(value) && isPrinter(value.symbol);
  if (roots.some(({ symbol }) => isPrinter(symbol))) return EVERYTHING;
  let characters = 0n;
  for (const symbol of symbols.filter((candidate) => !isPrinter(candidate) && !unit.vtables.has(candidate))) {
    if (symbol.kind === 'global') {
      if (symbol.data()?.relocations.some((relocation) => isPrinter(relocation.symbol))) return EVERYTHING;
      continue;
    }
    const body = symbol.body();
    for (const step of runTimeBlocks(body).flatMap((block) => [...block.instructions, block.terminator])) {
      if (!body || !symbolsIn(step).some(isPrinter)) continue;
      if (step.op !== 'call' || step.callee.kind !== 'address' || step.arguments.some(mentionsPrinter))
        return EVERYTHING;
      const format = literalAt(step.arguments[FORMAT_POSITIONS[step.callee.symbol.name]], body);
      if (format === undefined) return EVERYTHING;
      characters |= charactersOf(format);
    }
  }
  return characters;
}

/** The C string that the operand points to, if it is a constant. */
function literalAt(operand: Operand | undefined, body: Body): string | undefined {
  if (operand?.kind === 'address') {
    const { symbol } = operand;
    const isLiteral = symbol.kind === 'global' && symbol.constant && symbol.binding === 'private';
    const bytes = isLiteral ? symbol.data()?.bytes : undefined;
    const end = bytes?.indexOf(0) ?? -1;
    return end < 0 ? undefined : new TextDecoder('latin1').decode(bytes?.subarray(0, end));
  }
  const source = body.blocks
    .flatMap(({ instructions }) => instructions)
    .find((step) => 'result' in step && operand !== undefined && step.result === operand);
  if (source?.op === 'extract' && source.index === 1) return literalAt(source.pair, body);
  return source?.op === 'pair' ? literalAt(source.second, body) : undefined;
}

function charactersOf(format: string): bigint {
  let characters = 0n;
  for (const [, field, letters] of format.matchAll(SPECIFICATION)) {
    if (!/^[A-Za-z]*[A-Za-z%]$/.test(letters)) return EVERYTHING;
    if (field !== '') characters |= FIELD_BIT;
    for (const letter of letters.replace('%', '')) characters |= 1n << BigInt(letter.charCodeAt(0) - 64);
  }
  return characters;
}
