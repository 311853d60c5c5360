// How a processor's failure reports are read. The board's side is the `failure` part of runtime-min/dmetal/arch.
import type { Chip } from './chip.ts';
import type { Registers, StackCopy } from './registers.ts';

export interface FaultReport {
  readonly exception: number;
  /** The return address of a check; of a fault, what the processor's part of the runtime puts there. */
  readonly link: number;
  readonly sp: number;
  readonly framePointer: number | undefined;
  readonly status: readonly bigint[];
  readonly stack: StackCopy;
}

export interface Fault {
  readonly name: string;
  readonly isStackOverflow: boolean;
  /** Undefined when the processor could not save them. */
  readonly registers: Registers | undefined;
}

export interface Faults {
  /** The first word of its reports. */
  readonly reportedMachine: number;
  /** What stands for a failed check in place of an exception's number. */
  readonly failedCheck: number;
  explain(report: FaultReport, chip: Chip | undefined): Fault;
}

export type Names = Readonly<Record<number, string | undefined>>;

/** For a vector that has no name of the processor's. `first` is that of interrupt 0. */
export function unhandled(exception: number, first: number, chip: Chip | undefined): string {
  if (exception < first) return `exception ${exception}`;
  const name = Object.entries(chip?.interrupts ?? {}).find(([, number]) => number === exception - first)?.[0];
  return `interrupt ${name ?? exception - first} with no handler`;
}
