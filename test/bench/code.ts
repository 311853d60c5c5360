// Measures the code that each compiler makes of a workload: its flash bytes and the instructions that it executes.
import type { Cache } from '../../sdk/build/cache.ts';
import { flatten } from '../../sdk/image/formats.ts';
import { type BuildOptions, type Elf, loadProfile, type Profile, type Toolchain } from '../../sdk/index.ts';
import { build } from '../language/bundled-sdk.ts';
import { type Execution, execute } from './emulator.ts';
import { PEER_SETTINGS, type Peers } from './peers.ts';
import { FASTEST, flashBytes, type Machine, optionsFor, SDK_START_UP, SMALLEST, type Workload } from './workloads.ts';

export interface Figures {
  readonly flash: number;
  readonly instructions: number;
}

export interface CodeResult {
  readonly workload: string;
  readonly machine: string;
  readonly dmetal: Figures;
  readonly ldc2: Figures;
  readonly clang: Figures | undefined;
  /** Flash at `-Oz` with dmetal's own start-up code, which is what reports a failed check. */
  readonly unchecked: number;
  readonly checked: number;
}

export interface Bench {
  readonly system: Toolchain;
  readonly peers: Peers;
  readonly cache: Cache;
  /** The path of the plugin that counts instructions. */
  readonly counter: string;
}

export class CodeMeasurement {
  private readonly profile: Profile;

  constructor(
    private readonly bench: Bench,
    private readonly workload: Workload,
    private readonly machine: Machine,
  ) {
    this.profile = loadProfile(machine.board);
  }

  async all(): Promise<CodeResult> {
    const { workload, machine } = this;
    const shipped = async (release: boolean): Promise<number> =>
      flashBytes(await this.image({ ...SMALLEST, release, versions: [SDK_START_UP] }));
    return {
      workload: workload.name,
      machine: machine.name,
      dmetal: await this.dmetal(),
      ldc2: await this.bestOfPeer(workload.source),
      clang: workload.cSource === undefined ? undefined : await this.bestOfPeer(workload.cSource),
      unchecked: await shipped(true),
      checked: await shipped(false),
    };
  }

  async dmetal(): Promise<Figures> {
    const smallest = await this.image(SMALLEST);
    await this.checkedRun(smallest, 'dmetal -Oz');
    const fastest = await this.image(FASTEST);
    const instructions = await this.checkedRun(fastest, 'dmetal -O3');
    return { flash: flashBytes(smallest), instructions };
  }

  /** Each figure may come from another setting, and has the helpers that suit it. */
  async bestOfPeer(source: string): Promise<Figures> {
    const { peers } = this.bench;
    const sized: Elf[] = [];
    const counts: number[] = [];
    for (const setting of PEER_SETTINGS) {
      const job = await peers.compile(source, this.profile, setting);
      sized.push(await peers.link(job, await peers.helpersFor(job, this.profile, SMALLEST.optimization)));
      const fast = await peers.link(job, await peers.helpersFor(job, this.profile, FASTEST.optimization));
      counts.push(await this.checkedRun(fast, `the peer for ${source} at ${JSON.stringify(setting)}`));
    }
    const [smallest] = sized.sort((a, b) => flashBytes(a) - flashBytes(b));
    await this.checkedRun(smallest, `the peer for ${source} at its smallest`);
    return { flash: flashBytes(smallest), instructions: Math.min(...counts) };
  }

  private async image(options: Partial<BuildOptions>): Promise<Elf> {
    return (await build({ ...optionsFor(this.workload, this.machine), ...options, toolchain: 'system' })).elf;
  }

  /** Gives the number of instructions. */
  private async checkedRun(elf: Elf, maker: string): Promise<number> {
    const { bench, profile, workload } = this;
    const record = await bench.cache.remember(['execution', profile.name, flatten(elf.chunks).bytes], async () =>
      Buffer.from(JSON.stringify(await execute(elf, profile, bench.counter))),
    );
    const { output, instructions }: Execution = JSON.parse(new TextDecoder().decode(record));
    if (output !== workload.expectedOutput) {
      throw new Error(`${workload.name} on ${profile.name}, built by ${maker}, printed:\n${output}`);
    }
    return instructions;
  }
}
