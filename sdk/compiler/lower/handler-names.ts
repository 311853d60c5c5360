// `@interrupt`: the linker name that it gives a function.

import { aggregateOf } from '../model/classify.ts';
import type { Compilation } from '../model/compilation.ts';
import { ldcAttributesOf, suggestion, userAttributesOf } from '../semantic/queries.ts';
import { fail } from '../source/diagnostic.ts';
import type { Declaration } from './unit.ts';

/** Linker names by interrupt name. */
export type Handlers = ReadonlyMap<string, string>;

export const HANDLER_ENDING = /_?(irq_?)?(handler|isr)$|^isr_/i;

export function handlersOf({ options: { interrupts = [] } }: Compilation): Handlers {
  return new Map(interrupts.map(({ name, symbol }) => [name, symbol]));
}

export function stemOf(name: string): string {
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
  if (second !== undefined) fail('interrupt', symbol.loc, 'a function can have only one `@interrupt`');
  if (name === '')
    fail('interrupt', symbol.loc, '`@interrupt` needs the name of an interrupt, as in `@interrupt("SysTick")`');
  if (symbol.kind !== 'function') return fail('interrupt', symbol.loc, '`@interrupt` is for functions');
  const handlers = handlersOf(symbol.scope.compilation);
  const found = handlers.get(name);
  if (found !== undefined) return found;
  const sameStem = [...handlers.keys()].find((known) => known.toLowerCase() === stemOf(name));
  const hint = sameStem ? `, did you mean \`${sameStem}\`?` : suggestion(name, handlers.keys());
  // No D file shows this: every board that is shipped names its interrupts.
  const notes = [{ message: `its interrupts are ${[...handlers.keys()].join(', ') || 'not known'}` }];
  return fail('interrupt', symbol.loc, `the chip has no interrupt \`${name}\`${hint}`, notes);
}
