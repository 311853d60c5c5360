// Runs the D programs in programs/ on a board, and on the host with ldc2 and glibc for reference.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../sdk/support/package-root.ts';
import { folderWith } from '../support/files.ts';
import { runProgram } from '../support/firmware.ts';

const FOLDER = join(packageRoot, 'test', 'runtime-min', 'programs');

const references = new Map<string, string>();

function referenceOutput(name: string): string {
  let output = references.get(name);
  if (output === undefined) {
    const executable = join(folderWith(), name);
    execFileSync('ldc2', [join(FOLDER, `${name}.d`), join(FOLDER, 'operands.d'), `-of=${executable}`]);
    output = execFileSync(executable, { encoding: 'utf8' });
    references.set(name, output);
  }
  return output;
}

/** The lines that the program prints on the host. Those that start with `real` need x86's 80-bit format. */
export function referenceLines(name: string, board: string): string[] {
  const lines = referenceOutput(name).trimEnd().split('\n');
  return board.startsWith('pc-') ? lines : lines.filter((line) => !line.startsWith('real '));
}

export async function boardLines(name: string, board: string): Promise<string[]> {
  const source = readFileSync(join(FOLDER, `${name}.d`), 'utf8');
  const { status, report, text } = await runProgram({ [`${name}.d`]: source }, { board, importPaths: [FOLDER] });
  assert.equal(status, 0, report);
  return text.trimEnd().split('\n');
}

export async function assertSameAsHost(name: string, board: string): Promise<void> {
  assert.deepEqual(await boardLines(name, board), referenceLines(name, board));
}
