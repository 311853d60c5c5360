// The places where a test module can run: our compile-time evaluator, an emulated board, and ldc2 on the host.
import { basename, join } from 'node:path';
import type { Optimization } from '../../sdk/index.ts';
import { runProcess } from '../../sdk/support/processes.ts';
import { folderWith } from '../support/files.ts';
import { check, DmetalError, run } from './bundled-sdk.ts';
import { SUPPORT_FOLDER } from './cases.ts';

/** A D module with a function `void run(ref Output)`. */
export interface TestModule {
  readonly name: string;
  readonly path: string;
}

interface Attempt {
  /** What each module printed, after a line of the separator. */
  readonly text: string;
  readonly failure: string | undefined;
}

export interface Machine {
  readonly name: string;
  attempt(modules: readonly TestModule[], importPaths: readonly string[]): Promise<Attempt>;
}

const SEPARATOR = '--next module--';
/** Only a hang gets here. */
const TIMEOUT_SECONDS = 60;

function driver(modules: readonly TestModule[], body: string): { folder: string; path: string } {
  const imports = modules.map(({ name }) => `static import ${name};\n`).join('');
  const folder = folderWith({ 'driver.d': `import output;\n${imports}${body}\n` });
  return { folder, path: join(folder, 'driver.d') };
}

function mainCalling(modules: readonly TestModule[]): string {
  const calls = modules.map(({ name }) => `  o.show("${SEPARATOR}");\n  ${name}.run(o);\n`);
  return `void main()\n{\n  Output o;\n${calls.join('')}}`;
}

/** A crash of the compiler is one more way for a module to fail. */
async function catchingFailures(work: Promise<Attempt>): Promise<Attempt> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof DmetalError) || error.kind === 'environment') throw error;
    return { text: '', failure: `${error.position ?? ''} ${error.message}`.trim() };
  }
}

export const COMPILE_TIME: Machine = {
  name: 'compile time',
  attempt(modules, importPaths) {
    const pragmas = modules.map(({ name }) => `"${SEPARATOR}\\n", outputOf!(${name}.run)()`);
    const { path } = driver(modules, `pragma(msg, ${pragmas.join(',\n')});`);
    const sources = [...modules.map((module) => module.path), path];
    const checking = check({ sources, importPaths: [SUPPORT_FOLDER, ...importPaths], stringImportPaths: importPaths });
    return catchingFailures(
      checking.then(({ passed, messages }) => {
        const texts = (wanted: string): string =>
          messages.flatMap(({ severity, text }) => (severity === wanted ? [text] : [])).join('\n');
        return passed ? { text: texts('message'), failure: undefined } : { text: '', failure: texts('error') };
      }),
    );
  },
};

/** `board` is a name, or the path of a profile. */
export function boardAt(board: string, optimization: Optimization): Machine {
  return {
    name: `${basename(board, '.yaml')} -${optimization}`,
    attempt(modules, importPaths) {
      const running = run({
        sources: [...modules.map(({ path }) => path), driver(modules, mainCalling(modules)).path],
        importPaths: [SUPPORT_FOLDER, ...importPaths],
        stringImportPaths: importPaths,
        board,
        optimization,
        timeoutSeconds: TIMEOUT_SECONDS,
      });
      return catchingFailures(
        running.then(({ output, status, report }) => ({
          text: output.toString(),
          failure: status === 0 ? undefined : (report ?? `exit status ${status}`),
        })),
      );
    },
  };
}

export const REFERENCE: Machine = {
  name: 'ldc2',
  async attempt(modules, importPaths) {
    const { folder, path } = driver(modules, mainCalling(modules));
    const program = join(folder, 'program');
    const searched = [`-I${SUPPORT_FOLDER}`, ...importPaths.flatMap((name) => [`-I${name}`, `-J${name}`])];
    const sources = [path, ...modules.map((module) => module.path)];
    const args = ['-i', '-d', '-d-version=Reference', ...searched, ...sources, `-of=${program}`];
    const built = await runProcess({ program: 'ldc2', args }, folder);
    if (built.status !== 0) return { text: '', failure: built.stderr };
    // A collector would run the destructors of the objects that are left, which no board does.
    const { status, stdout, stderr } = await runProcess({ program, args: ['--DRT-gcopt=cleanup:none'] });
    return { text: stdout, failure: status === 0 ? undefined : stderr || 'it crashed' };
  },
};

/** What a module printed. Where it failed, the last lines are `FAILED` and the reason. */
export type Outputs = Map<TestModule, string>;

export const FAILED = 'FAILED';

/** Runs the modules as one program. If that fails, it is split until each failure belongs to one module. */
export async function outputsOn(
  machine: Machine,
  modules: readonly TestModule[],
  importPaths: readonly string[],
): Promise<Outputs> {
  if (modules.length === 0) return new Map();
  const { text, failure } = await machine.attempt(modules, importPaths);
  const printed = text
    .split(`${SEPARATOR}\n`)
    .slice(1)
    .map((output) => output.trimEnd());
  if (failure === undefined) return new Map(modules.map((module, index) => [module, printed[index] ?? '']));
  if (modules.length === 1) return new Map([[modules[0], [...printed, FAILED, failure].join('\n')]]);

  const finished = Math.max(0, printed.length - 1);
  const outputs: Outputs = new Map(modules.slice(0, finished).map((module, index) => [module, printed[index]]));
  const rest = modules.slice(finished);
  const named = rest.filter(({ path }) => failure.includes(`/${basename(path)}(`));
  const suspects = printed.length > 0 ? rest.slice(0, 1) : named;
  if (suspects.length === 0 && (await machine.attempt([], importPaths)).failure === failure) {
    throw new Error(`even an empty program fails on ${machine.name}: ${failure}`);
  }
  const half = Math.ceil(rest.length / 2);
  const parts =
    suspects.length > 0
      ? [...suspects.map((module) => [module]), rest.filter((module) => !suspects.includes(module))]
      : [rest.slice(0, half), rest.slice(half)];
  for (const part of parts) {
    for (const [module, output] of await outputsOn(machine, part, importPaths)) outputs.set(module, output);
  }
  return outputs;
}
