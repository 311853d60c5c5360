// Tells which code pointers of a whole program provably keep their type, so that a call's type says where it leads.

import { functionOf } from '../../lower/symbols.ts';
import type { Unit } from '../../lower/unit.ts';
import { type CodePointerFacts, signatureKey } from '../../mir/code-pointers.ts';
import { Retyping } from './casts.ts';
import { Exposure } from './exposure.ts';
import { type Linked, SymbolRetyping } from './linker-casts.ts';
import { isRuntime } from './runtime-roles.ts';

/** What has run at compile time counts too, since its results are in the image. */
function visitProgram(unit: Unit, retyping: Retyping, { winners }: Linked): void {
  for (const fn of unit.loweredFunctions) {
    const { module } = fn.scope;
    if (!module.library || (!isRuntime(module) && winners.has(functionOf(unit, fn)))) retyping.visitFunction(fn);
  }
  const libraries = [...unit.compilation.modules.values()].filter(isRuntime);
  const runtimeFiles = new Set(libraries.map(({ syntax }) => syntax.file));
  for (const e of [...unit.outsideFunctions]) if (!runtimeFiles.has(e.loc.file)) retyping.visit(e);
}

export function codePointerFacts(unit: Unit, linked: Linked): CodePointerFacts {
  const exposure = new Exposure(unit);
  const retyping = new Retyping(unit, exposure);
  visitProgram(unit, retyping, linked);
  new SymbolRetyping(unit, exposure, linked).run(retyping.variables);
  exposure.settle();
  for (const { home, type } of retyping.virtualDelegates) {
    const doubt = exposure.doubtOfClass(home);
    if (doubt) exposure.calls.set(exposure.keyOf(type) ?? '', doubt);
  }
  return {
    doubtOfCall: (key) => exposure.calls.get(key) ?? exposure.everything,
    doubtOfSlot: ({ home }) => exposure.doubtOfClass(home),
    isLoose: ({ signature, declaration }) =>
      exposure.loose.has(signatureKey(signature)) ||
      (declaration?.kind === 'function' && retyping.looseFunctions.has(declaration)),
    movesVectors: retyping.movesVectors,
  };
}
