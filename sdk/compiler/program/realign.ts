// Follows the address of a packed field wherever it goes, and lowers the alignment of each access that it may reach.
// `void bump(ref uint n) { n++; }` then works for `bump(packet.count)`, where a type alone would promise four bytes.
// A value is followed forwards. Memory is known by cells that are merged whenever one pointer may point to either.
import { runTimeBlocks } from '../mir/builder.ts';
import type {
  Body,
  Instruction,
  IntegerType,
  MirFunction,
  MirGlobal,
  MirSymbol,
  Operand,
  Slot,
  StaticData,
} from '../mir/ir.ts';
import { symbolsIn } from '../mir/operands.ts';
import { cached } from '../model/memo.ts';
import { BYTE_COPIERS } from './definitions.ts';

export interface ReachedImage {
  readonly reached: ReadonlyMap<MirSymbol, unknown>;
  resolve(symbol: MirSymbol): MirSymbol | undefined;
  /** Of a vtable, only the slots in use. */
  dataOf(symbol: MirGlobal): StaticData | undefined;
}

type Call = Extract<Instruction, { op: 'call' }>;

/** A register, an address, or the contents of some memory. */
class Cell {
  /** What the pointers in it are known to be aligned to, if that is less than their type says. */
  align = Number.POSITIVE_INFINITY;
  private merged: Cell | undefined;
  private pointee: Cell | undefined;

  get root(): Cell {
    let root: Cell = this;
    while (root.merged) root = root.merged;
    if (root !== this) this.merged = root;
    return root;
  }

  get contents(): Cell {
    const { root } = this;
    root.pointee ??= new Cell();
    return root.pointee.root;
  }

  static merge(first: Cell, second: Cell): void {
    for (let [a, b] = [first.root, second.root]; a !== b; ) {
      const [inA, inB] = [a.pointee, b.pointee];
      b.merged = a;
      a.pointee ??= inB;
      if (!inA || !inB) return;
      [a, b] = [inA.root, inB.root];
    }
  }
}

function holdsPointer({ type }: Operand): boolean {
  return type === 'ptr' || type === 'slice' || type === 'delegate';
}

class AlignmentFlow {
  private readonly cells = new Map<Operand | MirSymbol, Cell>();
  private readonly results = new Map<Body, Cell>();
  private readonly flows: (readonly [from: Cell, to: Cell])[] = [];
  private readonly addressTaken = new Set<MirSymbol | undefined>();
  private readonly indirectCalls: Call[] = [];

  constructor(
    private readonly image: ReachedImage,
    bodies: readonly Body[],
  ) {
    for (const global of image.reached.keys()) if (global.kind === 'global') this.addData(global);
    for (const body of bodies) this.addBody(body);
    for (const call of this.indirectCalls) {
      for (const fn of this.addressTaken) if (fn?.kind === 'function') this.connect(call, fn);
    }
    for (const { address, align } of bodies.flatMap((body) => body.packedPlaces ?? [])) {
      const { root } = this.cellOf(address);
      root.align = Math.min(root.align, align);
    }
    this.spread();
  }

  alignOf(address: Operand): number {
    return this.cellOf(address).root.align;
  }

  private cellOf(value: Operand): Cell {
    if (value.kind === 'address') return this.addressOf(value.symbol);
    return value.kind === 'register' || value.kind === 'slot'
      ? cached(this.cells, value, () => new Cell())
      : new Cell();
  }

  private addressOf(symbol: MirSymbol): Cell {
    return cached(this.cells, this.image.resolve(symbol) ?? symbol, () => new Cell());
  }

  private resultOf(body: Body): Cell {
    return cached(this.results, body, () => new Cell());
  }

  private flow(from: Cell, to: Cell): void {
    this.flows.push([from, to]);
    Cell.merge(from.contents, to.contents);
  }

  private move(from: Operand, to: Operand): void {
    if (holdsPointer(from) && holdsPointer(to)) this.flow(this.cellOf(from), this.cellOf(to));
  }

  private store(value: Operand, address: Operand): void {
    if (holdsPointer(value)) this.flow(this.cellOf(value), this.cellOf(address).contents);
  }

  private load(address: Operand, result: Operand): void {
    if (holdsPointer(result)) this.flow(this.cellOf(address).contents, this.cellOf(result));
  }

  private copy(from: Operand, to: Operand): void {
    this.flow(this.cellOf(from).contents, this.cellOf(to).contents);
  }

  private addData(global: MirGlobal): void {
    for (const { symbol } of this.image.dataOf(global)?.relocations ?? []) {
      this.addressTaken.add(this.image.resolve(symbol));
      if (symbol.kind === 'global') this.flow(this.addressOf(symbol), this.addressOf(global).contents);
    }
  }

  private addBody(body: Body): void {
    for (const { instructions, terminator } of runTimeBlocks(body)) {
      for (const instruction of instructions) this.addInstruction(instruction);
      const value = terminator.op === 'return' ? terminator.value : undefined;
      if (value && holdsPointer(value)) this.flow(this.cellOf(value), this.resultOf(body));
      for (const step of [...instructions, terminator]) {
        const named = symbolsIn(step).slice(step.op === 'call' && step.callee.kind === 'address' ? 1 : 0);
        for (const symbol of named) this.addressTaken.add(this.image.resolve(symbol));
      }
    }
  }

  /** An address that becomes an integer is the programmer's to look after. */
  private addInstruction(step: Instruction): void {
    if (step.op === 'load') this.load(step.address, step.result);
    else if (step.op === 'store') this.store(step.value, step.address);
    else if (step.op === 'copy') this.copy(step.from, step.to);
    else if (step.op === 'offset') this.move(step.base, step.result);
    else if (step.op === 'extract') this.move(step.pair, step.result);
    else if (step.op === 'pair') this.move(step.result.type === 'slice' ? step.second : step.first, step.result);
    else if (step.op === 'select') for (const side of [step.whenTrue, step.whenFalse]) this.move(side, step.result);
    else if (step.op === 'call') this.addCall(step);
  }

  private addCall(call: Call): void {
    const callee = call.callee.kind === 'address' ? this.image.resolve(call.callee.symbol) : undefined;
    if (call.callee.kind !== 'address') this.indirectCalls.push(call);
    else if (callee?.kind === 'function' && callee.body()) this.connect(call, callee);
    else if (callee && BYTE_COPIERS.has(callee.name) && call.arguments.length > 1)
      this.copy(call.arguments[1], call.arguments[0]);
  }

  private connect(call: Call, fn: MirFunction): void {
    const body = fn.body();
    const fits = fn.signature.variadic || body?.parameters.length === call.arguments.length;
    if (!body || !fits) return;
    for (const [i, parameter] of body.parameters.entries())
      if (call.arguments[i]) this.move(call.arguments[i], parameter);
    if (call.result && holdsPointer(call.result)) this.flow(this.resultOf(body), this.cellOf(call.result));
    if (call.resultAddress && body.resultAddress) this.copy(body.resultAddress, call.resultAddress);
  }

  private spread(): void {
    const next = new Map<Cell, Cell[]>();
    for (const [from, to] of this.flows) cached(next, from.root, (): Cell[] => []).push(to.root);
    const pending = [...next.keys()].filter(({ align }) => Number.isFinite(align));
    for (let cell = pending.pop(); cell; cell = pending.pop()) {
      for (const to of next.get(cell) ?? []) {
        if (to.align > cell.align) pending.push(to);
        to.align = Math.min(to.align, cell.align);
      }
    }
  }
}

/** A callee takes the place of its result to be aligned, so it gets one that is. */
function throughAlignedResult(call: Call, body: Body, flow: AlignmentFlow, word: IntegerType): Instruction[] {
  const { resultAddress: to, signature, loc } = call;
  const layout = signature.result?.kind === 'aggregate' ? signature.result.layout : undefined;
  if (!to || !layout || flow.alignOf(to) >= layout.align) return [call];
  const { size, align } = layout;
  const from: Slot = { kind: 'slot', id: body.slots.length, type: 'ptr', size, align, holds: undefined };
  body.slots.push(from);
  const count: Operand = { kind: 'integer', type: word, value: BigInt(size) };
  return [
    { ...call, resultAddress: from },
    { op: 'copy', to, from, size: count, align: flow.alignOf(to), overlapping: false, loc },
  ];
}

/** A volatile or an atomic access stays whole: a register of a peripheral cannot be read by its bytes. */
function lowered(step: Instruction, flow: AlignmentFlow): Instruction {
  if (step.op === 'copy')
    return { ...step, align: Math.min(step.align, flow.alignOf(step.to), flow.alignOf(step.from)) };
  if (step.op === 'fill') return { ...step, align: Math.min(step.align, flow.alignOf(step.to)) };
  if ((step.op !== 'load' && step.op !== 'store') || step.access.volatile || step.access.ordering) return step;
  return { ...step, access: { align: Math.min(step.access.align, flow.alignOf(step.address)) } };
}

/** Rewrites the bodies of the image's functions in place. */
export function realign(image: ReachedImage, word: IntegerType): void {
  const bodies = [...image.reached.keys()].flatMap((symbol) => (symbol.kind === 'function' && symbol.body()) || []);
  if (!bodies.some(({ packedPlaces }) => packedPlaces?.length)) return;
  const flow = new AlignmentFlow(image, bodies);
  for (const body of bodies) {
    for (const { instructions } of runTimeBlocks(body)) {
      for (const step of instructions.splice(0)) {
        instructions.push(
          ...(step.op === 'call' ? throughAlignedResult(step, body, flow, word) : [lowered(step, flow)]),
        );
      }
    }
  }
}
