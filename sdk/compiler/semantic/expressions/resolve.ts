// From expression or type syntax to what it means.

import { isArithmetic, isVoid } from '../../model/classify.ts';
import { speculate } from '../../model/memo.ts';
import { integer, nullValue, sequence } from '../../model/nodes.ts';
import { describeSymbol, quoted } from '../../model/print.ts';
import { QUALIFIER_BITS, qualify } from '../../model/qualifiers.ts';
import { type Scope, typeofScope } from '../../model/scope.ts';
import { resolveString } from '../../model/strings.ts';
import type { Sym } from '../../model/symbols.ts';
import { type Entity, type Expr, isValue, type SymbolEntity, type TypeEntity } from '../../model/tree.ts';
import { basic, delegateOf, NULL, pointerTo, type Type, VOID } from '../../model/types.ts';
import { parseReal } from '../../numeric/real.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { parseExpressionOrType } from '../../syntax/parser.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { functionTypeOf, resolveFunctionType } from '../declarations/functions.ts';
import { overloadsOf } from '../names/members.ts';
import { resolveTraits } from '../reflection/traits.ts';
import { returnTypeSoFar } from '../statements/returns.ts';
import { resolveIs } from '../templates/is-expression.ts';
import { sizeOf } from '../types/sizes.ts';
import { aliasThisMember } from './alias-this.ts';
import { resolveNew } from './allocation.ts';
import { resolveArrayLiteral } from './arrays.ts';
import { resolveAssert, resolveThrow } from './assert-and-throw.ts';
import { callEntity, resolveCall } from './calls.ts';
import { resolveIndex } from './indexing.ts';
import { literalValue, resolveFunctionLiteral } from './lambdas.ts';
import { instantiatePending, resolveIdentifier, resolveMemberSyntax } from './members.ts';
import { mixinSource } from './mixins.ts';
import {
  resolveAssign,
  resolveBinary,
  resolveCast,
  resolveConditional,
  resolvePostfix,
  resolveUnary,
} from './operations.ts';
import { resolveImportFile, resolveInterpolation, resolveSpecialKeyword } from './source-context.ts';
import { resolveSuper, resolveThis, valueOfVariable } from './symbols.ts';
import { resolveTypeid } from './type-info.ts';

export function typeEntity(type: Type, loc: Location): TypeEntity {
  return { kind: 'type', loc, type };
}

function resolveTypeof({ operand, loc }: Syntax.Expression & { kind: 'typeof' }, outer: Scope): Entity {
  if (!operand) return typeEntity(returnTypeSoFar(loc, outer), loc);
  const scope = typeofScope(outer);
  const entity = resolve(operand, scope);
  const typeOf = (part: Entity): Entity => {
    const type = part.kind === 'type' ? undefined : typeOfEntity(part, scope);
    return type
      ? typeEntity(type, loc)
      : fail('bad-type', loc, `${quoted(part)} is not an expression, so it has no type`);
  };
  if (entity.kind !== 'tuple') return typeOf(entity);
  return {
    kind: 'tuple',
    loc,
    elements: entity.elements.map((element) => (element.kind === 'type' ? element : typeOf(element))),
  };
}

function resolveVectorType(array: Syntax.Expression, scope: Scope): Type {
  const type = resolveType(array, scope);
  if (type.kind !== 'array' || type.next.kind !== 'basic' || !(isArithmetic(type.next) || isVoid(type.next))) {
    fail('bad-type', array.loc, `a vector is made from a static array of numbers, not from ${quoted(type)}`);
  }
  const size = sizeOf(type, scope.compilation.target);
  if (size === 0 || (size & (size - 1)) !== 0)
    fail('bad-type', array.loc, `the size of a vector must be a power of 2, not ${size}`);
  return { ...type, kind: 'vector' };
}

function qualifiedEntity(entity: Entity, mod: number, loc: Location): Entity {
  if (entity.kind !== 'tuple') return typeEntity(qualify(asType(entity, loc), mod), loc);
  return { ...entity, elements: entity.elements.map((element) => qualifiedEntity(element, mod, loc)) };
}

function resolveAny(syntax: Syntax.Expression, scope: Scope, symbolic: boolean): Entity {
  const { loc } = syntax;
  switch (syntax.kind) {
    case 'identifier':
      return resolveIdentifier(syntax, scope, symbolic);
    case 'member':
      return resolveMemberSyntax(syntax, scope, symbolic);
    case 'index':
      return resolveIndex(syntax, scope, symbolic);
    case 'integer':
      return integer(syntax.value, basic(syntax.type), loc);
    case 'float':
      return { kind: 'float', loc, type: basic(syntax.type), value: parseReal(syntax.digits) };
    case 'string':
      return resolveString(syntax);
    case 'null':
      return nullValue(NULL, loc);
    case 'array':
      return resolveArrayLiteral(syntax, scope);
    case 'functionLiteral':
      return resolveFunctionLiteral(syntax, scope);
    case 'unary':
      return resolveUnary(syntax, scope);
    case 'postfix':
      return resolvePostfix(syntax, scope);
    case 'binary':
      return resolveBinary(syntax, scope);
    case 'assign':
      return resolveAssign(syntax, scope);
    case 'conditional':
      return resolveConditional(syntax, scope);
    case 'call':
      return resolveCall(syntax, scope);
    case 'cast':
      return resolveCast(syntax, scope);
    case 'new':
      return resolveNew(syntax, scope);
    case 'is':
      return resolveIs(syntax, scope);
    case 'traits':
      return resolveTraits(syntax, scope, symbolic);
    case 'assert':
      return resolveAssert(syntax, scope);
    case 'interpolated':
      return resolveInterpolation(syntax, scope);
    case 'this':
      return resolveThis(loc, scope);
    case 'super':
      return resolveSuper(loc, scope);
    case 'dollar':
      return { ...(scope.dollar?.() ?? fail('bad-index', loc, '`$` means nothing outside `[ ]`')), loc };
    case 'special':
      return resolveSpecialKeyword(syntax.keyword, loc, scope);
    case 'parenthesized':
      return resolveAny(syntax.inner, scope, symbolic);
    case 'throw':
      return resolveThrow(syntax.operand, loc, scope);
    case 'typeid':
      return resolveTypeid(syntax.operand, loc, scope);
    case 'importFile':
      return resolveImportFile(syntax.path, loc, scope);
    case 'mixin':
      return scope.compilation.nested(loc, () =>
        resolveAny(parseExpressionOrType(mixinSource(syntax.arguments, loc, scope)), scope, symbolic),
      );
    case 'basicType':
      if (syntax.name.endsWith('cent')) fail('obsolete', loc, `\`${syntax.name}\` is obsolete`);
      return typeEntity(basic(syntax.name), loc);
    case 'pointerType':
      return typeEntity(pointerTo(resolveType(syntax.target, scope)), loc);
    case 'qualifiedType':
      return qualifiedEntity(resolveSymbolic(syntax.type, scope), QUALIFIER_BITS[syntax.qualifier], loc);
    case 'vectorType':
      return typeEntity(resolveVectorType(syntax.array, scope), loc);
    case 'functionType': {
      const type = resolveFunctionType(syntax, scope);
      return typeEntity(
        syntax.keyword === 'delegate' ? delegateOf(type) : syntax.keyword ? pointerTo(type) : type,
        loc,
      );
    }
    case 'typeof':
      return resolveTypeof(syntax, scope);
    case 'delete':
      return fail('obsolete', loc, '`delete` is obsolete; use `destroy`');
    case 'structInitializer':
    case 'voidInitializer':
      return fail('bad-initializer', loc, 'this is allowed only as the initialiser of a variable');
  }
}

export function resolve(syntax: Syntax.Expression, scope: Scope): Entity {
  return resolveAny(syntax, scope, false);
}

/** As the target of an alias: a variable stays a symbol, and a function template is instantiated if it can be. */
export function resolveSymbolic(syntax: Syntax.Expression, scope: Scope): Entity {
  return resolveAny(syntax, scope, true);
}

export function resolveValue(syntax: Syntax.Expression, scope: Scope): Expr {
  return toValue(resolve(syntax, scope), scope);
}

export function resolveType(syntax: Syntax.Expression, scope: Scope): Type {
  return asType(resolveSymbolic(syntax, scope), syntax.loc);
}

export function asType(entity: Entity, loc: Location): Type {
  if (entity.kind === 'type') return entity.type;
  return fail(
    'bad-type',
    loc,
    `${entity.kind === 'symbol' ? describeSymbol(entity.symbol) : quoted(entity)} is used as a type`,
  );
}

function valueOfSymbol(entity: SymbolEntity, scope: Scope): Expr {
  const { symbol, loc } = entity;
  if (entity.firstArgument) return callEntity(entity, { loc, scope, values: [] });
  if (symbol.kind === 'variable' || symbol.kind === 'enumMember') return valueOfVariable(entity, symbol, scope);
  if (symbol.kind === 'function' && symbol.role === 'literal') return literalValue(symbol, loc);
  if (symbol.kind === 'template' && symbol.literal) return { kind: 'lambda', loc, type: VOID, template: symbol };
  if (isCallable(symbol)) return callEntity(entity, { loc, scope, values: [] });
  return fail('no-value', loc, `${describeSymbol(symbol)} has no value`);
}

export function isCallable(symbol: Sym): boolean {
  return symbol.kind === 'function' || symbol.kind === 'template' || symbol.kind === 'overloads';
}

/** As `toValue`, for where an array operation may stand. */
export function operandOf(entity: Entity, scope: Scope): Expr {
  if (isValue(entity)) return entity;
  if (entity.kind === 'symbol') return valueOfSymbol(entity, scope);
  const standIn = entity.kind === 'type' ? aliasThisMember(entity, scope) : undefined;
  const value =
    standIn && standIn.kind !== 'type'
      ? speculate(() => operandOf(standIn, { ...scope, insideTypeof: false }))
      : undefined;
  if (value) return value;
  return fail(
    'no-value',
    entity.loc,
    `${entity.kind === 'type' ? 'the type' : 'the sequence'} ${quoted(entity)} is used as a value`,
  );
}

/** A function that is only named is called. */
export function toValue(entity: Entity, scope: Scope): Expr {
  const value = operandOf(entity, scope);
  if (value.written === 'arrayOperation')
    fail('array-operation', value.loc, 'an array operation needs a slice, such as `a[]`, to be assigned to');
  return value;
}

/** The values of a sequence, with its set-up before the first; anything else is one value. */
export function toValues(entity: Entity, scope: Scope): Expr[] {
  if (entity.kind !== 'tuple') return [toValue(entity, scope)];
  if (pendingSetup(entity).length > 0 && !scope.unevaluated) {
    const message = 'this empty sequence is not evaluated, as no value follows it; put its side effects before it';
    scope.compilation.diagnostics.add({ severity: 'warning', code: 'no-effect', message, loc: entity.loc, notes: [] });
  }
  return entity.elements.map((element, i) =>
    sequence(i === 0 ? (entity.setup ?? []) : [], toValue({ ...element, loc: entity.loc }, scope)),
  );
}

/** The set-up of an empty sequence, which has no value of its own to run before. */
export function pendingSetup(entity: Entity): readonly Expr[] {
  return entity.kind === 'tuple' && entity.elements.length === 0 ? (entity.setup ?? []) : [];
}

/** Gives the values of a list's items, one item at a time. The set-up of an empty sequence runs before the next value. */
export function listSpreader(scope: Scope): (item: Entity, isFollowed: boolean) => Expr[] {
  let carried: readonly Expr[] = [];
  return (item, isFollowed) => {
    if (carried.length === 0 && pendingSetup(item).length === 0) return toValues(item, scope);
    const elements = item.kind === 'tuple' ? item.elements : [item];
    const setup = [...carried, ...(item.kind === 'tuple' ? (item.setup ?? []) : [])];
    carried = elements.length === 0 && isFollowed ? setup : [];
    return carried.length > 0 ? [] : toValues({ kind: 'tuple', loc: item.loc, elements, setup }, scope);
  };
}

export function resolveValueGroups(list: readonly Syntax.Expression[], scope: Scope): Expr[][] {
  const spread = listSpreader(scope);
  return list.map((syntax, i) => spread(resolve(syntax, scope), i < list.length - 1));
}

function isProperty(symbol: Sym): boolean {
  const declaresProperty = (members: readonly Syntax.Declaration[]): boolean =>
    members.some((member) => {
      if (member.kind !== 'function' && member.kind !== 'attributed') return false;
      if (member.attributes.some((attribute) => attribute.kind === 'storage' && attribute.name === '@property'))
        return true;
      return member.kind === 'attributed' && declaresProperty(member.members);
    });
  return (
    symbol.attributes.storage.has('@property') ||
    (symbol.kind === 'template' && declaresProperty(symbol.syntax.members))
  );
}

/** What `typeof` gives. Only a property is called; a template's type is `void`. */
export function typeOfEntity(entity: Entity, outer: Scope): Type | undefined {
  if (entity.kind === 'tuple') return undefined;
  if (entity.kind !== 'symbol') return entity.type;
  const scope = typeofScope(outer);
  const { symbol } = entity;
  const isLiteral = symbol.kind === 'function' && symbol.role === 'literal';
  if (entity.firstArgument || isLiteral || symbol.kind === 'variable' || symbol.kind === 'enumMember')
    return toValue(entity, scope).type;
  if (!isCallable(symbol)) return symbol.kind === 'instance' ? VOID : undefined;
  const candidates = overloadsOf(symbol);
  if (candidates.some(isProperty)) {
    const isSetterOnly = symbol.kind === 'function' && symbol.syntax.parameters.length > 0;
    const value = isSetterOnly || !entity.receiver ? speculate(() => toValue(entity, scope)) : toValue(entity, scope);
    if (value) return value.type;
  }
  if (entity.templateArguments) return typeOfEntity(instantiatePending(entity, scope), scope);
  const [first] = candidates;
  return first?.kind === 'function' ? functionTypeOf(first) : VOID;
}

export function symbolOf(entity: Entity): Sym | undefined {
  switch (entity.kind) {
    case 'symbol':
      return entity.symbol;
    case 'type':
      return 'symbol' in entity.type ? entity.type.symbol : undefined;
    case 'variable':
      return entity.variable;
    case 'field':
      return entity.field.variable;
    case 'function':
      return entity.fn.role === 'literal' ? entity.fn : undefined;
    case 'lambda':
      return entity.template;
    default:
      return undefined;
  }
}
