// Finds out where firmware is that has run out of time.
import { bytesAt, type Elf, functionAt } from '../../image/elf.ts';
import { sourceMapOf } from '../../image/source-map.ts';
import { processorOf } from '../../platform/table.ts';
import { Unwinder } from '../../stack/unwind.ts';
import { within } from '../../support/waiting.ts';
import type { Device } from '../device.ts';
import { type BacktraceFrame, backtraceLines, backtraceOf } from '../report.ts';

/** An emulator that hangs must not hold up the end of the run. */
const ANSWER_MS = 5000;

export interface Whereabouts {
  readonly backtrace: readonly BacktraceFrame[];
  /** The backtrace, for a diagnostic. */
  readonly lines: readonly string[];
}

/** A sleeping processor points past the instruction that it sleeps in, perhaps into another line. */
function followsSleep(elf: Elf, pc: number): boolean {
  const sleeps = processorOf(elf)?.sleeps ?? [];
  return sleeps.some((code) => bytesAt(elf, pc - code.length / 2, code.length / 2)?.toString('hex') === code);
}

/** LLVM gives no line to an instruction that serves several. The nearest one before it stands in. */
function withLine(elf: Elf, address: number): number {
  const start = functionAt(elf, address)?.address ?? address;
  for (let at = address; at >= start; at--) if (sourceMapOf(elf).framesAt(at)[0]?.line !== undefined) return at;
  return address;
}

/** Stops the processor until the next restart. Empty for a board that cannot be looked into. */
export async function whereaboutsOf(device: Device, elf: Elf): Promise<Whereabouts> {
  const snapshot = device.snapshot && (await within(ANSWER_MS, device.snapshot()).catch(() => undefined));
  if (!snapshot) return { backtrace: [], lines: [] };
  const { registers, stack } = snapshot;
  const walk = new Unwinder(elf, stack).walk({ ...registers, returns: followsSleep(elf, registers.pc) });
  const backtrace = backtraceOf(
    elf,
    walk.addresses.map((address, depth) => (depth === 0 ? withLine(elf, address) : address)),
  );
  return { backtrace, lines: backtraceLines(backtrace, walk.cutShort) };
}
