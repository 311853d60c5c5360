// Compiles D text in this process, without start-up code or LLVM, for the tests that need only IR or diagnostics.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from '../../../sdk/compiler/index.ts';
import type { CompileResult } from '../../../sdk/compiler/options.ts';
import { positionOf } from '../../../sdk/compiler/source/source-file.ts';
import { describeTarget } from '../../../sdk/compiler/target/describe.ts';
import type { Target } from '../../../sdk/compiler/target/target.ts';
import { packageRoot } from '../../../sdk/support/package-root.ts';

export function targetFor(triple: string, cpu: string): Target {
  const floatAbi = triple.startsWith('thumb') ? 'soft' : 'hard';
  return describeTarget({ triple, cpu, features: [], floatAbi, llvmVersion: { major: 21, minor: 1 } });
}

export const I686 = targetFor('i686-unknown-none-elf', 'pentium4');
export const X86_64 = targetFor('x86_64-unknown-none-elf', 'x86-64');
export const THUMB = targetFor('thumbv7m-none-eabi', 'cortex-m3');

export function programText(name: string): string {
  return readFileSync(join(packageRoot, 'test/compiler/extensions/programs', `${name}.d`), 'utf8');
}

/** What is `extern(C)` or `export` is compiled. */
export function compileText(text: string, target: Target): CompileResult {
  const read = (path: string): Uint8Array | undefined =>
    path === 'main.d' ? Buffer.from(text) : existsSync(path) ? readFileSync(path) : undefined;
  return compile({
    files: { read, absolute: (path) => path },
    target,
    sources: ['main.d'],
    runtimeModules: [],
    importPaths: [],
    libraryPaths: [join(packageRoot, 'runtime-min')],
    generatedModules: new Map(),
    stringImportPaths: [],
    versions: [],
    release: true,
    optimization: 'O0',
    entrySymbols: [],
    foreignObjects: true,
  });
}

/** Each as `line: message`. */
export function errorsOf({ diagnostics }: CompileResult): string[] {
  return diagnostics.map(({ loc, message }) => `${loc && positionOf(loc).line}: ${message}`);
}

export function irOf(text: string, target: Target): string {
  const result = compileText(text, target);
  assert.deepEqual(errorsOf(result), []);
  return result.ir ?? '';
}

/** The function's text, with its attribute group spelt out in the first line. */
export function functionIn(ir: string, name: string): string {
  const found = new RegExp(`^(?:declare .*@${name}\\(.*|define .*@${name}\\([^]*?^})$`, 'm').exec(ir);
  const text = found?.[0] ?? assert.fail(`the IR has no function ${name}`);
  return text.replace(/#\d+/, (group) => new RegExp(`^attributes ${group} = (.*)$`, 'm').exec(ir)?.[1] ?? group);
}
