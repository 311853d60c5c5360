// Spells the bytes of a global, so that a long run of one value takes little text.
import { bytesType } from '../target/llvm-types.ts';
import { quoteBytes, type Typed } from './spelling.ts';

/** A run repeats with this period, which covers every scalar. */
const PERIOD = 8;
const MIN_RUN = 1 << 14;
/** LLVM's vectors have a length that is a power of two, or else padding. */
const MAX_LANES = 1 << 15;

function isZero(bytes: Uint8Array): boolean {
  for (let i = 0; i < bytes.length; i++) if (bytes[i] !== 0) return false;
  return true;
}

function listed(bytes: Uint8Array): Typed {
  return { type: bytesType(bytes.length), text: isZero(bytes) ? 'zeroinitializer' : `c${quoteBytes(bytes)}` };
}

/** The length of `run` is a multiple of the period. */
function repeated(run: Uint8Array): Typed[] {
  const word = new DataView(run.buffer, run.byteOffset).getBigInt64(0, true);
  if (word === 0n) return [{ type: bytesType(run.length), text: 'zeroinitializer' }];
  const fields: Typed[] = [];
  for (let rest = run.length / PERIOD; rest > 0; ) {
    const lanes = Math.min(MAX_LANES, 2 ** Math.floor(Math.log2(rest)));
    fields.push({ type: `<${lanes} x i64>`, text: `splat (i64 ${word})` });
    rest -= lanes;
  }
  return fields;
}

/** The fields of a packed struct that holds the bytes. */
export function constantBytes(bytes: Uint8Array): Typed[] {
  if (bytes.length < MIN_RUN || isZero(bytes)) return [listed(bytes)];
  const fields: Typed[] = [];
  let printed = 0;
  for (let start = 0, end = PERIOD; start + MIN_RUN <= bytes.length; start = end - PERIOD + 1, end++) {
    while (end < bytes.length && bytes[end] === bytes[end - PERIOD]) end++;
    const from = Math.max(start, printed);
    const length = end - from - ((end - from) % PERIOD);
    if (length < MIN_RUN) continue;
    if (from > printed) fields.push(listed(bytes.subarray(printed, from)));
    fields.push(...repeated(bytes.subarray(from, from + length)));
    printed = from + length;
  }
  return printed < bytes.length ? [...fields, listed(bytes.subarray(printed))] : fields;
}
