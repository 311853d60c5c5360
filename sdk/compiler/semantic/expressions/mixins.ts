// Text computed at compile time, for `mixin`, `pragma(msg)` and `static assert`.

import { characterWidth, isVoid } from '../../model/classify.ts';
import { MAX_EXPANSION_DEPTH } from '../../model/compilation.ts';
import { printEntity } from '../../model/print.ts';
import { compileTimeScope, type Scope } from '../../model/scope.ts';
import { textOf } from '../../model/strings.ts';
import { type Entity, isValue } from '../../model/tree.ts';
import { limitExceeded } from '../../source/diagnostic.ts';
import { type Location, positionOf, SourceFile } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { isConstantSymbol } from '../declarations/attributes.ts';
import { functionsOfTemplate } from '../templates/infer-call.ts';
import { asStringLiteral, evaluate } from './constants.ts';
import { resolve, toValue } from './resolve.ts';

function textOfEntity(entity: Entity, scope: Scope): string {
  const isCallable = entity.kind === 'symbol' && ['function', 'variable', 'enumMember'].includes(entity.symbol.kind);
  const isCall =
    entity.kind === 'symbol' &&
    entity.symbol.kind !== 'instance' &&
    !(entity.symbol.kind === 'template' && functionsOfTemplate(entity.symbol).length === 0) &&
    (entity.templateArguments || entity.receiver || entity.firstArgument);
  if (!isValue(entity) && !isCallable && !isCall) return printEntity(entity);
  const operand = toValue(entity, scope);
  if (isVoid(operand.type) || operand.kind === 'address') return printEntity(entity);
  const value = evaluate(operand, scope);
  if (value.kind === 'integer' && value.type.kind === 'basic' && characterWidth(value.type)) {
    return String.fromCodePoint(Math.min(Number(value.value), 0x10ffff));
  }
  const text = asStringLiteral(value);
  return text ? textOf(text) : printEntity(value);
}

function isConstant(entity: Entity): boolean {
  return isValue(entity) || (entity.kind === 'symbol' && isConstantSymbol(entity.symbol));
}

export function compileTimeText(parts: readonly Syntax.Expression[], outer: Scope): string {
  const scope = compileTimeScope(outer);
  return parts
    .map((part) => resolve(part, scope))
    .flatMap((entity) => (entity.kind === 'tuple' && entity.elements.some(isConstant) ? entity.elements : [entity]))
    .map((entity) => textOfEntity(entity, scope))
    .join('');
}

export function mixinSource(parts: readonly Syntax.Expression[], loc: Location, scope: Scope): SourceFile {
  const { path, line } = positionOf(loc);
  const { mixinDepths } = scope.compilation;
  const depth = 1 + (mixinDepths.get(loc.file) ?? 0);
  if (depth > MAX_EXPANSION_DEPTH)
    limitExceeded(loc, `recursive expansion: mixins nest more than ${MAX_EXPANSION_DEPTH} deep`);
  scope.compilation.countExpansion(loc);
  const source = new SourceFile(depth === 1 ? `${path}-mixin-${line}` : path, compileTimeText(parts, scope), line, loc);
  mixinDepths.set(source, depth);
  return source;
}
