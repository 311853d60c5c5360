// Carries out one command line of dmetal-ldc2.
import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { runCompiler, warmUpCompiler } from '../build/compiler-host.ts';
import type { CompilerOutput, CompilerSettings } from '../build/compiler-job.ts';
import { pathOnDisk } from '../build/file-names.ts';
import { CompileFailure, hasError, type Message } from '../build/messages.ts';
import { checkVersions } from '../compiler/model/compilation.ts';
import { predefinedVersions } from '../compiler/target/versions.ts';
import { DmetalError } from '../support/errors.ts';
import { kindOf, withScratchFolder, writeOutput } from '../support/files.ts';
import { type Command, runProcess } from '../support/processes.ts';
import { IrTranslator } from '../toolchain/clang.ts';
import type { Toolchain } from '../toolchain/discover.ts';
import { findToolchain } from '../toolchain/provide.ts';
import { expandResponseFiles, readConfiguration } from './argument-files.ts';
import { CommandLine, describeFlags, usageError } from './flags.ts';
import { archiveCommand, linkCommand } from './linking.ts';
import { dependencyRule, type Plan, pathOf, planOf, productPathOf } from './outputs.ts';
import { codeFlagsOf, compilerSettingsOf } from './settings.ts';
import { targetOf, tripleOf } from './target.ts';

export interface Ldc2Listener {
  /** What `-v`, `--version`, `--help` and `-makedeps` print, and what the linker says. */
  onOutput?(text: string): void;
  /** Warnings and `pragma(msg)`. Errors are thrown. */
  onMessages?(messages: readonly Message[]): void;
}

export interface Ldc2Result {
  /** The files that were written. */
  readonly outputs: readonly string[];
}

/** Build tools read this to learn which flags they may use. */
const LDC_VERSION = '1.30.0';
const CONFIGURATION = 'ldc2.conf';
const USAGE = 'Usage: dmetal-ldc2 [FLAGS] [@RESPONSE-FILE] FILES';

function readCommandLine(args: readonly string[]): { line: CommandLine; configuration: string } {
  const expanded = expandResponseFiles(args);
  const given = new CommandLine(expanded);
  const configuration = given.last('conf') ? (given.value('conf') ?? '') : kindOf(CONFIGURATION) ? CONFIGURATION : '';
  if (configuration === '') return { line: given, configuration };
  const { before, after } = readConfiguration(configuration, tripleOf(given));
  return { line: new CommandLine([...before, ...expanded, ...after]), configuration };
}

function llvmOf({ version }: Toolchain): string {
  return `LLVM ${version.major}.${version.minor}`;
}

/** Deprecations are shown unless `-d` hides them; other warnings only when asked for. */
function treatmentOf({ severity, deprecation }: Message, line: CommandLine): 'hide' | 'show' | 'stop' {
  if (severity !== 'warning') return 'show';
  const flag = deprecation ? (line.last('d', 'de', 'dw')?.name ?? 'dw') : line.last('w', 'wi')?.name;
  return flag === 'de' || flag === 'w' ? 'stop' : flag === 'dw' || flag === 'wi' ? 'show' : 'hide';
}

class Invocation {
  readonly outputs: string[] = [];

  constructor(
    private readonly line: CommandLine,
    private readonly plan: Plan,
    private readonly toolchain: Toolchain,
    private readonly settings: CompilerSettings,
    private readonly listener: Ldc2Listener,
  ) {}

  async run(): Promise<void> {
    const { line, plan, toolchain, settings } = this;
    const missing = [...plan.sources, ...plan.binaries].find((path) => kindOf(path) !== 'file');
    if (missing) throw new DmetalError('program', `cannot read '${missing}': no such file`);
    // A bad flag is reported even if no code is generated.
    codeFlagsOf(line, settings, 'object');
    const compiled = plan.sources.length > 0 ? await this.compile() : undefined;
    await withScratchFolder(async (scratch) => {
      const objects = compiled ? await this.generate(compiled, scratch) : [];
      const [inputs, output] = [[...objects, ...plan.binaries], productPathOf(line, plan)];
      if (plan.goal === 'library') await this.combine(archiveCommand(toolchain, inputs, output), output);
      else if (plan.goal === 'executable')
        await this.combine(linkCommand(line, toolchain, settings.target, inputs, output), output);
    });
    if (compiled && line.last('makedeps')) this.writeDependencies(compiled);
  }

  private async compile(): Promise<CompilerOutput> {
    const { line, plan, settings, listener } = this;
    const compiled = await runCompiler({ action: plan.goal === 'check' ? 'check' : 'compile', settings });
    const messages = compiled.messages.filter((message) => treatmentOf(message, line) !== 'hide');
    const stops = messages.some((message) => treatmentOf(message, line) === 'stop');
    if (stops || hasError(messages)) throw new CompileFailure(messages);
    listener.onMessages?.(messages);
    return compiled;
  }

  /** Gives the paths of the objects. Those that only go into an archive or an executable are not kept unasked. */
  private async generate({ objects = [] }: CompilerOutput, scratch: string): Promise<string[]> {
    const { line, plan, settings, toolchain } = this;
    const isKept = plan.goal === 'objects' || (line.last('od') !== undefined && !line.has('cleanup-obj'));
    const jobs = objects.flatMap((object, index) =>
      plan.forms.map((form) => {
        const path = pathOf(line, plan, object, form);
        const isTemporary = form === 'object' && !isKept;
        return { object, form, isTemporary, path: isTemporary ? join(scratch, String(index), basename(path)) : path };
      }),
    );
    for (const job of jobs) {
      const first = jobs.find(({ path }) => path === job.path)?.object ?? job.object;
      if (first !== job.object)
        usageError(`${first.source} and ${job.object.source} would both be written to ${job.path}; add -op or -oq`);
    }
    const waiting = [...jobs];
    const work = async (): Promise<void> => {
      for (let job = waiting.shift(); job; job = waiting.shift()) {
        const flags = codeFlagsOf(line, settings, job.form);
        const onDisk = (name: string): string => pathOnDisk(name, settings.naming);
        writeOutput(job.path, await new IrTranslator(toolchain, flags).translate(Buffer.from(job.object.ir), onDisk));
      }
    };
    await Promise.all(Array.from({ length: availableParallelism() }, work));
    this.outputs.push(...jobs.flatMap(({ path, isTemporary }) => (isTemporary ? [] : path)));
    return jobs.flatMap(({ form, path }) => (form === 'object' ? path : []));
  }

  private async combine(command: Command, output: string): Promise<void> {
    const { line, listener } = this;
    if (line.has('v')) listener.onOutput?.(`${[command.program, ...command.args].join(' ')}\n`);
    // This makes the folder and shows that it can be written to; and an archiver would add to an old archive.
    writeOutput(output, new Uint8Array());
    rmSync(output);
    const { status, stdout, stderr } = await runProcess(command);
    if (status !== 0) throw new DmetalError('program', `cannot make '${output}':\n${(stdout + stderr).trimEnd()}`);
    listener.onOutput?.(stdout);
    const text = stderr.trimEnd();
    if (text) listener.onMessages?.([{ severity: 'warning', text, coloredText: text }]);
    this.outputs.push(output);
  }

  private writeDependencies({ reads }: CompilerOutput): void {
    const { line, plan, listener } = this;
    const target = this.outputs.at(-1) ?? line.value('of') ?? productPathOf(line, plan);
    const rule = dependencyRule(
      target,
      reads.flatMap(([path, digest]) => (digest === null ? [] : path)),
    );
    const path = line.value('makedeps');
    if (path) writeOutput(path, Buffer.from(rule));
    else listener.onOutput?.(rule);
  }
}

/** dub reads these lines. */
function describeSetUp(
  toolchain: Toolchain,
  configuration: string,
  { target, versions, separate }: CompilerSettings,
): string {
  const predefined = [...predefinedVersions(target), ...(separate ? checkVersions(separate.checks) : []), ...versions];
  return `binary    dmetal-ldc2
version   ${LDC_VERSION} (dmetal ${manifest.version}, ${llvmOf(toolchain)})
config    ${configuration} (${target.triple})
predefs   ${predefined.join(' ')}\n`;
}

/** Does what ldc2 would do with these arguments. Paths go from the working folder. */
export async function runLdc2Command(args: readonly string[], listener: Ldc2Listener = {}): Promise<Ldc2Result> {
  const { line, configuration } = readCommandLine(args);
  if (line.has('help') || line.has('h')) {
    listener.onOutput?.(`${USAGE}\n\n${describeFlags()}`);
    return { outputs: [] };
  }
  if (line.files.length > 0) warmUpCompiler();
  const toolchain = await findToolchain();
  if (line.has('version')) {
    const identity = `dmetal-ldc2 ${manifest.version}, in place of LDC - the LLVM D compiler (${LDC_VERSION})`;
    listener.onOutput?.(
      `${identity}:\n  based on dmetal and ${llvmOf(toolchain)}\n  Default target: ${tripleOf(new CommandLine([]))}\n`,
    );
    return { outputs: [] };
  }
  const plan = planOf(line);
  const settings = compilerSettingsOf(line, await targetOf(line, toolchain), plan.sources, plan.singleObject);
  if (line.has('v')) listener.onOutput?.(describeSetUp(toolchain, configuration, settings));
  const invocation = new Invocation(line, plan, toolchain, settings, listener);
  await invocation.run();
  return { outputs: invocation.outputs };
}
