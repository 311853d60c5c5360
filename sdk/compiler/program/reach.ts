// Follows what the image's symbols refer to at run time, and reports what must not get there.

import { methodInSlot, type Vtable, type VtableUse, vtableData, vtableHeaderSlots } from '../lower/classes.ts';
import type { Need, Unit } from '../lower/unit.ts';
import { runTimeSuccessors } from '../mir/builder.ts';
import type { Block, ImageQuestion, MirFunction, MirGlobal, MirSymbol, StaticData, VirtualSlot } from '../mir/ir.ts';
import { symbolsIn } from '../mir/operands.ts';
import { isFloat, wordType } from '../mir/value-sizes.ts';
import { A_COLLECTOR, CONSTRUCT_WORDS, type ConstructWords } from '../model/constructs.ts';
import { cached } from '../model/memo.ts';
import type { AggregateSymbol, FunctionSymbol } from '../model/symbols.ts';
import { invariantHolders, isCppClass, isDerivedFrom } from '../semantic/queries.ts';
import { errorAt, type Note } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';
import { DataBudget } from './data-budget.ts';
import { Lifetimes, type ReachedCode } from './escape/lifetimes.ts';
import { realign } from './realign.ts';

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

function sharesSlots(view: AggregateSymbol, home: AggregateSymbol): boolean {
  return (home.keyword === view.keyword || isCppClass(view)) && isDerivedFrom(view, home);
}

export class Reach implements ReachedCode {
  /** In the order of discovery. */
  readonly reached = new Map<MirSymbol, Step | undefined>();
  readonly named = new Set<MirSymbol>();
  readonly addressTaken = new Set<MirSymbol>();
  passesFloats = false;
  private readonly queue: MirSymbol[] = [];
  private visited = 0;
  private readonly calledSlots = new Map<AggregateSymbol, Set<number>>();
  private readsClassInfo = false;
  private readonly closures = new Map<ClosureNeed, MirSymbol>();
  private readonly assertedClasses = new Map<Extract<Need, { kind: 'derivedInvariants' }>, MirSymbol>();
  private readonly literals = new Map<Extract<Need, { kind: 'literal' }>, MirSymbol>();
  /** It holds for as long as the image does not grow. */
  private judged: { readonly size: number; readonly lifetimes: Lifetimes } | undefined;
  private readonly budget: DataBudget;
  private readonly reported = new Set<string>();

  constructor(
    private readonly unit: Unit,
    private readonly linking: Linking,
  ) {
    this.budget = new DataBudget(unit.compilation.options.memorySize);
  }

  add(reference: MirSymbol, step?: Step): void {
    const symbol = this.linking.resolve(reference);
    this.named.add(reference).add(symbol ?? reference);
    // A thunk stands in for the function that it calls.
    if (symbol?.kind === 'function' && !(step?.called && step.from.declaration)) this.addressTaken.add(symbol);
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
      for (const [{ of, question }, user] of this.assertedClasses) {
        if (!question.holds && this.addsInvariantsTo(of)) this.affirm(question, user);
      }
    }
  }

  private addsInvariantsTo(base: AggregateSymbol): boolean {
    const known = invariantHolders(base).length;
    return [...this.unit.vtables].some(
      ([symbol, { owner }]) =>
        this.reached.has(symbol) && isDerivedFrom(owner, base) && invariantHolders(owner).length > known,
    );
  }

  /** The function now takes a path that has not been followed. */
  private affirm(question: ImageQuestion, user: MirSymbol): void {
    question.holds = true;
    this.queue.push(user);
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

  implementationsOf({ home, index }: VirtualSlot): FunctionSymbol[] {
    const tables = [...this.unit.vtables].filter(
      ([symbol, { view }]) => this.reached.has(symbol) && sharesSlots(view, home),
    );
    return [...new Set(tables.flatMap(([, table]) => methodInSlot(table, index) ?? []))];
  }

  resolve(symbol: MirSymbol): MirSymbol | undefined {
    return this.linking.resolve(symbol);
  }

  /** Needs the whole image. Gives true if there is more to follow, because some now take the heap. */
  placeLiterals(): boolean {
    const escaping = [...this.literals].filter(
      ([{ site, size, creator, question }]) => !question.holds && this.lifetimes().needsHeap(site, size, creator),
    );
    for (const [{ question }, user] of escaping) this.affirm(question, user);
    return escaping.length > 0;
  }

  /** Needs the whole image. */
  escapingClosures(): EscapingClosure[] {
    return [...this.closures].flatMap(([{ site }, user]) => {
      const owner = this.lifetimes().outlivedBy(site);
      return owner ? { site, owner, user } : [];
    });
  }

  private lifetimes(): Lifetimes {
    const size = this.named.size + this.addressTaken.size;
    if (this.judged?.size !== size) this.judged = { size, lifetimes: new Lifetimes(this.unit, this) };
    return this.judged.lifetimes;
  }

  refuseEscapingClosures(): void {
    for (const { site, owner, user } of this.escapingClosures()) {
      const isDelegate = site.kind === 'function';
      const construct = `${isDelegate ? 'a closure' : 'a nested struct or class'} that may outlive \`${owner.name}\``;
      const advice = isDelegate
        ? 'keep what it uses in a struct and take a delegate of its method; if the delegate is not kept, pass it as `scope`'
        : 'make it `static`, and copy the variables that it uses into its fields';
      this.refuse(user, site.loc, { subject: construct, needs: A_COLLECTOR, advice });
    }
  }

  /** Needs the whole image. */
  realign(): void {
    const { unit } = this;
    const dataOf = (symbol: MirGlobal): StaticData | undefined => {
      const table = unit.vtables.get(symbol);
      return table ? this.usedSlots(table) : symbol.data();
    };
    realign(
      { symbols: [...this.reached.keys()], resolve: (symbol) => this.resolve(symbol), dataOf },
      wordType(unit.target),
    );
  }

  private visit(symbol: MirSymbol): void {
    if (symbol.kind === 'global') {
      if (!this.unit.vtables.has(symbol) && this.budget.admits(symbol)) this.visitData(symbol, symbol.data());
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
        this.refuse(from, loc, CONSTRUCT_WORDS[operation.construct]);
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
      else if (need.kind === 'derivedInvariants') this.assertedClasses.set(need, from);
      else if (need.kind === 'literal') this.literals.set(need, from);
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

  private refuse(user: MirSymbol, loc: Location, { subject: construct, needs, advice }: ConstructWords): void {
    const key = `${loc.file.path} ${loc.offset} ${construct}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    const message = `${construct} needs ${needs}, so it works only at compile time, but \`${user.displayName}\` runs on the board`;
    this.unit.compilation.diagnostics.add(errorAt(loc, message, [...this.pathTo(user), { message: advice }]));
  }
}
