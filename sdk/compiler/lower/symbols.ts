// The MIR symbols of D's functions and globals. Nothing about one is analysed until it is asked for.

import { addressOf, type Builder, NULL_POINTER } from '../mir/builder.ts';
import type { Binding, MirFunction, MirGlobal, MirSymbol, Operand } from '../mir/ir.ts';
import { innermostElement } from '../model/classify.ts';
import { cached, lazy } from '../model/memo.ts';
import { contextOf, isInstantiated } from '../model/nesting.ts';
import { qualifiedName } from '../model/print.ts';
import { isMutable } from '../model/qualifiers.ts';
import type { FunctionSymbol, VariableSymbol } from '../model/symbols.ts';
import {
  alignmentOf,
  alignOf,
  bodyOf,
  functionTypeOf,
  hasBody,
  hasInitializer,
  initializerOf,
  isExternVariable,
  isWeakAlias,
  mangleSymbol,
  pragmaOf,
  sizeOf,
  variableType,
  weakAliasTarget,
} from '../semantic/queries.ts';
import { notImplemented } from '../source/diagnostic.ts';
import { lowerFunction } from './functions.ts';
import { handlerSymbol } from './handler-names.ts';
import { isNoReturn, lowerFunctionType } from './representation.ts';
import { staticDataOf } from './static-data.ts';
import { marksOf, traitsOf } from './symbol-attributes.ts';
import type { Declaration, Unit } from './unit.ts';

export function isDefinition(symbol: Declaration): boolean {
  return symbol.kind === 'function' ? hasBody(symbol) || isWeakAlias(symbol) : !isExternVariable(symbol);
}

function bindingOf(unit: Unit, symbol: Declaration): Binding {
  if (!isDefinition(symbol)) return pragmaOf(symbol, 'LDC_extern_weak') ? 'externWeak' : 'strong';
  if (marksOf(unit, symbol).weak) return 'weak';
  if (handlerSymbol(symbol) !== undefined && unit.abi.hasStrongHandlers) return 'strong';
  // Foreign objects may replace whatever else a library defines.
  if (symbol.scope.module.library) return 'weak';
  return isInstantiated(symbol) ? 'mergeable' : 'strong';
}

/** Whether its first parameter is `this` or a frame. A literal that needs neither can be a function pointer. */
export function takesContext(unit: Unit, fn: FunctionSymbol): boolean {
  return cached(unit.contextTakers, fn, () => {
    if (fn.literalKeyword === 'delegate') return true;
    // Its body decides whether a literal without a keyword is a delegate.
    if (fn.role === 'literal' && !fn.body.running) bodyOf(fn);
    return contextOf(fn) !== undefined;
  });
}

export function functionOf(unit: Unit, fn: FunctionSymbol): MirFunction {
  return cached(unit.functions, fn, () => {
    const name = lazy(() => handlerSymbol(fn) ?? mangleSymbol(fn));
    const signature = lazy(() => lowerFunctionType(functionTypeOf(fn), takesContext(unit, fn), unit.target));
    const symbol: MirFunction = {
      kind: 'function',
      get name() {
        return name();
      },
      get displayName() {
        return qualifiedName(fn);
      },
      loc: fn.loc,
      declaration: fn,
      get binding() {
        return bindingOf(unit, fn);
      },
      get section() {
        return marksOf(unit, fn).section;
      },
      get hidden() {
        return marksOf(unit, fn).hidden;
      },
      get signature() {
        return signature();
      },
      get traits() {
        return { ...traitsOf(unit, fn, symbol), noReturn: isNoReturn(functionTypeOf(fn).next) };
      },
      get aliasOf() {
        return isWeakAlias(fn) ? functionOf(unit, weakAliasTarget(fn)) : undefined;
      },
      body: lazy(() => (hasBody(fn) ? lowerFunction(unit, fn) : undefined)),
    };
    unit.declarations.set(symbol, fn);
    return symbol;
  });
}

export function variableAlign(variable: VariableSymbol): number {
  const type = variableType(variable);
  const inner = innermostElement(type);
  const isOpaque = inner.kind === 'struct' && !inner.symbol.syntax.members;
  return alignmentOf(variable.attributes) ?? (isOpaque ? 1 : alignOf(type, variable.scope.compilation.target));
}

export function globalOf(unit: Unit, variable: VariableSymbol): MirGlobal {
  return cached(unit.globals, variable, () => {
    const type = variableType(variable);
    const name = lazy(() => mangleSymbol(variable));
    const symbol: MirGlobal = {
      kind: 'global',
      get name() {
        return name();
      },
      get displayName() {
        return qualifiedName(variable);
      },
      loc: variable.loc,
      declaration: variable,
      get binding() {
        return bindingOf(unit, variable);
      },
      get section() {
        return marksOf(unit, variable).section;
      },
      get hidden() {
        return marksOf(unit, variable).hidden;
      },
      get size() {
        return sizeOf(type, unit.target);
      },
      align: variableAlign(variable),
      get constant() {
        // One without an initialiser is left to a module constructor.
        return !isMutable(type) && isDefinition(variable) && (hasInitializer(variable) || this.section !== undefined);
      },
      data: lazy(() => (isDefinition(variable) ? staticDataOf(unit, initializerOf(variable), type) : undefined)),
    };
    unit.declarations.set(symbol, variable);
    return symbol;
  });
}

export function symbolOf(unit: Unit, declaration: Declaration): MirSymbol {
  return declaration.kind === 'function' ? functionOf(unit, declaration) : globalOf(unit, declaration);
}

/** A function that calls `fn` with arguments made from its own, and hands back what `finish` makes of the result. */
export function forwarder(
  unit: Unit,
  fn: FunctionSymbol,
  hasContext: boolean,
  prepare: (b: Builder) => readonly Operand[],
  finish: (b: Builder, result: Operand) => Operand = (_, result) => result,
): MirFunction {
  const callee = functionOf(unit, fn);
  const made = lazy(() =>
    unit.generate('thunk', lowerFunctionType(functionTypeOf(fn), hasContext, unit.target), fn.loc, (b) => {
      if (b.signature.variadic)
        notImplemented(fn.loc, 'calling a variadic function through an interface or an adapter');
      const result = b.call(addressOf(callee), callee.signature, prepare(b), b.resultAddress);
      b.terminate({ op: 'return', value: result && finish(b, result) });
    }),
  );
  return {
    kind: 'function',
    name: 'thunk',
    get displayName() {
      return callee.displayName;
    },
    loc: fn.loc,
    binding: 'private',
    section: undefined,
    get signature() {
      return made().signature;
    },
    traits: {},
    body: () => made().body(),
  };
}

/** The code for a delegate, which is always given a context; or for a function pointer, which never is. */
export function entryPoint(unit: Unit, fn: FunctionSymbol, forDelegate: boolean): MirFunction {
  // `&Type.method` is the code itself, to be put into a delegate.
  const isRaw = !forDelegate && fn.role !== 'literal';
  if (isRaw || takesContext(unit, fn) === forDelegate) return functionOf(unit, fn);
  return cached(unit.madeFunctions, `adapter ${fn.id}`, () =>
    forwarder(unit, fn, forDelegate, (b) => (forDelegate ? b.parameters.slice(1) : [NULL_POINTER, ...b.parameters])),
  );
}
