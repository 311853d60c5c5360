// Reads LDC's attributes and pragmas off a declaration.

import { aggregateOf } from '../../model/classify.ts';
import { flattenEntities } from '../../model/print.ts';
import type { Scope } from '../../model/scope.ts';
import type { Deferred, FunctionSymbol, Sym } from '../../model/symbols.ts';
import { type Entity, type Expr, isValue } from '../../model/tree.ts';
import { fail } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { constantInteger, constantString } from '../expressions/constants.ts';
import { structInitializer } from '../expressions/defaults.ts';
import { findPragma, pragmaArguments, userAttributesOf } from './attributes.ts';
import { initializerOf, variableParts } from './variables.ts';

export interface LdcAttribute {
  /** Of its struct. */
  readonly name: string;
  text(field: number): string;
  number(field: number): number;
}

const ATTRIBUTE_MODULES = ['ldc.attributes', 'core.attribute', 'dmetal.interrupt'];

/** The pragmas that make a function's declaration stand for instructions. */
// biome-ignore format: a table
export const BUILTIN_PRAGMAS = [
  'LDC_intrinsic', 'LDC_inline_asm', 'LDC_inline_ir', 'LDC_alloca', 'LDC_va_start', 'LDC_va_copy', 'LDC_va_end', 'LDC_va_arg',
  'LDC_fence', 'LDC_atomic_load', 'LDC_atomic_store', 'LDC_atomic_rmw', 'LDC_atomic_cmp_xchg',
] as const;
export type BuiltinPragma = (typeof BUILTIN_PRAGMAS)[number];

/** A function template's pragmas are those of the function. */
export function pragmaOf(symbol: Sym, name: string): Deferred<Syntax.Pragma> | undefined {
  const { owner } = symbol.scope;
  const template = owner.kind === 'instance' && owner.template?.name === symbol.name ? owner.template : undefined;
  return findPragma(symbol, name) ?? (template && findPragma(template, name));
}

export function pragmaValue(pragma: Deferred<Syntax.Pragma>): Expr | undefined {
  const [argument] = pragmaArguments(pragma);
  return argument && isValue(argument) ? argument : undefined;
}

export function pragmaText(pragma: Deferred<Syntax.Pragma>): string {
  const value =
    pragmaValue(pragma) ?? fail('pragma', pragma.syntax.loc, `\`pragma(${pragma.syntax.name})\` takes a string`);
  return constantString(value, pragma.scope);
}

export function builtinPragmaOf(symbol: Sym): BuiltinPragma | undefined {
  return BUILTIN_PRAGMAS.find((name) => pragmaOf(symbol, name));
}

/** One in the body counts before one on the declaration. */
export function functionPragma(fn: FunctionSymbol, name: string): Deferred<Syntax.Pragma> | undefined {
  const { body } = fn.syntax;
  const inside =
    body?.kind === 'block' ? body.statements.findLast((s) => s.kind === 'pragma' && s.name === name) : undefined;
  return inside?.kind === 'pragma' ? { syntax: inside, scope: fn.scope } : pragmaOf(fn, name);
}

export function inlining(fn: FunctionSymbol): 'always' | 'never' | undefined {
  if (functionPragma(fn, 'LDC_never_inline')) return 'never';
  const pragma = functionPragma(fn, 'inline');
  const value = pragma && pragmaValue(pragma);
  return value?.kind === 'integer' ? (value.value === 0n ? 'never' : 'always') : undefined;
}

function isAttributeModule({ scope }: Sym): boolean {
  return ATTRIBUTE_MODULES.includes(scope.module.path.join('.'));
}

function attributeValue(entity: Entity): Expr | undefined {
  if (isValue(entity)) return entity;
  if (entity.kind !== 'symbol' || entity.symbol.kind !== 'variable') return undefined;
  const { symbol } = entity;
  return isAttributeModule(symbol) && variableParts(symbol).includes(symbol) ? initializerOf(symbol) : undefined;
}

function fieldsOf(value: Expr): readonly (Expr | undefined)[] {
  const struct = aggregateOf(value.type);
  if (value.kind === 'repaint') return fieldsOf(value.operand);
  if (value.kind === 'defaultValue' && struct) return fieldsOf(structInitializer(struct));
  return value.kind === 'structLiteral' ? value.fields : [];
}

function attributeOf(value: Expr, name: string, scope: Scope): LdcAttribute {
  return {
    name,
    text(index) {
      const field = fieldsOf(value)[index];
      return field ? constantString(field, scope) : '';
    },
    number(index) {
      const field = fieldsOf(value)[index];
      return field ? Number(constantInteger(field, scope)) : 0;
    },
  };
}

export function ldcAttributesOf(list: readonly Deferred[]): LdcAttribute[] {
  return flattenEntities(userAttributesOf(list)).flatMap((entity) => {
    const value = attributeValue(entity);
    const struct = value && aggregateOf(value.type);
    return value && struct && isAttributeModule(struct) ? [attributeOf(value, struct.name, list[0].scope)] : [];
  });
}

/** The parameters whose product is the size of what an `@allocSize` function returns. */
export function sizeParameters(attribute: LdcAttribute): number[] {
  return [attribute.number(0), ...(attribute.number(1) < 0 ? [] : [attribute.number(1)])];
}
