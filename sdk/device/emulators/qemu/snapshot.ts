// Reads a stopped processor through QEMU's text monitor, as QMP has no command for registers.
import type { Snapshot } from '../../device.ts';
import type { QemuProcess } from './process.ts';

const STACK_WORDS = 4096;

/** As `info registers` names them on Arm, x86 and x86-64. */
const NAMES = { pc: 'R15|[ER]IP', sp: 'R13|[ER]SP', framePointer: 'R07|[ER]BP' } as const;

async function ask(qemu: QemuProcess, command: string): Promise<string> {
  const reply: { return: string } = JSON.parse(
    await qemu.execute('human-monitor-command', { 'command-line': command }),
  );
  return reply.return;
}

/** The stack is read up to `ramEnd`, if it lies below that. */
export async function snapshotOf(qemu: QemuProcess, ramEnd: number): Promise<Snapshot | undefined> {
  const dump = await ask(qemu, 'info registers');
  // x86-64 has an R13 and an R15 too, of 16 digits.
  const isWide = dump.includes('RIP=');
  const register = (names: string): number | undefined => {
    const chosen = isWide ? names.replace(/^R\d+\|/, '') : names;
    const digits = new RegExp(`\\b(?:${chosen})=([0-9a-f]+)`).exec(dump)?.[1];
    return digits === undefined ? undefined : Number.parseInt(digits, 16);
  };
  const [pc, sp, framePointer] = [NAMES.pc, NAMES.sp, NAMES.framePointer].map(register);
  if (pc === undefined || sp === undefined) return undefined;
  const left = sp < ramEnd ? Math.floor((ramEnd - sp) / (isWide ? 8 : 4)) : STACK_WORDS;
  const listing = await ask(qemu, `x /${Math.min(left, STACK_WORDS)}${isWide ? 'g' : 'w'}x ${sp}`);
  const words = (listing.match(/(?<= )0x[0-9a-f]+/g) ?? []).map(Number);
  const link = isWide ? undefined : register('R14');
  return { registers: { pc, returns: false, sp, framePointer, link }, stack: { address: sp, words } };
}
