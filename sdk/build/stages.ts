// The cached steps from D to IR and from IR to code.
import { isAbsolute } from 'node:path';
import { DmetalError } from '../support/errors.ts';
import { dependOnFile, fingerprintOf, readLimited } from '../support/input/files.ts';
import { clangFlags, IrTranslator, type Product } from '../toolchain/clang.ts';
import type { Toolchain } from '../toolchain/discover.ts';
import { type Cache, digestOf } from './cache.ts';
import { compilerIdentity, runCompiler } from './compiler-host.ts';
import type { CompilerOutput, CompilerSettings, FileRead } from './compiler-job.ts';
import { pathOnDisk } from './file-names.ts';
import { CompileFailure, hasError, type Message } from './messages.ts';

/** Only large data is spelled with zero bytes. It is quicker to print again than to keep as JSON, at six times the size. */
function holdsLargeData({ ir = '' }: CompilerOutput): boolean {
  return ir.length > 64 * 2 ** 20 || ir.includes('\0');
}

export interface Tools {
  readonly toolchain: Toolchain;
  readonly cache: Cache;
}

export interface CompiledProgram {
  readonly ir: Uint8Array;
  readonly messages: readonly Message[];
  readonly reads: readonly FileRead[];
  /** It did not come from the cache. */
  readonly isFresh: boolean;
}

/**
 * Which files a compilation reads is known only afterwards. So the key is the settings, and the entry lists every
 * path that was tried, found or not: it holds as long as each of them is as it was.
 */
export async function compileToIr(
  { cache }: Tools,
  settings: CompilerSettings,
  whileCompiling?: () => void,
): Promise<CompiledProgram> {
  const description = JSON.stringify({ ...settings, generatedModules: [...settings.generatedModules] });
  const { sources, importPaths, libraryPaths, stringImportPaths } = settings;
  const paths = [...sources, ...importPaths, ...libraryPaths, ...stringImportPaths, settings.naming.root ?? '/'];
  const key = digestOf('compile', compilerIdentity(), paths.every(isAbsolute) ? '' : process.cwd(), description);
  const entry = cache.read(key);
  let output: CompilerOutput | undefined = entry && JSON.parse(new TextDecoder().decode(entry));
  const isFresh = !output?.reads.every(isUnchanged);
  if (output && !isFresh) for (const read of output.reads) dependOnFile(...read);
  else {
    const compiling = runCompiler({ action: 'compile', settings });
    whileCompiling?.();
    output = await compiling;
    if (hasError(output.messages)) throw new CompileFailure(output.messages);
    if (cache.isOn && !holdsLargeData(output)) cache.write(key, Buffer.from(JSON.stringify(output)));
  }
  if (output.ir === undefined) throw new DmetalError('internal', 'the compiler gave neither IR nor an error');
  return { ir: Buffer.from(output.ir), messages: output.messages, reads: output.reads, isFresh };
}

export function isUnchanged([path, digest]: FileRead): boolean {
  return fingerprintOf(readLimited(path)) === digest;
}

export interface CompiledCode extends Pick<CompiledProgram, 'messages' | 'reads'> {
  readonly bytes: Uint8Array;
}

export interface CodeRequest {
  readonly product: Product;
  readonly implementsBuiltins?: boolean;
  /** The code may be loaded at any address. */
  readonly positionIndependent?: boolean;
  /** Called with IR that is not from the cache, while LLVM works on it. */
  readonly onFreshIr?: (ir: Uint8Array) => void;
}

/** Both steps, with clang starting up while the compiler works. */
export async function compileToCode(
  tools: Tools,
  settings: CompilerSettings,
  request: CodeRequest,
): Promise<CompiledCode> {
  const { toolchain, cache } = tools;
  const flags = clangFlags({ ...settings, implementsBuiltins: request.implementsBuiltins }, request.product);
  if (request.positionIndependent) flags.push('-fPIE');
  let translator: IrTranslator | undefined;
  const start = (): IrTranslator => {
    translator ??= new IrTranslator(toolchain, flags);
    return translator;
  };
  try {
    const { ir, messages, reads, isFresh } = await compileToIr(tools, settings, start);
    const pathOf = (name: string): string => pathOnDisk(name, settings.naming);
    const code = cache.remember(['clang', toolchain.identity, ...flags, ir], () => start().translate(ir, pathOf));
    if (isFresh) request.onFreshIr?.(ir);
    return { bytes: await code, messages, reads };
  } finally {
    translator?.cancel();
  }
}
