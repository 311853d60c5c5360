// Proves that a closure, or an array literal, is not used after the stack has taken its memory back.
// One function is judged at a time. Its calls are followed with the pointers that they are really given, until nothing
// new turns up. Whatever reaches a global, the function's caller or code that is not known has escaped.

import type { ClosureSite } from '../../lower/unit.ts';
import { cached } from '../../model/memo.ts';
import type { Scope } from '../../model/scope.ts';
import type { AggregateSymbol, FunctionSymbol } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import type { FunctionType } from '../../model/types.ts';
import { basesOf, bodyOf, declaredFields, hasInitializer } from '../../semantic/queries.ts';
import { Activation, Closure, FrameRegion } from './activation.ts';
import { Flow } from './flow.ts';
import { Loops } from './loops.ts';
import { DELEGATE, FRAME, OBJECT, type Shape, type Shapes } from './pointer-shapes.ts';
import { Loan, Memory, type Region, Wrapper } from './points-to.ts';

/** What the analysis asks of the image. Where a list is undefined, code from elsewhere may be called too. */
export interface CallTargets {
  /** The function whose body runs when this one is called. */
  definitionOf(fn: FunctionSymbol): FunctionSymbol | 'unknown' | 'never called';
  overridesOf(method: FunctionSymbol): readonly FunctionSymbol[] | undefined;
  delegatesLike(type: FunctionType): readonly FunctionSymbol[] | undefined;
  /** Whether any code reads the context that the expression hands on. */
  usesContext(site: ClosureSite): boolean;
}

/** Past this many calls, those of one function share their variables. That is as sound, and less exact. */
const MAX_ACTIVATIONS = 4000;

export class Analysis {
  readonly memory = new Memory();
  readonly loops: Loops;
  readonly scope: Scope;
  private readonly root: Activation;
  private readonly shared = new Map<FunctionSymbol, Activation>();
  /** Those of the function itself, each with the innermost loop that evaluates it. */
  private readonly literals = new Map<Expr, { readonly region: Region; loop: number }>();
  private readonly literalRegions = new Set<Region>();
  private holders: Map<Region, Region[]> | undefined;
  private activations = 0;
  private pass = 0;

  constructor(
    fn: FunctionSymbol,
    readonly image: CallTargets,
    readonly shapes: Shapes,
  ) {
    const { memory } = this;
    this.scope = fn.scope;
    this.root = new Activation(fn, undefined, 0, memory, shapes);
    this.loops = new Loops(this.root);
    const { thisVariable, parameters } = bodyOf(fn);
    memory.link(this.root.context, FRAME, memory.anywhere);
    for (const variable of thisVariable ? [thisVariable, ...parameters] : parameters) {
      const { whole, shape } = this.root.storageOf(variable);
      memory.store(new Set([whole]), shape, memory.unknown(shape));
    }
    memory.expose(this.root.result(this.resultShape(fn)).whole);
    do {
      memory.changed = false;
      this.pass++;
      this.loops.restart();
      this.walk(this.root);
    } while (memory.changed);
  }

  /** Whether what the expression makes may lead to the function's frame after that is gone. */
  outlivesFrame(site: ClosureSite): boolean {
    const made = this.memory.regions.filter((region) => region instanceof Closure && region.site === site);
    return made.some((region) => region.escaped && this.holdersOf(this.root.frame).has(region));
  }

  /** Each round of a loop uses the same stack, so nothing that outlives a round may lead to the literal. */
  staysOnStack(literal: Expr): boolean {
    const known = this.literals.get(literal);
    if (!known || known.region.escaped) return false;
    const outlivesRound = (holder: Region): boolean =>
      holder.loop < known.loop && holder !== known.region && !(holder instanceof FrameRegion);
    return (
      known.loop === 0 || (known.region.loop === known.loop && ![...this.holdersOf(known.region)].some(outlivesRound))
    );
  }

  isInLoop(literal: Expr): boolean {
    return (this.literals.get(literal)?.loop ?? 0) > 0;
  }

  walk(activation: Activation): void {
    if (activation.pass === this.pass) return;
    activation.pass = this.pass;
    const { statement, variadics } = bodyOf(activation.fn);
    if (variadics)
      this.memory.escape(
        new Set(
          [variadics.pointer, variadics.types ?? variadics.pointer].map(
            (variable) => activation.storageOf(variable).whole,
          ),
        ),
      );
    new Flow(this, activation).statement(statement);
  }

  /** A recursive call is one with the call that it is inside. */
  activationFor(fn: FunctionSymbol, caller: Activation, site: Expr): Activation {
    const atSite = cached(caller.callees, site, () => new Map<FunctionSymbol, Activation>());
    return cached(atSite, fn, () => {
      for (let outer: Activation | undefined = caller; outer; outer = outer.caller) if (outer.fn === fn) return outer;
      const { memory, shapes } = this;
      if (++this.activations <= MAX_ACTIVATIONS) return new Activation(fn, caller, caller.loop, memory, shapes);
      return cached(this.shared, fn, () => new Activation(fn, undefined, 0, memory, shapes));
    });
  }

  resultShape(fn: FunctionSymbol): Shape {
    const { type } = bodyOf(fn);
    return type.ref ? this.shapes.of(type.next).pointer : this.shapes.of(type.next);
  }

  noteLiteral(e: Expr, region: Region, at: Activation): void {
    if (at !== this.root) return;
    const known = cached(this.literals, e, () => ({ region, loop: at.loop }));
    known.loop = Math.max(known.loop, at.loop);
    this.literalRegions.add(region);
  }

  /** Whether it is, or could come to lead to, something in question. */
  matters(region: Region): boolean {
    if (region instanceof Wrapper) return region instanceof Loan || region.wrapped.size > 0;
    return region.shape.hasPointers || region.contents.size > 0 || this.literalRegions.has(region);
  }

  /** Whether a function with such a result may give new memory that a closure is then stored in. */
  mayHoldClosures(result: Shape): boolean {
    return result.labels.has(OBJECT) || [DELEGATE, FRAME].some((label) => result.pointee?.labels.has(label));
  }

  /** Whether a new instance of the class has a field that points to static data. */
  startsWithPointers(aggregate: AggregateSymbol | undefined): boolean {
    if (!aggregate) return false;
    const points = declaredFields(aggregate).some(
      ({ variable, type }) =>
        this.shapes.of(type).hasPointers && (hasInitializer(variable) || this.shapes.of(type).isAggregate),
    );
    return points || this.startsWithPointers(basesOf(aggregate).base);
  }

  /** All that leads to the region, and itself. */
  private holdersOf(target: Region): Set<Region> {
    this.holders ??= this.invertContents();
    const found = new Set([target]);
    for (const region of found) for (const holder of this.holders.get(region) ?? []) found.add(holder);
    return found;
  }

  private invertContents(): Map<Region, Region[]> {
    const holders = new Map<Region, Region[]>();
    for (const holder of this.memory.regions) {
      for (const pointers of holder.contents.values()) {
        for (const { region } of pointers) cached(holders, region, (): Region[] => []).push(holder);
      }
    }
    return holders;
  }
}
