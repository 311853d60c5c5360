// Scopes: where names are looked up, and what surrounds the code being analysed.
import type { CompileError } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';
import type { Compilation } from './compilation.ts';
import type { FunctionSymbol, ModuleSymbol, Sym, VariableSymbol } from './symbols.ts';
import { MemberTable } from './symbols.ts';
import type { Entity, Expr, Label, ReturnStatement, SwitchCase } from './tree.ts';

/** A statement that `break` or `continue` can leave. */
export interface JumpTarget {
  readonly outer: JumpTarget | undefined;
  readonly names: readonly string[];
  readonly breakLabel: Label;
  readonly continueLabel: Label | undefined;
  /** `static foreach` is left only by name. */
  readonly needsName: boolean;
}

export interface SwitchState {
  readonly value: Expr;
  readonly final: boolean;
  readonly cases: SwitchCase[];
  /** By the key of their value; `goto case` may ask for one before it is placed. */
  readonly labels: Map<string, { readonly label: Label; readonly loc: Location }>;
  readonly defaultLabel: Label;
  readonly flowAtStart: ConstructorFlow;
  /** Where `goto case;` goes. */
  nextCase: Label | undefined;
}

/** What a constructor has done on the paths that reach the code being analysed. */
export interface ConstructorFlow {
  /** On some path. */
  readonly touched: Set<VariableSymbol | 'constructor'>;
  /** On every path. */
  readonly certain: Set<VariableSymbol | 'constructor'>;
}

/** Shared by a function's body and those of its loops that become delegates. */
export interface BodyState {
  readonly fn: FunctionSymbol;
  readonly labels: Map<string, Label>;
  readonly returns: { readonly statement: ReturnStatement; readonly scope: Scope }[];
  /** Where each label that is not placed yet was first named. */
  readonly awaitedLabels: Map<Label, Location>;
  readonly errors: CompileError[];
  flow: ConstructorFlow;
  /** What the cases before this one, of the `switch` at hand, have done. */
  earlierCases: ReadonlySet<VariableSymbol | 'constructor'> | undefined;
  callsConstructor: boolean;
}

export interface Scope {
  readonly compilation: Compilation;
  readonly module: ModuleSymbol;
  readonly parent: Scope | undefined;
  /** The parent of what is declared here. */
  readonly owner: Sym;
  readonly table: MemberTable;
  /** The table is the owner's own members, not a block's or a parameter list's. */
  readonly holdsMembers: boolean;
  /** The subject of a `with` statement. */
  readonly subject: Entity | undefined;
  readonly dollar: (() => Expr) | undefined;
  readonly body: BodyState | undefined;
  readonly jumps: JumpTarget | undefined;
  readonly switchState: SwitchState | undefined;
  readonly inLoop: boolean;
  /** Only the type matters, as in `typeof`. */
  readonly unevaluated: boolean;
  /** Inside `typeof`, where a member needs no `this`. */
  readonly insideTypeof: boolean;
  readonly compileTime: boolean;
  /** Errors here are answers to a question, not reports to the user. */
  readonly speculative: boolean;
  /** Private members are accessible, as for `__traits(getMember)`. */
  readonly seesPrivate: boolean;
  /** Nothing here, or in a scope inside this one, is reported as deprecated. */
  readonly deprecated?: boolean;
  /** For a default argument: the call that `__LINE__` and its kin describe. */
  readonly callSite: { readonly loc: Location; readonly scope: Scope } | undefined;
}

export function nestedScope(parent: Scope, changes?: Partial<Scope>): Scope {
  // Spelled out, because spreading is several times slower and scopes are many.
  const scope: Scope = {
    compilation: parent.compilation,
    module: parent.module,
    parent,
    owner: parent.owner,
    table: new MemberTable(),
    holdsMembers: false,
    subject: undefined,
    dollar: parent.dollar,
    body: parent.body,
    jumps: parent.jumps,
    switchState: parent.switchState,
    inLoop: parent.inLoop,
    unevaluated: parent.unevaluated,
    insideTypeof: parent.insideTypeof,
    compileTime: parent.compileTime,
    speculative: parent.speculative,
    seesPrivate: parent.seesPrivate,
    callSite: parent.callSite,
  };
  return changes ? Object.assign(scope, changes) : scope;
}

/** A scope for the inside of a declaration, which the surrounding statement or expression does not reach into. */
export function ownedScope(parent: Scope, owner: Sym, holdsMembers: boolean): Scope {
  return nestedScope(parent, {
    owner,
    holdsMembers,
    body: undefined,
    jumps: undefined,
    switchState: undefined,
    inLoop: false,
    unevaluated: false,
    insideTypeof: false,
    compileTime: false,
    seesPrivate: false,
    callSite: undefined,
  });
}

export function compileTimeScope(scope: Scope): Scope {
  return scope.compileTime ? scope : { ...scope, compileTime: true };
}

export function unevaluatedScope(scope: Scope): Scope {
  return scope.unevaluated ? scope : { ...scope, unevaluated: true };
}

export function typeofScope(scope: Scope): Scope {
  return { ...scope, unevaluated: true, insideTypeof: true };
}

export function withoutDeprecations(scope: Scope): Scope {
  return { ...scope, deprecated: true };
}

export function speculativeScope(scope: Scope): Scope {
  return { ...scope, unevaluated: true, speculative: true };
}
