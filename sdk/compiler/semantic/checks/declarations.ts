// The rules on declarations that are not needed to work out their types.

import { attempt, rethrow } from '../../model/memo.ts';
import type { Sym } from '../../model/symbols.ts';
import { CompileError } from '../../source/diagnostic.ts';
import { isWeakAlias, weakAliasTarget } from '../declarations/weak-aliases.ts';
import { validateAggregate } from './aggregate-rules.ts';
import { validateExtensions } from './extension-rules.ts';
import { validateFunction } from './function-rules.ts';
import { validateVariable } from './variable-rules.ts';

function validate(symbol: Sym): void {
  validateExtensions(symbol);
  if (symbol.kind === 'function' && isWeakAlias(symbol)) weakAliasTarget(symbol);
  if (symbol.kind === 'variable') validateVariable(symbol);
  else if (symbol.kind === 'function' && !symbol.generate) validateFunction(symbol);
  else if (symbol.kind === 'aggregate' && symbol.syntax.members) validateAggregate(symbol);
}

/** Fails on the first rule that the declaration breaks. */
export function validateDeclaration(symbol: Sym): void {
  const result = attempt(() => validate(symbol));
  // A rule that asks about something still being analysed has no answer, which is no fault of the program.
  if (result instanceof CompileError && !result.circular) rethrow(result);
}
