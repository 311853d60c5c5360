// The typed tree: what is left of D once names, overloads, operators and `foreach` are resolved.

import type { Real } from '../numeric/real.ts';
import type { Location } from '../source/source-file.ts';
import type * as Syntax from '../syntax/tree.ts';
import type { ExtendedCode, IntelCode } from './assembly.ts';
import type { CollectorConstruct } from './constructs.ts';
import type { Scope } from './scope.ts';
import type { AggregateSymbol, Field, FunctionSymbol, Sym, TemplateSymbol, VariableSymbol } from './symbols.ts';
import type { FunctionType, Parameter, Type } from './types.ts';

type Node<Kind extends string, Fields = unknown> = Readonly<
  {
    kind: Kind;
    loc: Location;
    type: Type;
    /** Why `@safe` code may not do this. */
    unsafe?: string | undefined;
    /** Nothing else refers to the memory that the value points to, so it converts to `immutable`. */
    unique?: boolean;
    /** It joins values of this narrow enum by `&`, `|` or `^`, so it converts back although it is promoted. */
    flagsOf?: Type;
    /** What the user wrote, where lowering has made it unrecognisable. */
    written?: 'assignment' | 'comparison' | 'concatenation' | 'arrayOperation' | 'new' | 'super' | 'classInfo';
  } & Fields
>;

export type BinaryOperator = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>' | '>>>';
export type CompareOperator = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'is' | '!is';

/**
 * `bytes` holds the code units, little-endian, one byte per character. `committed`: its width is fixed.
 * `isTyped`: by a suffix or a cast, as in `"abc"w`, so that it no longer converts to a pointer.
 */
export type StringExpr = Node<'string', { bytes: string; width: number; committed: boolean; isTyped?: boolean }>;
/** `place`: a character of a string literal is a constant, and yet `&"abc"[1]` is its address. */
export type IntegerExpr = Node<'integer', { value: bigint; place?: Expr }>;
/** A direct call has `fn`; any other has `callee`, a function pointer or a delegate. */
export type CallExpr = Node<
  'call',
  {
    fn: FunctionSymbol | undefined;
    callee: Expr | undefined;
    receiver: Expr | undefined;
    virtual: boolean;
    signature: FunctionType;
    arguments: readonly Expr[];
  }
>;
/** Memory for one `element`, `count` of them, or an instance of the class that is its type. */
export type AllocateExpr = Node<
  'allocate',
  { element: Type | undefined; count: Expr | undefined; placement: { onStack: boolean } }
>;

export type Expr =
  | IntegerExpr
  | StringExpr
  | CallExpr
  | AllocateExpr
  | Node<'float', { value: Real }>
  | Node<'null'>
  /** `scope`: nothing can keep its elements. `brief`: nothing is likely to, so `@nogc` allows it, but that is yet to be proven. */
  | Node<'arrayLiteral', { elements: readonly Expr[]; lifetime?: 'scope' | 'brief' }>
  | Node<'assocLiteral', { keys: readonly Expr[]; values: readonly Expr[]; scope: Scope }>
  /** One for each field of the layout; a field without a value is left zero. */
  | Node<'structLiteral', { fields: readonly (Expr | undefined)[] }>
  /** `.init` of a struct or static array. */
  | Node<'defaultValue'>
  /** A compile-time result that no literal can spell. */
  | Node<'precomputed', { source: Expr; id: number }>
  /** `byTypeOnly`: the text that it is known to hold does not make it convert to a pointer. */
  | Node<'variable', { variable: VariableSymbol; byTypeOnly?: true }>
  /** `base` is a struct or a class reference. */
  | Node<'field', { base: Expr; field: Field }>
  | Node<'dereference', { operand: Expr }>
  | Node<'address', { operand: Expr }>
  | Node<'index', { base: Expr; index: Expr; checked: boolean }>
  | Node<'assocIndex', { base: Expr; key: Expr; inserts: boolean; scope: Scope }>
  | Node<'slice', { base: Expr; lower: Expr | undefined; upper: Expr | undefined; checked: boolean }>
  /** A word of a slice or a delegate. */
  | Node<'part', { base: Expr; part: 'length' | 'pointer' | 'context' | 'function' }>
  /** A function pointer or a delegate, as its type says. `overloads` may yet be chosen from by a conversion. */
  | Node<'function', { fn: FunctionSymbol; receiver: Expr | undefined; virtual: boolean; overloads?: Sym | undefined }>
  /** A function literal that waits for its parameter types. */
  | Node<'lambda', { template: TemplateSymbol }>
  | Node<'frame', { fn: FunctionSymbol }>
  | Node<'typeInfo', { of: Type }>
  /** The bytes that a new instance of a struct or class starts with. */
  | Node<'initialImage', { of: Type }>
  | Node<'isCompileTime'>
  /** Whether the program may have an object of a class that derives from `of`, and adds an invariant. */
  | Node<'derivedInvariants', { of: AggregateSymbol }>
  | Node<'unary', { operator: '-' | '~' | '!'; operand: Expr }>
  /** Both operands have the result's type, but for pointer arithmetic and shift counts. `isPower`: `^^` in an array operation. */
  | Node<'binary', { operator: BinaryOperator; left: Expr; right: Expr; isPower?: boolean }>
  /** Slices and aggregates are compared by `is` only. */
  | Node<'compare', { operator: CompareOperator; left: Expr; right: Expr }>
  | Node<'logical', { operator: '&&' | '||'; left: Expr; right: Expr }>
  | Node<'conditional', { condition: Expr; whenTrue: Expr; whenFalse: Expr }>
  | Node<'cast', { operand: Expr }>
  /** The same bytes under another type; an lvalue stays one. */
  | Node<'repaint', { operand: Expr }>
  /** A plain store. `initializes`: the target holds no value yet, so the new one is built in place. */
  | Node<'assign', { target: Expr; value: Expr; initializes: boolean }>
  /** Copies the bytes of one slice over another of the same length. */
  | Node<'copyElements', { target: Expr; source: Expr }>
  /** Starts a temporary, which lives to the end of the full expression. */
  | Node<'bind', { variable: VariableSymbol; value: Expr; destroyed: boolean }>
  | Node<'sequence', { steps: readonly Expr[]; result: Expr }>
  /** An rvalue that `steps` build in place, through `variable`. */
  | Node<'build', { variable: VariableSymbol; steps: readonly Expr[] }>
  | Node<'repeat', { index: VariableSymbol; count: Expr; body: Expr; reverse: boolean }>
  | Node<'destroy', { target: Expr }>
  /** The slice, made `extra` elements longer. */
  | Node<'grow', { slice: Expr; extra: Expr }>
  | Node<'needsCollector', { construct: CollectorConstruct; allocates: boolean }>
  /** Stops the program unless `condition` holds. */
  | Node<
      'check',
      {
        check: 'assert' | 'bounds' | 'switch' | 'sliceCopy';
        condition: Expr | undefined;
        message: Expr | undefined;
        source?: string | undefined;
      }
    >
  | Node<'throw', { operand: Expr }>
  | Node<'nothing'>;

export type ExprOf<Kind extends Expr['kind']> = Extract<Expr, { kind: Kind }>;

/** `parameter` is set on the elements of a `__parameters` sequence. */
export interface TypeEntity {
  readonly kind: 'type';
  readonly loc: Location;
  readonly type: Type;
  readonly parameter?: Parameter | undefined;
}
/** `receiver.symbol!(templateArguments)`; or, with `firstArgument`, the free function of a UFCS call. */
export interface SymbolEntity {
  readonly kind: 'symbol';
  readonly loc: Location;
  readonly symbol: Sym;
  readonly receiver?: Expr | undefined;
  readonly firstArgument?: Expr | undefined;
  /** The rest of a sequence that stands before the dot. */
  readonly nextArguments?: readonly Expr[] | undefined;
  readonly templateArguments?: readonly Entity[] | undefined;
  /** Named through its class, so the call is not virtual. */
  readonly direct?: boolean | undefined;
  /** The qualified type through which it was named. */
  readonly through?: Type | undefined;
}
/** `setup` runs once, before any of the elements. */
export interface TupleEntity {
  readonly kind: 'tuple';
  readonly loc: Location;
  readonly elements: readonly Entity[];
  readonly setup?: readonly Expr[] | undefined;
}
/** Whatever a piece of expression or type syntax can mean. */
export type Entity = Expr | TypeEntity | SymbolEntity | TupleEntity;

export function isValue(entity: Entity): entity is Expr {
  return entity.kind !== 'type' && entity.kind !== 'symbol' && entity.kind !== 'tuple';
}

export interface Label {
  readonly name: string;
  /** Undefined until the label is placed. A loop body that became a delegate is a function of its own. */
  owner: FunctionSymbol | undefined;
}

type StatementNode<Kind extends string, Fields> = Readonly<{ kind: Kind; loc: Location } & Fields>;

export interface SwitchCase {
  readonly label: Label;
  /** A range of integers, or else a condition. */
  readonly test: { readonly low: bigint; readonly high: bigint } | Expr;
}
/** `value` is converted once the function's return type is known. `moves` is a local that is given away. */
export type ReturnStatement = StatementNode<'return', { owner: FunctionSymbol }> & {
  value: Expr | undefined;
  moves: VariableSymbol | undefined;
};
/** `cleanup` runs when `body` is left. It is the destruction of `variable`, if that is set. */
export type GuardedStatement = StatementNode<
  'guarded',
  { body: Statement; cleanup: Statement; when: 'exit' | 'success' | 'failure'; variable: VariableSymbol | undefined }
>;
export interface Catch {
  readonly variable: VariableSymbol;
  /** The exception, which is in `caught`, as the type of `variable`; null when it is not of that type. */
  readonly match: Expr;
  readonly body: Statement;
}

export type Statement =
  | ReturnStatement
  | GuardedStatement
  | StatementNode<'block', { statements: readonly Statement[] }>
  | StatementNode<'expression', { value: Expr }>
  | StatementNode<'declare', { variable: VariableSymbol; value: Expr | undefined }>
  | StatementNode<'if', { condition: Expr; whenTrue: Statement; whenFalse: Statement | undefined }>
  | StatementNode<
      'loop',
      {
        condition: Expr | undefined;
        testsFirst: boolean;
        step: Expr | undefined;
        body: Statement;
        breakLabel: Label;
        continueLabel: Label;
      }
    >
  | StatementNode<
      'switch',
      { value: Expr; cases: readonly SwitchCase[]; otherwise: Label | undefined; body: Statement; breakLabel: Label }
    >
  /** `startsCase`: falling into it from a case that has statements is an error. */
  | StatementNode<'label', { label: Label; startsCase: boolean }>
  | StatementNode<'goto', { label: Label }>
  | StatementNode<'try', { body: Statement; caught: VariableSymbol; catches: readonly Catch[] }>
  /** A call of `opApply`, whose result says how the delegate `body` was left. */
  | StatementNode<'apply', { call: Expr; body: FunctionSymbol; breakLabel: Label }>
  /** Inherited `in` contracts: a failed assert moves on to the next one. */
  | StatementNode<'alternatives', { options: readonly Statement[] }>
  /** Code whose effects no attribute restricts. */
  | StatementNode<'debug', { body: Statement }>
  /** Stands for a statement that failed. It occurs only in a function's `statements`, never in its `body`. */
  | StatementNode<'error', { syntax: Syntax.Statement; scope: Scope }>
  | StatementNode<'asm', { syntax: Syntax.Asm; code: IntelCode | ExtendedCode; operands: readonly Expr[] }>;

export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;
