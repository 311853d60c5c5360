// A stopped processor, as far as a backtrace needs it.

export interface StackCopy {
  readonly address: number;
  readonly words: readonly number[];
}

export interface Registers {
  readonly pc: number;
  /** `pc` is a return address, so the instruction that matters is the one before it. */
  readonly returns: boolean;
  readonly sp: number;
  readonly framePointer: number | undefined;
  /** The link register, if there is one. It is known only where an exception saved it. */
  readonly link?: number;
}

export function wordAt({ address, words }: StackCopy, at: number, wordSize: number): number | undefined {
  return words[(at - address) / wordSize];
}
