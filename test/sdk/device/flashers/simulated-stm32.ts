// The ROM bootloader of an STM32, after ST's AN3155, with flash that behaves as flash does.

export interface Chip {
  readonly productId: number;
  /** The size of each page or sector. */
  readonly units: readonly number[];
  readonly extendedErase: boolean;
}

export const F103: Chip = { productId: 0x410, units: Array(128).fill(1024), extendedErase: false };
export const F411: Chip = {
  productId: 0x431,
  units: [16, 16, 16, 16, 64, 128, 128, 128].map((size) => size * 1024),
  extendedErase: true,
};

const ACK = 0x79;
const NACK = 0x1f;
const FLASH = 0x0800_0000;
const VERSION = 0x31;

/** Asks for a number of bytes, and is given them. */
type Dialogue<T = void> = Generator<number, T, Buffer>;

const xorOf = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum ^ byte, 0);

export class SimulatedStm32 {
  /** It starts full of an earlier program, so that a page that is not erased, or erased needlessly, shows. */
  readonly flash: Buffer;
  readonly erased: number[] = [];
  readonly commands: number[] = [];
  readonly writeProtected = new Set<number>();
  readProtected = false;
  onGo: (address: number) => void = () => {};
  private dialogue: Dialogue | undefined;
  private wanted = 0;
  private pending = Buffer.alloc(0);

  constructor(
    private readonly chip: Chip,
    private readonly send: (bytes: Uint8Array) => void,
  ) {
    this.flash = Buffer.alloc(this.startOf(chip.units.length), 0x5a);
    this.reset();
  }

  /** False once it has started the firmware. */
  get isListening(): boolean {
    return this.dialogue !== undefined;
  }

  /** With BOOT0 high. */
  reset(): void {
    this.pending = Buffer.alloc(0);
    this.dialogue = this.converse();
    this.wanted = this.dialogue.next().value ?? 0;
  }

  receive(bytes: Uint8Array): void {
    this.pending = Buffer.concat([this.pending, bytes]);
    while (this.dialogue && this.pending.length >= this.wanted) {
      const taken = this.pending.subarray(0, this.wanted);
      this.pending = this.pending.subarray(this.wanted);
      const step = this.dialogue.next(taken);
      if (step.done) this.dialogue = undefined;
      else this.wanted = step.value;
    }
  }

  private startOf(unit: number): number {
    return this.chip.units.slice(0, unit).reduce((sum, size) => sum + size, 0);
  }

  private answer(accepted: boolean): boolean {
    this.send(Uint8Array.of(accepted ? ACK : NACK));
    return accepted;
  }

  private *converse(): Dialogue {
    while ((yield 1)[0] !== 0x7f);
    this.answer(true);
    const known = [0x00, 0x01, 0x02, 0x11, 0x21, 0x31, this.chip.extendedErase ? 0x44 : 0x43, 0x63, 0x73, 0x82, 0x92];
    while (true) {
      const [command, complement] = yield 2;
      const allowed = this.readProtected ? [0x00, 0x01, 0x02, 0x92] : known;
      if (!this.answer((command ^ complement) === 0xff && allowed.includes(command))) continue;
      this.commands.push(command);
      if (command === 0x00) this.send(Uint8Array.of(known.length, VERSION, ...known, ACK));
      else if (command === 0x01) this.send(Uint8Array.of(VERSION, 0, 0, ACK));
      else if (command === 0x02) this.send(Uint8Array.of(1, this.chip.productId >> 8, this.chip.productId, ACK));
      else if (command === 0x11) yield* this.read();
      else if (command === 0x31) yield* this.write();
      else if (command === 0x43 || command === 0x44) yield* this.erase(command === 0x44 ? 2 : 1);
      else if (command === 0x21) {
        const offset = yield* this.offset();
        if (offset !== undefined) return this.onGo(FLASH + offset);
      } else this.answer(false);
    }
  }

  private *offset(): Dialogue<number | undefined> {
    const bytes = yield 5;
    const offset = bytes.readUInt32BE() - FLASH;
    return this.answer(xorOf(bytes) === 0 && offset >= 0 && offset < this.flash.length) ? offset : undefined;
  }

  private *read(): Dialogue {
    const offset = yield* this.offset();
    if (offset === undefined) return;
    const [last, complement] = yield 2;
    if (this.answer((last ^ complement) === 0xff)) this.send(this.flash.subarray(offset, offset + last + 1));
  }

  private *write(): Dialogue {
    const offset = yield* this.offset();
    if (offset === undefined) return;
    const [last] = yield 1;
    const bytes = yield last + 2;
    const accepted = xorOf(bytes) === last && offset % 4 === 0 && (last + 1) % 4 === 0;
    const unit = this.chip.units.findLastIndex((_, index) => this.startOf(index) <= offset);
    if (accepted && !this.writeProtected.has(unit)) {
      for (let index = 0; index <= last; index++) this.flash[offset + index] &= bytes[index];
    }
    this.answer(accepted);
  }

  private *erase(width: 1 | 2): Dialogue {
    const head = yield width;
    const last = head.readUIntBE(0, width);
    const isMassErase = head.every((byte) => byte === 0xff);
    const list = yield isMassErase ? 1 : (last + 1) * width + 1;
    const units = isMassErase
      ? [...this.chip.units.keys()]
      : Array.from({ length: last + 1 }, (_, index) => list.readUIntBE(index * width, width));
    const isIntact = isMassErase ? list[0] === 0 : xorOf(head) === xorOf(list);
    const accepted = isIntact && units.every((unit) => unit < this.chip.units.length);
    for (const unit of accepted ? units : []) {
      if (this.writeProtected.has(unit)) continue;
      this.erased.push(unit);
      this.flash.fill(0xff, this.startOf(unit), this.startOf(unit + 1));
    }
    this.answer(accepted);
  }
}
