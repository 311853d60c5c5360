// Parses template declarations, their parameters and constraints, and template mixins.
import type { Location } from '../source/source-file.ts';
import type { Cursor } from './cursor.ts';
import { isWholeType } from './lookahead.ts';
import { parseScopeBlock } from './parse-declarations.ts';
import { parseAssign, parseConditional, parseExpression } from './parse-expressions.ts';
import { parseBasicType, parseType, parseTypeOrExpression } from './parse-types.ts';
import type { Declaration, Expression, TemplateDeclaration, TemplateMixin, TemplateParameter } from './tree.ts';

export function parseTemplateParameters(p: Cursor): TemplateParameter[] {
  return p.parenthesizedList(parseTemplateParameter);
}

export function parseOptionalTemplateParameters(p: Cursor): TemplateParameter[] | undefined {
  return p.at('(') ? parseTemplateParameters(p) : undefined;
}

export function plainTemplateParameter(
  kind: TemplateParameter['kind'],
  loc: Location,
  name: string,
): TemplateParameter {
  return { kind, loc, name, type: undefined, specialization: undefined, defaultValue: undefined };
}

export function parseTemplateParameter(p: Cursor): TemplateParameter {
  if (p.atPair('identifier', '...')) {
    const { loc, text } = p.next();
    p.next();
    return plainTemplateParameter('sequence', loc, text);
  }
  const keyword = p.accept('alias') ? 'alias' : p.accept('this') ? 'this' : undefined;
  const untyped = keyword === 'this' || (p.at('identifier') && [',', ')', ':', '='].includes(p.peek(1)));
  const kind = keyword ?? (untyped ? 'type' : 'value');
  const type = untyped ? undefined : parseType(p);
  const { loc } = p;
  const name = p.name('the name of the template parameter');
  const takesType = kind === 'type' || kind === 'this';
  const specialization = p.accept(':') ? parseSpecialization(p, kind, takesType) : undefined;
  const parseDefault = takesType ? parseType : kind === 'alias' ? parseTypeOrExpression : parseAssign;
  return { kind, loc, name, type, specialization, defaultValue: p.accept('=') ? parseDefault(p) : undefined };
}

/** A value stops short of `=`, which starts the default. */
function parseSpecialization(p: Cursor, kind: TemplateParameter['kind'], takesType: boolean): Expression {
  return takesType || (kind === 'alias' && isWholeType(p, '=')) ? parseType(p) : parseConditional(p);
}

/** `parameters` are those of what the constraint belongs to; without any, that is no template. */
export function parseConstraint(
  p: Cursor,
  parameters: readonly TemplateParameter[] | undefined,
): Expression | undefined {
  if (!p.at('if')) return undefined;
  if (!parameters) p.report('only a template can have a constraint: use `static if`');
  p.next();
  return p.parenthesized(parseExpression);
}

/** Wraps `member` in its shorthand template, if it was written with template parameters. */
export function templated<T extends Declaration>(
  member: T,
  name: string,
  parameters: readonly TemplateParameter[] | undefined,
  constraint?: Expression,
): T | TemplateDeclaration {
  if (!parameters) return member;
  return {
    kind: 'template',
    loc: member.loc,
    name,
    parameters,
    constraint,
    members: [member],
    mixin: false,
    shorthand: true,
  };
}

/** `template` or `mixin template` */
export function parseTemplate(p: Cursor): TemplateDeclaration {
  const first = p.loc;
  const mixin = p.accept('mixin');
  p.next();
  const name = p.name('the name of the template');
  const loc = p.since(first);
  const parameters = parseTemplateParameters(p);
  const constraint = parseConstraint(p, parameters);
  return { kind: 'template', loc, name, parameters, constraint, members: parseScopeBlock(p), mixin, shorthand: false };
}

/** `mixin Template!(arguments) name;` or `mixin name = Template!(arguments);` */
export function parseTemplateMixin(p: Cursor): TemplateMixin {
  const { loc } = p.next();
  const leadingName = p.atPair('identifier', '=') ? p.name() : undefined;
  if (leadingName) p.next();
  if (!p.at('identifier') && !p.at('.') && !p.at('typeof')) p.expected('a template to mix in');
  const template = parseBasicType(p);
  const name = leadingName ?? p.optionalName();
  p.expect(';', 'after the mixin');
  return p.spanning(loc, { kind: 'templateMixin', loc, template, name });
}
