// Runs clang on the compiler's IR, and on the user's C, assembly and IR files.
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Optimization } from '../compiler/options.ts';
import type { Target } from '../compiler/target/target.ts';
import { platformFor } from '../platform/table.ts';
import { DmetalError } from '../support/errors.ts';
import { checkScratchSpace, readIfPresent, withScratchFolder } from '../support/files.ts';
import { type Completion, completionOf, runProcess, startProcess } from '../support/processes.ts';
import { blame } from './blame.ts';
import type { Toolchain } from './discover.ts';

const PRODUCT_FLAGS = {
  object: ['-c'],
  assembly: ['-S'],
  ir: ['-S', '-emit-llvm', '-fno-discard-value-names'],
} as const;

export type Product = keyof typeof PRODUCT_FLAGS;

export interface CodeSettings {
  readonly target: Target;
  readonly optimization: Optimization;
  /** The code is what LLVM calls for copies and fills, so its own loops must not become such calls. */
  readonly implementsBuiltins?: boolean;
}

/** -O3 asks for speed at any size, and unrolling still pays for loops that are larger than LLVM's limit. */
const UNROLLING = ['-unroll-runtime', '-unroll-allow-partial', '-unroll-partial-threshold=400'];

export function clangFlags({ target, optimization, implementsBuiltins }: CodeSettings, product: Product): string[] {
  return [
    ...PRODUCT_FLAGS[product],
    `--target=${target.triple}`,
    ...platformFor(target).targets.clangFlags(target),
    ...target.features.flatMap((feature) => ['-Xclang', '-target-feature', '-Xclang', feature]),
    `-${optimization}`,
    '-ffreestanding',
    '-fno-pic',
    '-fno-stack-protector',
    '-fno-asynchronous-unwind-tables',
    '-ffunction-sections',
    '-fdata-sections',
    '-fstack-size-section',
    '-fverify-intermediate-code',
    '-Wno-override-module',
    '-Wno-unused-command-line-argument',
    ...(optimization === 'O3' ? UNROLLING.flatMap((option) => ['-mllvm', option]) : []),
    ...(implementsBuiltins ? ['-mllvm', '-disable-loop-idiom-all'] : []),
  ];
}

/** A clang that starts up while the IR is still being made, and then reads it from a pipe. */
export class IrTranslator {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly completion: Promise<Completion>;

  constructor(
    private readonly toolchain: Toolchain,
    private readonly flags: readonly string[],
  ) {
    const { program, args } = toolchain.clang;
    this.child = startProcess({ program, args: [...args, ...flags, '-x', 'ir', '-', '-o', '-'] });
    this.completion = completionOf(this.child, 'latin1');
    // A failure to start counts only once there is something to translate.
    this.completion.catch(() => {});
  }

  /** Takes IR that our compiler made, once. `pathOf` finds a source file that the IR names. */
  async translate(ir: Uint8Array, pathOf: (name: string) => string = (name) => name): Promise<Uint8Array> {
    const { status, stdout, stderr } = await this.run(ir);
    if (status === 0) return Buffer.from(stdout, 'latin1');
    const culprit = await blame(new TextDecoder().decode(ir), stderr, async (changed) => {
      const again = await new IrTranslator(this.toolchain, this.flags).run(changed);
      return again.status === 0 ? undefined : again.stderr;
    });
    if (culprit) {
      const { path, line, column } = culprit.origin;
      throw new DmetalError('program', culprit.message, `${pathOf(path)}(${line},${column})`);
    }
    throw new DmetalError('internal', `LLVM refuses the IR; '-O0 -o FILE.ll' writes it out:\n${stderr.trimEnd()}`);
  }

  /** Harmless after `translate` has ended. */
  cancel(): void {
    this.child.kill('SIGKILL');
  }

  private async run(ir: Uint8Array | string): Promise<Completion> {
    this.child.stdin.end(ir);
    return checked(this.toolchain, await this.completion);
  }
}

export interface Translation {
  /** Undefined when the file has errors. */
  readonly bytes: Uint8Array | undefined;
  /** Clang's errors and warnings. */
  readonly report: string;
  /** The user's headers that it included. */
  readonly headers: readonly string[];
}

/** Translates one of the user's files. Paths go from `cwd`. */
export function translateFile(
  toolchain: Toolchain,
  path: string,
  flags: readonly string[],
  cwd?: string,
): Promise<Translation> {
  return withScratchFolder(async (folder) => {
    const [output, headerList] = [resolve(folder, 'output'), resolve(folder, 'headers')];
    // Clang reads a leading dash as an option, and a leading @ as a file of options.
    const operand = /^[-@]/.test(path) ? `./${path}` : path;
    const listing = ['-Xclang', '-header-include-file', '-Xclang', headerList];
    const args = [...toolchain.clang.args, ...flags, ...listing, operand, '-o', output];
    const { status, stderr } = checked(toolchain, await runProcess({ program: toolchain.clang.program, args }, cwd));
    const headers = String(readIfPresent(headerList) ?? '').match(/.+/g) ?? [];
    return {
      bytes: status === 0 ? readFileSync(output) : undefined,
      report: stderr.trimEnd(),
      headers: headers.map((header) => header.replace(/\\(.)/g, '$1')),
    };
  });
}

/** Throws for the failures that are no fault of the input. */
function checked({ clang }: Toolchain, completion: Completion): Completion {
  const { status, stderr } = completion;
  if (status !== 0) checkScratchSpace(stderr);
  const refusal =
    /unsupported argument '.*' to option '-m.*|unknown target CPU '.*'|'.*' is not a recognized \w+ for this target/.exec(
      stderr,
    );
  if (refusal) throw new DmetalError('usage', `LLVM refuses the profile's target: ${refusal[0]}; correct 'target'`);
  if (status === undefined && stderr === '') throw new DmetalError('environment', `'${clang.program}' was killed`);
  return completion;
}
