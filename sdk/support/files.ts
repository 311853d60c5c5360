// Small file-system operations that several parts of the SDK need.
import {
  accessSync,
  constants,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { codeOf, DmetalError, isOutOfSpace, reasonOf } from './errors.ts';
import { holdSignals } from './signals.ts';

const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE']);

/** Undefined when there is no such file. */
export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (ABSENT.has(codeOf(error) ?? '')) return undefined;
    throw new DmetalError('usage', `cannot read '${path}': ${reasonOf(error)}`);
  }
}

export function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}

/** A reader sees the old content or the new, never a part. */
export function writeAtomically(path: string, content: Uint8Array): void {
  // The name is cut short so that the longest one that a file may have still leaves room for the rest.
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const partial = join(dirname(path), `${basename(path).slice(0, 64)}.${unique}.partial`);
  const release = holdSignals();
  try {
    writeFileSync(partial, content);
    renameSync(partial, path);
  } catch (error) {
    if (kindOf(partial)) rmSync(partial);
    throw error;
  } finally {
    release();
  }
}

/** Writes a file that the user asked for, and the folders above it. */
export function writeOutput(path: string, content: Uint8Array): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeAtomically(path, content);
  } catch (error) {
    throw writeFailure(path, error);
  }
}

export function writeFailure(path: string, error: unknown): DmetalError {
  return new DmetalError(isOutOfSpace(error) ? 'environment' : 'usage', `cannot write '${path}': ${reasonOf(error)}`);
}

const scratchFolders = new Set<string>();

function removeScratchFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  scratchFolders.delete(folder);
}

process.once('exit', () => scratchFolders.forEach(removeScratchFolder));

function scratchSpaceError(reason: string): DmetalError {
  return new DmetalError('environment', `cannot write in '${tmpdir()}': ${reason}; free some space, or set TMPDIR`);
}

/** Throws when a tool's report says that it ran out of space, which is no fault of what it was given. */
export function checkScratchSpace(report: string): void {
  const reason = /: (No space left on device|Disk quota exceeded|Quota exceeded|File too large)$/m.exec(report)?.[1];
  if (reason) throw scratchSpaceError(reason.toLowerCase());
}

/** Runs `work` with an empty folder, which is removed afterwards, or when the process exits first. */
export async function withScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const release = holdSignals();
  let folder: string;
  try {
    folder = mkdtempSync(join(tmpdir(), 'dmetal-'));
  } catch (error) {
    release();
    throw new DmetalError('environment', `cannot make a folder in '${tmpdir()}': ${reasonOf(error)}; set TMPDIR`);
  }
  scratchFolders.add(folder);
  try {
    return await work(folder);
  } catch (error) {
    throw isOutOfSpace(error) ? scratchSpaceError(reasonOf(error)) : error;
  } finally {
    removeScratchFolder(folder);
    release();
  }
}

export function searchPath(): string[] {
  return (process.env.PATH ?? '').split(delimiter).filter((folder) => folder !== '');
}

export function executableName(name: string): string {
  return process.platform === 'win32' ? `${name}.exe` : name;
}

export function findExecutable(name: string, folders: readonly string[] = searchPath()): string | undefined {
  return folders.map((folder) => join(folder, executableName(name))).find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return kindOf(path) === 'file';
  } catch {
    return false;
  }
}
