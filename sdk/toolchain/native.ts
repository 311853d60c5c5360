// Asks clang what `native` means on this computer.
import { DmetalError } from '../support/errors.ts';
import { runProcess } from '../support/processes.ts';
import type { Toolchain } from './discover.ts';

export interface Processor {
  readonly cpu: string;
  /** `+name` and `-name`: a chip, or a virtual machine, may lack some of what its model has. */
  readonly features: readonly string[];
}

export async function nativeProcessor({ clang }: Toolchain, triple: string): Promise<Processor> {
  const args = [...clang.args, `--target=${triple}`, '-march=native', '-###', '-c', '-x', 'c', '-'];
  const { status, stderr } = await runProcess({ program: clang.program, args });
  const cpu = /"-target-cpu" "([^"]+)"/.exec(stderr)?.[1];
  if (status !== 0 || cpu === undefined || cpu === 'native' || !['x64', 'ia32'].includes(process.arch)) {
    throw new DmetalError('usage', `this computer's CPU does not fit the triple '${triple}'; name a CPU for 'native'`);
  }
  const listed = [...stderr.matchAll(/"-target-feature" "([^"]+)"/g)].map(([, feature]) => feature);
  // '+' sorts before '-', so what the chip lacks stays off whatever implies it.
  return { cpu, features: listed.sort() };
}
