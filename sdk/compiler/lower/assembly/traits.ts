// What DMD-style assembly asks of the function around it.

import type { FunctionTraits, MirFunction } from '../../mir/ir.ts';
import type { FunctionSymbol } from '../../model/symbols.ts';
import { functionPragma } from '../../semantic/queries.ts';
import { fail } from '../../source/diagnostic.ts';
import { intelAssemblyOf } from '../../target/architectures.ts';
import type { Unit } from '../unit.ts';
import { basePointerOf, contestsBasePointer, surveyOf } from './survey.ts';

const I686_STACK_ALIGN = 4;

/**
 * LLVM can realign a frame without its base pointer only where the caller clears the arguments. Elsewhere the frame
 * must not be realigned, nor optimised on the belief that it will be.
 */
function realignmentAttributes(unit: Unit, fn: FunctionSymbol, symbol: MirFunction): string[] {
  const clearsArguments = intelAssemblyOf(unit.target).calleeClearsArguments(symbol.signature);
  if (!clearsArguments || !contestsBasePointer(unit, fn)) return [];
  if (symbol.body()?.slots.some(({ align }) => align > I686_STACK_ALIGN)) {
    const problem = `the assembly of \`${fn.name}\` changes both ESP and ESI, which leaves no way to reach its over-aligned variables`;
    fail('assembly', fn.loc, `${problem}; use another register, or make the function \`extern(C)\``);
  }
  return ['optnone', '"no-realign-stack"'];
}

export function withAssemblyTraits(
  unit: Unit,
  traits: FunctionTraits,
  fn: FunctionSymbol,
  symbol: MirFunction,
): FunctionTraits {
  const { codes, naked, changes } = surveyOf(unit, fn);
  if (codes.length === 0) return traits;
  if (naked || traits.naked) return { ...traits, naked: true };
  const needsOwnFrame =
    changes.has('sp') || changes.has(basePointerOf(fn)) || codes.some(({ readsFrame }) => readsFrame);
  const mayInline = !needsOwnFrame && (traits.inline === 'always' || functionPragma(fn, 'LDC_allow_inline'));
  const llvmAttributes = [
    ...(traits.llvmAttributes ?? []),
    '"frame-pointer"="all"',
    'noredzone',
    ...realignmentAttributes(unit, fn, symbol),
  ];
  return { ...traits, inline: mayInline ? traits.inline : 'never', llvmAttributes };
}
