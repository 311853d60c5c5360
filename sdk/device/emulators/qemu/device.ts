// A device in QEMU, with its console on a loopback socket or a pseudo-terminal.
import { once } from 'node:events';
import { closeSync, constants, openSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import type { Profile } from '../../../board/profile.ts';
import type { Chunk, Elf } from '../../../image/elf.ts';
import type { QemuRules } from '../../../platform/parts/emulation.ts';
import { platformOf } from '../../../platform/table.ts';
import { DmetalError } from '../../../support/errors.ts';
import { findExecutable, withScratchFolder } from '../../../support/files.ts';
import { findTool } from '../../../support/own-tools.ts';
import { type Command, startProcess } from '../../../support/processes.ts';
import { within } from '../../../support/waiting.ts';
import type { EmulatedDevice, Listener, Snapshot } from '../../device.ts';
import { connectSocket, writeTo } from '../../ports/network.ts';
import type { EmulatorOptions, SettingsOf } from '../emulator.ts';
import { requireStart } from '../start-address.ts';
import { QemuProcess } from './process.ts';
import { snapshotOf } from './snapshot.ts';

type QemuSettings = SettingsOf<'qemu'>;

interface QemuOptions extends EmulatorOptions {
  readonly extraArguments?: readonly string[];
  /** A restart leaves the processor stopped, for a debugger. */
  readonly startsHalted?: boolean;
}

const imageFile = (index: number): string => `image-${index}.bin`;
/** How long the last bytes may take to arrive after news of the machine's end. */
const SETTLE_MS = 200;
const WAKE_INTERVAL_MS = 20;

export interface QemuProgram {
  readonly name: string;
  readonly path: string | undefined;
  readonly advice: string;
}

function rulesFor(profile: Profile): QemuRules {
  return platformOf(profile).emulation.qemu;
}

export function findQemu(profile: Profile): QemuProgram {
  const rules = rulesFor(profile);
  const name = rules.programFor(profile.target.triple);
  const advice = `run 'dmetal setup qemu', or install QEMU (Debian: apt-get install ${rules.debianPackage})`;
  return { name, path: findTool('qemu', name), advice };
}

export function requireQemu(profile: Profile): string {
  const { name, path, advice } = findQemu(profile);
  if (path) return path;
  throw new DmetalError('environment', `${name}, which runs '${profile.name}', is not on the PATH; ${advice}`);
}

function commandFor(
  { machine, cpu }: QemuSettings,
  profile: Profile,
  image: readonly Chunk[],
  options: QemuOptions,
): Command {
  const files = image.map(({ address }, index) => ({ name: imageFile(index), address }));
  const console = options.usesTerminal ? 'pty' : 'socket,host=127.0.0.1,port=0,server=on,wait=off,nodelay=on';
  const args = [
    ...['-machine', machine, ...(cpu ? ['-cpu', cpu] : [])],
    ...['-nodefaults', '-no-user-config', '-display', 'none', '-qmp', 'stdio', '-S', '-no-shutdown'],
    ...['-chardev', `${console},id=console`, '-serial', 'chardev:console'],
    ...rulesFor(profile).loadArguments(files, profile),
    ...(options.usesTerminal ? ['-preconfig'] : []),
    ...(options.extraArguments ?? []),
  ];
  const program = requireQemu(profile);
  // With this, Linux ends QEMU even when this process is killed outright.
  const setpriv = process.platform === 'linux' ? findExecutable('setpriv') : undefined;
  return setpriv ? { program: setpriv, args: ['--pdeathsig', 'KILL', program, ...args] } : { program, args };
}

/** Each start has a console connection of its own, so no byte of one start strays into the next. */
export class QemuDevice implements EmulatedDevice {
  terminal: string | undefined;
  private image: readonly Chunk[] | undefined;
  private quickBoot: readonly string[] = [];
  private qemu: QemuProcess | undefined;
  private socket: Socket | undefined;
  private listener: Listener | undefined;
  private releaseTerminal = (): void => {};
  /** After a warm reset, a PC's BIOS resets the machine once more, before the firmware runs. */
  private biosMayReset = false;
  private hasSpoken = false;
  private booting: Promise<void> = Promise.resolve();
  private closed = false;

  constructor(
    private readonly settings: QemuSettings,
    private readonly profile: Profile,
    private readonly options: QemuOptions = {},
  ) {}

  async load(elf: Elf): Promise<void> {
    await this.stop();
    requireStart(elf, this.profile);
    this.image = rulesFor(this.profile).filesOf(elf.chunks);
    this.quickBoot = rulesFor(this.profile).quickBoot?.(elf, this.settings.machine) ?? [];
  }

  async halt(): Promise<void> {
    this.listener = undefined;
    // Behind input that the UART has not taken, QEMU would not see an orderly close.
    if (this.socket && !this.socket.destroyed) this.socket.resetAndDestroy();
    await this.booting;
    // A lockup ends QEMU, perhaps just now; the restart then starts another.
    await this.qemu?.execute('stop').catch(() => this.stop());
  }

  async restart(listener: Listener): Promise<void> {
    await this.halt();
    // A PC that has said nothing may still be in its BIOS, which a reset at the wrong moment hangs for good.
    if (rulesFor(this.profile).hasBios && !this.hasSpoken) await this.stop();
    this.hasSpoken = false;
    await this.qemu?.reset();
    this.biosMayReset = this.qemu !== undefined;
    const qemu = this.qemu ?? (await this.launch());
    if (!this.options.usesTerminal) await this.attach(qemu, listener);
    const stopsOnReset = rulesFor(this.profile).hasBios && !this.options.reboots;
    if (stopsOnReset) await qemu.execute('set-action', { reboot: 'shutdown' });
    this.listener = listener;
    if (this.options.startsHalted) return;
    await qemu.execute('cont').catch((error: unknown) => {
      // Firmware can lock the processor up before QEMU has answered.
      if (!qemu.lockedUp) throw error;
    });
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (!this.socket) return;
    const written = writeTo(this.socket, bytes);
    this.qemu?.wake();
    await written;
  }

  async snapshot(): Promise<Snapshot | undefined> {
    await this.halt();
    const { origin, length } = this.profile.memory.ram;
    return this.qemu && snapshotOf(this.qemu, rulesFor(this.profile), origin + length);
  }

  close(): Promise<void> {
    this.closed = true;
    return this.stop();
  }

  private async stop(): Promise<void> {
    const { qemu } = this;
    this.qemu = undefined;
    this.listener = undefined;
    this.socket?.destroy();
    this.releaseTerminal();
    await qemu?.stop();
  }

  private launch(): Promise<QemuProcess> {
    const { image } = this;
    if (!image || this.closed) throw new DmetalError('usage', 'the board has no image to start; load one first');
    return withScratchFolder(async (folder) => {
      for (const [index, { bytes }] of image.entries()) writeFileSync(join(folder, imageFile(index)), bytes);
      const extraArguments = [...this.quickBoot, ...(this.options.extraArguments ?? [])];
      const command = commandFor(this.settings, this.profile, image, { ...this.options, extraArguments });
      // Ctrl-C in a debugger must not end the machine.
      const child = startProcess(command, folder, this.options.startsHalted);
      const qemu: QemuProcess = new QemuProcess(child, (isReset) => this.onShutdown(qemu, isReset));
      this.qemu = qemu;
      void qemu.ended.then((error) =>
        this.reportOnceSettled((listener) => {
          if (this.qemu !== qemu) return;
          if (qemu.lockedUp) listener.onCrash('lockup: a fault could not be handled');
          else listener.onLost(error);
        }),
      );
      await qemu.execute('qmp_capabilities');
      if (this.options.usesTerminal) await this.holdTerminal(qemu);
      return qemu;
    });
  }

  private onShutdown(qemu: QemuProcess, isReset: boolean): void {
    const { listener } = this;
    // A QEMU that fails here has ended, which is reported.
    if (listener) this.booting = this.bootAgainOrReport(qemu, isReset).catch(() => {});
  }

  private async bootAgainOrReport(qemu: QemuProcess, isReset: boolean): Promise<void> {
    const isTripleFault = await qemu.hasTripleFaulted();
    const isByBios = this.biosMayReset && !this.hasSpoken;
    if (!isByBios && (isTripleFault || !isReset)) {
      const cause = isReset ? 'the machine reset after a triple fault' : 'the machine powered off';
      void this.reportOnceSettled((current) => current.onCrash(cause));
      return;
    }
    [this.biosMayReset, this.hasSpoken] = [!isByBios, false];
    await qemu.reset();
    await qemu.execute('set-action', { reboot: 'shutdown' });
    await qemu.execute('cont');
  }

  private async reportOnceSettled(report: (listener: Listener) => void): Promise<void> {
    const { listener, socket } = this;
    if (socket && !socket.destroyed) await within(SETTLE_MS, once(socket, 'close')).catch(() => {});
    if (listener && listener === this.listener) report(listener);
  }

  private async attach(qemu: QemuProcess, listener: Listener): Promise<void> {
    const port = /:(\d+),server/.exec(await qemu.awaitConsole(/^disconnected:/))?.[1];
    this.socket = await connectSocket("QEMU's console", '127.0.0.1', Number(port));
    this.socket.on('data', (bytes: Buffer) => {
      this.hasSpoken = true;
      listener.onData(bytes);
    });
    await qemu.awaitConsole(/^tcp:/);
  }

  /**
   * QEMU ignores a pseudo-terminal that nobody has open, and looks again only once a second, and when it creates the
   * UART. So this holds it open from before then, and never reads it.
   */
  private async holdTerminal(qemu: QemuProcess): Promise<void> {
    this.terminal = (await qemu.awaitConsole(/^pty:/)).replace('pty:', '');
    const descriptor = openSync(this.terminal, constants.O_RDWR | constants.O_NOCTTY);
    const timer = setInterval(() => qemu.wake(), WAKE_INTERVAL_MS);
    this.releaseTerminal = (): void => {
      clearInterval(timer);
      closeSync(descriptor);
      this.releaseTerminal = (): void => {};
    };
    await qemu.execute('x-exit-preconfig');
  }
}
