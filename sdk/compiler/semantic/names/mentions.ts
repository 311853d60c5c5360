// A nested template may be analysed long after the function around it is finished, so its text has to tell which
// locals it might use.

import { contextOf, enclosingFunction, parentOf } from '../../model/nesting.ts';
import type { Scope } from '../../model/scope.ts';
import type { FunctionSymbol, Sym } from '../../model/symbols.ts';
import { ANY_NAME, mentionedNames } from '../../syntax/mentioned-names.ts';

export const WITH_SUBJECT = '__withSym';
/** Variables that the name of a member may lead to. */
const UNSPOKEN_NAMES = ['this', WITH_SUBJECT];

function enclosingFunctions(scope: Scope): FunctionSymbol[] {
  const functions: FunctionSymbol[] = [];
  for (let owner: Sym | undefined = scope.owner; owner; owner = parentOf(owner)) {
    if (owner.kind === 'function') functions.push(owner);
  }
  return functions;
}

/** Tells the enclosing functions which names a declaration that is analysed lazily may use. */
export function noteMentions(syntax: object, scope: Scope): void {
  if (scope.unevaluated) return;
  for (const fn of enclosingFunctions(scope))
    for (const name of [...mentionedNames(syntax), ...UNSPOKEN_NAMES]) fn.mentioned.add(name);
}

function needsFrame(symbol: Sym): boolean {
  if (symbol.kind === 'variable') return symbol.role !== 'global' && symbol.role !== 'manifest';
  if (symbol.kind === 'function' || symbol.kind === 'aggregate') return contextOf(symbol) !== undefined;
  if (symbol.kind === 'template') return symbol.scope.owner.kind !== 'module';
  if (symbol.kind !== 'alias' || symbol.origin === 'import') return false;
  const target = symbol.target.peek() ?? (symbol.origin === 'binding' ? symbol.resolve() : undefined);
  if (!target) return true;
  return (target.kind === 'tuple' ? target.elements : [target]).some((element) => {
    if (element.kind === 'symbol' && element.symbol.kind === 'template' && element.symbol.literal) {
      return element.symbol.literal.captures;
    }
    if (element.kind === 'type') return 'symbol' in element.type && needsFrame(element.type.symbol);
    return element.kind === 'symbol' ? needsFrame(element.symbol) : element.kind === 'variable';
  });
}

/** Whether a function literal written in `scope` could reach into a frame. */
export function mayCapture(syntax: object, scope: Scope): boolean {
  if (!enclosingFunction(scope)) return false;
  const names = mentionedNames(syntax);
  if (names.has(ANY_NAME) || names.has('this')) return true;
  for (let at = scope; at.parent; at = at.parent) {
    if (at.subject || at.table.mixins.length > 0) return true;
    if (at.holdsMembers && at.owner.kind === 'aggregate' && at.owner.keyword === 'class') return true;
    for (const name of names) if (at.table.symbols.get(name)?.some(needsFrame)) return true;
  }
  return false;
}
