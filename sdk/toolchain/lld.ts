// Runs ld.lld on objects and scripts that are held in memory.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { DmetalError } from '../support/errors.ts';
import { checkScratchSpace, withScratchFolder } from '../support/files.ts';
import { runProcess } from '../support/processes.ts';
import type { Toolchain } from './discover.ts';

/** An object file or an archive. */
export interface LinkInput {
  /** What messages call it. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface LinkJob {
  readonly inputs: readonly LinkInput[];
  /** By file name: the script to use first, then those that it includes. */
  readonly scripts: readonly (readonly [name: string, text: string])[];
  readonly flags: readonly string[];
}

/** The linker refuses what it was given. */
export class LinkFailure extends DmetalError {
  constructor(readonly complaints: readonly string[]) {
    super('program', `cannot link: ${complaints.join('\n')}`);
  }
}

const INPUT_FILE = /dmetal-input-(\d+)-[\w.-]*\.[oa]\b/g;

/** It ends as the input's object would be called, so that a script's `*startup.o(.text)` finds it. */
function fileNameOf({ name }: LinkInput, index: number): string {
  const { name: stem, ext } = parse(name);
  return `dmetal-input-${index}-${stem.replace(/[^\w.-]/g, '_').slice(-100)}${ext === '.a' ? ext : '.o'}`;
}

/** Gives the image, or the linker's map of it. */
export function runLinker(
  { linker }: Toolchain,
  job: LinkJob,
  product: 'image' | 'map' = 'image',
): Promise<Uint8Array> {
  const { inputs, scripts, flags } = job;
  const withNames = (text: string): string =>
    text.replace(INPUT_FILE, (_, index: string) => inputs[Number(index)].name);
  return withScratchFolder(async (folder) => {
    const files = inputs.map(fileNameOf);
    for (const [index, file] of files.entries()) writeFileSync(join(folder, file), inputs[index].bytes);
    for (const [name, text] of scripts) writeFileSync(join(folder, name), text);
    const outputs = ['-o', 'output', ...(product === 'map' ? ['-Map=map'] : [])];
    const args = [...linker.args, ...flags, '--script', scripts[0][0], ...files, ...outputs];
    const { status, stderr } = await runProcess({ program: linker.program, args }, folder);
    if (status === 0 && product === 'map') return Buffer.from(withNames(readFileSync(join(folder, 'map'), 'utf8')));
    if (status === 0) return readFileSync(join(folder, 'output'));
    checkScratchSpace(stderr);
    const complaints = withNames(stderr)
      .split(/^\S*lld\S*: (?:error: )?/m)
      .flatMap((complaint) => complaint.trimEnd() || []);
    if (status !== 1) throw new DmetalError('environment', `'${linker.program}' failed:\n${complaints.join('\n')}`);
    throw new LinkFailure(complaints);
  });
}
