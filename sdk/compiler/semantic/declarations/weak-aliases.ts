// `pragma(DMetal_weak_alias, target)`: a function without a body stands for `target`, unless something defines it.

import { sameParameters, sameType } from '../../model/classify.ts';
import { contextOf } from '../../model/nesting.ts';
import type { FunctionSymbol, Sym } from '../../model/symbols.ts';
import { fail } from '../../source/diagnostic.ts';
import { symbolOf } from '../expressions/resolve.ts';
import { overloadsOf } from '../names/members.ts';
import { findPragma, pragmaArguments } from './attributes.ts';
import { hasBody, signatureOf } from './functions.ts';

const PRAGMA = 'DMetal_weak_alias';

export function isWeakAlias(symbol: Sym): boolean {
  return symbol.kind === 'function' && findPragma(symbol, PRAGMA) !== undefined;
}

export function weakAliasTarget(fn: FunctionSymbol): FunctionSymbol {
  const pragma = findPragma(fn, PRAGMA);
  const [argument] = pragma ? pragmaArguments(pragma) : [];
  const named = argument && symbolOf(argument);
  const [target, second] = named ? overloadsOf(named) : [];
  if (hasBody(fn) || contextOf(fn)) fail('pragma', fn.loc, 'a weak alias is a global function without a body');
  if (target?.kind !== 'function' || second || !hasBody(target) || contextOf(target)) {
    return fail('pragma', fn.loc, `\`pragma(${PRAGMA})\` takes one global function that has a body`);
  }
  const [own, theirs] = [signatureOf(fn), signatureOf(target)];
  const returnsAlike = theirs.next?.kind === 'noreturn' || (own.next && theirs.next && sameType(own.next, theirs.next));
  if (own.linkage !== theirs.linkage || !sameParameters(own, theirs) || !returnsAlike) {
    fail('pragma', fn.loc, `\`${fn.name}\` must have the linkage, parameters and result of \`${target.name}\``);
  }
  if (fn.scope.compilation.options.separate && target.scope.module !== fn.scope.module) {
    // No D file shows this: it needs separate compilation.
    fail('pragma', fn.loc, `in an object file of its own, \`${fn.name}\` can stand only for a function of its module`);
  }
  return target;
}
