// Asks ldc2 whether the errors that a test states are errors of D.
import { loadProfile } from '../../sdk/board/catalog.ts';
import { runProcess } from '../../sdk/support/processes.ts';
import { folderWith } from '../support/files.ts';
import { type Case, type ExpectedError, expectedErrors, IMPORT_PATHS, settingOf } from './cases.ts';
import { alone, lineIn, without } from './errors.ts';

interface Verdict {
  readonly accepted: boolean;
  readonly text: string;
  reports(module: Case, error: ExpectedError): boolean;
}

/** The board's processor under Linux, which ldc2's own library knows. */
function tripleOf(module: Case): string {
  const [processor] = loadProfile(settingOf(module, 'board') ?? 'pico').target.triple.split('-');
  return processor.startsWith('thumb') ? 'armv7-linux-gnueabi' : `${processor}-linux-gnu`;
}

async function verdictOn(...modules: Case[]): Promise<Verdict> {
  const searched = IMPORT_PATHS.flatMap((path) => [`-I${path}`, `-J${path}`]);
  const args = [
    '-c',
    '-wi',
    '-verrors=0',
    `-mtriple=${tripleOf(modules[0])}`,
    ...searched,
    ...modules.map(({ path }) => path),
  ];
  const { status, stderr } = await runProcess({ program: 'ldc2', args }, folderWith());
  const reports = [...stderr.matchAll(/^(.+?)\((\d+)\): (Error|Warning|Deprecation):/gm)].map(
    ([, path, line, kind]) => ({
      path,
      line: Number(line),
      severity: kind === 'Error' ? 'error' : 'warning',
    }),
  );
  return {
    accepted: status === 0,
    text: stderr,
    reports: (module, error) =>
      reports.some(
        ({ path, line, severity }) => lineIn(module, path, line) === error.line && severity === error.severity,
      ),
  };
}

/** ldc2 stops after the first of its stages that fails, so the lines that it has reported make way for the others. */
async function unreported(module: Case, errors: readonly ExpectedError[]): Promise<readonly ExpectedError[]> {
  if (errors.length === 0) return [];
  const { reports } = await verdictOn(module);
  const reported = errors.filter((error) => reports(module, error));
  if (reported.length === 0) return errors;
  return unreported(
    without(module, reported),
    errors.filter((error) => !reported.includes(error)),
  );
}

/** ldc2 parses all of its files before it stops, so one run settles the errors of syntax. */
async function unreportedAlone(module: Case, errors: readonly ExpectedError[]): Promise<readonly ExpectedError[]> {
  if (errors.length === 0) return [];
  const programs = errors.map((error) => alone(module, error));
  const { reports } = await verdictOn(...programs);
  return errors.filter((error, i) => !reports(programs[i], error));
}

/** ldc2 must refuse each line that is not marked as only dmetal's, and accept the module without those lines. */
export async function disagreements(module: Case): Promise<string[]> {
  const isSeparate = settingOf(module, 'one at a time') !== undefined;
  const ofD = expectedErrors(module).filter(({ onlyDmetal }) => !onlyDmetal);
  const rest = await verdictOn(
    without(
      module,
      ofD.filter(({ severity }) => severity === 'error'),
    ),
  );
  if (!rest.accepted) return [`ldc2 refuses what is not marked as an error of D:\n${rest.text}`];
  const problems: string[] = [];
  // It may put an error on another line. With the rest accepted, the line that was added is still the cause.
  for (const error of await (isSeparate ? unreportedAlone : unreported)(module, ofD)) {
    const program = alone(module, error);
    const { accepted, reports } = await verdictOn(program);
    if (reports(program, error) || (!accepted && error.severity === 'error')) continue;
    problems.push(`ldc2 gives no ${error.severity} for line ${error.line}: ${module.lines[error.line - 1].trim()}`);
  }
  return problems;
}
