// `is(...)`.

import { calledType, enumBase, sameType } from '../../model/classify.ts';
import { bindName } from '../../model/create.ts';
import { attempt, speculate } from '../../model/memo.ts';
import { boolean } from '../../model/nodes.ts';
import { QUALIFIER_BITS } from '../../model/qualifiers.ts';
import { type Scope, speculativeScope } from '../../model/scope.ts';
import type { Entity, Expr } from '../../model/tree.ts';
import { aggregateType, arrayOf, Match, type Type } from '../../model/types.ts';
import { CompileError } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { directBases } from '../checks/shared-questions.ts';
import { resolveSymbolic, resolveType, typeEntity } from '../expressions/resolve.ts';
import { loadModule } from '../names/modules.ts';
import { requireSoundInstance } from '../reflection/compiles.ts';
import { typeMatch } from '../types/convertible.ts';
import { sameEntity } from './arguments.ts';
import { Binding } from './parameters.ts';

/** What the identifier of `is(T name == keyword)` stands for; undefined if the test fails. */
function keywordResult(type: Type, keyword: Syntax.IsKeyword, { loc }: Syntax.Is): Entity | undefined {
  const when = (holds: boolean, result = type): Entity | undefined => (holds ? typeEntity(result, loc) : undefined);
  const called = calledType(type);
  switch (keyword) {
    case 'const':
    case 'immutable':
    case 'shared':
    case 'inout':
      return when(((type.kind === 'function' ? type.thisMod : type.mod) & QUALIFIER_BITS[keyword]) !== 0);
    case 'struct':
    case 'union':
    case 'class':
    case 'interface':
      return when((type.kind === 'struct' || type.kind === 'class') && type.symbol.keyword === keyword);
    case 'enum':
      return type.kind === 'enum'
        ? typeEntity(type.symbol.base.running ? type : enumBase(type.symbol), loc)
        : undefined;
    case '__vector':
      return type.kind === 'vector' ? typeEntity(arrayOf(type.next, type.length), loc) : undefined;
    case 'delegate':
      return type.kind === 'delegate' ? typeEntity(type.next, loc) : undefined;
    case 'super':
      return type.kind === 'class'
        ? { kind: 'tuple', loc, elements: directBases(type.symbol).map((base) => typeEntity(aggregateType(base), loc)) }
        : undefined;
    case 'return':
      return called && typeEntity(called.next, loc);
    case 'function':
    case '__parameters': {
      if (type.kind !== 'function') return undefined;
      const parameters =
        keyword === 'function' ? type.parameters.map(({ type, storage }) => ({ type, storage })) : type.parameters;
      return {
        kind: 'tuple',
        loc,
        elements: parameters.map((parameter) => ({ kind: 'type', loc, type: parameter.type, parameter })),
      };
    }
    default:
      return undefined;
  }
}

function isModuleKind(entity: Entity, keyword: 'module' | 'package', scope: Scope): boolean {
  const symbol = entity.kind === 'symbol' ? entity.symbol : undefined;
  const module =
    symbol?.kind === 'package'
      ? speculate(() => loadModule(scope.compilation, symbol.path, entity.loc))
      : symbol?.kind === 'module'
        ? symbol
        : undefined;
  if (keyword === 'module') return module !== undefined;
  return module ? /(^|[\\/])package\.di?$/.test(module.syntax.file.path) : symbol?.kind === 'package';
}

/** The names that the expression declares, if it holds. */
function declaredBy(syntax: Syntax.Is, scope: Scope): [string | undefined, Entity][] | undefined {
  const { name, keyword, pattern, relation, loc } = syntax;
  const inner = speculativeScope(scope);
  const entity = speculate(() => resolveSymbolic(syntax.type, inner));
  if (entity && (keyword === 'module' || keyword === 'package'))
    return isModuleKind(entity, keyword, scope) ? [[name, entity]] : undefined;
  if (entity?.kind === 'tuple' && !keyword && entity.elements.every(({ kind }) => kind === 'type')) {
    const wanted = pattern && speculate(() => resolveSymbolic(pattern, inner));
    if (!pattern || (wanted && sameEntity(entity, wanted))) return [[name, entity]];
    const converts = (element: Entity, other: Entity | undefined): boolean =>
      element.kind === 'type' && other?.kind === 'type' && typeMatch(element.type, other.type) > Match.none;
    const fits = relation === ':' && wanted?.kind === 'tuple' && wanted.elements.length === entity.elements.length;
    return fits && entity.elements.every((element, i) => converts(element, wanted.elements[i]))
      ? [[name, entity]]
      : undefined;
  }
  if (entity?.kind !== 'type') return undefined;
  if (!pattern) {
    const asksForInstance = !keyword && 'templateArguments' in syntax.type && syntax.type.templateArguments;
    if (asksForInstance && attempt(() => requireSoundInstance(entity, false)) instanceof CompileError) return undefined;
    const result = keyword ? keywordResult(entity.type, keyword, syntax) : entity;
    return result && [[name, result]];
  }
  const needed = relation === '==' ? Match.exact : Match.convert;
  if (!name && syntax.parameters.length === 0) {
    const wanted = resolveSymbolic(pattern, inner);
    const type =
      wanted.kind === 'tuple' ? undefined : wanted.kind === 'type' ? wanted.type : resolveType(pattern, inner);
    return type && (relation === '==' ? sameType(entity.type, type) : typeMatch(entity.type, type) > Match.none)
      ? []
      : undefined;
  }
  const own: Syntax.TemplateParameter[] = name
    ? [{ kind: 'type', loc, name, type: undefined, specialization: undefined, defaultValue: undefined }]
    : [];
  const binding = new Binding([...own, ...syntax.parameters], inner, loc, inner);
  if ((speculate(() => binding.patternMatch(pattern, entity.type)) ?? Match.none) < needed) return undefined;
  if (name && !binding.deduction.bound[0]) binding.deduction.bind(0, entity);
  return speculate(() => binding.complete())?.map((value, i) => [binding.parameters[i]?.name, value]);
}

export function resolveIs(syntax: Syntax.Is, scope: Scope): Expr {
  const declared = declaredBy(syntax, scope);
  for (const [name, entity] of declared ?? []) if (name) bindName(scope, name, syntax.loc, entity);
  return boolean(declared !== undefined, syntax.loc);
}
