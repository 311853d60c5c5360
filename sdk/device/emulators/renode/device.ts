// A device in Renode. Renode starts slowly, so one process serves every image and every restart.
import { codeRegion, type Profile } from '../../../board/profile.ts';
import type { Chunk, Elf } from '../../../image/elf.ts';
import { hex } from '../../../image/ranges.ts';
import { DmetalError } from '../../../support/errors.ts';
import type { EmulatedDevice, Listener, Snapshot } from '../../device.ts';
import { requireStart } from '../start-address.ts';
import { describePlatform, holesOf, type RenodeSettings } from './platform.ts';
import { RenodeProcess } from './process.ts';
import { requireRenode } from './program.ts';

const STACK_BYTES = 0x4000;
const Register = { framePointer: 7, sp: 13, link: 14, pc: 15 } as const;

const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

export class RenodeDevice implements EmulatedDevice {
  private image: readonly Chunk[] | undefined;
  private renode: RenodeProcess | undefined;
  private listener: Listener | undefined;
  private closed = false;

  constructor(
    private readonly settings: RenodeSettings,
    private readonly profile: Profile,
  ) {}

  async load(elf: Elf): Promise<void> {
    requireStart(elf, this.profile);
    await this.halt();
    const { origin, length } = codeRegion(this.profile);
    await (await this.running()).ask('erase', origin, length);
    this.image = elf.chunks;
  }

  async halt(): Promise<void> {
    this.listener = undefined;
    await this.renode?.ask('halt');
  }

  async restart(listener: Listener): Promise<void> {
    if (!this.image) throw new DmetalError('usage', 'the board has no image to start; load one first');
    await this.halt();
    const renode = await this.running();
    await renode.ask('reset');
    // Renode's flash takes any write, so a stray one may have damaged the image.
    for (const { address, bytes } of this.image) await renode.ask('store', address, base64(bytes));
    this.listener = listener;
    await renode.ask('start');
  }

  async write(bytes: Uint8Array): Promise<void> {
    // A Renode that has ended is reported to the listener.
    if (this.listener) await this.renode?.ask('input', base64(bytes)).catch(() => {});
  }

  async snapshot(): Promise<Snapshot | undefined> {
    await this.halt();
    if (!this.renode) return undefined;
    const values = (await this.renode.ask('registers')).map(Number);
    const [pc, sp, link] = [values[Register.pc], values[Register.sp], values[Register.link]];
    const registers = { pc, sp, link, framePointer: values[Register.framePointer], returns: false };
    return { registers, stack: { address: sp, words: await this.stackWords(this.renode, sp) } };
  }

  async close(): Promise<void> {
    const { renode } = this;
    [this.closed, this.renode, this.listener] = [true, undefined, undefined];
    await renode?.stop();
  }

  private async stackWords(renode: RenodeProcess, sp: number): Promise<number[]> {
    const region = Object.values(this.profile.memory).find(
      ({ origin, length }) => sp >= origin && sp < origin + length,
    );
    if (!region) return [];
    const [text] = await renode.ask('fetch', sp, Math.min(region.origin + region.length - sp, STACK_BYTES));
    const bytes = Buffer.from(text, 'base64');
    return Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readUInt32LE(4 * index));
  }

  private async running(): Promise<RenodeProcess> {
    if (this.closed) throw new DmetalError('usage', 'the board is closed');
    if (this.renode) return this.renode;
    const { settings, profile } = this;
    const renode = new RenodeProcess(requireRenode(profile.name), describePlatform(settings, profile), {
      onBytes: (bytes) => this.listener?.onData(bytes),
      onAbort: (address) => this.listener?.onCrash(`it cannot run the code at ${hex(address)}`),
    });
    this.renode = renode;
    void renode.ended.then((error) => {
      this.renode = undefined;
      this.listener?.onLost(error);
    });
    const holes = holesOf(settings, profile).map((hole) => hole.join('-'));
    await renode.ask('prepare', settings.machine, profile.console?.base ?? 0, ...holes);
    return renode;
  }
}
