// Reads the files that users supply, within a size limit, and tells a watcher what the work depends on.
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { DmetalError, reasonOf } from '../errors.ts';
import { readIfPresent } from '../files.ts';

export const MEBIBYTE = 2 ** 20;
/** For sources, objects, archives and SVD files. */
export const FILE_LIMIT = 64 * MEBIBYTE;

/** Something that a result was made from. */
export interface Dependency {
  readonly path: string;
  readonly isFolder?: boolean;
  isUnchanged(): boolean;
}

/** The digest of a file's content, or null when it was not there. */
export type Fingerprint = string | null;

let observer: ((dependency: Dependency) => void) | undefined;

export function observeDependencies(listener: typeof observer): void {
  observer = listener;
}

export function dependOn(dependency: Dependency): void {
  observer?.(dependency);
}

export function dependOnFile(path: string, fingerprint: Fingerprint): void {
  dependOn({ path, isUnchanged: () => fingerprintOf(readLimited(path)) === fingerprint });
}

/** For a file that something else is about to read. Costs nothing unless there is a watcher. */
export function dependOnCurrent(path: string): void {
  if (observer) readInput(path);
}

export function fingerprintOf(bytes: Uint8Array | undefined): Fingerprint {
  return bytes ? createHash('sha256').update(bytes).digest('hex') : null;
}

/** Undefined when there is no such file. */
export function readInput(path: string, limit: number = FILE_LIMIT): Buffer | undefined {
  try {
    const bytes = readLimited(path, limit);
    if (observer) dependOnFile(path, fingerprintOf(bytes));
    return bytes;
  } catch (error) {
    dependOn({ path, isUnchanged: () => !isReadable(path, limit) });
    throw error;
  }
}

function isReadable(path: string, limit: number): boolean {
  try {
    readLimited(path, limit);
    return true;
  } catch {
    return false;
  }
}

/** As `readInput`, unseen by a watcher. */
export function readLimited(path: string, limit: number = FILE_LIMIT): Buffer | undefined {
  const tooLarge = (): never => {
    throw new DmetalError('usage', `'${path}' is larger than the limit of ${limit / MEBIBYTE} MiB for such a file`);
  };
  let stats: ReturnType<typeof statSync>;
  try {
    // Most paths that a compilation tries do not exist, and an exception for each would be slow.
    stats = statSync(path, { throwIfNoEntry: false });
  } catch {
    return readIfPresent(path);
  }
  if (!stats || stats.isDirectory()) return undefined;
  if (stats.size > limit) tooLarge();
  return stats.isFile() ? readIfPresent(path) : (readStream(path, limit) ?? tooLarge());
}

/** A pipe or a device has no size to go by, and may have no end. Undefined past the limit. */
function readStream(path: string, limit: number): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const buffer = Buffer.allocUnsafe(limit + 1);
    for (let length = 0; length <= limit; ) {
      const count = readSync(descriptor, buffer, length, buffer.length - length, null);
      if (count === 0) return buffer.subarray(0, length);
      length += count;
    }
    return undefined;
  } catch (error) {
    throw new DmetalError('usage', `cannot read '${path}': ${reasonOf(error)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
