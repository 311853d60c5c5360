// A store of build results, keyed by the content that they were made from. Trouble with it only costs time.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { writeAtomically } from '../support/files.ts';

export type KeyPart = string | Uint8Array;

const CHECKSUM_LENGTH = 64;
const DEFAULT_CAPACITY = 512 * 2 ** 20;

export function digestOf(...parts: readonly KeyPart[]): string {
  const hash = createHash('sha256');
  // With its length in front, no part can pass for two.
  for (const part of parts) hash.update(`${Buffer.byteLength(part)}:`).update(part);
  return hash.digest('hex');
}

export function cacheFolder(): string {
  const { DMETAL_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  return DMETAL_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'dmetal');
}

export function cacheFor({ cache }: { readonly cache?: boolean }): Cache {
  return new Cache(cache === false ? undefined : cacheFolder());
}

export class Cache {
  /** With no folder, nothing is kept. */
  constructor(
    private readonly folder: string | undefined,
    private readonly capacity: number = DEFAULT_CAPACITY,
  ) {}

  get isOn(): boolean {
    return this.folder !== undefined;
  }

  read(key: string): Uint8Array | undefined {
    if (this.folder === undefined) return undefined;
    try {
      const entry = readFileSync(join(this.folder, key));
      const content = entry.subarray(CHECKSUM_LENGTH);
      return entry.toString('latin1', 0, CHECKSUM_LENGTH) === digestOf(content) ? content : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: string, content: Uint8Array): void {
    if (this.folder === undefined) return;
    try {
      mkdirSync(this.folder, { recursive: true });
      writeAtomically(join(this.folder, key), Buffer.concat([Buffer.from(digestOf(content)), content]));
      // Keys are uniform, so one write in 256 pays for the sweep.
      if (key.startsWith('00')) this.sweep(this.folder);
    } catch {
      // A read-only or full disk must not fail the build.
    }
  }

  async remember(parts: readonly KeyPart[], produce: () => Promise<Uint8Array>): Promise<Uint8Array> {
    if (this.folder === undefined) return produce();
    const key = digestOf(...parts);
    const known = this.read(key);
    if (known) return known;
    const content = await produce();
    this.write(key, content);
    return content;
  }

  /** Removes the oldest entries beyond the capacity, and no file that is not an entry. */
  private sweep(folder: string): void {
    const entries = readdirSync(folder)
      .filter((name) => /^[0-9a-f]{64}($|\..*\.partial$)/.test(name))
      .map((name) => ({ path: join(folder, name), stats: statSync(join(folder, name), { throwIfNoEntry: false }) }))
      .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0));
    let kept = 0;
    for (const { path, stats } of entries) {
      kept += stats?.size ?? 0;
      if (kept > this.capacity) rmSync(path, { force: true });
    }
  }
}
