// A board's own debugger, with an emulator behind it: a serial port that has no reset line, and a drive.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import type { EmulatedDevice, Listener } from '../../../../sdk/device/device.ts';
import { openEmulator } from '../../../../sdk/device/emulators/table.ts';
import type { Chunk } from '../../../../sdk/image/elf.ts';
import { decodeHex } from '../../../../sdk/image/formats.ts';
import { type Elf, loadProfile } from '../../../../sdk/index.ts';
import { type Files, folderWith } from '../../../support/files.ts';
import { openTerminal, type Terminal } from '../../../support/terminal.ts';

export const DAPLINK: Files = { 'DETAILS.TXT': '# DAPLink Firmware\r\nUnique ID: 9900000031324e45\r\n' };
export const stLink = (id: string): Files => ({
  'DETAILS.TXT': 'Version: 0221\r\n',
  'MBED.HTM': `<meta http-equiv="refresh" content="0; url=/device/?code=${id}0221623B61125D5EF72A"/>`,
});

/** One test of each ending. The last needs the board back from a hang in which it hears nothing. */
export const VERDICTS = `import dmetal.cpu, dmetal.test;
  unittest { assert(1 + 1 == 2); }
  unittest { int sum = 3; assert(sum == 4); }
  @timeout(0.2) unittest { for (;;) waitForInterrupt(); }
  @timeout(0.2) unittest { maskInterrupts(); for (;;) waitForInterrupt(); }
  unittest { assert(2 + 2 == 4); }`;

export class SimulatedDebugger {
  readonly drive: string;
  /** The names of the files that it has taken. */
  readonly taken: string[] = [];
  /** What to answer the next files with, in FAIL.TXT. */
  complaint: string | undefined;
  private isPluggedIn = true;

  private constructor(
    private readonly device: EmulatedDevice,
    private readonly terminal: Terminal,
    private readonly label: Files,
  ) {
    this.drive = folderWith(label);
    terminal.onData((bytes) => void device.write(bytes));
  }

  static async of(context: TestContext, board: string, label: Files = DAPLINK): Promise<SimulatedDebugger> {
    const device = await openEmulator(loadProfile(board), { reboots: true });
    const simulated = new SimulatedDebugger(device, await openTerminal(), label);
    const watching = simulated.watchDrive();
    context.after(async () => {
      simulated.isPluggedIn = false;
      await watching;
      await Promise.all([device.close(), simulated.terminal.close()]);
    });
    return simulated;
  }

  get port(): string {
    return this.terminal.path;
  }

  get console(): Listener {
    return { onData: this.terminal.write, onCrash() {}, onLost() {} };
  }

  program(chunks: readonly Chunk[]): Promise<void> {
    return this.device.load({ chunks } as Elf);
  }

  reset(): Promise<void> {
    return this.device.restart(this.console);
  }

  private async watchDrive(): Promise<void> {
    for (let before = 0; this.isPluggedIn; await sleep(30)) {
      const name = readdirSync(this.drive).find((file) => /\.(bin|hex)$/i.test(file));
      const bytes = name === undefined ? Buffer.alloc(0) : readFileSync(join(this.drive, name));
      const isWhole = bytes.length > 0 && bytes.length === before;
      before = isWhole ? 0 : bytes.length;
      if (name !== undefined && isWhole) await this.take(name, bytes);
    }
  }

  private async take(name: string, bytes: Buffer): Promise<void> {
    this.taken.push(name);
    for (const file of [...readdirSync(this.drive).filter((other) => other !== name), name]) {
      rmSync(join(this.drive, file));
    }
    if (this.complaint === undefined) {
      await this.program(/hex$/i.test(name) ? decodeHex(bytes, name).chunks : [{ address: 0x0800_0000, bytes }]);
      await this.reset();
    } else writeFileSync(join(this.drive, 'FAIL.TXT'), this.complaint);
    for (const [file, content] of Object.entries(this.label)) writeFileSync(join(this.drive, file), content);
  }
}
