// The records that the test agent sends, and the request that it takes. Its side is runtime-min/dmetal/test/agent.d.
import { crc32, words } from '../device/wire-bytes.ts';
import { bufferOf } from '../image/elf.ts';

export const NONCE_SIZE = 8;
export const BUILD_ID_SIZE = 8;

/** Nonces and build ids are in hexadecimal. */
export interface Ending {
  readonly kind: 'ended';
  readonly nonce: string;
  readonly test: number;
  /** The test reached its closing brace or a `return`. */
  readonly returned: boolean;
  readonly status: number;
  readonly outputLength: number;
  readonly outputChecksum: number;
  /** Of the last comparison that an `assert` found false. */
  readonly operands: { readonly line: number; readonly text: string };
  readonly counters: readonly number[];
}

export type AgentRecord =
  | { readonly kind: 'hello'; readonly buildId: string }
  | { readonly kind: 'begun'; readonly nonce: string; readonly test: number; readonly buildId: string }
  /** The request arrived damaged. */
  | { readonly kind: 'refused' }
  | Ending;

const CHECKSUM_SIZE = 4;
const ENDING_SIZE = NONCE_SIZE + 7 * 4;

export function encodeRequest(nonce: string, test: number): Buffer {
  const content = Buffer.concat([Buffer.from(nonce, 'hex'), words(test)]);
  return Buffer.concat([content, words(crc32(content))]);
}

function parseEnding(fields: Buffer): Ending | undefined {
  if (fields.length < ENDING_SIZE) return undefined;
  const word = (index: number): number => fields.readUInt32LE(NONCE_SIZE + 4 * index);
  const countersStart = ENDING_SIZE + word(6);
  const count = (fields.length - countersStart) / 2;
  if (count < 0 || !Number.isInteger(count)) return undefined;
  return {
    kind: 'ended',
    nonce: fields.toString('hex', 0, NONCE_SIZE),
    test: word(0),
    returned: word(1) === 1,
    status: word(2) | 0,
    outputLength: word(3),
    outputChecksum: word(4),
    operands: { line: word(5), text: fields.toString('utf8', ENDING_SIZE, countersStart) },
    counters: Array.from({ length: count }, (_, index) => fields.readUInt16LE(countersStart + 2 * index)),
  };
}

/** Undefined for a message that is damaged, or is not the agent's. */
export function parseRecord(message: Uint8Array): AgentRecord | undefined {
  const bytes = bufferOf(message);
  const end = bytes.length - CHECKSUM_SIZE;
  if (end < 1 || crc32(bytes.subarray(0, end)) !== bytes.readUInt32LE(end)) return undefined;
  const fields = bytes.subarray(1, end);
  switch (String.fromCharCode(bytes[0])) {
    case 'H':
      return { kind: 'hello', buildId: fields.toString('hex') };
    case 'B':
      if (fields.length !== NONCE_SIZE + 4 + BUILD_ID_SIZE) return undefined;
      return {
        kind: 'begun',
        nonce: fields.toString('hex', 0, NONCE_SIZE),
        test: fields.readUInt32LE(NONCE_SIZE),
        buildId: fields.toString('hex', NONCE_SIZE + 4),
      };
    case 'R':
      return { kind: 'refused' };
    case 'E':
      return parseEnding(fields);
    default:
      return undefined;
  }
}
