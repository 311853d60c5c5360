// Builds a workload with ldc2 or clang, and links it with the system's ld.lld.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BuiltinLibrary, neededBuiltins } from '../../sdk/build/builtins.ts';
import type { Cache } from '../../sdk/build/cache.ts';
import { boardScripts, orphanScripts } from '../../sdk/build/linker-script.ts';
import { entrySymbol } from '../../sdk/build/runtime.ts';
import { compilerSettings } from '../../sdk/build/settings.ts';
import { collectSources } from '../../sdk/build/sources.ts';
import { parseElf } from '../../sdk/image/elf.ts';
import { type Elf, findToolchain, type Optimization, type Profile, type Toolchain } from '../../sdk/index.ts';
import { withScratchFolder } from '../../sdk/support/files.ts';
import { type LinkInput, type LinkJob, runLinker } from '../../sdk/toolchain/lld.ts';
import { runTool } from './tools.ts';
import { SUPPORT_FOLDER, SUPPORT_SOURCES } from './workloads.ts';

export interface PeerSetting {
  readonly level: Optimization;
  readonly lto: boolean;
  /** ldc2 unrolls loops even at -Oz unless it is told not to. */
  readonly keepsLoops?: boolean;
}

export const PEER_SETTINGS: readonly PeerSetting[] = [false, true].flatMap((lto) => [
  ...(['Oz', 'Os', 'O3'] as const).map((level) => ({ level, lto })),
  { level: 'Oz', lto, keepsLoops: true },
]);

const LTO_KEEPS_LOOPS = ['-unroll-threshold=0', '-unroll-partial-threshold=0', '-vectorize-loops=false'];

export function ldcFlags({ target, family }: Profile, { level, lto, keepsLoops }: PeerSetting): string[] {
  return [
    ...['-c', '-betterC', '-singleobj', '-linkonce-templates', '-function-sections', '-data-sections'],
    ...[`-mtriple=${target.triple}`, `-mcpu=${target.cpu}`, '-relocation-model=static', '-frame-pointer=none'],
    family === 'pc' ? '-disable-red-zone' : `-float-abi=${target['float-abi']}`,
    '-checkaction=halt',
    `-${level}`,
    ...(lto ? ['-flto=full'] : []),
    ...(keepsLoops ? ['-disable-loop-unrolling', '-disable-loop-vectorization'] : []),
  ];
}

function clangFlags({ target, family }: Profile, { level, lto }: PeerSetting): string[] {
  return [
    ...['-c', `--target=${target.triple}`, '-ffreestanding', '-ffunction-sections', '-fdata-sections', '-fno-pic'],
    ...['-fomit-frame-pointer', '-fno-asynchronous-unwind-tables', `-I${SUPPORT_FOLDER}`, `-${level}`],
    ...(family === 'pc' ? ['-mno-red-zone'] : [`-mcpu=${target.cpu}`, `-mfloat-abi=${target['float-abi']}`]),
    ...(lto ? ['-flto=full'] : []),
  ];
}

/** With the board's own linker script. */
export function linkJob(profile: Profile, { level, keepsLoops }: PeerSetting, inputs: readonly LinkInput[]): LinkJob {
  const scripts = boardScripts(profile);
  const flags = [`--entry=${entrySymbol(profile)}`, '--gc-sections', '--icf=all', '--nmagic', '-O2'];
  if (keepsLoops) flags.push(...LTO_KEEPS_LOOPS.flatMap((option) => ['-mllvm', option]));
  return {
    inputs,
    scripts: [...scripts, ...orphanScripts(scripts, [])],
    flags: [...flags, level === 'O3' ? '--lto-O3' : '--lto-O2'],
  };
}

/** What a peer makes depends only on content, so it is kept between runs. */
export class Peers {
  constructor(
    private readonly system: Toolchain,
    private readonly ldcVersion: string,
    private readonly cache: Cache,
  ) {}

  /** The start-up code is D for a workload in C too. */
  async compile(source: string, profile: Profile, setting: PeerSetting): Promise<LinkJob> {
    const isC = source.endsWith('.c');
    const dSources = [...(isC ? [] : [source]), ...SUPPORT_SOURCES];
    const inputs = [await this.translate('ldc2', [...ldcFlags(profile, setting), '-release'], dSources, '-of=')];
    if (isC) inputs.push(await this.translate(this.system.clang.program, clangFlags(profile, setting), [source], '-o'));
    return linkJob(profile, setting, inputs);
  }

  /** Debian has no compiler-rt for these targets, so a peer gets the `memcpy`, division and soft float of dmetal. */
  async helpersFor(job: LinkJob, profile: Profile, optimization: Optimization): Promise<LinkInput[]> {
    const open = await this.link({ ...job, flags: [...job.flags, '--unresolved-symbols=ignore-all'] }, []);
    const toolchain = await findToolchain();
    const options = { sources: SUPPORT_SOURCES, optimization };
    const settings = compilerSettings(options, profile, collectSources(SUPPORT_SOURCES), toolchain.version, false);
    const content = { objects: [open], archiveMembers: [], scriptSymbols: [] };
    return neededBuiltins(new BuiltinLibrary({ toolchain, cache: this.cache }, settings), content);
  }

  async link({ inputs: given, scripts, flags }: LinkJob, helpers: readonly LinkInput[]): Promise<Elf> {
    const inputs = [...given, ...helpers];
    const key = ['peer link', this.system.identity, ...flags, ...scripts.flat(), ...inputs.map(({ bytes }) => bytes)];
    return parseElf(await this.cache.remember(key, () => runLinker(this.system, { inputs, scripts, flags })), 'image');
  }

  private async translate(
    program: string,
    flags: readonly string[],
    sources: readonly string[],
    outputFlag: string,
  ): Promise<LinkInput> {
    const texts = [...sources, join(SUPPORT_FOLDER, 'report.h')].map((path) => readFileSync(path));
    const key = ['peer', program, this.ldcVersion, this.system.identity, ...flags, ...sources, ...texts];
    const bytes = await this.cache.remember(key, () =>
      withScratchFolder(async (folder) => {
        await runTool(program, [...flags, ...sources, `${outputFlag}output.o`], folder);
        return readFileSync(join(folder, 'output.o'));
      }),
    );
    return { name: program, bytes };
  }
}
