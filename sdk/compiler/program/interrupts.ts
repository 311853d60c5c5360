// The interrupt handlers of a program: those of its drivers, two for one interrupt, and functions that only look like one.

import { HANDLER_ENDING, type Handlers, handlerSymbol, handlersOf, stemOf } from '../lower/handler-names.ts';
import { isNoReturn } from '../lower/representation.ts';
import { marksOf } from '../lower/symbol-attributes.ts';
import type { Declaration, Unit } from '../lower/unit.ts';
import { isVoid } from '../model/classify.ts';
import type { Compilation } from '../model/compilation.ts';
import { contextOf } from '../model/nesting.ts';
import type { FunctionSymbol, Sym } from '../model/symbols.ts';
import { allMembers, mangleSymbol, signatureOf, suggestion } from '../semantic/queries.ts';
import { fail } from '../source/diagnostic.ts';

/** Otherwise the program's handler would replace a driver's in silence, and the driver would stop working. */
export function rejectSecondHandler(unit: Unit, name: string, symbol: Declaration, rival: Declaration): void {
  const pair = [symbol, rival];
  if (pair.some((one) => marksOf(unit, one).weak) || pair.every((one) => handlerSymbol(one) === undefined)) return;
  const [own, other] = symbol.scope.module.library ? [rival, symbol] : [symbol, rival];
  const { library, path } = other.scope.module;
  const message = library ? `\`${path.join('.')}\` needs \`${name}\` for itself` : `\`${name}\` is defined twice`;
  fail('interrupt', own.loc, message, [{ message: 'the other definition is here', loc: other.loc }]);
}

function isDefinedFunction(symbol: Sym): symbol is FunctionSymbol {
  return symbol.kind === 'function' && symbol.syntax.body !== undefined && !symbol.scope.speculative;
}

/** The handlers in instances of the runtime's templates, to which nothing refers. */
export function driverHandlers(compilation: Compilation): FunctionSymbol[] {
  return [...compilation.instancesToCheck]
    .filter(({ scope: { module } }) => module.library && module.path[0] === 'dmetal')
    .flatMap((instance) => allMembers(instance).filter(isDefinedFunction))
    .filter((fn) => handlerSymbol(fn) !== undefined);
}

function fitsVector(fn: FunctionSymbol): boolean {
  const { parameters, next } = signatureOf(fn);
  return parameters.length === 0 && (!next || isVoid(next) || isNoReturn(next)) && !contextOf(fn);
}

function nearMiss(fn: FunctionSymbol, handlers: Handlers): string | undefined {
  const symbols = [...handlers.values(), 'Reset_Handler'];
  const name = mangleSymbol(fn);
  if (symbols.includes(name)) return undefined;
  if (symbols.includes(fn.name))
    return `\`${fn.name}\` is no interrupt handler unless it is a global \`extern(C)\` function`;
  if (fn.attributes.linkage !== 'C' || name !== fn.name) return undefined;
  const stem = HANDLER_ENDING.test(name) ? stemOf(name) : undefined;
  const sameStem = symbols.find((symbol) => stemOf(symbol) === stem);
  const hint = sameStem ? `, did you mean \`${sameStem}\`?` : suggestion(name, symbols);
  return hint === '' ? undefined : `\`${name}\` is not the name of an interrupt handler on this chip${hint}`;
}

/** Checks the user's own declarations. */
export function checkHandlers(unit: Unit): void {
  const { compilation } = unit;
  const own = [...compilation.checked].filter(
    (symbol): symbol is Declaration =>
      (isDefinedFunction(symbol) || symbol.kind === 'variable') && !symbol.scope.module.library,
  );
  const warnings: { readonly fn: FunctionSymbol; readonly message: string }[] = [];
  let hasOwnVectors = false;
  for (const symbol of own) {
    compilation.reporting(() => {
      const isMarked = handlerSymbol(symbol) !== undefined;
      hasOwnVectors ||= marksOf(unit, symbol).section === '.isr_vector';
      if (symbol.kind !== 'function') return;
      if (isMarked && !fitsVector(symbol)) {
        fail(
          'interrupt',
          symbol.loc,
          'an interrupt handler takes no parameters, returns `void`, and is global or `static`',
        );
      }
      const mayBeMeant = !isMarked && (symbol.attributes.linkage === 'C' || symbol.name.endsWith('Handler'));
      const message = mayBeMeant && fitsVector(symbol) ? nearMiss(symbol, handlersOf(compilation)) : undefined;
      if (message) warnings.push({ fn: symbol, message });
    });
  }
  // With a table of its own, a program names its handlers as it likes.
  if (hasOwnVectors || compilation.options.runtimeModules.length === 0) return;
  for (const { fn, message } of warnings)
    compilation.diagnostics.add({ severity: 'warning', code: 'interrupt', message, loc: fn.loc, notes: [] });
}
