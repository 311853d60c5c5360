// Function literals. One without parameter types is a template, until a conversion or a call supplies them.

import { baseOf, isVoid, typeKey } from '../../model/classify.ts';
import { createFunction, createTemplate, NO_ATTRIBUTES, symbolBase } from '../../model/create.ts';
import { attempt, rethrow, speculate } from '../../model/memo.ts';
import { contextOf } from '../../model/nesting.ts';
import type { Scope } from '../../model/scope.ts';
import type { FunctionSymbol, TemplateSymbol } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import { delegateOf, type FunctionType, isByReference, Match, pointerTo, type Type, VOID } from '../../model/types.ts';
import { walkStatements } from '../../model/walk.ts';
import { CompileError } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { applyAttributes } from '../declarations/attributes.ts';
import { functionTypeOf, infersReturnType, writtenSignature } from '../declarations/functions.ts';
import { mayCapture, noteMentions } from '../names/mentions.ts';
import { instantiateLiteral } from '../templates/infer-call.ts';
import { acceptsSameArguments, isCovariant } from '../types/convertible.ts';
import { reserveName } from '../types/mangle-names.ts';
import { matchOf } from './conversions.ts';

export function emptyLiteral(loc: Location): Syntax.FunctionLiteral {
  const declaration: Syntax.FunctionDeclaration = {
    kind: 'function',
    loc,
    role: 'literal',
    name: '__lambda',
    returnType: undefined,
    parameters: [],
    variadic: 'none',
    attributes: [],
    preconditions: [],
    postconditions: [],
    body: { kind: 'block', loc, statements: [], end: loc },
  };
  return { kind: 'functionLiteral', loc, keyword: undefined, declaration };
}

/** Decides, once its body is known, whether a literal without a keyword is a function or a delegate. */
export function settleLiteral(fn: FunctionSymbol): void {
  // A template inside it is analysed later, and may yet reach further out.
  fn.usesContext ||=
    fn.literalKeyword !== 'function' &&
    fn.mentioned.size > 0 &&
    contextOf(fn)?.kind === 'function' &&
    mayCapture(fn.syntax, fn.scope);
  if (fn.role !== 'literal' || fn.literalKeyword || fn.usesContext) return;
  fn.literalKeyword = 'function';
  fn.mayBeDelegate = true;
}

export function literalValue(fn: FunctionSymbol, loc: Location): Expr {
  const signature = functionTypeOf(fn);
  const type = fn.literalKeyword === 'function' ? pointerTo(signature) : delegateOf(signature);
  return { kind: 'function', loc, type, fn, receiver: undefined, virtual: false };
}

export function resolveFunctionLiteral({ declaration, keyword, loc }: Syntax.FunctionLiteral, scope: Scope): Expr {
  if (declaration.kind === 'template') {
    const template = createTemplate(symbolBase(declaration.name, loc, scope), declaration);
    template.literal = { keyword, captures: keyword !== 'function' && mayCapture(declaration, scope) };
    reserveName(template);
    if (template.literal.captures) noteMentions(declaration, scope);
    return { kind: 'lambda', loc, type: VOID, template };
  }
  const attributes = applyAttributes(NO_ATTRIBUTES, declaration.attributes, scope);
  const fn = createFunction(symbolBase(declaration.name, loc, scope, attributes), declaration);
  fn.literalKeyword = keyword;
  reserveName(fn);
  return literalValue(fn, loc);
}

/** The same literal, with the return type and the linkage that its context wants. */
function variantOf(fn: FunctionSymbol, wanted: FunctionType): FunctionSymbol {
  fn.variants ??= new Map();
  const key = `${wanted.linkage}${wanted.ref}${typeKey(wanted.next)}`;
  const earlier = fn.variants.get(key);
  if (earlier) return earlier;
  const returnType: Syntax.Expression = fn.syntax.returnType ?? { kind: 'basicType', loc: fn.loc, name: 'void' };
  const variant = createFunction(symbolBase(fn.name, fn.loc, fn.scope, fn.attributes), { ...fn.syntax, returnType });
  const signature = writtenSignature(fn);
  variant.signature.set({
    ...signature,
    next: infersReturnType(fn) ? wanted.next : signature.next,
    linkage: wanted.linkage,
  });
  variant.literalKeyword = fn.mayBeDelegate ? undefined : fn.literalKeyword;
  fn.variants.set(key, variant);
  variant.isVariant = true;
  return variant;
}

function returnsFit(fn: FunctionSymbol, type: Type): boolean {
  let fits = !isVoid(type) || isVoid(functionTypeOf(fn).next) || functionTypeOf(fn).next.kind === 'noreturn';
  walkStatements(fn.body.peek()?.statement, (s) => {
    if (s.kind === 'return' && s.value && matchOf(s.value, type) === Match.none) fits = false;
  });
  return fits;
}

function fitFunction(fn: FunctionSymbol, to: Type, wanted: FunctionType, loc: Location): Expr | undefined {
  const own = functionTypeOf(fn);
  const isFunction = fn.literalKeyword === 'function';
  if (to.kind === 'pointer' ? !isFunction : isFunction && !fn.mayBeDelegate) return undefined;
  const adapts =
    !isCovariant(own, wanted) &&
    acceptsSameArguments(own, wanted) &&
    (!infersReturnType(fn) || returnsFit(fn, wanted.next));
  const chosen = adapts ? variantOf(fn, wanted) : fn;
  const type = speculate(() => functionTypeOf(chosen));
  return type && isCovariant(type, wanted)
    ? { kind: 'function', loc, type: to, fn: chosen, receiver: undefined, virtual: false }
    : undefined;
}

function instanceFor(template: TemplateSymbol, wanted: FunctionType): FunctionSymbol | undefined {
  const { parameters } = wanted;
  const fn = instantiateLiteral(
    template,
    parameters.map(({ type }) => type),
    parameters.map(isByReference),
  );
  const type = fn && attempt(() => functionTypeOf(fn));
  if (!fn || !(type instanceof CompileError)) return fn;
  // It may return another literal, or values with no common type, which only the wanted result makes sense of.
  const variant = variantOf(fn, wanted);
  return speculate(() => functionTypeOf(variant)) ? variant : rethrow(type);
}

/** The literal as a function pointer or delegate of that type. With `report`, an error in its body is thrown. */
export function fitLiteral(e: Expr, type: Type, report = false): Expr | undefined {
  const to = baseOf(type);
  if ((to.kind !== 'pointer' && to.kind !== 'delegate') || to.next.kind !== 'function') return undefined;
  const wanted = to.next;
  if (e.kind === 'function') return e.fn.role === 'literal' ? fitFunction(e.fn, to, wanted, e.loc) : undefined;
  if (e.kind !== 'lambda') return undefined;
  const fn = attempt(() => instanceFor(e.template, wanted));
  if (fn instanceof CompileError && report) throw fn;
  return fn && !(fn instanceof CompileError) ? fitFunction(fn, to, wanted, e.loc) : undefined;
}
