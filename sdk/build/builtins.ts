// Supplies the helpers that LLVM calls, such as memcpy and soft float, compiling only the files that are needed.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import type { Optimization } from '../compiler/options.ts';
import { definesGlobal, type Elf, parseElf, withWeakDefinitions } from '../image/elf.ts';
import type { LinkInput } from '../toolchain/lld.ts';
import type { CompilerSettings } from './compiler-job.ts';
import { RUNTIME_FOLDER } from './runtime.ts';
import { ShippedObjects } from './shipped-objects.ts';
import { type CompiledCode, compileToCode, type Tools } from './stages.ts';

const FOLDER = join(RUNTIME_FOLDER, 'dmetal', 'builtins');
const ARCHITECTURES = join(RUNTIME_FOLDER, 'dmetal', 'arch');

/** Few levels, so that builds share the objects; never O0, at which soft float would crawl. */
const LEVELS: Readonly<Record<Optimization, Optimization>> = {
  O0: 'Os',
  O1: 'Os',
  O2: 'O2',
  O3: 'O2',
  Os: 'Os',
  Oz: 'Oz',
};

/** lld defines these itself, or drops the unwinding tables that name them. */
const NEVER_A_BUILTIN = /^(__start_|__stop_|__aeabi_unwind_cpp_pr|_GLOBAL_OFFSET_TABLE_$)/;

export interface LinkContent {
  readonly objects: readonly Elf[];
  /** They are linked only when they define something that is needed. */
  readonly archiveMembers: readonly Elf[];
  readonly scriptSymbols: readonly string[];
}

/** What no builtin defines is left for the linker to report. */
export async function neededBuiltins(
  library: BuiltinLibrary,
  { objects, archiveMembers, scriptSymbols }: LinkContent,
): Promise<LinkInput[]> {
  const defined = new Set(scriptSymbols);
  // A set is iterated to its end even as it grows.
  const wanted = new Set<string>();
  const take = ({ symbols }: Elf): void => {
    for (const symbol of symbols) {
      if (symbol.binding === 'local') continue;
      if (symbol.defined) defined.add(symbol.name);
      else if (symbol.binding === 'global') wanted.add(symbol.name);
    }
  };
  objects.forEach(take);

  const inputs: LinkInput[] = [];
  for (const name of wanted) {
    if (defined.has(name) || NEVER_A_BUILTIN.test(name)) continue;
    const member = archiveMembers.find((candidate) => definesGlobal(candidate, name));
    const builtin = member ? undefined : await library.find(name);
    // Weak, so that a program may define some of a file's symbols itself.
    if (builtin) inputs.push({ name: builtin.path, bytes: withWeakDefinitions(builtin.object) });
    const provider = member ?? builtin?.object;
    if (provider) take(provider);
  }
  return inputs;
}

/** With what the architectures mix into the file. */
function textOf(file: string): string {
  const additions = readdirSync(ARCHITECTURES).map((name) => join(ARCHITECTURES, name, 'builtins', file));
  return [join(FOLDER, file), ...additions.filter(existsSync)].map((path) => readFileSync(path, 'utf8')).join('\n');
}

export class BuiltinLibrary {
  private texts: ReadonlyMap<string, string> | undefined;
  private readonly objects = new Map<string, Promise<Elf>>();

  constructor(
    private readonly tools: Tools,
    private readonly program: Pick<CompilerSettings, 'target' | 'optimization' | 'naming'>,
    private readonly shipped: ShippedObjects = new ShippedObjects(program.naming),
  ) {}

  /** Adds the object of one of the builtins' files to those that are shipped. */
  async ship(file: string): Promise<void> {
    const { bytes, reads } = await this.compile(join(FOLDER, file));
    this.shipped.write(this.shippedKey(file), bytes, reads);
  }

  /** Starts on the file that most IR needs, so that it is made while LLVM works on the IR. */
  anticipate(ir: Uint8Array): void {
    if (availableParallelism() < 2 || !Buffer.from(ir.buffer, ir.byteOffset, ir.length).includes('@llvm.mem')) return;
    // A failure counts only if the file is needed after all.
    this.objectOf(join(FOLDER, 'memory.d')).catch(() => {});
  }

  async find(name: string): Promise<{ path: string; object: Elf } | undefined> {
    for (const path of this.likeliestFirst(name)) {
      const object = await this.objectOf(path);
      if (definesGlobal(object, name)) return { path, object };
    }
    return undefined;
  }

  private objectOf(path: string): Promise<Elf> {
    const object = this.objects.get(path) ?? this.load(path);
    this.objects.set(path, object);
    return object;
  }

  /** Only its object tells what a file defines, but its text is a good guide to which one to try. */
  private likeliestFirst(name: string): string[] {
    this.texts ??= new Map(
      readdirSync(FOLDER)
        .filter((file) => file.endsWith('.d'))
        .sort()
        .map((file) => [join(FOLDER, file), textOf(file)]),
    );
    const word = name.replace(/\W/g, '\\$&');
    const signs = [new RegExp(`^\\S.*\\b${word}\\b[^;]*$`, 'm'), new RegExp(`\\b${word}\\b`)];
    return [...this.texts]
      .map(([path, text]) => ({ path, score: signs.filter((sign) => sign.test(text)).length }))
      .sort((a, b) => b.score - a.score)
      .map(({ path }) => path);
  }

  private shippedKey(file: string): string {
    const { target, optimization } = this.program;
    return JSON.stringify([file, target, LEVELS[optimization], this.tools.toolchain.release]);
  }

  private async load(path: string): Promise<Elf> {
    return parseElf(this.shipped.read(this.shippedKey(basename(path))) ?? (await this.compile(path)).bytes, path);
  }

  private compile(path: string): Promise<CompiledCode> {
    const { target } = this.program;
    const naming = { folders: this.program.naming.folders };
    const optimization = LEVELS[this.program.optimization];
    const settings = {
      target,
      naming,
      sources: [path],
      runtimeModules: [],
      importPaths: [],
      libraryPaths: [RUNTIME_FOLDER],
      generatedModules: new Map(),
      stringImportPaths: [],
      versions: [],
      release: true,
      optimization,
      entrySymbols: [],
      foreignObjects: true,
    };
    return compileToCode(this.tools, settings, { product: 'object', implementsBuiltins: true });
  }
}
