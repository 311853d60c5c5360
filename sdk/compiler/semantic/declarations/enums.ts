// Enum declarations: the base type and the value of each member.
import { baseOf, enumBase, integerTraits, isVoid } from '../../model/classify.ts';
import { NO_ATTRIBUTES, symbolBase } from '../../model/create.ts';
import { Memo } from '../../model/memo.ts';
import { integer, retype } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { modOfStorage, qualify } from '../../model/qualifiers.ts';
import { compileTimeScope, type Scope } from '../../model/scope.ts';
import type { Attributes, EnumMemberSymbol, EnumSymbol } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import { INT, type Type } from '../../model/types.ts';
import { compareReal, roundReal } from '../../numeric/real.ts';
import { fail } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { binaryOperation } from '../expressions/arithmetic.ts';
import { castTo } from '../expressions/casts.ts';
import { evaluate } from '../expressions/constants.ts';
import { implicitly } from '../expressions/conversions.ts';
import { initialValue } from '../expressions/initializers.ts';
import { resolveType, resolveValue } from '../expressions/resolve.ts';
import { innerScope } from '../names/members.ts';
import { floatFormat } from '../types/sizes.ts';
import { applyAttributes } from './attributes.ts';
import { addSymbol, type Destination } from './declare.ts';

export function createEnum(syntax: Syntax.EnumDeclaration, scope: Scope, attributes: Attributes): EnumSymbol {
  const base = symbolBase(syntax.name ?? '', syntax.loc, scope, attributes);
  const resolveBase = (): Type => declaredBase(symbol);
  const symbol: EnumSymbol = {
    kind: 'enum',
    ...base,
    syntax,
    members: [],
    inner: undefined,
    resolveBase,
    base: new Memo(),
  };
  return symbol;
}

export function enumType(symbol: EnumSymbol): Type {
  const inherits = symbol.scope.owner.kind === 'aggregate';
  return qualify({ kind: 'enum', mod: 0, symbol }, inherits ? 0 : modOfStorage(symbol.attributes.storage));
}

export function declareEnumMembers(enumeration: EnumSymbol, to: Destination): void {
  const scope = enumeration.inner ?? enumeration.scope;
  const inherited = enumeration.name ? NO_ATTRIBUTES : enumeration.attributes;
  for (const [index, syntax] of (enumeration.syntax.members ?? []).entries()) {
    const base = symbolBase(syntax.name, syntax.loc, scope, applyAttributes(inherited, syntax.attributes, scope));
    const member: EnumMemberSymbol = { kind: 'enumMember', ...base, syntax, enumeration, index, value: new Memo() };
    enumeration.members.push(member);
    addSymbol(member, to);
  }
}

export function enumMembers(symbol: EnumSymbol): readonly EnumMemberSymbol[] {
  if (symbol.name) innerScope(symbol);
  return symbol.members;
}

function declaredBase(symbol: EnumSymbol): Type {
  const [first] = enumMembers(symbol);
  if (!symbol.syntax.base) return first?.syntax.value ? baseValue(first).type : INT;
  const base = resolveType(symbol.syntax.base, symbol.scope);
  if (base.kind === 'enum') enumBase(base.symbol);
  if (isVoid(base) && first) fail('bad-type', symbol.loc, 'the base type of an enum cannot be `void`');
  return base;
}

function successor(member: EnumMemberSymbol, previous: EnumMemberSymbol, scope: Scope): Expr {
  // Filling in from the start keeps a long enum from recursing once per member.
  const { members } = member.enumeration;
  let start = previous.index;
  while (start > 0 && !members[start]?.syntax.value && !members[start]?.value.peek()) start--;
  for (const earlier of members.slice(start, previous.index)) baseValue(earlier);
  const last = baseValue(previous);
  if (last.kind === 'integer' && last.value === integerTraits(last.type)?.max) {
    fail(
      'enum-value',
      member.loc,
      `\`${member.name}\` would be ${last.value} + 1, which overflows ${quoted(last.type)}`,
    );
  }
  const next = binaryOperation('+', { ...last, loc: member.loc }, integer(1, INT, member.loc), member.loc, scope);
  const value = evaluate(castTo(next, last.type), scope);
  const format = floatFormat(last.type, scope.compilation.target);
  if (
    value.kind === 'float' &&
    last.kind === 'float' &&
    compareReal(roundReal(value.value, format), roundReal(last.value, format)) === 0
  ) {
    fail(
      'enum-value',
      member.loc,
      `\`${member.name}\` would equal the member before it, since adding 1 is lost to rounding`,
    );
  }
  return value;
}

function baseValue(member: EnumMemberSymbol): Expr {
  return member.value.get(member, () => {
    const { enumeration, syntax, index, loc } = member;
    const scope = compileTimeScope(member.scope);
    const hasBase = enumeration.syntax.base !== undefined || (enumeration.name !== '' && index > 0);
    const type = syntax.type ? resolveType(syntax.type, scope) : hasBase ? enumBase(enumeration) : undefined;
    if (syntax.value) {
      const value = evaluate(resolveValue(syntax.value, scope), scope);
      const wanted = type?.kind === 'enum' && value.kind === 'null' ? baseOf(type) : type;
      return type && wanted ? retype(evaluate(initialValue(value, wanted, scope), scope), type) : value;
    }
    const previous = enumeration.members[index - 1];
    if (previous) return successor(member, previous, scope);
    return retype(evaluate(implicitly(integer(0, INT, loc), baseOf(type ?? INT), scope), scope), type ?? INT);
  });
}

export function enumMemberValue(member: EnumMemberSymbol): Expr {
  const value = baseValue(member);
  return member.enumeration.name ? retype(value, enumType(member.enumeration)) : value;
}
