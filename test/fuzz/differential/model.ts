// The types, variables and functions that the generator keeps track of.
import type { Random } from '../random.ts';
import { declaring, type Part } from './fragment.ts';

export interface Field {
  readonly name: string;
  readonly type: Type;
  /** The width of a bitfield. */
  readonly bits?: number;
}

/** An integer's name may be a template parameter: the generator never needs to know which integer it is. */
export type Type =
  | { readonly kind: 'integer' | 'float' | 'tracked'; readonly name: string }
  | { readonly kind: 'array'; readonly name: string; readonly element: Type; readonly length: number }
  | { readonly kind: 'slice'; readonly name: string; readonly element: Type }
  | Aggregate;

export interface Aggregate {
  readonly kind: 'struct' | 'union';
  readonly name: string;
  readonly fields: readonly Field[];
  /** Its fields may be less aligned than their types ask for. */
  readonly packed?: boolean;
}

/** A program with this line is not run in CTFE. */
export const RUN_TIME_ONLY = '//! not at compile time\n';

export const INTEGER_SIZES: Readonly<Record<string, number>> = {
  byte: 1,
  ubyte: 1,
  char: 1,
  short: 2,
  ushort: 2,
  wchar: 2,
  int: 4,
  uint: 4,
  long: 8,
  ulong: 8,
};

export const integer = (name: string): Type => ({ kind: 'integer', name });

export const INTEGERS: readonly Type[] = Object.keys(INTEGER_SIZES).map(integer);
export const FLOATS: readonly Type[] = ['float', 'double'].map((name) => ({ kind: 'float', name }));
export const TRACKED: readonly Type[] = ['Plain', 'Blitted', 'Copied'].map((name) => ({ kind: 'tracked', name }));

export function arrayOf(element: Type, length: number): Type {
  return { kind: 'array', name: `${element.name}[${length}]`, element, length };
}

export function sliceOf(element: Type): Type {
  return { kind: 'slice', name: `${element.name}[]`, element };
}

export function holdsTracked(type: Type): boolean {
  if (type.kind === 'array') return holdsTracked(type.element);
  return type.kind === 'tracked' || (type.kind === 'struct' && type.fields.some((field) => holdsTracked(field.type)));
}

/** ldc2 assigns the elements of an array without calling their copy constructor, so no array has such elements. */
function hasCopyConstructor(type: Type): boolean {
  return type.name === 'Copied' || ('fields' in type && type.fields.some((field) => hasCopyConstructor(field.type)));
}

export interface Variable extends Field {
  readonly mutable: boolean;
  /** Reading it has effects. */
  readonly lazy?: boolean;
  /** It is a name for a part of a packed struct. */
  readonly unaligned?: boolean;
}

export interface Parameter extends Field {
  /** Such as `in`, `auto ref` or `scope const`. */
  readonly storage: string;
  /** The argument is a place. */
  readonly byReference: boolean;
}

export interface Callable {
  readonly name: string;
  readonly result: Type;
  readonly parameters: readonly Parameter[];
  /** It has a template parameter `T`, an integer. */
  readonly generic: boolean;
  /** It may change its caller's variables, so it is called only as a statement, where the order is defined. */
  readonly mutates: boolean;
}

/** What the code at one point of a program may use. Statements add to the lists; a block works on copies. */
export interface Scope {
  readonly random: Random;
  readonly fresh: (prefix: string) => string;
  readonly integers: readonly Type[];
  /** What stands at the top of the module. */
  readonly definitions: Part[];
  readonly aggregates: Type[];
  readonly variables: Variable[];
  readonly functions: Callable[];
  /** Whole statements that leave from here, such as `break loop3;`. */
  readonly jumps: readonly string[];
  /** Undefined where `return` is not allowed. */
  readonly result: Type | undefined;
  readonly loopDepth: number;
  /** In a scope guard or a `finally`. */
  readonly inCleanup: boolean;
}

/** Adds a declaration to the top of the module, and returns its name. */
export function define(scope: Scope, prefix: string, text: (name: string) => Part): string {
  const name = scope.fresh(prefix);
  scope.definitions.push(declaring(name, text(name)));
  return name;
}

/** The scope of a function at the top of the module. */
export function functionScope(scope: Scope, variables: readonly Variable[] = []): Scope {
  return { ...scope, variables: [...variables], functions: [], jumps: [], result: undefined };
}

/** The optimiser may see through some calls and not others. */
export function inlining({ random }: Scope): string {
  return random.oneIn(3) ? '' : 'pragma(inline, false) ';
}

export function innerScope(scope: Scope, changes: Partial<Scope> = {}): Scope {
  return { ...scope, variables: [...scope.variables], functions: [...scope.functions], ...changes };
}

export function anyType({ random, integers, aggregates }: Scope): Type {
  return random.choose(
    [8, () => random.pick(integers)],
    [1, () => random.pick(FLOATS)],
    [3, () => random.pick(TRACKED)],
    [3, () => arrayOf(random.pick(integers), random.between(1, 5))],
    [aggregates.length && 6, () => random.pick(aggregates)],
    [
      aggregates.length && 1,
      () => arrayOf(random.pick([...aggregates, ...TRACKED].filter((type) => !hasCopyConstructor(type))), 2),
    ],
  );
}
