// Applies the target's ABI to a signature, giving the parameters and result of the LLVM function.

import type { MemoryLayout, PassedType, Signature } from '../mir/ir.ts';
import { notImplemented } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';
import { architectureOf } from '../target/architectures.ts';
import { bytesType, halvesOf, registerType, resultTypeOf } from '../target/llvm-types.ts';
import { isPair, layoutOf, type Passing } from '../target/passing.ts';
import type { Target } from '../target/target.ts';
import { isVector } from '../target/value-sizes.ts';
import { words } from './spelling.ts';

export interface LlvmParameter {
  readonly type: string;
  readonly attributes?: string | undefined;
}

/** One MIR argument, or the result, as it crosses the call. */
export interface Crossing {
  readonly passed: PassedType;
  readonly layout: MemoryLayout;
  readonly passing: Passing;
  /** For a result: the hidden pointer, if it has one. */
  readonly parameters: readonly LlvmParameter[];
}

export interface LoweredSignature {
  /** The calling convention and the result's attribute, which stand before the result type. */
  readonly prefix: string;
  readonly resultType: string;
  readonly result: Crossing | undefined;
  readonly arguments: readonly Crossing[];
  /** The indices of the arguments, in the order that LLVM takes them. */
  readonly order: readonly number[];
  /** Those of the declaration: no variadic argument is among them. */
  readonly parameters: readonly LlvmParameter[];
  readonly variadic: boolean;
}

export function lowerSignature(
  signature: Signature,
  variadicTypes: readonly PassedType[],
  target: Target,
  loc: Location | undefined,
): LoweredSignature {
  const { variadic } = signature;
  const namedCount = signature.parameters.length;
  const types = [...signature.parameters, ...variadicTypes];
  const architecture = architectureOf(target);
  if (!architecture.canPassComposites(target) && [signature.result, ...types].some(isComposite)) {
    // No D file shows this: no board has such a system.
    notImplemented(loc, `passing structs, arrays, slices, delegates and vectors on ${target.triple}`);
  }
  const classified = architecture.classifyCall(
    { result: signature.result, arguments: types, namedCount, variadic, signature },
    target,
  );
  const crossings = types.map((type, index) => {
    const crossing = argumentCrossing(type, classified.arguments[index], target);
    return withAttribute(
      crossing,
      words(classified.inRegister === index && 'inreg', type.kind === 'value' && type.attributes),
    );
  });
  const returned = signature.result && classified.result && resultCrossing(signature.result, classified.result, target);
  const result = returned && withAttribute(returned, classified.inRegister === 'result' ? 'inreg' : '');
  const order = classified.order ?? [...types.keys()];
  const named = order.filter((index) => index < namedCount).map((index) => crossings[index]);
  return {
    prefix: words(classified.convention, result?.passing.kind === 'direct' && result.passing.extension),
    resultType: resultTypeOf(result === undefined ? [] : valuesOf(result.passing, target).map(({ type }) => type)),
    result,
    arguments: crossings,
    order,
    parameters: [result, ...named].flatMap((crossing) => crossing?.parameters ?? []),
    variadic,
  };
}

function isComposite(passed: PassedType | undefined): boolean {
  return passed !== undefined && (passed.kind === 'aggregate' || isPair(passed.type) || isVector(passed.type));
}

/** What travels as LLVM values, rather than in memory. */
function valuesOf(passing: Passing, target: Target): LlvmParameter[] {
  switch (passing.kind) {
    case 'direct':
      return [{ type: registerType(passing.type, target), attributes: passing.extension }];
    case 'halves':
      return halvesOf(passing.type, target).map((type) => ({ type }));
    case 'parts':
      return passing.parts.map(({ type }) => ({ type, attributes: passing.attribute }));
    case 'stack':
    case 'address':
      return [];
  }
}

function argumentCrossing(passed: PassedType, passing: Passing, target: Target): Crossing {
  const layout = layoutOf(passed, target);
  const attributes = passing.kind === 'stack' ? `byval(${bytesType(layout.size)}) align ${passing.align}` : undefined;
  const inMemory = passing.kind === 'stack' || passing.kind === 'address';
  return { passed, layout, passing, parameters: inMemory ? [{ type: 'ptr', attributes }] : valuesOf(passing, target) };
}

function withAttribute(crossing: Crossing, attribute: string): Crossing {
  if (attribute === '') return crossing;
  return {
    ...crossing,
    parameters: crossing.parameters.map(({ type, attributes }) => ({ type, attributes: words(attribute, attributes) })),
  };
}

function resultCrossing(passed: PassedType, passing: Passing, target: Target): Crossing {
  const layout = layoutOf(passed, target);
  const hidden = { type: 'ptr', attributes: `sret(${bytesType(layout.size)}) align ${layout.align}` };
  return { passed, layout, passing, parameters: passing.kind === 'address' ? [hidden] : [] };
}

/** `(a, b, ...)` */
export function parameterList(parameters: readonly string[], variadic: boolean): string {
  return `(${[...parameters, ...(variadic ? ['...'] : [])].join(', ')})`;
}
