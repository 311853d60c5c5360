// The most stack that an image can use: the deepest path from its entry point, and its interrupts on top of that.

import { type Elf, type ElfSymbol, symbolNamed } from '../image/elf.ts';
import { type SourceMap, sourceMapOf } from '../image/source-map.ts';
import { processorOf } from '../platform/table.ts';
import { DmetalError } from '../support/errors.ts';
import { type Call, CallGraph } from './call-graph.ts';

export interface StackFrame {
  readonly name: string;
  /** 0 for an inlined function, whose variables are in the frame before it. */
  readonly bytes: number;
  readonly inlined: boolean;
  /** It is reached through a pointer, which may not lead there when the program runs. */
  readonly indirect: boolean;
  /** Where it calls the next one. */
  readonly path?: string;
  readonly line?: number;
}

/** The program, or one interrupt handler. */
export interface StackContext {
  readonly name: string;
  /** What the processor and the runtime push on the way into a handler. */
  readonly entryBytes: number;
  /** With `entryBytes`. Null when it has no bound. */
  readonly bytes: number | null;
  readonly frames: readonly StackFrame[];
}

export interface StackReport {
  /** Null when there is no bound. */
  readonly bytes: number | null;
  /** The functions on the worst path, those of its interrupts last; or the way to what has no bound. */
  readonly path: readonly string[];
  /** Why there is no bound. */
  readonly reason?: string;
  /** The size of the stack that the image has. */
  readonly available?: number;
  /** How interrupts are taken to nest. */
  readonly nesting: string;
  /** The parts that add up to `bytes`. */
  readonly contexts: readonly StackContext[];
}

interface Depth {
  readonly fn: ElfSymbol;
  /** Infinite when it has no bound. */
  readonly bytes: number;
  readonly usesFloatingPoint: boolean;
  readonly deepest?: { readonly call: Call; readonly depth: Depth };
  readonly obstacle?: { readonly address: number; readonly reason: string };
}

class Search {
  private readonly map: SourceMap;
  private readonly depths = new Map<number, Depth | 'running'>();

  /** `masked`: the code runs in a handler, and can be entered again once it lets interrupts in. */
  constructor(
    elf: Elf,
    readonly graph: CallGraph,
    private readonly masked = false,
  ) {
    this.map = sourceMapOf(elf);
  }

  depthOf(fn: ElfSymbol): Depth {
    const known = this.depths.get(fn.address);
    if (known === 'running') {
      return {
        fn,
        bytes: Infinity,
        usesFloatingPoint: false,
        obstacle: { address: fn.address, reason: 'can call itself: recursion' },
      };
    }
    if (known) return known;
    this.depths.set(fn.address, 'running');
    const { calls, admitsInterrupts: address, ...own } = this.graph.nodeOf(fn);
    const nests = this.masked && address !== undefined;
    const obstacle = own.obstacle ?? (nests ? { address, reason: 'lets interrupts into a handler' } : undefined);
    let depth: Depth = { ...own, fn, obstacle, bytes: obstacle ? Infinity : own.bytes };
    for (const call of calls) {
      if (depth.bytes === Infinity) break;
      const callee = this.depthOf(call.callee);
      const bytes = call.bytes + callee.bytes;
      if (bytes > depth.bytes) depth = { ...depth, bytes, deepest: { call, depth: callee } };
      if (callee.usesFloatingPoint) depth = { ...depth, usesFloatingPoint: true };
    }
    this.depths.set(fn.address, depth);
    return depth;
  }

  contextOf(root: Depth, entryBytes: number, name: string = this.graph.nameOf(root.fn)): StackContext {
    const frames: StackFrame[] = [];
    let indirect = false;
    for (let at: Depth | undefined = root; at; at = at.deepest?.depth) {
      const { fn, deepest, obstacle } = at;
      const found = this.map.framesAt(deepest?.call.address ?? obstacle?.address ?? fn.address).reverse();
      const bytes = deepest?.call.bytes ?? (obstacle ? 0 : at.bytes);
      const written = found.filter(({ artificial }) => !artificial);
      // A wrapper that the compiler made up stands for the function inlined into it, or shows only if it takes room.
      const [outer, ...inlined] = deepest || obstacle ? written : found.slice(0, 1);
      if (outer || found.length === 0 || bytes > 0) {
        const { name = this.graph.nameOf(fn), path, line } = outer ?? {};
        frames.push({ name, bytes, inlined: false, indirect, path, line });
      }
      for (const { name, path, line } of inlined)
        frames.push({ name, bytes: 0, inlined: true, indirect: false, path, line });
      indirect = deepest?.call.isIndirect ?? false;
    }
    return { name, entryBytes, bytes: root.bytes === Infinity ? null : entryBytes + root.bytes, frames };
  }

  reasonOf(root: Depth): string | undefined {
    let last = root;
    while (last.deepest) last = last.deepest.depth;
    if (!last.obstacle) return undefined;
    const [{ name, path, line } = { name: this.graph.nameOf(last.fn) }] = this.map.framesAt(last.obstacle.address);
    return `\`${name}\`${path && line ? ` at ${path}(${line})` : ''} ${last.obstacle.reason}`;
  }
}

export function analyzeStack(elf: Elf): StackReport {
  const processor = processorOf(elf);
  if (!processor) throw new DmetalError('usage', 'the stack cannot be bounded: dmetal does not know the processor');
  const rules = processor.interrupts;
  const graph = new CallGraph(elf, processor);
  const search = new Search(elf, graph);
  const common = { available: symbolNamed(elf, '__stack_size')?.address, nesting: rules.nesting };
  const unknown = (reason: string): StackReport => ({ bytes: null, path: [], reason, ...common, contexts: [] });

  const vectors = graph.vectors();
  const start = vectors && rules.programEntry(elf, vectors);
  const entry = start === undefined ? undefined : graph.functionAt(start);
  if (!vectors || !entry)
    return unknown('unknown code: the image has no vector table or entry point that dmetal knows');
  const pointers = rules.handlers(vectors);
  const [nesting, exclusive] = [pointers.nesting, pointers.exclusive].map((list) =>
    list.filter((pointer) => pointer !== 0).map((pointer) => graph.functionAt(pointer)),
  );
  const handlers = [...nesting, ...exclusive];
  if (handlers.includes(undefined)) return unknown('unknown code: an entry of the vector table leads to no function');

  const { newVectors } = graph.facts;
  if (newVectors) return unknown(`unknown code: the program may install a vector table of its own at ${newVectors}`);

  const program = search.depthOf(entry);
  const inHandler = pointers.exclusive.length === 0 ? search : new Search(elf, graph, true);
  const depthsOf = (functions: readonly (ElfSymbol | undefined)[]): Depth[] =>
    functions.flatMap((handler) => (handler && !graph.onlyReports(handler) ? inHandler.depthOf(handler) : []));
  // Of those that run one at a time, only the deepest counts.
  const masked = depthsOf(exclusive).sort((a, b) => Math.sign(b.bytes - a.bytes) || 0);
  const interrupts = [...masked.slice(0, 1), ...depthsOf(nesting)];
  const listed = new Set([entry, ...handlers].map((fn) => fn?.address));
  interrupts.push(...depthsOf(graph.possibleHandlers().filter(({ address }) => !listed.has(address))));
  const usesFpu = [program, ...interrupts].some(({ usesFloatingPoint }) => usesFloatingPoint);
  const dispatcher = rules.dispatcher === undefined ? undefined : symbolNamed(elf, rules.dispatcher);
  const entryBytes = rules.entryBytes(usesFpu) + (dispatcher ? search.depthOf(dispatcher).bytes : 0);

  const contexts = [
    search.contextOf(program, 0, 'program'),
    ...interrupts.map((root) => search.contextOf(root, entryBytes)),
  ];
  const unbounded = [program, ...interrupts].findIndex(({ bytes }) => bytes === Infinity);
  const shown = unbounded < 0 ? contexts : [contexts[unbounded]];
  return {
    bytes: unbounded < 0 ? contexts.reduce((sum, { bytes }) => sum + (bytes ?? 0), 0) : null,
    path: shown.flatMap(({ frames }) => frames.map(({ name }) => name)),
    reason: unbounded < 0 ? undefined : search.reasonOf([program, ...interrupts][unbounded]),
    ...common,
    contexts: shown,
  };
}
