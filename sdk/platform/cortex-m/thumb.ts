// Finds the calls, jumps and changes to the stack pointer in Thumb code.
import type { Action, Effect } from '../parts/effects.ts';

export interface Marker {
  readonly address: number;
  readonly isCode: boolean;
}

const [SP, LR, PC] = [13, 14, 15];

function signed(value: number, bits: number): number {
  return (value << (32 - bits)) >> (32 - bits);
}

function registerBytes(list: number): number {
  return 4 * list.toString(2).replaceAll('0', '').length;
}

/** The constant of a 32-bit data-processing instruction. */
function expandImmediate(packed: number): number {
  const byte = packed & 0xff;
  if (packed < 0x400) return byte * [1, 0x0001_0001, 0x0100_0100, 0x0101_0101][packed >> 8];
  return ((byte | 0x80) << (32 - (packed >> 7))) >>> 0;
}

class Decoder {
  /** The last literal loaded into each register: ARMv6-M adds one to the stack pointer to make a large frame. */
  private readonly literals = new Map<number, number>();
  /** Set when the instruction just before cleared a register's low bits. */
  private rounding: { readonly register: number; readonly bytes: number; readonly next: number } | undefined;

  constructor(
    private readonly code: Buffer,
    private readonly start: number,
  ) {}

  narrow(word: number, address: number): Action | undefined {
    if (word >> 12 === 0xd && (word & 0x0e00) !== 0x0e00)
      return { kind: 'jump', target: address + 4 + 2 * signed(word, 8) };
    if (word >> 11 === 0x1c) return { kind: 'jump', target: address + 4 + 2 * signed(word, 11) };
    if ((word & 0xfe00) === 0xb400) return { kind: 'push', bytes: registerBytes(word & 0x1ff) };
    if (word >> 8 === 0xbd) return { kind: 'return' };
    if ((word & 0xff80) === 0xb080) return { kind: 'reserve', bytes: 4 * (word & 0x7f) };
    if (word >> 11 === 0) this.rounding = { register: word & 7, bytes: 2 ** ((word >> 6) & 0x1f), next: address + 2 };
    if (word >> 11 === 9) {
      const at = address + 4 - (address % 4) + 4 * (word & 0xff) - this.start;
      if (at + 4 <= this.code.length) this.literals.set((word >> 8) & 7, this.code.readInt32LE(at));
    }
    const [source, destination] = [(word >> 3) & 0xf, (word & 7) | ((word >> 4) & 8)];
    if (word >> 8 === 0x47) return word & 0x80 ? { kind: 'call' } : { kind: source === LR ? 'return' : 'jump' };
    const [adds, moves] = [word >> 8 === 0x44, word >> 8 === 0x46];
    if (!adds && !moves) return undefined;
    if (destination === PC) return { kind: moves && source === LR ? 'return' : 'tableJump' };
    if (destination !== SP) return undefined;
    const { rounding } = this;
    if (moves && rounding?.next === address && rounding.register === source)
      return { kind: 'align', bytes: rounding.bytes };
    const literal = adds ? this.literals.get(source) : undefined;
    if (literal === undefined) return { kind: 'moveStack' };
    return literal < 0 ? { kind: 'reserve', bytes: -literal } : undefined;
  }

  wide(first: number, second: number, address: number): Action | undefined {
    if (first >> 11 === 0x1e && second & 0x8000) return this.branch(first, second, address);
    if (first === 0xe92d) return { kind: 'push', bytes: registerBytes(second) };
    if (first === 0xe96d || (first & 0xffbf) === 0xed2d) return { kind: 'push', bytes: 4 * (second & 0xff) };
    if ((first & 0xff9f) === 0xf80d && (second & 0x0f00) === 0x0d00) return { kind: 'push', bytes: second & 0xff };
    if ((first & 0xec00) === 0xec00) return { kind: 'floatingPoint' };
    if ((first & 0xfff0) === 0xe8d0 && (second & 0xffe0) === 0xf000) return { kind: 'tableJump' };
    const [base, loaded, destination] = [first & 0xf, second >> 12, (second >> 8) & 0xf];
    if ((first & 0xff70) === 0xf850) {
      if (loaded === SP) return { kind: 'moveStack' };
      return loaded === PC ? { kind: base === SP ? 'return' : 'jump' } : undefined;
    }
    const loadsMany = (first & 0xffd0) === 0xe890 || (first & 0xffd0) === 0xe910;
    if (loadsMany) return second & 0x8000 ? { kind: base === SP ? 'return' : 'jump' } : undefined;

    const hasImmediate = first >> 11 === 0x1e;
    if (!hasImmediate && first >> 9 !== 0x75) return undefined;
    const packed = ((first & 0x400) << 1) | ((second >> 4) & 0x700) | (second & 0xff);
    const next = address + 4;
    if (first === 0xf36f) this.rounding = { register: destination, bytes: 2 ** ((second & 0x1f) + 1), next };
    if ((first & 0xfbf0) === 0xf020)
      this.rounding = { register: destination, bytes: expandImmediate(packed) + 1, next };
    // The long shifts of ARMv8.1-M have these bits set, and write other registers.
    if (destination !== SP || (first & 0xfff0) === 0xea50) return undefined;
    if ((first & 0xfbef) === 0xf1ad) return { kind: 'reserve', bytes: expandImmediate(packed) };
    if ((first & 0xfbff) === 0xf2ad) return { kind: 'reserve', bytes: packed };
    const releases = (first & 0xfbef) === 0xf10d || (first & 0xfbff) === 0xf20d;
    return releases ? undefined : { kind: 'moveStack' };
  }

  private branch(first: number, second: number, address: number): Action | undefined {
    const [sign, j1, j2] = [(first >> 10) & 1, (second >> 13) & 1, (second >> 11) & 1];
    if (second & 0x1000) {
      const high = (sign << 23) | ((1 ^ j1 ^ sign) << 22) | ((1 ^ j2 ^ sign) << 21);
      const target = address + 4 + 2 * signed(high | ((first & 0x3ff) << 11) | (second & 0x7ff), 24);
      return { kind: second & 0x4000 ? 'call' : 'jump', target };
    }
    // The low-overhead loops of ARMv8.1-M stay within their function.
    if (second & 0x4000) return undefined;
    if ((first & 0x0380) !== 0x0380) {
      const offset = (sign << 19) | (j2 << 18) | (j1 << 17) | ((first & 0x3f) << 11) | (second & 0x7ff);
      return { kind: 'jump', target: address + 4 + 2 * signed(offset, 20) };
    }
    const writesMainStackPointer = (first & 0xfff0) === 0xf380 && (second & 0xff) === 8;
    return writesMainStackPointer ? { kind: 'moveStack' } : undefined;
  }
}

/** `markers` are those inside the function, in order. */
export function decodeThumb(code: Buffer, start: number, markers: readonly Marker[]): Effect[] {
  const decoder = new Decoder(code, start);
  const effects: Effect[] = [];
  const stretches = [{ address: start, isCode: true }, ...markers];
  for (const [index, stretch] of stretches.entries()) {
    const end = stretch.isCode ? (stretches.at(index + 1)?.address ?? start + code.length) : 0;
    for (let address = stretch.address; address + 2 <= end; ) {
      const first = code.readUInt16LE(address - start);
      const next = address + (first >= 0xe800 ? 4 : 2);
      let action: Action | undefined = { kind: 'undecodable' };
      if (next === address + 2) action = decoder.narrow(first, address);
      else if (next <= end) action = decoder.wide(first, code.readUInt16LE(address + 2 - start), address);
      if (action) effects.push({ ...action, address, next });
      address = next;
    }
  }
  return effects;
}
