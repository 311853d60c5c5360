// How a platform numbers its exceptions and interrupts.
import type { Chip } from './chip.ts';

export interface Handler {
  /** What `@interrupt` takes. */
  readonly name: string;
  /** The linker name of the function. */
  readonly symbol: string;
  /** The index in the vector table or the IDT. */
  readonly vector: number;
}

export type VectorNumbers = Readonly<Record<string, number>>;

export interface Vectors {
  /** Those that a program may handle. */
  exceptions(triple: string): VectorNumbers;
  /** The table's entries before it are no handlers. */
  readonly firstHandler: number;
  /** The vector of interrupt 0. */
  readonly firstInterrupt: number;
}

export function handlersAmong(
  vectors: Vectors,
  chip: Pick<Chip, 'target' | 'interrupts' | 'handler-suffix'>,
): Handler[] {
  const exceptions = Object.entries(vectors.exceptions(chip.target.triple));
  return [
    ...exceptions.map(([name, vector]) => ({ name, symbol: `${name}_Handler`, vector })),
    ...Object.entries(chip.interrupts).map(([name, number]) => ({
      name,
      symbol: name + chip['handler-suffix'],
      vector: vectors.firstInterrupt + number,
    })),
  ];
}
