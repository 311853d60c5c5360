// Temporary folders for tests, removed when the test process ends.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { packageRoot } from '../../sdk/support/package-root.ts';

/** Content by relative path. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

// The test processes share one cache, so that each builtin is compiled once, and keep out of the user's.
process.env.DMETAL_CACHE_DIR ??= join(packageRoot, 'node_modules', '.cache', 'dmetal');
// No test installs LLVM unless it brings a stand-in for the package client.
process.env.DMETAL_NO_SETUP ??= '1';

const root = mkdtempSync(join(tmpdir(), 'dmetal-test-'));
process.once('exit', () => rmSync(root, { recursive: true, force: true }));

/** Returns a new folder that holds the files. */
export function folderWith(files: Files = {}): string {
  const folder = mkdtempSync(join(root, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Returns the path of a new file. */
export function fileWith(name: string, content: string | Uint8Array): string {
  return join(folderWith({ [name]: content }), name);
}

/** Runs `work` with the variables set. Tests that use this must not run side by side. */
export async function withEnvironment<T>(
  variables: Readonly<Record<string, string>>,
  work: () => T | Promise<T>,
): Promise<T> {
  const before = { ...process.env };
  Object.assign(process.env, variables);
  try {
    return await work();
  } finally {
    for (const name of Object.keys(variables)) delete process.env[name];
    Object.assign(process.env, before);
  }
}
