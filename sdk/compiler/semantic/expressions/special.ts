// Expressions that are introduced by a keyword: `assert`, `throw`, `typeid`, `import`, `__FILE__` and its kin.

import { fail } from '../../source/diagnostic.ts';
import { type Location, positionOf } from '../../source/source-file.ts';
import { textOfBytes, textOfUtf8 } from '../../source/utf.ts';
import { printExpression } from '../../syntax/print.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { checkHasTypeInfo } from '../checks/extension-rules.ts';
import { isCppClass, isDerivedFrom } from '../declarations/classes.ts';
import { signatureOf } from '../declarations/functions.ts';
import { compileTimeScope, type Scope } from '../model/scope.ts';
import type { Entity, Expr } from '../model/tree.ts';
import {
  aggregateType,
  basic,
  CONST,
  IMMUTABLE,
  INT,
  NORETURN,
  pointerTo,
  SHARED,
  sliceOf,
  type Type,
  VOID,
  VOID_POINTER,
} from '../model/types.ts';
import { objectClass, runtimeSymbol } from '../names/modules.ts';
import { enclosingFunction } from '../names/nesting.ts';
import { isShipped } from '../names/provenance.ts';
import { assertChecksInvariants, invariantsOfAsserted } from '../statements/invariants.ts';
import { aggregateOf } from '../types/classify.ts';
import { attributeNames, printParameters, printType, qualifiedName, quoted } from '../types/print.ts';
import { qualifierNames, qualify, unqualified } from '../types/qualifiers.ts';
import { resolveAsserted } from './assert-operands.ts';
import { callRuntime } from './calls.ts';
import { castTo, toCondition } from './casts.ts';
import { constantOf, constantString, evaluate } from './constants.ts';
import { implicitly } from './conversions.ts';
import { defaultValue } from './defaults.ts';
import { applyTemplateArguments } from './members.ts';
import { asRvalue, dereference, hasSideEffects, integer, nothing, Steps, sequence } from './nodes.ts';
import { asType, resolve, resolveValue, toValue, toValues } from './resolve.ts';
import { stringLiteral } from './strings.ts';
import { entityOfSymbol } from './symbols.ts';

function isPlainText(syntax: Syntax.Expression): boolean {
  if (syntax.kind === 'binary') return isPlainText(syntax.left) && isPlainText(syntax.right);
  return syntax.kind === 'member' ? syntax.name === 'stringof' : syntax.kind !== 'call';
}

export function resolveAssert(syntax: Syntax.Assert, scope: Scope): Expr {
  const { loc } = syntax;
  const steps = new Steps(scope);
  const value = resolveAsserted(syntax, scope);
  const hasInvariant = assertChecksInvariants(value.type, scope) && !constantOf(value);
  const subject = hasInvariant ? steps.value(value) : value;
  const condition = toCondition(subject, scope);
  const source =
    scope.compilation.options.separate?.checkAction === 'C' ? printExpression(syntax.condition) : undefined;
  const isSkipped = isShipped(scope.module) && syntax.message && !isPlainText(syntax.message);
  const text = syntax.message && !isSkipped ? resolveValue(syntax.message, scope) : undefined;
  const converted = text && implicitly(text, sliceOf(qualify(basic('char'), CONST)), scope);
  // A library tends to build its messages on the collected heap, which must not keep its code off the board.
  const message = converted && isShipped(scope.module) && hasSideEffects(converted) ? undefined : converted;
  const [noted, outcome] =
    condition.kind === 'sequence' && scope.compilation.options.testing
      ? [condition.steps, condition.result]
      : [[], condition];
  const known = constantOf(outcome);
  if (known?.kind === 'integer' && known.value === 0n)
    return sequence(noted, {
      kind: 'check',
      loc,
      type: NORETURN,
      check: 'assert',
      condition: undefined,
      message,
      source,
    });
  steps.add({ kind: 'check', loc, type: VOID, check: 'assert', condition, message, source });
  if (!hasInvariant) return steps.list[0] ?? nothing(loc);
  steps.add(invariantsOfAsserted(subject, scope));
  return steps.finish(nothing(loc));
}

export function resolveThrow(syntax: Syntax.Expression, loc: Location, scope: Scope): Expr {
  const operand = resolveValue(syntax, scope);
  const thrown = aggregateOf(operand.type);
  if (!thrown || !isDerivedFrom(thrown, objectClass(scope, 'Throwable', loc))) {
    fail(loc, `only a \`Throwable\` can be thrown, not ${quoted(operand.type)}`);
  }
  return { kind: 'throw', loc, type: NORETURN, operand };
}

const INFO_CLASSES: Partial<Record<Type['kind'], string>> = {
  pointer: 'Pointer',
  slice: 'Array',
  array: 'StaticArray',
  assoc: 'AssociativeArray',
  vector: 'Vector',
  function: 'Function',
  delegate: 'Delegate',
  enum: 'Enum',
  struct: 'Struct',
  class: 'Class',
};

function infoClassName(type: Type): string {
  if (type.mod)
    return `TypeInfo_${type.mod & SHARED ? 'Shared' : type.mod & CONST ? 'Const' : type.mod & IMMUTABLE ? 'Invariant' : 'Inout'}`;
  const suffix = type.kind === 'class' && type.symbol.keyword === 'interface' ? 'Interface' : INFO_CLASSES[type.kind];
  return suffix ? `TypeInfo_${suffix}` : 'TypeInfo';
}

export function typeInfoOf(of: Type, loc: Location, scope: Scope): Expr {
  return { kind: 'typeInfo', loc, type: aggregateType(objectClass(scope, infoClassName(of), loc)), of };
}

/** An interface has one too, besides its `TypeInfo_Interface`. */
export function classInfoOf(of: Type, loc: Location, scope: Scope): Expr {
  return { kind: 'typeInfo', loc, type: aggregateType(objectClass(scope, 'TypeInfo_Class', loc)), of: unqualified(of) };
}

/** The `TypeInfo_Class` of the object's own class, which is the first slot of its vtable. */
export function dynamicTypeInfo(value: Expr, loc: Location, scope: Scope): Expr {
  const symbol = aggregateOf(value.type);
  if (symbol && isCppClass(symbol)) fail(loc, 'an `extern(C++)` object has no run-time type information');
  if (symbol?.keyword === 'interface') return sequence([value], classInfoOf(value.type, loc, scope));
  const object = castTo(value, VOID_POINTER);
  const info = aggregateType(objectClass(scope, 'TypeInfo_Class', loc));
  return {
    ...asRvalue(dereference(dereference(castTo(object, pointerTo(pointerTo(info)))))),
    loc,
    written: 'classInfo',
  };
}

export function resolveTypeid(operand: Syntax.Expression, loc: Location, scope: Scope): Expr {
  const entity = resolve(operand, scope);
  if (entity.kind === 'type') checkHasTypeInfo(entity.type, loc);
  if (entity.kind === 'type') return typeInfoOf(entity.type, loc, scope);
  if (entity.kind === 'tuple') {
    const types = entity.elements.map((element) =>
      element.kind === 'type' ? element.type : toValue(element, scope).type,
    );
    return evaluate(callRuntime('typeinfo', 'describeTuple', types, [], loc, scope), scope);
  }
  const value = toValue(entity, { ...scope, insideTypeof: true });
  checkHasTypeInfo(value.type, loc);
  return value.type.kind === 'class' ? dynamicTypeInfo(value, loc, scope) : typeInfoOf(value.type, loc, scope);
}

export function resolveImportFile(syntax: Syntax.Expression, loc: Location, outer: Scope): Expr {
  const scope = compileTimeScope(outer);
  const name = constantString(resolveValue(syntax, scope), scope);
  const { files, stringImportPaths } = scope.compilation.options;
  if (/^([\\/]|[a-z]:)|(^|[\\/])\.\.([\\/]|$)|\0/i.test(name))
    fail(loc, `\`import("${name}")\` must name a file inside a -J folder`);
  if (stringImportPaths.length === 0) fail(loc, `\`import("${name}")\` needs a folder to look in; name one with -J`);
  for (const folder of stringImportPaths) {
    const content = files.read(`${folder}/${name}`);
    if (content) return { ...stringLiteral('', loc), bytes: textOfBytes(content) };
  }
  return fail(loc, `cannot find "${name}" in ${stringImportPaths.join(', ')}`);
}

function functionName(scope: Scope, pretty: boolean): string {
  let fn = enclosingFunction(scope);
  while (fn?.role === 'loopBody') fn = enclosingFunction(fn.scope);
  if (!fn) return '';
  const name = qualifiedName(fn, true);
  if (!pretty) return name;
  const type = signatureOf(fn);
  const result = fn.syntax.returnType ? `${printType(type.next)} ` : '';
  return [`${result}${name}${printParameters(type)}`, ...qualifierNames(type.thisMod), ...attributeNames(type)].join(
    ' ',
  );
}

export function resolveSpecialKeyword(keyword: Syntax.SpecialKeyword, loc: Location, own: Scope): Expr {
  const { loc: at, scope } = own.callSite ?? { loc, scope: own };
  const { path, line } = positionOf(at);
  switch (keyword) {
    case '__LINE__':
      return integer(line, INT, loc);
    case '__FILE__':
      return stringLiteral(path, loc);
    case '__FILE_FULL_PATH__':
      return stringLiteral(scope.compilation.options.files.absolute(path), loc);
    case '__MODULE__':
      return stringLiteral(scope.module.path.join('.'), loc);
    default:
      return stringLiteral(functionName(scope, keyword === '__PRETTY_FUNCTION__'), loc);
  }
}

export function resolveInterpolation(
  { parts, loc }: Syntax.Expression & { kind: 'interpolated' },
  scope: Scope,
): Entity {
  const marker = (name: string, bytes?: string): Expr => {
    const entity = entityOfSymbol(runtimeSymbol(scope, 'core.interpolation', name, loc), loc, scope, true);
    const type =
      bytes === undefined
        ? entity
        : applyTemplateArguments(entity, [stringLiteral(textOfUtf8(bytes), loc)], loc, scope, true);
    return defaultValue(asType(type, loc), loc, scope);
  };
  const middle = parts.flatMap(({ bytes, expression }) =>
    expression
      ? [marker('InterpolatedExpression', bytes), ...toValues(resolve(expression, scope), scope)]
      : [marker('InterpolatedLiteral', bytes)],
  );
  return { kind: 'tuple', loc, elements: [marker('InterpolationHeader'), ...middle, marker('InterpolationFooter')] };
}
