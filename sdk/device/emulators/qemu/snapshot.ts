// Reads a stopped processor through QEMU's text monitor, as QMP has no command for registers.
import type { QemuRules } from '../../../platform/parts/emulation.ts';
import type { Snapshot } from '../../device.ts';
import type { QemuProcess } from './process.ts';

const STACK_WORDS = 4096;

async function ask(qemu: QemuProcess, command: string): Promise<string> {
  const reply: { return: string } = JSON.parse(
    await qemu.execute('human-monitor-command', { 'command-line': command }),
  );
  return reply.return;
}

/** The stack is read up to `ramEnd`, if it lies below that. */
export async function snapshotOf(qemu: QemuProcess, rules: QemuRules, ramEnd: number): Promise<Snapshot | undefined> {
  const state = rules.readRegisters(await ask(qemu, 'info registers'));
  if (!state) return undefined;
  const { registers, wordSize } = state;
  const { sp } = registers;
  const left = sp < ramEnd ? Math.floor((ramEnd - sp) / wordSize) : STACK_WORDS;
  const listing = await ask(qemu, `x /${Math.min(left, STACK_WORDS)}${wordSize === 8 ? 'g' : 'w'}x ${sp}`);
  const words = (listing.match(/(?<= )0x[0-9a-f]+/g) ?? []).map(Number);
  return { registers, stack: { address: sp, words } };
}
