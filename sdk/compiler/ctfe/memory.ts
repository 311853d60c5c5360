// The interpreter's address space: slots, the heap and symbols, with checked access and the operations on whole ranges.
import type { MirSymbol } from '../mir/ir.ts';
import type { Target } from '../target/target.ts';
import { Allocation, type Origin } from './allocation.ts';
import { type Budget, COST } from './budget.ts';
import { isFrozen } from './freeze.ts';
import { countOf, fault, Pair, Pointer, sameWord, type Value } from './values.ts';

/** What the host spends on a heap block besides its bytes. */
const BLOCK_OVERHEAD = 640;
/** Up to this many bytes, a loop beats the typed-array methods. */
const SHORT_RANGE = 48;
const NO_BYTES = new Uint8Array(0);
const utf8 = new TextDecoder();

export class Memory {
  readonly wordBits: number;
  /** Nothing writes to a symbol, so all evaluations share these. */
  private readonly symbols = new WeakMap<MirSymbol, Pointer>();
  private allocationCount = 0;

  constructor(
    readonly target: Target,
    /** That of the evaluation in progress. */
    public budget: Budget,
  ) {
    this.wordBits = target.pointerSize * 8;
  }

  /** Asks nothing of the symbol: its contents are loaded by the first read. */
  addressOf(symbol: MirSymbol): Pointer {
    let address = this.symbols.get(symbol);
    if (address === undefined) {
      address = this.create(symbol, NO_BYTES, 1);
      this.symbols.set(symbol, address);
    }
    return address;
  }

  /** The caller accounts for the memory. The host's collector frees a slot once nothing points to it. */
  allocateSlot(size: number, align: number): Pointer {
    this.budget.spendOnBytes(size, COST.allocation);
    return this.create('slot', new Uint8Array(size), align);
  }

  allocate(size: number, align: number): Pointer {
    this.budget.reserve(BLOCK_OVERHEAD);
    return this.create('heap', this.heapBytes(size), align);
  }

  grow(slice: Pair, extra: number, elementSize: number, align: number): Pair {
    if (extra === 0) return slice;
    const length = countOf(slice.first, this.wordBits);
    const used = length * elementSize;
    const needed = used + extra * elementSize;
    let start = slice.second;
    if (start instanceof Pointer && endsHeapBlock(start, used)) {
      this.extend(start.allocation, start.offset + needed);
    } else {
      start = this.allocate(needed, align);
      this.copy(start, slice.second, used);
    }
    return new Pair(length + extra, start);
  }

  readable(address: Value, size: number): Pointer {
    const pointer = dereferenced(address);
    const { allocation, offset } = pointer;
    if (offset < 0 || offset + size > allocation.size) {
      if (allocation.symbol !== undefined && allocation.bytes === NO_BYTES) this.load(allocation, allocation.symbol);
      if (offset < 0 || offset + size > allocation.size) outOfBounds('read', pointer, size);
    }
    return pointer;
  }

  /** Also forgets the pointers that the write is about to replace. */
  overwritable(address: Value, size: number): Pointer {
    const pointer = dereferenced(address);
    const { allocation, offset } = pointer;
    if (offset < 0 || offset + size > allocation.writableSize) {
      if (allocation.symbol !== undefined) fault(`cannot modify ${describe(allocation.symbol)} at compile time`);
      outOfBounds('write', pointer, size);
    }
    allocation.clearPointers(offset, size);
    return pointer;
  }

  /** The ranges may overlap. */
  copy(to: Value, from: Value, size: number): void {
    if (size === 0) return;
    const { allocation: source, offset: start } = this.readable(from, size);
    const pointers = source.pointersIn(start, size);
    const { allocation, offset } = this.overwritable(to, size);
    this.budget.spendOnBytes(size, COST.bulkMemory + pointers.length * COST.access);
    const { bytes } = allocation;
    if (source === allocation) bytes.copyWithin(offset, start, start + size);
    else if (size > SHORT_RANGE) bytes.set(source.bytes.subarray(start, start + size), offset);
    else for (let index = 0; index < size; index++) bytes[offset + index] = source.bytes[start + index];
    for (const stored of pointers) allocation.setPointer(offset + stored.offset, stored.pointer);
  }

  fill(to: Value, byte: number, size: number): void {
    if (size === 0) return;
    const { allocation, offset } = this.overwritable(to, size);
    this.budget.spendOnBytes(size, COST.bulkMemory);
    allocation.bytes.fill(byte, offset, offset + size);
  }

  /** As `memcmp`. Where pointers differ, only the result's being nonzero means anything. */
  compare(left: Value, right: Value, size: number): number {
    if (size === 0) return 0;
    const { allocation: a, offset: aStart } = this.readable(left, size);
    const { allocation: b, offset: bStart } = this.readable(right, size);
    const withPointers = a.mayHoldPointers || b.mayHoldPointers;
    let difference = 0;
    let index = 0;
    for (; index < size && difference === 0; index++) {
      const pointersDiffer = withPointers && !sameWord(a.pointerAt(aStart + index), b.pointerAt(bStart + index));
      difference = pointersDiffer ? 1 : a.bytes[aStart + index] - b.bytes[bStart + index];
    }
    this.budget.spend(COST.bulkMemory + (index >> 1));
    return difference;
  }

  /** As `strlen`. A string literal's terminator counts only if its global includes it. */
  stringLength(address: Value): number {
    const { allocation, offset } = this.readable(address, 1);
    const end = allocation.bytes.indexOf(0, offset);
    const length = (end < 0 ? allocation.size : end) - offset;
    this.budget.spendOnBytes(length, COST.bulkMemory);
    this.plainBytes(address, length + 1);
    return length;
  }

  /** The text of a slice of `char`. */
  text(slice: Pair): string {
    const length = countOf(slice.first, this.wordBits);
    return length === 0 ? '' : utf8.decode(this.plainBytes(slice.second, length));
  }

  private plainBytes(address: Value, size: number): Uint8Array {
    const { allocation, offset } = this.readable(address, size);
    allocation.requirePlainBytes(offset, size);
    return allocation.bytes.subarray(offset, offset + size);
  }

  private create(origin: Origin, bytes: Uint8Array, align: number): Pointer {
    return new Pointer(new Allocation(origin, bytes, align, this.target.pointerSize, this.allocationCount++), 0);
  }

  private heapBytes(size: number): Uint8Array {
    this.budget.reserve(size);
    this.budget.spendOnBytes(size, COST.allocation);
    return new Uint8Array(size);
  }

  /** Doubling the room makes repeated appending linear. */
  private extend(block: Allocation, size: number): void {
    if (size > block.bytes.length) {
      const bytes = this.heapBytes(Math.max(size, 2 * block.bytes.length));
      bytes.set(block.bytes);
      block.bytes = bytes;
    }
    block.size = size;
    block.writableSize = size;
  }

  private load(allocation: Allocation, symbol: MirSymbol): void {
    if (symbol.kind === 'function' || !(symbol.constant || isFrozen(symbol))) {
      fault(`cannot read ${describe(symbol)} at compile time`);
    }
    // No D file shows this: an earlier check refuses every known way here.
    const data = symbol.data() ?? fault(`cannot read ${describe(symbol)} at compile time: it is defined elsewhere`);
    allocation.bytes = data.bytes;
    allocation.size = data.bytes.length;
    for (const { offset, symbol: referent, addend } of data.relocations) {
      allocation.setPointer(offset, new Pointer(this.addressOf(referent).allocation, addend));
    }
  }
}

function endsHeapBlock({ allocation, offset }: Pointer, size: number): boolean {
  return allocation.origin === 'heap' && offset >= 0 && offset + size === allocation.size;
}

/** Addresses below this are taken for a field or element of null. */
const NULL_PAGE = 4096;

export function dereferenced(address: Value): Pointer {
  if (address instanceof Pointer) return address;
  const isNull = typeof address === 'number' && address >= 0 && address < NULL_PAGE;
  return fault(
    isNull ? 'null pointer dereference in CTFE' : 'cannot dereference a pointer made from an integer at compile time',
  );
}

function outOfBounds(access: string, { allocation, offset }: Pointer, size: number): never {
  return fault(
    `out-of-bounds ${access} in CTFE: bytes [${offset} .. ${offset + size}] of a block of ${allocation.size}`,
  );
}

function describe(symbol: MirSymbol): string {
  if (symbol.kind === 'function') return `the code of \`${symbol.displayName}\``;
  if (symbol.description !== undefined) return symbol.description;
  if (isFrozen(symbol)) return 'the result of an earlier evaluation';
  return `${symbol.constant ? 'the constant' : 'the static variable'} \`${symbol.displayName}\``;
}
