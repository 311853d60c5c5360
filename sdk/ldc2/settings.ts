// What a command line asks of the compiler and of the code generator.
import { delimiter, resolve } from 'node:path';
import type { CompilerSettings } from '../build/compiler-job.ts';
import { sourceFolders } from '../build/source-paths.ts';
import { checksOf } from '../compiler/model/compilation.ts';
import type { Checks, ObjectCode, Optimization, SeparateOptions } from '../compiler/options.ts';
import type { Target } from '../compiler/target/target.ts';
import { platformFor } from '../platform/table.ts';
import { clangFlags, type Product } from '../toolchain/clang.ts';
import { type CommandLine, usageError } from './flags.ts';

const LEVELS: Readonly<Record<string, Optimization>> = {
  O0: 'O0',
  O1: 'O1',
  O2: 'O2',
  O: 'O3',
  O3: 'O3',
  O4: 'O3',
  O5: 'O3',
  Os: 'Os',
  Oz: 'Oz',
};

/** Each is always on, or only rejects more programs. `dip1000` also accepts more. */
const PREVIEWS = ['dip25', 'dip1000', 'dip1008', 'dip1021', 'nosharedaccess', 'shortenedMethods', 'bitfields'];

const RELOCATION_FLAGS = {
  static: [],
  'dynamic-no-pic': [],
  pic: ['-fPIC'],
  ropi: ['-fropi'],
  rwpi: ['-frwpi'],
  'ropi-rwpi': ['-fropi', '-frwpi'],
} as const;
const THREAD_MODELS = {
  'global-dynamic': '',
  'local-dynamic': 'localdynamic',
  'initial-exec': 'initialexec',
  'local-exec': 'localexec',
} as const;

function keysOf<Key extends string>(table: Readonly<Record<Key, unknown>>): Key[] {
  return Object.keys(table) as Key[];
}

function relocationModelOf(line: CommandLine, { os }: Target): keyof typeof RELOCATION_FLAGS {
  const chosen = line.choice('relocation-model', ['default', ...keysOf(RELOCATION_FLAGS)]) ?? 'default';
  return chosen !== 'default' ? chosen : os === 'none' || os === 'windows' ? 'static' : 'pic';
}

function checksFor(line: CommandLine): Checks {
  const defaults = checksOf(line.has('release'));
  const enabled = (...kinds: readonly string[]): boolean | undefined => {
    const flag = line.last(...kinds.flatMap((kind) => [`enable-${kind}`, `disable-${kind}`]));
    return flag && flag.name.startsWith('enable') === (flag.value !== 'false');
  };
  return {
    asserts: enabled('asserts') ?? (defaults.asserts || line.has('unittest')),
    preconditions: enabled('preconditions', 'contracts') ?? defaults.preconditions,
    postconditions: enabled('postconditions', 'contracts') ?? defaults.postconditions,
    invariants: enabled('invariants') ?? defaults.invariants,
    switches: enabled('switch-errors') ?? defaults.switches,
    bounds: line.choice('boundscheck', ['on', 'safeonly', 'off']) ?? defaults.bounds,
  };
}

function codeOf(line: CommandLine, target: Target, optimization: Optimization): ObjectCode {
  const keepsFrames = line.setting('disable-fp-elim') ?? optimization === 'O0';
  const framePointer = line.choice('frame-pointer', ['all', 'non-leaf', 'none']) ?? (keepsFrames ? 'all' : 'none');
  const debug = line.last('g', 'gc', 'gline-tables-only')?.name;
  return {
    debugInfo: debug === undefined ? 'NoDebug' : debug === 'gline-tables-only' ? 'LineTablesOnly' : 'FullDebug',
    positionIndependent: relocationModelOf(line, target) === 'pic',
    discardableInstances: line.has('linkonce-templates') || line.has('linkonce-templates-aggressive'),
    attributes: [`"frame-pointer"="${framePointer}"`, ...(line.has('disable-red-zone') ? ['noredzone'] : [])],
    threadModel: THREAD_MODELS[line.choice('fthread-model', keysOf(THREAD_MODELS)) ?? 'global-dynamic'],
  };
}

function identifiersOf(line: CommandLine, flag: string): string[] {
  const names = line.list(flag);
  const bad = names.find((name) => !/^([\p{L}_][\p{L}\d_]*|\d+)$/u.test(name));
  return bad === undefined ? names : usageError(`-${flag}=${bad} names no identifier`);
}

function separateOptionsOf(line: CommandLine, code: ObjectCode, singleObject: boolean): SeparateOptions {
  const previews = line.list('preview');
  const lacking = previews.find((name) => !PREVIEWS.includes(name));
  if (lacking) usageError(`-preview=${lacking} is not supported; the choices are ${PREVIEWS.join(', ')}`);
  const betterC = line.has('betterC');
  return {
    singleObject,
    includedModules: line.last('i') && [...line.list('i'), ...(line.values('i').includes('') ? ['.'] : [])],
    betterC,
    checks: checksFor(line),
    checkAction: line.choice('checkaction', ['D', 'C', 'halt']) ?? (betterC ? 'C' : 'D'),
    debugIdentifiers: [...identifiersOf(line, 'd-debug'), ...(line.values('d-debug').includes('') ? ['1'] : [])],
    scopedPointers: line.has('dip1000') || previews.includes('dip1000'),
    code,
  };
}

export function compilerSettingsOf(
  line: CommandLine,
  target: Target,
  sources: readonly string[],
  singleObject: boolean,
): CompilerSettings {
  const folders = sourceFolders();
  const libraryPaths = Object.values(folders);
  const foldersOf = (flag: string): string[] =>
    line.values(flag).flatMap((value) => value.split(delimiter).filter(Boolean));
  const optimization = LEVELS[line.last(...Object.keys(LEVELS))?.name ?? 'O0'];
  const separate = separateOptionsOf(line, codeOf(line, target, optimization), singleObject);
  return {
    target,
    naming: { folders },
    sources,
    runtimeModules: [],
    // LDC's own druntime stays behind ours, even if the command line names it.
    importPaths: ['.', ...foldersOf('I').filter((folder) => !libraryPaths.includes(resolve(folder)))],
    libraryPaths,
    generatedModules: new Map(),
    stringImportPaths: foldersOf('J'),
    versions: [
      ...(separate.betterC ? ['D_BetterC'] : ['D_ModuleInfo', 'D_Exceptions', 'D_TypeInfo']),
      ...(separate.code.positionIndependent ? ['D_PIC'] : []),
      ...(line.has('unittest') ? ['unittest'] : []),
      ...identifiersOf(line, 'd-version'),
    ],
    release: line.has('release'),
    optimization,
    entrySymbols: [],
    foreignObjects: true,
    separate,
  };
}

/** As in ldc2, only a target with an operating system gets a section for each symbol unasked. */
export function stripsDeadCode(line: CommandLine, { os }: Target): boolean {
  return os !== 'none' && os !== 'darwin' && !line.has('disable-linker-strip-dead');
}

export function codeFlagsOf(line: CommandLine, settings: CompilerSettings, product: Product | 'bitcode'): string[] {
  const { target } = settings;
  const sections = (flag: string): string =>
    `-f${(line.setting(flag) ?? stripsDeadCode(line, target)) ? '' : 'no-'}${flag}`;
  const codeModel = line.choice('code-model', ['default', 'small', 'kernel', 'medium', 'large']) ?? 'default';
  const rules = platformFor(target).targets.ldc2;
  const modelFlags = codeModel === 'default' ? [] : rules.codeModelFlags(target, codeModel);
  if (!modelFlags) usageError(`-code-model=${codeModel} is for x86-64 only`);
  const relocation = relocationModelOf(line, target);
  if (!rules.hasRopi && relocation.endsWith('pi')) usageError(`-relocation-model=${relocation} is for Arm only`);
  const lto = line.choice('flto', ['full', 'thin']);
  return [
    ...clangFlags(settings, product === 'bitcode' ? 'object' : product),
    ...(product === 'bitcode' ? ['-emit-llvm'] : []),
    '-fno-stack-size-section',
    sections('function-sections'),
    sections('data-sections'),
    ...RELOCATION_FLAGS[relocation],
    ...modelFlags,
    // Machine code as well as bitcode, so that a linker from another version of LLVM, or GNU's, can take the object.
    ...(lto && product === 'object' ? [`-flto=${lto}`, '-ffat-lto-objects'] : []),
  ];
}
