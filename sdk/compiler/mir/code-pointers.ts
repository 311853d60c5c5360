// What is known of where the code pointers of a whole program lead.

import type { Location } from '../source/source-file.ts';
import { isVector } from '../target/value-sizes.ts';
import type { MirFunction, PassedType, Signature, VirtualSlot } from './ir.ts';

/** Why the types of a program no longer tell what a code pointer holds. */
export interface Doubt {
  /** Completes "a pointer of its type may be made by". */
  readonly cause: string;
  readonly loc: Location;
}

export interface CodePointerFacts {
  /** `key` is a `signatureKey`. */
  doubtOfCall(key: string): Doubt | undefined;
  doubtOfSlot(slot: VirtualSlot): Doubt | undefined;
  /** Its address gets to where D's types do not follow it, such as a table that the processor reads. */
  isLoose(fn: MirFunction): boolean;
  /** Where the program may give the processor another vector table. */
  readonly movesVectors: Location | undefined;
}

function passedKey(passed: PassedType | undefined): string {
  if (!passed) return 'void';
  if (passed.kind === 'aggregate') return `[${passed.layout.size}]`;
  return isVector(passed.type) ? `${passed.type.count}x${passed.type.element}` : passed.type;
}

/** Equal for any two function types that convert to one another without a cast. */
export function signatureKey({ convention, result, hasContext, parameters, variadic }: Signature): string {
  return `${convention} ${hasContext} ${variadic} ${[result, ...parameters].map(passedKey).join(' ')}`;
}

/** The hardware and start-up call through these tables, and the host reads them from the image. */
export const RUNTIME_TABLE = /^(\.isr_vector|\.vectors|\.init_array|\.fini_array|_dmetal_vectors$)/;
