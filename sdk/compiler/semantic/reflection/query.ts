// One use of `__traits`: reading its arguments, and building its result.

import { calledType } from '../../model/classify.ts';
import { boolean, integer } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { compileTimeScope, type Scope, unevaluatedScope } from '../../model/scope.ts';
import { stringLiteral } from '../../model/strings.ts';
import type { FunctionSymbol, Sym } from '../../model/symbols.ts';
import { type Entity, type Expr, isValue, type TupleEntity } from '../../model/tree.ts';
import { type FunctionType, sizeType, type Type } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { knownTypeOf } from '../checks/shared-questions.ts';
import { constantString } from '../expressions/constants.ts';
import { symbolOf, toValue, typeOfEntity } from '../expressions/resolve.ts';
import { overloadsOf } from '../names/members.ts';
import { resolveArguments } from '../templates/arguments.ts';

export type TraitTable = Readonly<Record<string, (query: Query) => Entity>>;

/** The symbol behind an entity. An overload set answers through its first member. */
export function firstSymbol(entity: Entity): Sym | undefined {
  const symbol = symbolOf(entity);
  return symbol?.kind === 'overloads' ? overloadsOf(symbol)[0] : symbol;
}

export function firstFunction(entity: Entity): FunctionSymbol | undefined {
  const symbol = firstSymbol(entity);
  return symbol?.kind === 'function' ? symbol : undefined;
}

export class Query {
  readonly loc: Location;

  constructor(
    readonly syntax: Syntax.Traits,
    readonly scope: Scope,
    /** The result is an alias target, so variables stay symbols. */
    readonly symbolic: boolean,
  ) {
    this.loc = syntax.loc;
  }

  fail(message: string): never {
    return fail('trait', this.loc, `\`__traits(${this.syntax.name})\` ${message}`);
  }

  expected(what: string, found: Entity): never {
    return this.fail(`takes ${what}, not ${quoted(found)}`);
  }

  /** Sequences are spread. Most traits only look at their arguments, hence the default scope. */
  all(scope = unevaluatedScope(this.scope)): Entity[] {
    return resolveArguments(this.syntax.arguments, scope);
  }

  counted(least: number, most = least, scope?: Scope): Entity[] {
    const values = this.all(scope);
    if (values.length >= least && values.length <= most) return values;
    const count = least === most ? `${least}` : `${least} or ${most}`;
    return this.fail(`takes ${count} argument${most === 1 ? '' : 's'}, not ${values.length}`);
  }

  one(scope?: Scope): Entity {
    return this.counted(1, 1, scope)[0];
  }

  /** `most` allows further ones, which follow in the result. */
  two(most = 2, scope?: Scope): [Entity, Entity, ...Entity[]] {
    const [first, second, ...others] = this.counted(2, most, scope);
    return [first, second, ...others];
  }

  asSymbol(entity: Entity): Sym {
    return firstSymbol(entity) ?? this.expected('a symbol', entity);
  }

  asType(entity: Entity): Type {
    return entity.kind === 'type' ? entity.type : this.expected('a type', entity);
  }

  asValue(entity: Entity): Expr {
    return isValue(entity) ? entity : toValue(entity, compileTimeScope(this.scope));
  }

  asText(entity: Entity): string {
    if (entity.kind === 'type') this.expected('a string', entity);
    return constantString(this.asValue(entity), compileTimeScope(this.scope));
  }

  /** Of a function, a function pointer or a delegate, or the type of one. */
  asFunctionType(entity: Entity): FunctionType {
    const fn = firstFunction(entity);
    if (fn) return knownTypeOf(fn);
    const type = typeOfEntity(entity, unevaluatedScope(this.scope));
    return (type && calledType(type)) ?? this.expected('a function, a function pointer or a delegate', entity);
  }

  boolean(value: boolean): Expr {
    return boolean(value, this.loc);
  }

  size(value: number | bigint): Expr {
    return integer(value, sizeType(this.scope.compilation.target), this.loc);
  }

  text(value: string): Expr {
    return stringLiteral(value, this.loc);
  }

  tuple(elements: readonly Entity[]): TupleEntity {
    return { kind: 'tuple', loc: this.loc, elements };
  }

  texts(values: Iterable<string>): TupleEntity {
    return this.tuple(Array.from(values, (value) => this.text(value)));
  }
}
