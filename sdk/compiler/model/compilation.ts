// The state of one run of the compiler.
import type { Checks, CompileOptions } from '../options.ts';
import { CompileError, type Diagnostic, limitExceeded } from '../source/diagnostic.ts';
import type { Location, SourceFile } from '../source/source-file.ts';
import type { Damage, Declaration } from '../syntax/tree.ts';
import type { Target } from '../target/target.ts';
import { predefinedVersions } from '../target/versions.ts';
import { type Memo, outcomeOf } from './memo.ts';
import type { InstanceSymbol, ModuleSymbol, PackageSymbol, Sym } from './symbols.ts';
import type { Expr } from './tree.ts';

/** All that analysis knows of CTFE. */
export interface Evaluator {
  /** Runs the expression and gives its value as a literal, or as `precomputed`. */
  evaluate(value: Expr): Expr;
}

export const MAX_EXPANSION_DEPTH = 500;
const MAX_EXPANSIONS = 120_000;

export function checksOf(release: boolean): Checks {
  const on = !release;
  return {
    asserts: on,
    preconditions: on,
    postconditions: on,
    invariants: on,
    switches: on,
    bounds: on ? 'on' : 'safeonly',
  };
}

export function checkVersions({ asserts, preconditions, postconditions, invariants, bounds }: Checks): string[] {
  const versions = {
    assert: asserts,
    D_PreConditions: preconditions,
    D_PostConditions: postconditions,
    D_Invariants: invariants,
    D_NoBoundsChecks: bounds === 'off',
  };
  return Object.entries(versions).flatMap(([name, isSet]) => (isSet ? name : []));
}

export class Compilation {
  readonly checks: Checks;
  readonly target: Target;
  readonly versions: ReadonlySet<string>;
  readonly evaluator: Evaluator;
  readonly modules = new Map<string, ModuleSymbol>();
  /** `loadModule`, by the name that was asked for, so that a module that fails to load is reported once. */
  readonly loads = new Map<string, Memo<ModuleSymbol>>();
  readonly packages = new Map<string, PackageSymbol>();
  /** Instances that the user's code asks for outside speculation; all of their members get checked. */
  readonly instancesToCheck = new Set<InstanceSymbol>();
  /** Symbols that were checked, in order: the candidates for being roots of the image. */
  readonly checked = new Set<Sym>();
  readonly diagnostics = new Set<Diagnostic>();
  /** Those of the diagnostics that count once for each key, and only if the instances that they are in get used. */
  readonly deprecations = new Map<
    Diagnostic,
    { readonly key: string; readonly instances: readonly InstanceSymbol[] }
  >();
  /** The diagnostics that already say which instances they are in. */
  readonly traced = new WeakSet<Diagnostic>();
  /** For the text of each string mixin, how many mixins it is inside. */
  readonly mixinDepths = new Map<SourceFile, number>();
  /** For each symbol, those inside it that would have the same mangled name, in the order of their numbers. */
  readonly namesakes = new Map<Sym, Map<string, Sym[]>>();
  /** For a `static if` and its kin, the names that it may declare, which are the same in every instance. */
  readonly declarableNames = new Map<Declaration, ReadonlySet<string> | undefined>();
  /** The syntax errors of the files that were read. */
  readonly damage = new Map<SourceFile, Damage>();
  /** The pairs of operand types that an operator is being retried with, so that `alias this` in a circle ends. */
  readonly retrying: (readonly [left: Sym | undefined, right: Sym | undefined])[] = [];
  /** What is being worked on, for the report of an internal error. */
  position: Location | undefined;
  private readonly reported = new Set<string>();
  private expansions = 0;
  private depth = 0;
  private lastId = 0;

  constructor(
    readonly options: CompileOptions,
    createEvaluator: (compilation: Compilation) => Evaluator,
  ) {
    this.target = options.target;
    this.checks = options.separate?.checks ?? checksOf(options.release);
    const checks = checkVersions(this.checks);
    this.versions = new Set([...predefinedVersions(options.target), ...checks, ...options.versions]);
    this.evaluator = createEvaluator(this);
  }

  nextId(): number {
    return ++this.lastId;
  }

  get failed(): boolean {
    return this.damage.size > 0 || [...this.diagnostics].some((diagnostic) => diagnostic.severity === 'error');
  }

  /** Runs one step, and keeps its errors for the user. */
  reporting(step: () => void): void {
    const result = outcomeOf(step);
    for (const diagnostic of result instanceof CompileError ? result.diagnostics : []) {
      // Each instance of a template, and each way into a cycle, finds the same mistake again.
      const key = `${diagnostic.loc?.file.path} ${diagnostic.loc?.offset} ${diagnostic.message}`;
      if (!this.reported.has(key)) this.diagnostics.add(diagnostic);
      this.reported.add(key);
    }
  }

  /** Counts an instance, a mixin or a round of `static foreach`, which may multiply without nesting deeply. */
  countExpansion(loc: Location): void {
    const limit = MAX_EXPANSIONS * (this.options.ctfeLimit ?? 1);
    if (++this.expansions > limit)
      limitExceeded(
        loc,
        `templates, mixins and \`static foreach\` expand more than ${limit} times; \`--ctfe-limit N\` allows N times as many`,
      );
  }

  /** Bounds the nesting of template instances and mixins. */
  nested<T>(loc: Location, expand: () => T): T {
    if (this.depth >= MAX_EXPANSION_DEPTH) {
      limitExceeded(loc, `recursive expansion: templates and mixins nest more than ${MAX_EXPANSION_DEPTH} deep`);
    }
    this.depth++;
    try {
      return expand();
    } finally {
      this.depth--;
    }
  }
}
