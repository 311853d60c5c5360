// Sends console input no faster than firmware with a receive buffer grants room for it.
import { deferred } from '../../support/waiting.ts';
import type { WireEvent } from './wire.ts';

/** It serves one start of the firmware. */
export class ConsoleInput {
  /** Firmware that grants none reads the UART itself. */
  private room: number | undefined;
  private change = deferred<void>();
  private writes: Promise<void> = Promise.resolve();
  private ended = false;

  constructor(private readonly send: (bytes: Uint8Array) => Promise<void>) {}

  notice(event: WireEvent): void {
    if (event.kind === 'room') this.room = (this.room ?? 0) + event.bytes;
    else if (event.kind === 'loader') this.room = undefined;
    else return;
    this.change.resolve();
  }

  write(bytes: Uint8Array): Promise<void> {
    this.writes = this.writes.then(() => this.writeAll(bytes));
    return this.writes;
  }

  /** Drops what has not been sent. */
  end(): void {
    this.ended = true;
    this.change.resolve();
  }

  private async writeAll(bytes: Uint8Array): Promise<void> {
    for (let sent = 0; sent < bytes.length && !this.ended; ) {
      const piece = bytes.subarray(sent, sent + (this.room ?? bytes.length));
      if (this.room !== undefined) this.room -= piece.length;
      sent += piece.length;
      this.change = deferred();
      await (piece.length > 0 ? this.send(piece) : this.change.promise);
    }
  }
}
