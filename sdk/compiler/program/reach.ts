// Follows what the image's symbols refer to at run time.

import type { Need, Unit } from '../lower/unit.ts';
import { runTimeSuccessors } from '../mir/builder.ts';
import type { Block, ImageQuestion, MirFunction, MirGlobal, MirSymbol, StaticData } from '../mir/ir.ts';
import { symbolsIn } from '../mir/operands.ts';
import { CONSTRUCT_WORDS } from '../model/constructs.ts';
import { isFloat } from '../target/value-sizes.ts';
import { DataBudget } from './data-budget.ts';
import type { ReachedCode } from './escape/lifetimes.ts';
import type { ReachedImage } from './realign.ts';
import { Refusals, type Step } from './refusals.ts';
import { UsedVtables } from './used-vtables.ts';

/** Each need of a kind, with the function that has it. */
type Users<Kind extends Need['kind']> = Map<Extract<Need, { kind: Kind }>, MirSymbol>;

/** What the walk asks of the program that it is part of. */
export interface Linking {
  /** Undefined for a symbol that is absent, or that is settled later. */
  resolve(symbol: MirSymbol): MirSymbol | undefined;
  checkFailed(withMessage: boolean): MirFunction;
  /** The assembly may refer to symbols by name. */
  noteAssembly(template: string): void;
}

export class Reach implements ReachedCode, ReachedImage {
  /** In the order of discovery. */
  readonly reached = new Map<MirSymbol, Step | undefined>();
  readonly named = new Set<MirSymbol>();
  readonly addressTaken = new Set<MirSymbol>();
  readonly closures: Users<'closure'> = new Map();
  readonly literals: Users<'literal'> = new Map();
  readonly vtables: UsedVtables;
  readonly refusals: Refusals;
  passesFloats = false;
  private readonly queue: MirSymbol[] = [];
  private visited = 0;
  private readonly assertedClasses: Users<'derivedInvariants'> = new Map();
  private readonly budget: DataBudget;

  constructor(
    private readonly unit: Unit,
    private readonly linking: Linking,
  ) {
    this.vtables = new UsedVtables(unit, this.reached);
    this.refusals = new Refusals(unit.compilation, this.reached);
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
      for (const [symbol, table] of this.vtables.all()) {
        unit.compilation.reporting(() => this.visitData(symbol, this.vtables.usedSlots(table)));
      }
      for (const [{ of, question }, user] of this.assertedClasses) {
        if (!question.holds && this.vtables.addInvariantsTo(of)) this.affirm(question, user);
      }
    }
  }

  /** The function now takes a path that has not been followed. */
  affirm(question: ImageQuestion, user: MirSymbol): void {
    question.holds = true;
    this.queue.push(user);
  }

  resolve(symbol: MirSymbol): MirSymbol | undefined {
    return this.linking.resolve(symbol);
  }

  dataOf(symbol: MirGlobal): StaticData | undefined {
    const table = this.unit.vtables.get(symbol);
    return table ? this.vtables.usedSlots(table) : symbol.data();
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
        this.refusals.refuse(from, loc, CONSTRUCT_WORDS[operation.construct]);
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
      if (need.kind === 'virtualCall') this.vtables.noteCall(need);
      else if (need.kind === 'classInfo') this.vtables.readsClassInfo = true;
      else if (need.kind === 'derivedInvariants') this.assertedClasses.set(need, from);
      else if (need.kind === 'literal') this.literals.set(need, from);
      else this.closures.set(need, from);
    }
    return true;
  }
}
