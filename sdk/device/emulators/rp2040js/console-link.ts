// The host's end of the emulated chip's console.

/** Input that the chip has not taken yet. */
export class InputQueue {
  private readonly writes: { bytes: Uint8Array; taken: () => void }[] = [];

  get isEmpty(): boolean {
    return this.writes.length === 0;
  }

  /** Resolves when the bytes have been taken or dropped. */
  async add(bytes: Uint8Array): Promise<void> {
    if (bytes.length > 0) await new Promise<void>((taken) => this.writes.push({ bytes, taken }));
  }

  /** At least one byte, of a queue that is not empty. */
  take(most: number): Uint8Array {
    const [next] = this.writes;
    const piece = next.bytes.subarray(0, most);
    next.bytes = next.bytes.subarray(most);
    if (next.bytes.length === 0) this.writes.shift()?.taken();
    return piece;
  }

  drop(): void {
    for (const { taken } of this.writes.splice(0)) taken();
  }
}

export interface ConsoleLink {
  /** Called between two instructions, now and then. It sends on what the queue holds. */
  feed(): void;
}
