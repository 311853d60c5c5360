// Compiles printed IR with and without optimisation, and runs it on the host.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { printProgram } from '../../../sdk/compiler/llvm/program.ts';
import type { MirProgram } from '../../../sdk/compiler/mir/ir.ts';
import type { Optimization } from '../../../sdk/compiler/options.ts';
import type { Target } from '../../../sdk/compiler/target/target.ts';
import { clangFlags, IrTranslator } from '../../../sdk/toolchain/clang.ts';
import { findToolchain } from '../../../sdk/toolchain/provide.ts';
import { folderWith } from '../../support/files.ts';
import { HOST } from '../mir-builder.ts';

export interface Compilation {
  readonly optimization: Optimization;
}

export const COMPILATIONS: readonly Compilation[] = [{ optimization: 'O0' }, { optimization: 'Os' }];

const toolchain = await findToolchain('system');

export function objectOf(program: MirProgram, target: Target, how: Compilation): Promise<Uint8Array> {
  const { optimization } = how;
  const ir = printProgram(program, target, { optimization });
  return new IrTranslator(toolchain, clangFlags({ target, optimization }, 'object')).translate(Buffer.from(ir));
}

/** Links with the C source and the host's C library, and gives what the program prints. */
export async function runOnHost(program: MirProgram, how: Compilation, cSource = ''): Promise<Buffer> {
  const cwd = folderWith({ 'program.o': await objectOf(program, HOST, how), 'support.c': cSource });
  execFileSync('clang-19', ['-w', '-no-pie', 'support.c', 'program.o', '-lm', '-o', 'program'], { cwd });
  return execFileSync(join(cwd, 'program'), { maxBuffer: 2 ** 26 });
}
