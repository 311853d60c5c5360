// What the lowering of one program shares between its functions, at compile time and for the image.

import { Builder } from '../mir/builder.ts';
import type {
  Block,
  Body,
  ImageQuestion,
  MirFunction,
  MirGlobal,
  MirSymbol,
  Signature,
  StaticData,
} from '../mir/ir.ts';
import type { Compilation } from '../model/compilation.ts';
import { cached, lazy } from '../model/memo.ts';
import type { Context } from '../model/nesting.ts';
import { compileTimeScope, type Scope } from '../model/scope.ts';
import type { AggregateSymbol, FunctionSymbol, VariableSymbol } from '../model/symbols.ts';
import type { Expr, ExprOf } from '../model/tree.ts';
import { innerScope, loadModule } from '../semantic/queries.ts';
import type { Location } from '../source/source-file.ts';
import type { Target } from '../target/target.ts';
import { dmetalAbi } from './abi/dmetal.ts';
import { DmetalTypeInfo } from './abi/dmetal-type-info.ts';
import type { RuntimeAbi } from './abi/runtime-abi.ts';
import type { Survey } from './assembly/survey.ts';
import type { Vtable } from './classes.ts';
import type { Destination } from './cleanups.ts';
import type { Frame } from './frames.ts';
import { LineCounters } from './line-counters.ts';
import type { Marks } from './symbol-attributes.ts';

export type Declaration = FunctionSymbol | VariableSymbol;

/** A value that points into the frame of the function that makes it, or of one around that. */
export type ClosureSite = ExprOf<'function' | 'frame'>;

/** What a block asks of the image that its instructions do not show. */
export type Need =
  | { readonly kind: 'virtualCall'; readonly home: AggregateSymbol; readonly index: number }
  | { readonly kind: 'classInfo' }
  | { readonly kind: 'derivedInvariants'; readonly of: AggregateSymbol; readonly question: ImageQuestion }
  | { readonly kind: 'closure'; readonly site: ClosureSite }
  /** `question`: whether the elements must go on the heap. */
  | {
      readonly kind: 'literal';
      readonly site: Expr;
      readonly size: number;
      readonly creator: FunctionSymbol;
      readonly question: ImageQuestion;
    };

export class Unit {
  readonly target: Target;
  /** Separate compilation puts ldc2's here, before anything is lowered. */
  abi: RuntimeAbi = dmetalAbi(new DmetalTypeInfo(this));
  /** The declaration behind each symbol that has one. */
  readonly declarations = new Map<MirSymbol, Declaration>();
  /** Functions that the compiler calls by their linker name. */
  readonly externals = new Map<string, MirFunction>();
  /** Symbols that the compiler makes up, by a key of its choice. */
  readonly madeGlobals = new Map<string, MirGlobal>();
  readonly madeFunctions = new Map<string, MirFunction>();
  /** Which class each vtable's symbol is for. */
  readonly vtables = new Map<MirSymbol, Vtable>();
  /** Symbols that mean something only to the interpreter, and are null in the image. */
  readonly placeholders = new Set<MirSymbol>();
  /** The bytes of each `precomputed` node, by its source. */
  readonly precomputed = new WeakMap<Expr, StaticData>();
  /** All that has been lowered, for the image or for the interpreter. The stack bound reads it. */
  readonly loweredFunctions = new Set<FunctionSymbol>();
  /** The parts of static data and of compile-time expressions, which the stack bound reads too. */
  readonly outsideFunctions = new Set<Expr>();
  /** What each block asks of the image. */
  readonly needs = new WeakMap<Block, Need[]>();
  /** `functionOf` and `globalOf`. A declaration has one symbol, so symbols compare by identity. */
  readonly functions = new Map<FunctionSymbol, MirFunction>();
  readonly globals = new Map<VariableSymbol, MirGlobal>();
  /** `marksOf` */
  readonly marks = new Map<Declaration, Marks>();
  /** `takesContext`. The first answer stands, since a signature may have been made from it. */
  readonly contextTakers = new Map<FunctionSymbol, boolean>();
  /** `surveyOf` */
  readonly assemblySurveys = new Map<FunctionSymbol, Survey>();
  /** `frameOf` */
  readonly frames = new Map<FunctionSymbol, Frame>();
  /** The frames that a closure may outlive, in an object file. */
  readonly framesOnHeap = new Set<Context>();
  /** `resultVariable`, for the functions whose contracts declare none. */
  readonly results = new Map<FunctionSymbol, VariableSymbol>();
  /** Where the body of each `foreach` over `opApply` may go. Its loop is lowered first, and fills this in. */
  readonly loopExits = new Map<FunctionSymbol, readonly Destination[]>();
  /** `literalGlobal` */
  readonly literals = new WeakMap<Expr, MirGlobal>();
  /** `backingGlobal`, by the literal's elements, which its copies of other types share. */
  readonly backings = new WeakMap<readonly Expr[], MirGlobal>();
  /** Memory that earlier results of CTFE have shown to be writable, which a read-only view of it does not change. */
  readonly writableResults = new WeakSet<MirSymbol>();
  /** Undefined unless coverage is measured. */
  readonly lineCounters: LineCounters | undefined;

  constructor(
    readonly compilation: Compilation,
    /** Evaluates an expression at compile time. */
    readonly run: (e: Expr) => StaticData,
  ) {
    this.target = compilation.target;
    this.lineCounters = compilation.options.testing?.coverage ? new LineCounters(this) : undefined;
  }

  /** For the analysis of code that the compiler writes. */
  get scope(): Scope {
    return compileTimeScope(innerScope(loadModule(this.compilation, ['object'], undefined)));
  }

  external(name: string, signature: Signature): MirFunction {
    return cached(this.externals, name, () => ({
      ...madeFunction(name, signature, undefined, () => undefined),
      binding: 'strong',
    }));
  }

  /** `write` runs when the body is first needed. */
  generate(name: string, signature: Signature, loc: Location, write: (b: Builder) => void): MirFunction {
    const body = lazy(() => {
      const b = new Builder(this.target, signature, loc);
      write(b);
      return b.finish();
    });
    return madeFunction(name, signature, loc, body);
  }
}

export function madeFunction(
  name: string,
  signature: Signature,
  loc: Location | undefined,
  body: () => Body | undefined,
): MirFunction {
  const traits = {};
  return {
    kind: 'function',
    name,
    displayName: name,
    loc,
    binding: 'private',
    section: undefined,
    signature,
    traits,
    body,
  };
}

export function constantGlobal(name: string, data: StaticData, align: number, loc?: Location): MirGlobal {
  return {
    kind: 'global',
    name,
    displayName: name,
    description: 'a literal',
    loc,
    binding: 'private',
    section: undefined,
    size: data.bytes.length,
    align,
    constant: true,
    data: () => data,
  };
}

/** A variable that another object defines. */
export function externalGlobal(name: string, { pointerSize }: Target): MirGlobal {
  const empty = constantGlobal(name, { bytes: new Uint8Array(), relocations: [] }, pointerSize);
  return { ...empty, binding: 'strong', constant: false, data: () => undefined };
}

/** A named constant whose contents may refer back to it. */
export function deferredGlobal(
  names: Pick<MirGlobal, 'name' | 'displayName' | 'loc'>,
  align: number,
  make: () => StaticData,
): MirGlobal {
  const data = lazy(make);
  return {
    kind: 'global',
    get name() {
      return names.name;
    },
    get displayName() {
      return names.displayName;
    },
    loc: names.loc,
    binding: 'mergeable',
    section: undefined,
    get size() {
      return data().bytes.length;
    },
    align,
    constant: true,
    data,
  };
}

/** Remembers a part of static data or of a compile-time expression, unless it is a plain number. */
export function noteOutsideFunctions(unit: Unit, e: Expr): void {
  if (e.type.kind !== 'basic' || (e.kind !== 'integer' && e.kind !== 'float')) unit.outsideFunctions.add(e);
}
