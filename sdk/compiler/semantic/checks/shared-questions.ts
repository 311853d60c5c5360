import type { AggregateSymbol, FunctionSymbol, Sym } from '../../model/symbols.ts';
import type { FunctionType, Type } from '../../model/types.ts';
import { basesOf } from '../declarations/classes.ts';
import { functionTypeOf, signatureOf } from '../declarations/functions.ts';
import { overloadsOf, searchAggregate } from '../names/members.ts';

/** What is known of a function's type: nothing is inferred yet while its body is being analysed. */
export function knownTypeOf(fn: FunctionSymbol): FunctionType {
  return fn.body.running ? signatureOf(fn) : functionTypeOf(fn);
}

export function isClassOrInterface(symbol: Sym | undefined): boolean {
  return symbol?.kind === 'aggregate' && (symbol.keyword === 'class' || symbol.keyword === 'interface');
}

/** The base class, then the interfaces. */
export function directBases(symbol: AggregateSymbol): AggregateSymbol[] {
  if (!isClassOrInterface(symbol) || !symbol.syntax.members) return [];
  const { base, interfaces } = basesOf(symbol);
  return base ? [base, ...interfaces] : [...interfaces];
}

/** Whether the type is, or derives from, that class of the module `object`. */
export function derivesFromBuiltin(type: Type, name: 'Exception' | 'Error'): boolean {
  for (let symbol = type.kind === 'class' ? type.symbol : undefined; symbol; symbol = basesOf(symbol).base) {
    if (symbol.name === name && symbol.scope.module.path.join('.') === 'object') return true;
  }
  return false;
}

/** The functions, but not the templates, that a member name stands for. */
export function methodsNamed(aggregate: AggregateSymbol, name: string): FunctionSymbol[] {
  const found = searchAggregate(aggregate, name);
  return found ? overloadsOf(found).filter((symbol) => symbol.kind === 'function') : [];
}
