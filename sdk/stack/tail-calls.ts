// Finds the frames that tail calls have taken off the stack, from the jumps in the machine code.
import { type Elf, type ElfSymbol, functionAt } from '../image/elf.ts';
import { type SourceFrame, sourceMapOf } from '../image/source-map.ts';
import type { Effect } from '../platform/parts/effects.ts';
import type { Processor } from '../platform/parts/processor.ts';
import { processorOf } from '../platform/table.ts';
import { CallGraph, staysWithin } from './call-graph.ts';
import { decodeFunction } from './decode.ts';

export interface PlacedFrame extends SourceFrame {
  readonly address: number;
}

interface Jump {
  /** Undefined in a linker's thunk, which is no frame. */
  readonly address: number | undefined;
  /** Undefined if it may lead anywhere. */
  readonly target: ElfSymbol | undefined;
}

/** A search that takes more steps shows nothing rather than a guess. */
const MAX_STEPS = 20_000;

/** The frames that are on every one of the ways; with their line only if that is the same too. */
function commonFrames([first = [], ...others]: readonly (readonly PlacedFrame[])[]): PlacedFrame[] {
  return first.flatMap((frame) => {
    const twins = others.map((way) => way.filter(({ name }) => name === frame.name));
    if (twins.some(({ length }) => length === 0)) return [];
    const isOneLine = twins.every((frames) => frames.some(({ line }) => line === frame.line));
    return isOneLine ? frame : { ...frame, line: undefined };
  });
}

class TailCalls {
  private readonly graph: CallGraph;
  private readonly jumps = new Map<number, readonly Jump[]>();
  private readonly found = new Map<string, PlacedFrame[]>();

  constructor(
    private readonly elf: Elf,
    private readonly processor: Processor,
  ) {
    this.graph = new CallGraph(elf, processor);
  }

  between(inner: number, outer: number): PlacedFrame[] {
    const key = `${inner} ${outer}`;
    const frames = this.found.get(key) ?? this.search(inner, outer);
    this.found.set(key, frames);
    return frames;
  }

  private search(inner: number, outer: number): PlacedFrame[] {
    const goal = functionAt(this.elf, inner);
    const ways = goal ? this.waysTo(goal, this.enteredFrom(outer)) : [];
    const map = sourceMapOf(this.elf);
    const framesAt = (address: number): PlacedFrame[] => map.framesAt(address).map((frame) => ({ ...frame, address }));
    return commonFrames(ways.map((way) => way.toReversed().flatMap(framesAt)));
  }

  /** What the frame at this address has called, or else the handlers that can have interrupted it. */
  private enteredFrom(address: number): readonly ElfSymbol[] {
    const caller = functionAt(this.elf, address);
    const effects = caller ? decodeFunction(this.elf, caller) : [];
    const call = effects.find(({ kind, next }) => kind === 'call' && next === address + 1);
    if (call && caller && (call.target !== undefined || !this.graph.dispatches(caller)))
      return this.targetsOf(call, caller) ?? [];
    return (this.graph.vectors() ?? []).flatMap((pointer) => this.graph.functionAt(pointer) ?? []);
  }

  /** Each way is the addresses of its jumps, the outermost first. */
  private waysTo(goal: ElfSymbol, starts: readonly ElfSymbol[]): number[][] {
    const ways: number[][] = [];
    const onWay = new Set<number>();
    let steps = 0;
    const follow = (fn: ElfSymbol, way: number[]): void => {
      if (++steps > MAX_STEPS || onWay.has(fn.address)) return;
      if (fn.address === goal.address) {
        ways.push(way);
        return;
      }
      onWay.add(fn.address);
      for (const { address, target = goal } of this.jumpsOf(fn))
        follow(target, address === undefined ? way : [...way, address]);
      onWay.delete(fn.address);
    };
    for (const start of new Set(starts)) follow(start, []);
    return steps > MAX_STEPS ? [] : ways;
  }

  private jumpsOf(fn: ElfSymbol): readonly Jump[] {
    const jumps =
      this.jumps.get(fn.address) ??
      this.graph.thunked(fn)?.map((target) => ({ address: undefined, target })) ??
      decodeFunction(this.elf, fn)
        .filter((effect) => effect.kind === 'jump' && !staysWithin(effect, fn, this.processor))
        .flatMap((jump) =>
          (this.targetsOf(jump, fn) ?? [undefined]).map((target) => ({ address: jump.address, target })),
        );
    this.jumps.set(fn.address, jumps);
    return jumps;
  }

  private targetsOf(transfer: Effect, owner: ElfSymbol): ElfSymbol[] | undefined {
    if (transfer.target !== undefined) return [this.graph.functionAt(transfer.target) ?? []].flat();
    const targets = sourceMapOf(this.elf).isOurs(owner.address) ? this.graph.targetsOf(transfer, owner) : undefined;
    return Array.isArray(targets) ? targets : undefined;
  }
}

/** For each address of a walk, the frames that were between it and the next, the innermost first. */
export function framesLostToTailCalls(elf: Elf, addresses: readonly number[]): PlacedFrame[][] {
  const processor = processorOf(elf);
  const calls = processor && new TailCalls(elf, processor);
  return addresses.map((address, i) =>
    calls && i + 1 < addresses.length ? calls.between(address, addresses[i + 1]) : [],
  );
}
