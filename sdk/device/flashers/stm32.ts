// Flashes through the ROM bootloader of an STM32, by the UART protocol of ST's application note AN3155.
import { setTimeout as sleep } from 'node:timers/promises';
import { codeRegion, type Profile, persistentRegions } from '../../board/profile.ts';
import type { Chunk } from '../../image/elf.ts';
import { coalesce, type Image, padded, pieces } from '../../image/formats.ts';
import { encloses, hex } from '../../image/ranges.ts';
import { DmetalError } from '../../support/errors.ts';
import { consoleFormat, RECALL } from '../console/wire.ts';
import type { Progress, Route } from '../device.ts';
import type { Line } from '../ports/line.ts';
import { PortError } from '../ports/port-error.ts';
import type { Format } from '../ports/transport.ts';
import { requireFit } from './fit.ts';
import type { Flasher } from './flasher.ts';
import { hostedProfile } from './hosted.ts';
import type { Programmer } from './serial-device.ts';
import { overSerialLine } from './serial-line.ts';

const SYNC = 0x7f;
const ACK = 0x79;
const NACK = 0x1f;
const Command = {
  get: 0x00,
  getId: 0x02,
  read: 0x11,
  go: 0x21,
  write: 0x31,
  erase: 0x43,
  extendedErase: 0x44,
} as const;
const BLOCK_SIZE = 256;
const FLASH_BASE = 0x0800_0000;
/** The option bytes and the one-time memory lie beyond it, where a wrong write cannot be undone. */
const MAIN_FLASH = { origin: FLASH_BASE, length: 2 ** 24 } as const;
const KIB = 1024;

const SYNC_MS = 300;
const READ_MS = 1000;
const WRITE_MS = 2000;
const ERASE_MS = 6000;
const BOOT_MS = 100;
const ROUNDS = 4;

const F4_SECTORS = [16, 16, 16, 16, 64, 128];

/** By product id, the sizes in KiB of the first erase units. The last size repeats. */
const ERASE_UNITS: ReadonlyMap<number, readonly number[]> = new Map([
  ...[0x410, 0x412, 0x420].map((id): [number, number[]] => [id, [1]]),
  ...[0x414, 0x418, 0x428, 0x430].map((id): [number, number[]] => [id, [2]]),
  ...[0x411, 0x413, 0x421, 0x423, 0x431, 0x433].map((id): [number, number[]] => [id, F4_SECTORS]),
]);

const idText = (id: number): string => `0x${id.toString(16).padStart(3, '0')}`;
const withXor = (bytes: readonly number[]): number[] => [...bytes, bytes.reduce((sum, byte) => sum ^ byte, 0)];
const addressBytes = (address: number): number[] => withXor([24, 16, 8, 0].map((shift) => (address >>> shift) & 0xff));

const connection = overSerialLine({
  format: bootloaderFormat,
  programmer: (line, profile, route) => new Stm32Programmer(line, profile, route),
  heldIn: () => 'flash',
});

export const stm32Flasher: Flasher = {
  title: 'the STM32 bootloader',
  ...connection,
  async findPort(profile) {
    if (!profile.flashing?.drive) return connection.findPort(profile);
    const problem = `the ROM of '${profile.name}' does not listen on the board's own port`;
    throw new DmetalError('usage', `${problem}; give an adapter's with --port, or use --method drive`);
  },
  // A ROM needs nothing of firmware that is only flashed, which is then just what `build` makes.
  link: (profile, purpose, build) => build(purpose === 'run' ? hostedProfile(profile, 'DmetalLateHost') : profile),
  binaryAddress: (_bytes, profile) => codeRegion(profile).origin,
  check: checkForStm32,
};

function bootloaderFormat({ flashing }: Profile): Format {
  return { baud: flashing?.stm32?.baud ?? 115_200, parity: 'even' };
}

/** The numbers of the pages or sectors that the chunks touch. */
export function touchedUnits(chunks: readonly Chunk[], sizes: readonly number[]): number[] {
  const end = Math.max(...chunks.map(({ address, bytes }) => address + bytes.length));
  const touched: number[] = [];
  for (let unit = 0, start = FLASH_BASE; start < end; unit++) {
    const next = start + sizes[Math.min(unit, sizes.length - 1)] * KIB;
    if (chunks.some(({ address, bytes }) => address < next && address + bytes.length > start)) touched.push(unit);
    start = next;
  }
  return touched;
}

/** Throws unless the profile names a known chip whose flash holds the image. */
export function checkForStm32(image: Image, profile: Profile): { id: number; units: readonly number[] } {
  const id = profile.flashing?.stm32?.['product-id'];
  const units = ERASE_UNITS.get(id ?? 0);
  const flash = codeRegion(profile);
  if (id === undefined || flash.origin < FLASH_BASE) {
    const needs = `'flashing.stm32.product-id' and flash at ${hex(FLASH_BASE)}`;
    throw new DmetalError(
      'usage',
      `'${profile.name}' is no STM32; give the board with -b, whose profile needs ${needs}`,
    );
  }
  if (!units) {
    const known = [...ERASE_UNITS.keys()].sort().map(idText).join(', ');
    throw new DmetalError(
      'usage',
      `the flash pages of product id ${idText(id)} are unknown; the known ids are ${known}`,
    );
  }
  const regions = persistentRegions(profile).filter((region) => encloses(MAIN_FLASH, region));
  requireFit(image, regions, `the flash of '${profile.name}'`, 'check the board and how the image is linked');
  return { id, units };
}

class Stm32Programmer implements Programmer {
  /** What the bootloader can do, while it is known to be listening. */
  private commands: Uint8Array | undefined;

  constructor(
    private readonly line: Line,
    private readonly profile: Profile,
    private readonly route: Route,
  ) {}

  async write(image: Image): Promise<void> {
    const { id, units } = checkForStm32(image, this.profile);
    const chunks = coalesce(image.chunks, BLOCK_SIZE).map((chunk) => padded(chunk, 4));
    const blocks = chunks.flatMap((chunk) => pieces(chunk, BLOCK_SIZE));
    const total = chunks.reduce((sum, { bytes }) => sum + bytes.length, 0);
    const report = (step: Progress['step'], done: number): void => this.route.onProgress?.({ step, done, total });

    const commands = await this.enterBootloader();
    await this.identify(id);
    // Under read protection this is refused, before anything is erased.
    await this.read(blocks[0]);
    const touched = touchedUnits(chunks, units);
    for (const [index, unit] of touched.entries()) {
      report('erasing', Math.floor((total * index) / touched.length));
      await this.erase(unit, commands.includes(Command.extendedErase));
    }
    // The vector table goes last, so that an update that is cut off leaves nothing that starts.
    let done = 0;
    for (const block of [...blocks.slice(1), blocks[0]]) {
      report('writing', done);
      await this.writeBlock(block);
      await this.verify(block);
      done += block.bytes.length;
    }
    report('writing', total);
  }

  async start(): Promise<void> {
    const { flashing } = this.profile;
    if (await this.line.drive(flashing?.['boot-line'] ?? 'none', false)) {
      await this.line.setFormat(consoleFormat(this.profile));
      if (await this.line.pulseReset(flashing?.['reset-line'] ?? 'none')) {
        this.commands = undefined;
        return;
      }
      await this.line.setFormat(bootloaderFormat(this.profile));
    }
    if (!this.commands) await this.enterBootloader();
    this.commands = undefined;
    await this.command(Command.go);
    await this.expectAck(addressBytes(codeRegion(this.profile).origin), READ_MS, 'to start the image');
    await this.line.setFormat(consoleFormat(this.profile));
  }

  /** The bootloader measures the baud rate on the first byte that it gets, so nothing else is sent before that fails. */
  private async enterBootloader(): Promise<Uint8Array> {
    const { flashing, console, name } = this.profile;
    for (let round = 0; round < ROUNDS; round++) {
      if (round % 2 === 1 && console) {
        await this.line.setFormat(consoleFormat(this.profile));
        this.line.send(RECALL);
        await sleep(BOOT_MS);
      }
      await this.line.setFormat(bootloaderFormat(this.profile));
      await this.line.drive(flashing?.['boot-line'] ?? 'none', true);
      const forced = round === 2 && this.route.forceReset;
      if (forced) await forced();
      if ((await this.line.pulseReset(flashing?.['reset-line'] ?? 'none')) || forced) await sleep(BOOT_MS);
      this.commands = await this.synchronize();
      if (this.commands) return this.commands;
    }
    const advice = flashing?.stm32?.advice ?? 'set the pin BOOT0 high, press reset, and check the wires to USART1';
    const other = `if it holds dmetal's loader, as 'dmetal emulate -b ${name}' does, add --method dmetal`;
    throw this.failure(`no answer from the STM32 bootloader; ${advice}; ${other}`);
  }

  private async synchronize(): Promise<Uint8Array | undefined> {
    // A bootloader that is already in step takes the first for a command, and refuses it with the second.
    for (let attempt = 0; attempt < 2; attempt++) {
      this.line.discard();
      this.line.send(Uint8Array.of(SYNC));
      const [answer] = (await this.tryRead(1, SYNC_MS)) ?? [];
      if (answer !== ACK && answer !== NACK) continue;
      // Firmware may have printed that byte; a whole answer to Get is proof.
      this.line.send(Uint8Array.of(Command.get, ~Command.get));
      const [ack, count] = (await this.tryRead(2, READ_MS)) ?? [];
      const rest = ack === ACK ? await this.tryRead(count + 2, READ_MS) : undefined;
      if (rest?.at(-1) === ACK) return rest.subarray(1, -1);
    }
    return undefined;
  }

  private async identify(expected: number): Promise<void> {
    await this.command(Command.getId);
    const [count] = await this.readBytes(1, READ_MS);
    const [high, low] = await this.readBytes(count + 2, READ_MS);
    const id = (high << 8) | low;
    if (id === expected) return;
    const ids = `the chip has product id ${idText(id)}, but '${this.profile.name}' has ${idText(expected)}`;
    throw this.failure(`${ids}; nothing was erased; give the right board with -b`);
  }

  private async erase(unit: number, extended: boolean): Promise<void> {
    await this.command(extended ? Command.extendedErase : Command.erase);
    const list = extended ? [0, 0, unit >> 8, unit & 0xff] : [0, unit];
    await this.expectAck(withXor(list), ERASE_MS, `to erase page ${unit}, which may be write-protected`);
  }

  private async writeBlock({ address, bytes }: Chunk): Promise<void> {
    await this.command(Command.write);
    await this.expectAck(addressBytes(address), READ_MS, `the address ${hex(address)}`);
    await this.expectAck(withXor([bytes.length - 1, ...bytes]), WRITE_MS, `to write at ${hex(address)}`);
  }

  private async read({ address, bytes: { length } }: Chunk): Promise<Uint8Array> {
    await this.command(Command.read);
    await this.expectAck(addressBytes(address), READ_MS, `the address ${hex(address)}`);
    await this.expectAck([length - 1, ~(length - 1)], READ_MS, `to read at ${hex(address)}`);
    return this.readBytes(length, READ_MS);
  }

  /** A write to a protected page is acknowledged, and does nothing. */
  private async verify(block: Chunk): Promise<void> {
    const offset = (await this.read(block)).findIndex((byte, index) => byte !== block.bytes[index]);
    if (offset < 0) return;
    const advice =
      'the page is write-protected or worn out, or the line is noisy; check the option bytes and flash again';
    throw this.failure(`verify failed at ${hex(block.address + offset)}: ${advice}`);
  }

  private async command(command: number): Promise<void> {
    if (await this.isAcknowledged([command, ~command], READ_MS)) return;
    if (command !== Command.read) throw this.failure(`the bootloader refuses command ${command}; check the wires`);
    const cure = "lifting the protection erases the whole chip, so dmetal leaves that to you ('stm32flash -k')";
    throw this.failure(`the chip is read-protected; ${cure}`);
  }

  private async expectAck(bytes: readonly number[], milliseconds: number, what: string): Promise<void> {
    if (await this.isAcknowledged(bytes, milliseconds)) return;
    throw this.failure(`the bootloader refuses ${what}; check the chip's protection, its flash size and the wires`);
  }

  private async isAcknowledged(bytes: readonly number[], milliseconds: number): Promise<boolean> {
    this.line.send(Uint8Array.from(bytes));
    const [answer] = await this.readBytes(1, milliseconds + this.line.millisecondsFor(bytes.length));
    if (answer === ACK || answer === NACK) return answer === ACK;
    throw this.failure("the bootloader's answer is garbled; check the wires, or lower 'flashing.stm32.baud'");
  }

  private async readBytes(count: number, milliseconds: number): Promise<Uint8Array> {
    const bytes = await this.tryRead(count, milliseconds);
    if (bytes) return bytes;
    throw this.failure('the bootloader stopped answering; check the cable and the power, and flash again');
  }

  private async tryRead(count: number, milliseconds: number): Promise<Uint8Array | undefined> {
    const deadline = performance.now() + milliseconds + this.line.millisecondsFor(count);
    let bytes = Buffer.alloc(0);
    while (bytes.length < count) {
      const more = await this.line.receive(deadline);
      if (!more) return undefined;
      bytes = Buffer.concat([bytes, more]);
    }
    this.line.unread(bytes.subarray(count));
    return bytes.subarray(0, count);
  }

  private failure(message: string): DmetalError {
    return new PortError(this.line.port, 'unusable', `'${this.line.port}': ${message}`);
  }
}
