// Finds the calls, jumps and changes to the stack pointer in x86 code, which takes the length of every instruction.
import { Cursor, tolerating } from '../../image/dwarf/cursor.ts';
import type { Action, Effect } from '../parts/effects.ts';

/** The opcodes in a list such as `6a 70-7f`. */
function opcodes(list: string): ReadonlySet<number> {
  return new Set(
    list.split(' ').flatMap((item) => {
      const [first, last = first] = item.split('-').map((digits) => Number.parseInt(digits, 16));
      return Array.from({ length: last - first + 1 }, (_, index) => first + index);
    }),
  );
}

const PREFIXES = opcodes('26 2e 36 3e 64-67 f0 f2 f3');
const WITH_OPERANDS = opcodes(
  '00-03 08-0b 10-13 18-1b 20-23 28-2b 30-33 38-3b 62 63 69 6b 80-8f c0 c1 c4-c7 d0-d3 d8-df f6 f7 fe ff',
);
const WITH_BYTE = opcodes('04 0c 14 1c 24 2c 34 3c 6a 6b 70-80 82 83 a8 b0-b7 c0 c1 c6 cd d4 d5 e0-e7 eb');
const WITH_WORD = opcodes('05 0d 15 1d 25 2d 35 3d 68 69 81 a9 b8-bf c7 e8 e9');
const ESCAPED_WITHOUT_OPERANDS = opcodes('05-09 0b 0e 30-37 77 80-8f a0-a2 a8-aa c8-cf');
const ESCAPED_WITH_BYTE = opcodes('0f 70-73 a4 ac ba c2 c4-c6');
const DIRECT_JUMPS = opcodes('70-7f e0-e3 e9 eb');
const PUSHES = opcodes('06 0e 16 1e 50-57 68 6a 9c');
const RETURNS = opcodes('c2 c3 ca cb');
const POPS = opcodes('58-5f 9d');
const WRITES_FIRST_OPERAND = opcodes('01 09 11 19 21 29 31 87 89 c7');
const WRITES_SECOND_OPERAND = opcodes('03 0b 13 1b 23 2b 33 87 8b 8d');

const SP = 4;
const Arithmetic = { add: 0, and: 4, subtract: 5, compare: 7 } as const;

interface Instruction {
  /** 0 for the one-byte opcodes, 1 for those after 0F, and so on. */
  readonly map: number;
  readonly opcode: number;
  readonly operands: Operands | undefined;
  readonly immediate: number;
  readonly rex: number;
}

interface Operands {
  /** A register, or more of the opcode. */
  readonly field: number;
  /** Undefined for memory. */
  readonly register: number | undefined;
  /** Set when the memory is at a constant distance from the stack pointer. */
  readonly stackOffset: number | undefined;
}

function signedNumber(cursor: Cursor, size: number): number {
  const at = cursor.skip(size);
  return size === 0 || size > 4 ? 0 : cursor.bytes.readIntLE(at, size);
}

function readOperands(cursor: Cursor, rex: number, shortAddresses: boolean): Operands {
  const byte = cursor.u8();
  const [mode, field, low] = [byte >> 6, (byte >> 3) & 7, byte & 7];
  if (mode === 3) return { field, register: low | ((rex & 1) << 3), stackOffset: undefined };
  const scaled = !shortAddresses && low === 4 ? cursor.u8() : undefined;
  const hasNoBase = shortAddresses ? low === 6 : (scaled ?? low) % 8 === 5;
  const full = shortAddresses ? 2 : 4;
  const displacement = signedNumber(cursor, mode === 1 ? 1 : mode === 2 || hasNoBase ? full : 0);
  return { field, register: undefined, stackOffset: scaled === 0x24 && (rex & 3) === 0 ? displacement : undefined };
}

function readInstruction(cursor: Cursor, wide: boolean): Instruction {
  const prefixes = new Set<number>();
  let opcode = cursor.u8();
  for (; PREFIXES.has(opcode); opcode = cursor.u8()) prefixes.add(opcode);
  const rex = wide && opcode >> 4 === 4 ? opcode : 0;
  if (rex !== 0) opcode = cursor.u8();

  let map = 0;
  const isVector = (opcode === 0xc4 || opcode === 0xc5 || opcode === 0x62) && (wide || cursor.bytes[cursor.at] >= 0xc0);
  if (isVector) {
    const at = cursor.skip(opcode === 0xc5 ? 1 : opcode === 0xc4 ? 2 : 3);
    [map, opcode] = [opcode === 0xc5 ? 1 : cursor.bytes[at] & 7, cursor.u8()];
  } else if (opcode === 0x0f) {
    [map, opcode] = [1, cursor.u8()];
    if (opcode === 0x38 || opcode === 0x3a) [map, opcode] = [opcode === 0x38 ? 2 : 3, cursor.u8()];
  }

  const isBare = map === 1 && (isVector ? opcode === 0x77 : ESCAPED_WITHOUT_OPERANDS.has(opcode));
  const hasOperands = map === 0 ? WITH_OPERANDS.has(opcode) : !isBare;
  const operands = hasOperands ? readOperands(cursor, rex, !wide && prefixes.has(0x67)) : undefined;
  const word = prefixes.has(0x66) && (rex & 8) === 0 ? 2 : 4;
  let size = 0;
  if (map !== 0)
    size = isBare && opcode >> 4 === 8 ? 4 : Number(map === 3 || (map === 1 && ESCAPED_WITH_BYTE.has(opcode)));
  else if (WITH_BYTE.has(opcode)) size = 1;
  else if (WITH_WORD.has(opcode)) size = rex & 8 && opcode >> 3 === 0x17 ? 8 : word;
  else if (opcode >> 1 === 0x7b && operands && operands.field < 2) size = opcode === 0xf6 ? 1 : word;
  else if (opcode >> 2 === 0x28) size = (wide ? 8 : 4) / (prefixes.has(0x67) ? 2 : 1);
  else if (opcode === 0xc2 || opcode === 0xca) size = 2;
  else if (opcode === 0xc8) size = 3;
  else if (opcode === 0x9a || opcode === 0xea) size = word + 2;
  return { map: isVector ? map + 8 : map, opcode, operands, immediate: signedNumber(cursor, size), rex };
}

function lowering(bytes: number): Action {
  return { kind: bytes > 0 ? 'reserve' : 'release', bytes: Math.abs(bytes) };
}

function actionOf(
  { map, opcode, operands, immediate, rex }: Instruction,
  next: number,
  wordSize: number,
): Action | undefined {
  if (map === 1 && opcode >> 4 === 8) return { kind: 'jump', target: next + immediate };
  if (map === 1 && (opcode === 0xa0 || opcode === 0xa8)) return { kind: 'push', bytes: wordSize };
  if (map !== 0) return undefined;
  if (DIRECT_JUMPS.has(opcode)) return { kind: 'jump', target: next + immediate };
  if (opcode === 0xfb) return { kind: 'unmask' };
  if (opcode === 0xcd) return { kind: 'interrupt', target: immediate & 0xff };
  if (RETURNS.has(opcode)) return { kind: 'return' };
  if (opcode === 0xe8) return { kind: 'call', target: next + immediate };
  if (opcode === 0x9a || opcode === 0xea) return { kind: opcode === 0x9a ? 'call' : 'jump' };
  if (PUSHES.has(opcode) || opcode === 0x60) return { kind: 'push', bytes: opcode === 0x60 ? 8 * wordSize : wordSize };
  const namesStackPointer = (opcode === 0x5c || opcode === 0x94 || opcode === 0xbc) && (rex & 1) === 0;
  if (opcode === 0xc8 || namesStackPointer) return { kind: 'moveStack' };
  if (POPS.has(opcode)) return lowering(-wordSize);
  if (!operands) return undefined;

  const { field, register, stackOffset } = operands;
  if (opcode === 0xff && field >= 2)
    return field < 4 ? { kind: 'call' } : field < 6 ? { kind: 'jump' } : { kind: 'push', bytes: wordSize };
  if ((opcode === 0x81 || opcode === 0x83) && register === SP) {
    if (field === Arithmetic.add || field === Arithmetic.subtract)
      return lowering(field === Arithmetic.add ? -immediate : immediate);
    if (field === Arithmetic.and && immediate < 0) return { kind: 'align', bytes: -immediate };
    return field === Arithmetic.compare ? undefined : { kind: 'moveStack' };
  }
  const writesField = WRITES_SECOND_OPERAND.has(opcode) && field === SP && (rex & 4) === 0;
  if (writesField && opcode === 0x8d && stackOffset !== undefined) return lowering(-stackOffset);
  return writesField || (WRITES_FIRST_OPERAND.has(opcode) && register === SP) ? { kind: 'moveStack' } : undefined;
}

export function decodeX86(code: Buffer, start: number, wide: boolean): Effect[] {
  const effects: Effect[] = [];
  for (const cursor = new Cursor(code); !cursor.done; ) {
    const address = start + cursor.at;
    const instruction = tolerating(undefined, () => readInstruction(cursor, wide));
    if (!instruction) return [...effects, { address, next: start + code.length, kind: 'undecodable' }];
    const next = start + cursor.at;
    const action = actionOf(instruction, next, wide ? 8 : 4);
    if (action) effects.push({ ...action, address, next });
  }
  return effects;
}
