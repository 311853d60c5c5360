// Follows what the image's symbols refer to at run time, and reports what must not get there.
import { isCppClass, isDerivedFrom } from '../semantic/declarations/classes.ts';
import type { AggregateSymbol, FunctionSymbol } from '../semantic/model/symbols.ts';
import { type Context, contextOf, thisAggregate } from '../semantic/names/nesting.ts';
import { errorAt, type Note } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';
import { runTimeSuccessors } from './builder.ts';
import { type Vtable, type VtableUse, vtableData, vtableHeaderSlots } from './classes.ts';
import { outlivesFrame } from './closures.ts';
import { frameOf } from './frames.ts';
import type { Block, MirFunction, MirSymbol, StaticData, VirtualSlot } from './ir.ts';
import { symbolsIn } from './operands.ts';
import { cached, type Need, type Unit } from './unit.ts';
import { isFloat } from './value-sizes.ts';

type ClosureNeed = Extract<Need, { kind: 'closure' }>;

export interface EscapingClosure {
  readonly site: ClosureNeed['site'];
  /** The function whose frame it may outlive. */
  readonly owner: FunctionSymbol;
  readonly user: MirSymbol;
}

/** How a symbol was first reached. */
interface Step {
  readonly from: MirSymbol;
  readonly loc: Location | undefined;
  readonly called: boolean;
}

/** What the walk asks of the program that it is part of. */
export interface Linking {
  /** Undefined for a symbol that is absent, or that is settled later. */
  resolve(symbol: MirSymbol): MirSymbol | undefined;
  checkFailed(withMessage: boolean): MirFunction;
  /** The assembly may refer to symbols by name. */
  noteAssembly(template: string): void;
}

const MAX_PATH_NOTES = 24;

/** The function whose frame something declared in `context` really points to. */
function frameOwner(context: Context | undefined): FunctionSymbol | undefined {
  if (context?.kind !== 'function') return undefined;
  return frameOf(context).omitted ? frameOwner(contextOf(context)) : context;
}

function leadsToVariables(context: Context | undefined): boolean {
  if (!context) return false;
  return (context.kind === 'function' && frameOf(context).isUsed) || leadsToVariables(contextOf(context));
}

function sharesSlots(view: AggregateSymbol, home: AggregateSymbol): boolean {
  return (home.keyword === view.keyword || isCppClass(view)) && isDerivedFrom(view, home);
}

export class Reach {
  /** In the order of discovery. */
  readonly reached = new Map<MirSymbol, Step | undefined>();
  passesFloats = false;
  private readonly queue: MirSymbol[] = [];
  private visited = 0;
  private readonly calledSlots = new Map<AggregateSymbol, Set<number>>();
  private readsClassInfo = false;
  private readonly closures = new Map<ClosureNeed, MirSymbol>();
  private readonly reported = new Set<string>();

  constructor(
    private readonly unit: Unit,
    private readonly linking: Linking,
  ) {}

  add(reference: MirSymbol, step?: Step): void {
    const symbol = this.linking.resolve(reference);
    if (!symbol || this.reached.has(symbol)) return;
    this.reached.set(symbol, step);
    this.queue.push(symbol);
  }

  /** Goes on until nothing new is found. A vtable's slot counts once some code calls through that slot. */
  run(): void {
    const { unit, queue } = this;
    while (this.visited < queue.length) {
      while (this.visited < queue.length) {
        const symbol = queue[this.visited++];
        unit.compilation.position = symbol.loc ?? unit.compilation.position;
        unit.compilation.reporting(() => this.visit(symbol));
      }
      for (const [symbol, table] of [...unit.vtables]) {
        if (this.reached.has(symbol)) unit.compilation.reporting(() => this.visitData(symbol, this.usedSlots(table)));
      }
    }
  }

  usedSlots(table: Vtable): StaticData {
    const { view } = table;
    const called = [...this.calledSlots].filter(([home]) => sharesSlots(view, home));
    const isShared = isCppClass(view) && this.unit.compilation.options.foreignObjects;
    const use: VtableUse = {
      classInfo: this.readsClassInfo,
      calls: (index) => isShared || called.some(([, indices]) => indices.has(index)),
    };
    return vtableData(this.unit, table, use);
  }

  /** Needs the whole image. */
  methodsIn({ home, index }: VirtualSlot): MirSymbol[] {
    const offset = (vtableHeaderSlots(home) + index) * this.unit.target.pointerSize;
    const use: VtableUse = { classInfo: false, calls: (slot) => slot === index };
    return [...this.unit.vtables]
      .filter(([symbol, { view }]) => this.reached.has(symbol) && sharesSlots(view, home))
      .flatMap(([, table]) => vtableData(this.unit, table, use).relocations)
      .flatMap((relocation) => (relocation.offset === offset ? relocation.symbol : []));
  }

  /** Needs the whole image, since a nested aggregate's frame matters only if a method that is there uses it. */
  escapingClosures(): EscapingClosure[] {
    const escaping: EscapingClosure[] = [];
    const usedByMethods = new Set<Context | undefined>();
    for (const symbol of this.reached.keys()) {
      const fn = this.unit.declarations.get(symbol);
      const home = fn?.kind === 'function' && fn.usesContext ? thisAggregate(fn) : undefined;
      for (let outer = home && contextOf(home); outer; outer = contextOf(outer)) usedByMethods.add(outer);
    }
    for (const [{ site, creator }, user] of this.closures) {
      const isDelegate = site.kind === 'function';
      const owner = frameOwner(isDelegate ? contextOf(site.fn) : site.fn);
      const isUsed = (isDelegate ? site.fn.usesContext : usedByMethods.has(site.fn)) && leadsToVariables(owner);
      if (owner && isUsed && outlivesFrame(site, creator, owner)) escaping.push({ site, owner, user });
    }
    return escaping;
  }

  refuseEscapingClosures(): void {
    for (const { site, owner, user } of this.escapingClosures()) {
      const isDelegate = site.kind === 'function';
      const construct = `${isDelegate ? 'a closure' : 'a nested struct or class'} that may outlive \`${owner.name}\``;
      const advice = isDelegate
        ? 'keep what it uses in a struct and take a delegate of its method; if the delegate is not kept, pass it as `scope`'
        : 'make it `static`, and copy the variables that it uses into its fields';
      this.refuse(user, site.loc, construct, 'a garbage collector', advice);
    }
  }

  private visit(symbol: MirSymbol): void {
    if (symbol.kind === 'global') {
      if (!this.unit.vtables.has(symbol)) this.visitData(symbol, symbol.data());
      return;
    }
    if (symbol.aliasOf) this.add(symbol.aliasOf, { from: symbol, loc: symbol.loc, called: false });
    const blocks = new Set(symbol.body()?.blocks.slice(0, 1));
    for (const block of blocks) {
      if (this.visitBlock(symbol, block)) for (const next of runTimeSuccessors(block)) blocks.add(next);
    }
  }

  private visitData(from: MirSymbol, data: StaticData | undefined): void {
    for (const { symbol } of data?.relocations ?? []) this.add(symbol, { from, loc: from.loc, called: false });
  }

  /** False after an error, so that the code which carries out the refused construct adds no more. */
  private visitBlock(from: MirFunction, block: Block): boolean {
    for (const operation of [...block.instructions, block.terminator]) {
      const { loc } = operation;
      if (operation.op === 'compileTimeOnly') {
        this.refuse(from, loc, operation.construct, operation.needs, operation.advice);
        return false;
      }
      if (operation.op === 'asm' && operation.dialect !== 'intel') this.linking.noteAssembly(operation.template);
      if (operation.op === 'fail' && operation.check !== 'halt')
        this.add(this.linking.checkFailed(operation.message !== undefined), { from, loc, called: true });
      const isCall = operation.op === 'call';
      if (isCall)
        this.passesFloats ||= operation.variadicTypes.some((passed) => passed.kind === 'value' && isFloat(passed.type));
      const callee = isCall && operation.callee.kind === 'address' ? operation.callee.symbol : undefined;
      for (const symbol of symbolsIn(operation)) this.add(symbol, { from, loc, called: symbol === callee });
    }
    for (const need of this.unit.needs.get(block) ?? []) {
      if (need.kind === 'virtualCall') cached(this.calledSlots, need.home, () => new Set<number>()).add(need.index);
      else if (need.kind === 'classInfo') this.readsClassInfo = true;
      else this.closures.set(need, from);
    }
    return true;
  }

  /** From the symbol back to `main`, or to whatever else put it into the image. */
  private pathTo(start: MirSymbol): Note[] {
    const notes: Note[] = [];
    let symbol = start;
    for (let step = this.reached.get(symbol); step; step = this.reached.get(symbol)) {
      if (symbol.name === '_Dmain' || symbol.name === 'main') break;
      const message = `\`${symbol.displayName}\` is ${step.called ? 'called' : 'used'} by \`${step.from.displayName}\``;
      notes.push({ message, loc: step.loc });
      symbol = step.from;
    }
    const omitted = notes.length - MAX_PATH_NOTES;
    if (omitted > 1) notes.splice(MAX_PATH_NOTES / 2, omitted, { message: `${omitted} more calls` });
    return notes;
  }

  private refuse(user: MirSymbol, loc: Location, construct: string, needs: string, advice: string): void {
    const key = `${loc.file.path} ${loc.offset} ${construct}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    const message = `${construct} needs ${needs}, so it works only at compile time, but \`${user.displayName}\` runs on the board`;
    this.unit.compilation.diagnostics.add(errorAt(loc, message, [...this.pathTo(user), { message: advice }]));
  }
}
