// Judges the closures and array literals of an image, once it is known what the image holds.

import { builtinOf } from '../../lower/builtins.ts';
import { frameOf } from '../../lower/frames.ts';
import { lowerFunctionType } from '../../lower/representation.ts';
import { marksOf } from '../../lower/symbol-attributes.ts';
import { functionOf } from '../../lower/symbols.ts';
import type { ClosureSite, Unit } from '../../lower/unit.ts';
import type { MirSymbol, Signature } from '../../mir/ir.ts';
import { cached, present } from '../../model/memo.ts';
import { type Context, contextOf, thisAggregate } from '../../model/nesting.ts';
import type { FunctionSymbol } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import type { FunctionType } from '../../model/types.ts';
import { hasBody, isCppClass, vtableIndex } from '../../semantic/queries.ts';
import { hasPublicName, isLibrary } from '../definitions.ts';
import type { UsedVtables } from '../used-vtables.ts';
import { Analysis, type CallTargets } from './analysis.ts';
import { Shapes } from './pointer-shapes.ts';

export interface ReachedCode {
  readonly reached: ReadonlyMap<MirSymbol, unknown>;
  /** Every symbol that the image names, whether or not another wins that name. */
  readonly named: ReadonlySet<MirSymbol>;
  /** The functions that are reached other than by a call of their name. */
  readonly addressTaken: ReadonlySet<MirSymbol>;
  resolve(symbol: MirSymbol): MirSymbol | undefined;
  readonly vtables: UsedVtables;
}

/** A larger literal could use up a small stack, so it goes there only if it would otherwise fill the heap. */
const MAX_STACK_LITERAL = 256;

/** The function whose frame something declared in `context` really points to. */
function frameOwner(unit: Unit, context: Context | undefined): FunctionSymbol | undefined {
  if (context?.kind !== 'function') return undefined;
  return frameOf(unit, context).omitted ? frameOwner(unit, contextOf(context)) : context;
}

function leadsToVariables(unit: Unit, context: Context | undefined): boolean {
  if (!context) return false;
  return (context.kind === 'function' && frameOf(unit, context).isUsed) || leadsToVariables(unit, contextOf(context));
}

function parameterKinds({ parameters, hasContext }: Signature): string {
  const kinds = parameters.map((passed) => (passed.kind === 'value' ? passed.type : passed.layout.size));
  return JSON.stringify(kinds.slice(hasContext ? 1 : 0));
}

export class Lifetimes implements CallTargets {
  private readonly shapes = new Shapes();
  private readonly analyses = new Map<FunctionSymbol, Analysis>();
  private readonly definitions = new Map<FunctionSymbol, ReturnType<CallTargets['definitionOf']>>();
  private readonly overrides = new Map<FunctionSymbol, FunctionSymbol[]>();
  private readonly delegates = new Map<string, FunctionSymbol[]>();
  /** The contexts of nested types that some method in the image reads. */
  private readonly usedByMethods = new Set<Context>();
  private readonly isPart: boolean;
  private readonly hasForeignCode: boolean;

  constructor(
    private readonly unit: Unit,
    private readonly code: ReachedCode,
  ) {
    const { separate, foreignObjects } = unit.compilation.options;
    this.isPart = separate !== undefined;
    this.hasForeignCode = this.isPart || foreignObjects;
    for (const symbol of code.reached.keys()) {
      const fn = unit.declarations.get(symbol);
      const home = fn?.kind === 'function' && fn.usesContext ? thisAggregate(fn) : undefined;
      for (let outer = home && contextOf(home); outer; outer = contextOf(outer)) this.usedByMethods.add(outer);
    }
  }

  /** The function whose frame the closure may outlive, if there is one. */
  outlivedBy(site: ClosureSite): FunctionSymbol | undefined {
    const owner = frameOwner(this.unit, site.kind === 'function' ? contextOf(site.fn) : site.fn);
    const escapes =
      owner &&
      this.usesContext(site) &&
      leadsToVariables(this.unit, owner) &&
      this.analysisOf(owner).outlivesFrame(site);
    return escapes ? owner : undefined;
  }

  needsHeap(literal: Expr, size: number, creator: FunctionSymbol): boolean {
    const analysis = this.analysisOf(creator);
    return !analysis.staysOnStack(literal) || (size > MAX_STACK_LITERAL && !analysis.isInLoop(literal));
  }

  definitionOf(fn: FunctionSymbol): ReturnType<CallTargets['definitionOf']> {
    return cached(this.definitions, fn, () => {
      if (builtinOf(fn)) return 'unknown';
      if (this.isPart) return hasBody(fn) && !this.isOpaque(fn) ? fn : 'unknown';
      const own = functionOf(this.unit, fn);
      if (!this.code.named.has(own)) return 'never called';
      const symbol = this.code.resolve(own);
      const winner = symbol && this.unit.declarations.get(symbol);
      return winner?.kind === 'function' && hasBody(winner) && !this.isOpaque(winner) ? winner : 'unknown';
    });
  }

  overridesOf(method: FunctionSymbol): readonly FunctionSymbol[] | undefined {
    const home = present(thisAggregate(method));
    const index = vtableIndex(method);
    if (index < 0) return [method];
    if (this.isPart || (this.hasForeignCode && isCppClass(home))) return undefined;
    return cached(this.overrides, method, () => this.code.vtables.implementationsOf({ home, index }));
  }

  /** C makes no delegates, so only an object file's may come from elsewhere. */
  delegatesLike(type: FunctionType): readonly FunctionSymbol[] | undefined {
    if (this.isPart) return undefined;
    const wanted = parameterKinds(lowerFunctionType(type, false, this.unit.target));
    return cached(this.delegates, wanted, () =>
      [...this.code.addressTaken].flatMap((symbol) => {
        const fn = this.unit.declarations.get(symbol);
        return fn?.kind === 'function' && symbol.kind === 'function' && parameterKinds(symbol.signature) === wanted
          ? fn
          : [];
      }),
    );
  }

  usesContext(site: ClosureSite): boolean {
    return site.kind === 'function' ? site.fn.usesContext : this.usedByMethods.has(site.fn);
  }

  /** Its body does not show what it does, or another may take its place. */
  private isOpaque(fn: FunctionSymbol): boolean {
    const { weak, naked } = marksOf(this.unit, fn);
    return (
      naked ||
      (this.hasForeignCode && (weak || (!this.isPart && isLibrary(fn) && hasPublicName(fn) && fn.role !== 'literal')))
    );
  }

  private analysisOf(fn: FunctionSymbol): Analysis {
    return cached(this.analyses, fn, () => new Analysis(fn, this, this.shapes));
  }
}
