// What a machine instruction does that matters to the depth of the stack.

export interface Effect {
  readonly address: number;
  /** The address of the instruction after it. */
  readonly next: number;
  readonly kind:
    | 'call'
    | 'jump'
    /** A jump that compilers use only for a `switch`. */
    | 'tableJump'
    | 'push'
    /** Lowers the stack pointer by a constant. */
    | 'reserve'
    /** Raises it by a constant. A decoder whose `frameSize` does not need these may leave them out. */
    | 'release'
    /** Rounds the stack pointer down, by at most `bytes`. */
    | 'align'
    /** Sets the stack pointer in any other way that may lower it. */
    | 'moveStack'
    | 'floatingPoint'
    /** Lets interrupts in. */
    | 'unmask'
    /** Raises an interrupt; `target` is the vector. */
    | 'interrupt'
    /** Goes to an address that it takes from the stack or from a link register. */
    | 'return'
    | 'undecodable';
  /** Of a call or a jump; absent if it goes through a pointer. */
  readonly target?: number;
  readonly bytes?: number;
}

export type Action = Omit<Effect, 'address' | 'next'>;
