// Puts a board's report of a failed check or a CPU fault into words. The board's side is dmetal/failure.d.
import type { Profile } from '../board/profile.ts';
import { checkBefore } from '../image/checks.ts';
import { type Elf, symbolNamed } from '../image/elf.ts';
import { hex } from '../image/ranges.ts';
import { sourceMapOf } from '../image/source-map.ts';
import type { Fault } from '../platform/parts/faults.ts';
import type { StackCopy } from '../platform/parts/registers.ts';
import { reportingProcessor } from '../platform/table.ts';
import { framesLostToTailCalls } from '../stack/tail-calls.ts';
import { Unwinder, type Walk } from '../stack/unwind.ts';
import type { FailureEvent } from './console/wire.ts';

export interface BacktraceFrame {
  readonly name: string;
  readonly path?: string;
  readonly line?: number;
  readonly address: number;
  /** Its code is part of the next frame's. */
  readonly inlined: boolean;
  /** How many times in a row it is on the stack. */
  readonly repeats: number;
}

export interface Failure {
  /** An `assertion` is an `assert` or a contract, and a `check` any other that the compiler adds. */
  readonly kind: 'assertion' | 'check' | 'fault';
  /** Such as `assertion failed` or `CPU fault: HardFault (undefined instruction)`. */
  readonly cause: string;
  /** A check's message, or nothing. */
  readonly message: string;
  readonly position?: { readonly path: string; readonly line: number };
  /** Of the instruction that faulted, or of the check. */
  readonly address?: number;
  readonly isStackOverflow: boolean;
  /** The innermost first, without start-up's frames. */
  readonly backtrace: readonly BacktraceFrame[];
  /** All of it as a diagnostic. */
  readonly text: string;
}

/** By the compiler's name for each check. */
const CHECKS: ReadonlyMap<string, string> = new Map([
  ['assert', 'assertion failed'],
  ['bounds', 'array index or slice out of bounds'],
  ['switch', 'no case of the final switch matches'],
  ['sliceCopy', 'the slices of a copy differ in length or overlap'],
  ['arrayCast', 'the size of the array does not suit the cast'],
  ['division', 'integer division by zero'],
  ['outOfMemory', 'out of memory'],
]);
const MAX_SHOWN_FRAMES = 32;
const START_UP = /^(dmetal\.(arch\.\w+\.)?start\.|_dmetal_|_start$)/;

interface State extends Fault {
  readonly isCheck: boolean;
  readonly stack: StackCopy;
}

function stateOf({ state, status, stack: words }: FailureEvent, profile: Profile | undefined): State {
  const [machine, exception = 0, link = 0, sp = 0, framePointer, copyAddress = 0] = state.map(Number);
  const stack = { address: copyAddress, words: words.map(Number) };
  const plain = { isCheck: false, isStackOverflow: false, stack };
  const processor = reportingProcessor(machine);
  if (!processor) return { ...plain, name: `exception ${exception} of an unknown processor`, registers: undefined };
  if (exception !== processor.faults.failedCheck) {
    return { ...plain, ...processor.faults.explain({ exception, link, sp, framePointer, status, stack }, profile) };
  }
  const registers = { pc: processor.codeAddress(link), returns: true, sp, framePointer };
  return { ...plain, isCheck: true, name: '', registers };
}

export function backtraceOf(elf: Elf, addresses: readonly number[]): BacktraceFrame[] {
  const map = sourceMapOf(elf);
  const lost = framesLostToTailCalls(elf, addresses);
  const frames = addresses.flatMap((address, index) => {
    const found = map.framesAt(address);
    return found.length > 0
      ? [...found.map((frame) => ({ ...frame, address })), ...lost[index]]
      : { name: '?', address, inlined: false, artificial: false };
  });
  const backtrace: BacktraceFrame[] = [];
  for (const { artificial, ...frame } of frames) {
    const last = backtrace.at(-1);
    if (last && START_UP.test(frame.name) && !artificial) break;
    if (artificial || frame.name.startsWith('OUTLINED_FUNCTION')) continue;
    const isRepeat = last?.name === frame.name && last.address === frame.address && last.inlined === frame.inlined;
    if (isRepeat) backtrace[backtrace.length - 1] = { ...last, repeats: last.repeats + 1 };
    else backtrace.push({ ...frame, repeats: 1 });
  }
  return backtrace;
}

function frameText({ name, path, line, address, repeats }: BacktraceFrame, mayGoOn: boolean): string {
  const place = path === undefined ? hex(address) : line === undefined ? path : `${path}(${line})`;
  return `  ${name} at ${place}${repeats > 1 ? `, ${repeats} times${mayGoOn ? ' or more' : ''}` : ''}`;
}

export function backtraceLines(backtrace: readonly BacktraceFrame[], cutShort: boolean): string[] {
  const isWhole = backtrace.length <= MAX_SHOWN_FRAMES && (!cutShort || backtrace.some(({ name }) => name === 'main'));
  return [
    ...backtrace.slice(0, MAX_SHOWN_FRAMES).map((frame) => frameText(frame, cutShort && frame === backtrace.at(-1))),
    ...(isWhole ? [] : ['  ...']),
  ];
}

function overflowCause(elf: Elf | undefined, profile: Profile | undefined): string {
  const size = (elf && symbolNamed(elf, '__stack_size')?.address) ?? profile?.stack;
  return `stack overflow${size === undefined ? '' : `; the profile's 'stack' is ${size} bytes`}`;
}

/** Without the firmware's ELF there is no position and no backtrace. A damaged one gives what it can. */
export function explainFailure(event: FailureEvent, firmware: Elf | undefined, profile?: Profile): Failure {
  const elf = firmware?.symbols.length ? firmware : undefined;
  const { isCheck, isStackOverflow, name: faultName, registers, stack } = stateOf(event, profile);
  const check = elf && isCheck && registers ? checkBefore(elf, registers.pc) : undefined;
  const address = check?.address ?? registers?.pc;

  let walk: Walk = { addresses: [], cutShort: false };
  if (elf && registers) walk = new Unwinder(elf, stack).walk(registers);
  else if (elf && isStackOverflow) walk = new Unwinder(elf, stack).guess();
  const backtrace = elf ? backtraceOf(elf, walk.addresses) : [];
  const { path, line } = check ?? backtrace.find((frame) => frame.line !== undefined) ?? {};
  const position = path === undefined || line === undefined ? undefined : { path, line };

  const cause = isCheck
    ? (CHECKS.get(check?.kind ?? '') ?? 'a check failed')
    : `CPU fault: ${isStackOverflow ? overflowCause(elf, profile) : faultName}`;
  const message = event.message || (check?.message ?? '');
  const where = address === undefined || check || isStackOverflow ? '' : ` at ${hex(address)}`;
  const lines = [
    `${position ? `${path}(${line}): ` : ''}Error: ${cause}${where}${message && `: ${message}`}`,
    ...backtraceLines(backtrace, walk.cutShort),
    ...(elf ? [] : ["  give the firmware's ELF with --elf to see the source line and a backtrace"]),
  ];
  const kind = !isCheck ? 'fault' : check?.kind === 'assert' ? 'assertion' : 'check';
  return { kind, cause, message, position, address, isStackOverflow, backtrace, text: lines.join('\n') };
}

/** For a processor that stopped without a report. */
export function describeCrash(cause: string): string {
  return `Error: CPU fault: ${cause}`;
}
