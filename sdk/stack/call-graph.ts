// The call graph of a linked image, read from its machine code.
import { demangle } from '../image/demangle.ts';
import { bytesAt, type Elf, type ElfSymbol, functionAt, symbolNamed, wordSizeOf } from '../image/elf.ts';
import { type SourceMap, sourceMapOf } from '../image/source-map.ts';
import type { Effect } from '../platform/parts/effects.ts';
import type { FunctionCode } from '../platform/parts/frames.ts';
import type { Processor } from '../platform/parts/processor.ts';
import { ASSEMBLY, CallFacts, type Site } from './call-facts.ts';
import { decodeFunction } from './decode.ts';
import { disguisedJump, readFrameSizes, uncountedChange } from './frame-size.ts';

export interface Call {
  readonly address: number;
  readonly callee: ElfSymbol;
  /** The caller's bytes that are in use meanwhile. */
  readonly bytes: number;
  readonly isIndirect: boolean;
}

export interface FunctionNode {
  bytes: number;
  readonly calls: Call[];
  usesFloatingPoint: boolean;
  /** Where it lets interrupts in, or raises one. */
  admitsInterrupts?: number;
  /** Why its depth has no bound. */
  obstacle?: { readonly address: number; readonly reason: string };
}

/** These leave the program's stack at once, and never come back. */
const REPORTS_FAILURE = /^_dmetal_(unhandled|check_failed|check_failed_with)$/;
/** Code that LLVM has found in several functions and moved out. It runs as a part of each. */
const OUTLINED = /^OUTLINED_FUNCTION_/;
/** These call the constructors and destructors that the linker has gathered. */
const HOOK_CALLER = /^(dmetal\.start\.program\.|exit$)/;
const ATEXIT_CALLER = 'dmetal.libc.termination.runHandlers';
const MAX_OUTLINING_DEPTH = 8;

export class CallGraph {
  private readonly map: SourceMap;
  readonly facts: CallFacts;
  private readonly frameSizes: ReadonlyMap<number, number>;
  private readonly byName = new Map<string, ElfSymbol[]>();
  private readonly byAddress = new Map<number, ElfSymbol[]>();
  private readonly nodes = new Map<number, FunctionNode>();

  constructor(
    private readonly elf: Elf,
    private readonly processor: Processor,
  ) {
    this.map = sourceMapOf(elf);
    this.facts = new CallFacts(elf);
    this.frameSizes = readFrameSizes(elf, processor);
    for (const symbol of elf.symbols.filter(({ isFunction, defined }) => isFunction && defined)) {
      this.byName.set(symbol.name, [...(this.byName.get(symbol.name) ?? []), symbol]);
      this.byAddress.set(symbol.address, [...(this.byAddress.get(symbol.address) ?? []), symbol]);
    }
  }

  /** The function that a code pointer leads into. */
  functionAt(pointer: number): ElfSymbol | undefined {
    const address = this.processor.codeAddress(pointer);
    return this.byAddress.get(address)?.[0] ?? functionAt(this.elf, address);
  }

  nameOf({ address, name }: ElfSymbol): string {
    return this.map.framesAt(address).at(-1)?.name ?? demangle(name);
  }

  /** Whether it does nothing but report a fault, as the runtime's default handlers do. */
  onlyReports(fn: ElfSymbol): boolean {
    return this.goesBy(fn, REPORTS_FAILURE);
  }

  /**
   * What the program may install as handlers while it runs: D functions whose addresses get loose, and C functions
   * that the linker has kept although nothing calls them. For after the calls from the vectors have been followed.
   */
  possibleHandlers(): ElfSymbol[] {
    const uncalled = [...this.byAddress.values()]
      .map(([fn]) => fn)
      .filter(({ address }) => !this.nodes.has(address) && this.frameSizes.has(address) && this.map.isC(address));
    const loose = this.facts.looseHandlers.flatMap((name) => this.byName.get(name) ?? []);
    return [...loose, ...uncalled.filter((fn) => !this.goesBy(fn, OUTLINED))];
  }

  /** The entries of the vector table. */
  vectors(): number[] | undefined {
    const start = symbolNamed(this.elf, '__vector_table')?.address;
    const table =
      this.elf.sections.find(({ name, size }) => name === '.isr_vector' && size > 0) ??
      symbolNamed(this.elf, '_dmetal_vectors') ??
      this.elf.symbols.find(({ address, size }) => size > 0 && address === start);
    return table && this.pointersAt(table.address, table.size);
  }

  /** Whether it calls the handlers. */
  dispatches({ name }: ElfSymbol): boolean {
    return name === this.processor.interrupts.dispatcher;
  }

  /** Where it leads, if it is the linker's way to code that is out of a branch's reach. */
  thunked({ name }: ElfSymbol): ElfSymbol[] | undefined {
    return this.byName.get(this.processor.thunks?.name.exec(name)?.[1] ?? '');
  }

  private pointersAt(address: number, size: number): number[] {
    const [bytes, word] = [bytesAt(this.elf, address, Math.max(size, 0)), wordSizeOf(this.elf)];
    return bytes
      ? Array.from({ length: Math.floor(bytes.length / word) }, (_, index) => bytes.readUInt32LE(index * word))
      : [];
  }

  nodeOf(fn: ElfSymbol): FunctionNode {
    const known = this.nodes.get(fn.address);
    if (known) return known;
    const node: FunctionNode = { bytes: 0, calls: [], usesFloatingPoint: false };
    this.nodes.set(fn.address, node);
    const thunked = this.thunked(fn);
    if (this.goesBy(fn, REPORTS_FAILURE)) node.bytes = this.processor.pushedByCall;
    else if (thunked) {
      node.bytes = this.processor.thunks?.largestFrame ?? 0;
      node.calls.push(...thunked.map((callee) => ({ address: fn.address, callee, bytes: 0, isIndirect: false })));
    } else this.addCode(node, fn, fn, 0, []);
    return node;
  }

  /** The linker may have folded several functions into one. */
  private namesOf({ address }: ElfSymbol): string[] {
    return this.byAddress.get(address)?.map(({ name }) => name) ?? [];
  }

  private goesBy(fn: ElfSymbol, pattern: RegExp): boolean {
    return this.namesOf(fn).some((name) => pattern.test(name));
  }

  /** `part` is `owner` itself, or outlined code that it reaches with `base` bytes in use, through the calls in `via`. */
  private addCode(node: FunctionNode, owner: ElfSymbol, part: ElfSymbol, base: number, via: readonly number[]): void {
    const obstruct = (address: number, reason: string): void => {
      node.obstacle ??= { address: via[0] ?? address, reason };
    };
    const isOurs = this.map.isOurs(owner.address);
    const statedSize = this.frameSizes.get(part.address) ?? (part === owner ? undefined : 0);
    if (statedSize === undefined || via.length > MAX_OUTLINING_DEPTH) {
      obstruct(
        part.address,
        isOurs ? 'uses alloca' : 'is unknown code: it has no frame size from LLVM, or it uses alloca',
      );
      return;
    }
    const effects = decodeFunction(this.elf, part);
    const handwritten = new Set(
      effects.filter(({ address }) => isOurs && this.map.rowAt(address)?.discriminator === ASSEMBLY),
    );
    const rules = this.map.frameTable.rulesAround(part.address);
    const code: FunctionCode = { statedSize, effects, handwritten, rules };
    const frame = this.processor.frameSize(code);
    const change = uncountedChange(code);
    if (change) obstruct(change.address, 'moves the stack pointer in inline assembly');
    const jump = disguisedJump(code);
    if (jump) obstruct(jump.address, 'calls unknown code through a pointer: it returns in inline assembly');
    node.bytes = Math.max(node.bytes, base + frame.bytes);

    for (const effect of effects) {
      const { kind, target } = effect;
      if (kind === 'floatingPoint') node.usesFloatingPoint = true;
      const innermost = (): string | undefined => this.map.framesAt(effect.address)[0]?.name;
      if (this.processor.interrupts.admitsInterrupts(effect, innermost)) node.admitsInterrupts ??= effect.address;
      if (kind === 'undecodable') obstruct(effect.address, 'is unknown code: an instruction cannot be decoded');
      if (kind !== 'call' && kind !== 'jump' && !(kind === 'tableJump' && handwritten.has(effect))) continue;
      const address = via[0] ?? effect.address;
      const bytes = base + frame.during(effect);
      if (target === undefined) {
        const reach = handwritten.has(effect)
          ? 'it is in inline assembly'
          : isOurs
            ? this.targetsOf(effect, owner)
            : 'it is not D code';
        if (typeof reach === 'string') obstruct(address, `calls unknown code through a pointer: ${reach}`);
        else node.calls.push(...reach.map((callee) => ({ address, callee, bytes, isIndirect: true })));
      } else if (!staysWithin(effect, part, this.processor)) {
        const callee = this.functionAt(target);
        if (!callee) obstruct(address, `calls unknown code at 0x${target.toString(16)}`);
        else if (
          !this.goesBy(callee, OUTLINED) ||
          this.namesOf(callee).some((name) => !OUTLINED.test(name) && kind === 'call')
        ) {
          node.calls.push({ address, callee, bytes, isIndirect: false });
        } else this.addCode(node, owner, callee, base + frame.bytes, [...via, effect.address]);
      }
    }
  }

  /** Of a call or a jump through a pointer in D code; or else why they are not known. */
  targetsOf({ address, kind }: Effect, owner: ElfSymbol): ElfSymbol[] | string {
    const marked = this.map.rowsAt(address).map((row) => this.facts.sitesAt(row));
    // What has no mark is a `switch`, a return, or a call that LLVM has moved.
    const isMarked = marked.length > 0 && marked.every(({ length }) => length > 0);
    const sites = isMarked ? marked.flat() : this.facts.sitesWithin(this.namesOf(owner));
    if (sites.length === 0 && kind === 'call') return 'no call in the source accounts for it';
    const targets = new Set<ElfSymbol>();
    for (const site of sites) {
      const reach = this.reachOf(site);
      if (typeof reach === 'string') return reach;
      for (const target of reach) targets.add(target);
    }
    return [...targets];
  }

  private reachOf({ owner, targets, doubt, isInLibrary }: Site): ElfSymbol[] | string {
    // Handlers are counted apart.
    if (owner === this.processor.interrupts.dispatcher) return [];
    const name = demangle(owner);
    if (name === ATEXIT_CALLER && this.map.entriesOf('atexit').length === 0) return [];
    if (!isInLibrary || !HOOK_CALLER.test(name)) return doubt ?? this.functionsNamed(targets);
    const hooks = ['init', 'fini'].flatMap((table) => {
      const [start, end] = ['start', 'end'].map((side) => symbolNamed(this.elf, `__${table}_array_${side}`));
      return start && end ? this.pointersAt(start.address, end.address - start.address) : [];
    });
    const functions = hooks.flatMap((pointer) => this.functionAt(pointer) ?? []);
    return functions.length === hooks.length ? functions : 'a constructor has no symbol';
  }

  /** One that the image lacks has been dropped as unused. One that is no function is a bare address, as in ROM. */
  private functionsNamed(names: readonly string[]): ElfSymbol[] | string {
    const bare = names.find((name) => !this.byName.has(name) && symbolNamed(this.elf, name));
    if (bare !== undefined) return `\`${demangle(bare)}\` is no function of the image`;
    return names.flatMap((name) => this.byName.get(name) ?? []);
  }
}

export function staysWithin({ kind, target = 0 }: Effect, { address, size }: ElfSymbol, processor: Processor): boolean {
  if (target < address || target >= address + size) return false;
  return kind === 'jump' || (processor.jumpsByCalling && target !== address);
}
