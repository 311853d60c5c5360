// Folding attribute syntax into what a declaration inherits, and evaluating the parts that are expressions.

import { NO_ATTRIBUTES } from '../../model/create.ts';
import { Memo } from '../../model/memo.ts';
import { compileTimeScope, type Scope } from '../../model/scope.ts';
import type { AggregateSymbol, Attributes, Deferred, Sym } from '../../model/symbols.ts';
import { type Entity, isValue } from '../../model/tree.ts';
import type { Storage } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { constantInteger, constantString, evaluate } from '../expressions/constants.ts';
import { resolveValue, toValue } from '../expressions/resolve.ts';
import { resolveArguments } from '../templates/arguments.ts';

const SAFETY: readonly Syntax.StorageClass[] = ['@safe', '@trusted', '@system'];

export function addStorage(storage: Storage, ...names: Syntax.StorageClass[]): Storage {
  const result = new Set(storage);
  for (const name of names) {
    if (SAFETY.includes(name)) for (const other of SAFETY) result.delete(other);
    result.add(name);
  }
  return result;
}

function applyAttribute(outer: Attributes, attribute: Syntax.Attribute, scope: Scope): Attributes {
  const defer = (syntax: Syntax.Expression): Deferred => ({ syntax, scope });
  switch (attribute.kind) {
    case 'storage':
      return {
        ...outer,
        storage: addStorage(outer.storage, attribute.name),
        aggregateQualifiers: outer.aggregateQualifiers?.filter((name) => name !== attribute.name),
      };
    case 'linkage': {
      const linkage = attribute.linkage === 'System' ? 'C' : attribute.linkage;
      return { ...outer, linkage, cppNamespaces: [...outer.cppNamespaces, ...attribute.namespaceValues.map(defer)] };
    }
    case 'visibility':
      return { ...outer, visibility: attribute.level, packageName: attribute.packageName };
    case 'align':
      return { ...outer, align: attribute.value && defer(attribute.value) };
    case 'deprecated':
      return { ...outer, deprecated: true, deprecationMessage: attribute.message && defer(attribute.message) };
    case 'user':
      return { ...outer, user: [...outer.user, ...attribute.values.map(defer)] };
    case 'pragma':
      return { ...outer, pragmas: [...outer.pragmas, { syntax: attribute, scope }] };
  }
}

export function applyAttributes(outer: Attributes, list: readonly Syntax.Attribute[], scope: Scope): Attributes {
  return list.reduce((attributes, attribute) => applyAttribute(attributes, attribute, scope), outer);
}

const INHERITED_BY_MEMBERS = new Set([...SAFETY, 'const', 'immutable', 'shared', 'inout', 'synchronized']);

export function memberAttributes({ attributes }: AggregateSymbol): Attributes {
  const storage = new Set([...attributes.storage].filter((name) => INHERITED_BY_MEMBERS.has(name)));
  if (storage.has('synchronized')) storage.add('shared');
  const aggregateQualifiers = [...storage].filter((name) => !SAFETY.includes(name));
  return { ...NO_ATTRIBUTES, linkage: attributes.linkage, storage, aggregateQualifiers };
}

export function staticVariableAttributes(attributes: Attributes): Attributes {
  const { storage, aggregateQualifiers: dropped } = attributes;
  return dropped?.length
    ? { ...attributes, storage: new Set([...storage].filter((name) => !dropped.includes(name))) }
    : attributes;
}

function evaluateUserAttribute(deferred: Deferred): Entity[] {
  // Later compilers take `@__ctfe` to mean that a function needs no code, which holds here of any that is not reached.
  if (deferred.syntax.kind === 'identifier' && deferred.syntax.name === '__ctfe') return [];
  deferred.meaning ??= new Memo();
  const scope = compileTimeScope(deferred.scope);
  return deferred.meaning.get({ name: 'this attribute', loc: deferred.syntax.loc }, () =>
    resolveArguments([deferred.syntax], scope).map((entity) => {
      const isConstant = entity.kind === 'symbol' && isConstantSymbol(entity.symbol);
      if (!isConstant && (!isValue(entity) || entity.kind === 'lambda' || entity.kind === 'function')) return entity;
      return evaluate(toValue(entity, scope), scope);
    }),
  );
}

export function isConstantSymbol(symbol: Sym): boolean {
  return symbol.kind === 'enumMember' || (symbol.kind === 'variable' && symbol.role === 'manifest');
}

export function userAttributesOf(list: readonly Deferred[]): Entity[] {
  return list.flatMap(evaluateUserAttribute);
}

export function findPragma(symbol: Sym, name: string): Deferred<Syntax.Pragma> | undefined {
  return symbol.attributes.pragmas.findLast((pragma) => pragma.syntax.name === name);
}

export function pragmaArguments(pragma: Deferred<Syntax.Pragma>): Entity[] {
  const { syntax, scope } = pragma;
  pragma.arguments ??= syntax.arguments.map((argument) => ({ syntax: argument, scope }));
  return userAttributesOf(pragma.arguments).map((entity) =>
    entity.kind === 'symbol' && entity.symbol.kind === 'variable' ? evaluate(toValue(entity, scope), scope) : entity,
  );
}

export function alignmentOf({ align }: Attributes): number | undefined {
  if (!align) return undefined;
  const scope = compileTimeScope(align.scope);
  const value = constantInteger(resolveValue(align.syntax, scope), scope);
  if (value < 1n || value > 0x8000n || (value & (value - 1n)) !== 0n) {
    fail('attribute', align.syntax.loc, `alignment must be a power of 2 from 1 to 32768, not ${value}`);
  }
  return Number(value);
}

export function cppNamespacesOf(symbol: Sym): string[] {
  return symbol.attributes.cppNamespaces.flatMap((deferred) =>
    evaluateUserAttribute(deferred).map((entity) => {
      const name = constantString(toValue(entity, deferred.scope), deferred.scope);
      return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name)
        ? name
        : fail('cpp-interface', deferred.syntax.loc, `"${name}" is not a name that a C++ namespace can have`);
    }),
  );
}
