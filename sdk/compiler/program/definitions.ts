// Which definition each linker name stands for: the user's, the runtime's, or one from the C library.

import { handlerSymbol } from '../lower/handler-names.ts';
import { marksOf } from '../lower/symbol-attributes.ts';
import { isDefinition, symbolOf } from '../lower/symbols.ts';
import type { Declaration, Unit } from '../lower/unit.ts';
import type { MirSymbol } from '../mir/ir.ts';
import { isInstantiated } from '../model/nesting.ts';
import type { Sym } from '../model/symbols.ts';
import {
  aliasTarget,
  innerScope,
  isDMain,
  isWeakAlias,
  loadModule,
  overloadsOf,
  pragmaOf,
  searchTable,
  variableParts,
} from '../semantic/queries.ts';
import { fail } from '../source/diagnostic.ts';
import { rejectSecondHandler } from './interrupts.ts';

export const C_LIBRARY = 'dmetal.libc';

/** They copy from their second argument to their first. They come from outside the image, and all agree on what they do. */
export const BYTE_COPIERS: ReadonlySet<string> = new Set(['memcpy', 'memmove']);

export function isLibrary(symbol: Sym): boolean {
  return symbol.scope.module.library;
}

/** Whether the name follows D's scheme, and is not a C name that merely starts alike. */
export function isMangled(name: string): boolean {
  return /^_D(\d|main$)/.test(name);
}

/** Whether code that does not import it may know its linker name. */
export function hasPublicName(symbol: Declaration): boolean {
  if (handlerSymbol(symbol) !== undefined) return true;
  return symbol.attributes.linkage !== 'D' || pragmaOf(symbol, 'mangle') !== undefined || isDMain(symbol);
}

/** The functions and globals among the symbols that take up room in an image. */
export function definitionsAmong(symbols: Iterable<Sym>): Declaration[] {
  const found = [...symbols].flatMap((symbol): Declaration[] => {
    if (symbol.kind === 'function') return [symbol];
    return symbol.kind === 'variable' && symbol.role === 'global' ? variableParts(symbol) : [];
  });
  return found.filter((symbol) => isDefinition(symbol) && !symbol.scope.speculative);
}

/** The definitions that a member of the C library's index leads to. */
export function indexedDefinitions(entry: Sym): Declaration[] {
  const target = entry.kind === 'alias' ? aliasTarget(entry) : undefined;
  return definitionsAmong(target?.kind === 'variable' ? [target.variable] : overloadsOf(entry));
}

function strength(unit: Unit, symbol: Declaration): number {
  const own = isWeakAlias(symbol) ? 0 : marksOf(unit, symbol).weak || isInstantiated(symbol) ? 1 : 2;
  return (isLibrary(symbol) ? 0 : 3) + own;
}

const STRONGEST = 5;

export class Definitions {
  private readonly byName = new Map<string, Declaration>();

  constructor(
    private readonly unit: Unit,
    /** All that the user's code defines. */
    private readonly own: readonly Declaration[],
  ) {}

  offer(symbol: Declaration): void {
    const { name } = symbolOf(this.unit, symbol);
    const rival = this.byName.get(name);
    if (rival === symbol) return;
    if (rival) rejectSecondHandler(this.unit, name, symbol, rival);
    if (rival && strength(this.unit, rival) === STRONGEST && strength(this.unit, symbol) === STRONGEST) {
      const notes = [{ message: 'the other definition is here', loc: rival.loc }];
      fail('duplicate-definition', symbol.loc, `\`${isDMain(symbol) ? 'main' : name}\` is defined twice`, notes);
    }
    if (!rival || strength(this.unit, symbol) > strength(this.unit, rival)) this.byName.set(name, symbol);
  }

  /** Among those that have been offered. */
  named(name: string): Declaration | undefined {
    return this.byName.get(name);
  }

  /** Loads the one module that defines it. A program without the runtime is left to its own C library. */
  fromLibrary(name: string): Declaration | undefined {
    const { compilation } = this.unit;
    if (!this.byName.has(name) && compilation.options.runtimeModules.length > 0) {
      const index = loadModule(compilation, C_LIBRARY.split('.'), undefined);
      const entry = searchTable(innerScope(index).table, name);
      for (const symbol of entry ? indexedDefinitions(entry) : []) this.offer(symbol);
    }
    return this.byName.get(name);
  }

  /** The symbol itself, if nothing takes its place. */
  winner(symbol: MirSymbol): MirSymbol {
    const { unit } = this;
    const declaration = unit.declarations.get(symbol);
    if (!declaration && (symbol.binding === 'private' || unit.externals.get(symbol.name) !== symbol)) return symbol;
    const { name } = symbol;
    const isDefined = declaration !== undefined && isDefinition(declaration);
    if (isDefined && hasPublicName(declaration)) this.offer(declaration);
    let found = this.byName.get(name);
    if (!found && !isDefined && isMangled(name)) {
      found = this.own.find((other) => other.name === declaration?.name && symbolOf(unit, other).name === name);
    } else if (!found && !isDefined && symbol.binding !== 'externWeak') found = this.fromLibrary(name);
    return found ? symbolOf(unit, found) : symbol;
  }
}
