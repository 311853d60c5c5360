// Times the way from source to ELF, as commands: dmetal's beside ldc2 and ld.lld, at -Os with checks on.
import { on } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { bundle } from '../../scripts/bundle.ts';
import { addCodeCache } from '../../scripts/code-cache.ts';
import { shipBuiltins } from '../../scripts/ship-builtins.ts';
import { parseElf } from '../../sdk/image/elf.ts';
import { loadProfile } from '../../sdk/index.ts';
import { type Command, startProcess } from '../../sdk/support/processes.ts';
import type { Bench } from './code.ts';
import { execute } from './emulator.ts';
import { generateProject } from './generated-project.ts';
import { ldcFlags, linkJob } from './peers.ts';
import { type Cost, costOf, median, medianCosts } from './stopwatch.ts';
import { SDK_START_UP, SUPPORT_SOURCES, type Workload } from './workloads.ts';

const PROFILE = loadProfile('mps2-an386');
const SETTING = { level: 'Os', lto: false } as const;
const ROUNDS = 5;
const EDITS = 5;
const WATCH_TIMEOUT_MS = 120_000;

/** In milliseconds. */
export interface SmallBuild {
  readonly workload: string;
  readonly ldc2: number;
  readonly uncached: number;
  /** dmetal also compiles its own start-up code, console and failure reports, which ldc2 is spared. */
  readonly withSdkStartUp: number;
  readonly unchanged: number;
  readonly watched: number;
  readonly watchedWithSdkStartUp: number;
}

export interface LargeBuild {
  readonly lines: number;
  readonly ldc2: Cost;
  readonly dmetal: Cost;
}

export class BuildTimer {
  private constructor(
    private readonly bench: Bench,
    private readonly folder: string,
    private readonly command: string,
  ) {}

  /** Bundles dmetal into `folder` as `npm run build` does. Commands that start from now on have an empty cache. */
  static async create(bench: Bench, folder: string): Promise<BuildTimer> {
    // It doubles the time that Node takes to start.
    delete process.env.NODE_EXTRA_CA_CERTS;
    process.env.DMETAL_CACHE_DIR = join(folder, 'cache');
    const command = await bundle(join(folder, 'dist'));
    await addCodeCache(join(folder, 'dist'));
    await shipBuiltins(join(folder, 'dist'), [PROFILE]);
    return new BuildTimer(bench, folder, command);
  }

  async small({ name, source }: Workload): Promise<SmallBuild> {
    const cached = this.dmetal([source]);
    await costOf([cached], this.folder);
    const contenders = [
      await this.ldc2([source]),
      [this.dmetal([source, '--no-cache'])],
      [this.dmetal([source, '--no-cache', '--d-version', SDK_START_UP])],
      [cached],
    ];
    const costs = await medianCosts(contenders, this.folder, ROUNDS);
    const [ldc2, uncached, withSdkStartUp, unchanged] = costs.map(({ milliseconds }) => milliseconds);
    const watched = await this.watched(name, source, []);
    const watchedWithSdkStartUp = await this.watched(name, source, ['--d-version', SDK_START_UP]);
    return { workload: name, ldc2, uncached, withSdkStartUp, unchanged, watched, watchedWithSdkStartUp };
  }

  /** Both images must print the same. */
  async large(lines: number): Promise<LargeBuild> {
    const project = join(this.folder, `project-${lines}`);
    mkdirSync(project);
    const sources = generateProject(project, lines);
    const contenders = [await this.ldc2(sources), [this.dmetal([...sources, '--no-cache'])]];
    const [ldc2, dmetal] = await medianCosts(contenders, this.folder, 1);
    const [theirs, ours] = await Promise.all(['ldc2.elf', 'dmetal.elf'].map((file) => this.outputOf(file)));
    if (ours !== theirs || !ours.startsWith('seed ')) throw new Error(`${lines} lines print '${ours}' and '${theirs}'`);
    return { lines, ldc2, dmetal };
  }

  private async outputOf(file: string): Promise<string> {
    return (await execute(parseElf(readFileSync(join(this.folder, file)), file), PROFILE, this.bench.counter)).output;
  }

  private dmetal(args: readonly string[]): Command {
    const fixed = [...SUPPORT_SOURCES, '--board', PROFILE.name, '--output', 'dmetal.elf'];
    return { program: process.execPath, args: [this.command, 'build', ...args, ...fixed] };
  }

  /** The linker scripts and the helpers' objects are made beforehand, and are not timed. */
  private async ldc2(sources: readonly string[]): Promise<Command[]> {
    const { folder, bench } = this;
    const args = [...ldcFlags(PROFILE, SETTING), ...sources, ...SUPPORT_SOURCES, '-of=ldc2.o'];
    const compile = { program: 'ldc2', args };
    await costOf([compile], folder);
    const job = linkJob(PROFILE, SETTING, [{ name: 'ldc2.o', bytes: readFileSync(join(folder, 'ldc2.o')) }]);
    const { scripts, flags } = job;
    const helpers = await bench.peers.helpersFor(job, PROFILE, SETTING.level);
    const objects = helpers.map(({ bytes }, index) => [`helper${index}.o`, bytes] as const);
    for (const [name, content] of [...scripts, ...objects]) writeFileSync(join(folder, name), content);
    const inputs = ['--script', scripts[0][0], 'ldc2.o', ...objects.map(([name]) => name)];
    return [compile, { program: bench.system.linker.program, args: [...flags, ...inputs, '-o', 'ldc2.elf'] }];
  }

  /** From the write of a source with a new statement to dmetal's word that the ELF is written. */
  private async watched(name: string, source: string, flags: readonly string[]): Promise<number> {
    const copy = join(this.folder, `${name}.d`);
    const text = readFileSync(source, 'utf8');
    writeFileSync(copy, text);
    const child = startProcess(this.dmetal([copy, '--watch', ...flags]), this.folder);
    const times: number[] = [];
    let editedAt: number | undefined;
    try {
      const signal = AbortSignal.timeout(WATCH_TIMEOUT_MS);
      for await (const [line] of on(createInterface({ input: child.stderr }), 'line', { signal })) {
        if (line.includes('Error')) throw new Error(line);
        if (line.startsWith('Wrote') && editedAt !== undefined) times.push(performance.now() - editedAt);
        if (times.length === EDITS) break;
        if (!line.startsWith('Watching')) continue;
        editedAt = performance.now();
        writeFileSync(copy, text.replace(/return 0;\n}\n$/, `putHex(${times.length + 2}); $&`));
      }
    } finally {
      child.kill();
    }
    return median(times);
  }
}
