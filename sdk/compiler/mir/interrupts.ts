// `@interrupt`: which handler a function is, and a warning for a function that only looks like one.
import { userAttributesOf } from '../semantic/declarations/attributes.ts';
import { signatureOf } from '../semantic/declarations/functions.ts';
import { ldcAttributesOf } from '../semantic/declarations/ldc-attributes.ts';
import { initializerOf } from '../semantic/declarations/variables.ts';
import { constantString } from '../semantic/expressions/constants.ts';
import type { Compilation } from '../semantic/model/compilation.ts';
import type { FunctionSymbol, Sym } from '../semantic/model/symbols.ts';
import { suggestion } from '../semantic/names/lookup.ts';
import { allMembers, innerScope, searchTable } from '../semantic/names/members.ts';
import { loadModule } from '../semantic/names/modules.ts';
import { contextOf } from '../semantic/names/nesting.ts';
import { aggregateOf, isVoid } from '../semantic/types/classify.ts';
import { mangleSymbol } from '../semantic/types/mangle.ts';
import { fail } from '../source/diagnostic.ts';
import { marksOf } from './marks.ts';
import { isNoReturn } from './representation.ts';
import { cached, type Declaration } from './unit.ts';

/** Linker names by interrupt name. */
type Handlers = ReadonlyMap<string, string>;

const BOARD_MODULE = 'dmetal.board';
const HANDLER_ENDING = /_?(irq_?)?(handler|isr)$|^isr_/i;

const tables = new WeakMap<Compilation, Handlers>();

/** The board's module lists them as `name=symbol`, separated by spaces. */
function handlersOf(compilation: Compilation): Handlers {
  return cached(tables, compilation, () => {
    if (!compilation.options.generatedModules.has(BOARD_MODULE)) return new Map();
    const board = loadModule(compilation, BOARD_MODULE.split('.'), undefined);
    const table = searchTable(innerScope(board).table, 'handlerTable');
    const value = table?.kind === 'variable' ? initializerOf(table) : undefined;
    const text = table && value ? constantString(value, table.scope) : '';
    return new Map([...text.matchAll(/(\w+)=(\w+)/g)].map(([, name = '', symbol = '']) => [name, symbol]));
  });
}

function stemOf(name: string): string {
  return name.replace(HANDLER_ENDING, '').toLowerCase();
}

/** The attribute's bare type gives an empty name. */
function interruptNames({ attributes: { user } }: Declaration): string[] {
  const bare = userAttributesOf(user).filter((entity) => {
    const struct = entity.kind === 'type' ? aggregateOf(entity.type) : undefined;
    return struct?.name === 'interrupt' && struct.scope.module.path.join('.') === 'dmetal.interrupt';
  });
  const named = ldcAttributesOf(user).filter(({ name }) => name === 'interrupt');
  return [...bare.map(() => ''), ...named.map(({ text }) => text(0))];
}

/** The linker name of a function that has `@interrupt`. */
export function handlerSymbol(symbol: Declaration): string | undefined {
  if (symbol.attributes.user.length === 0) return undefined;
  const [name, second] = interruptNames(symbol);
  if (name === undefined) return undefined;
  if (second !== undefined) fail(symbol.loc, 'a function can have only one `@interrupt`');
  if (name === '') fail(symbol.loc, '`@interrupt` needs the name of an interrupt, as in `@interrupt("SysTick")`');
  if (symbol.kind !== 'function') return fail(symbol.loc, '`@interrupt` is for functions');
  const handlers = handlersOf(symbol.scope.compilation);
  const found = handlers.get(name);
  if (found !== undefined) return found;
  const sameStem = [...handlers.keys()].find((known) => known.toLowerCase() === stemOf(name));
  const hint = sameStem ? `, did you mean \`${sameStem}\`?` : suggestion(name, handlers.keys());
  // No D file shows this: every board that is shipped names its interrupts.
  const notes = [{ message: `its interrupts are ${[...handlers.keys()].join(', ') || 'not known'}` }];
  return fail(symbol.loc, `the chip has no interrupt \`${name}\`${hint}`, notes);
}

/** Otherwise the program's handler would replace a driver's in silence, and the driver would stop working. */
export function rejectSecondHandler(name: string, symbol: Declaration, rival: Declaration): void {
  const pair = [symbol, rival];
  if (pair.some((one) => marksOf(one).weak) || pair.every((one) => handlerSymbol(one) === undefined)) return;
  const [own, other] = symbol.scope.module.library ? [rival, symbol] : [symbol, rival];
  const { library, path } = other.scope.module;
  const message = library ? `\`${path.join('.')}\` needs \`${name}\` for itself` : `\`${name}\` is defined twice`;
  fail(own.loc, message, [{ message: 'the other definition is here', loc: other.loc }]);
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
export function checkHandlers(compilation: Compilation): void {
  const own = [...compilation.checked].filter(
    (symbol): symbol is Declaration =>
      (isDefinedFunction(symbol) || symbol.kind === 'variable') && !symbol.scope.module.library,
  );
  const warnings: { readonly fn: FunctionSymbol; readonly message: string }[] = [];
  let hasOwnVectors = false;
  for (const symbol of own) {
    compilation.reporting(() => {
      const isMarked = handlerSymbol(symbol) !== undefined;
      hasOwnVectors ||= marksOf(symbol).section === '.isr_vector';
      if (symbol.kind !== 'function') return;
      if (isMarked && !fitsVector(symbol)) {
        fail(symbol.loc, 'an interrupt handler takes no parameters, returns `void`, and is global or `static`');
      }
      const mayBeMeant = !isMarked && (symbol.attributes.linkage === 'C' || symbol.name.endsWith('Handler'));
      const message = mayBeMeant && fitsVector(symbol) ? nearMiss(symbol, handlersOf(compilation)) : undefined;
      if (message) warnings.push({ fn: symbol, message });
    });
  }
  // With a table of its own, a program names its handlers as it likes.
  if (hasOwnVectors || compilation.options.runtimeModules.length === 0) return;
  for (const { fn, message } of warnings)
    compilation.diagnostics.add({ severity: 'warning', message, loc: fn.loc, notes: [] });
}
