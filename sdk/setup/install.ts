// Installs one part into dmetal's own folder, from the first distributor that can supply it.
import { codeOf, DmetalError, reasonOf } from '../support/errors.ts';
import { kindOf } from '../support/files.ts';
import { type SetupPart, toolFolder } from '../support/own-tools.ts';
import { aptRoute } from './apt.ts';
import { condaRoute } from './conda.ts';
import { adviceFor, PARTS } from './parts.ts';
import type { Distributor, Report, Route } from './route.ts';
import { installAtomically } from './staging.ts';

const DISTRIBUTORS: readonly Distributor[] = [condaRoute, aptRoute];

let underWay = 0;
let lastEnd = -Infinity;

/** Zero while one runs, and infinite before the first. A limit on a build's time leaves the set-up out. */
export function millisecondsSinceSetup(): number {
  return underWay > 0 ? 0 : performance.now() - lastEnd;
}

export function canInstall(part: SetupPart): boolean {
  return routesFor(part).length > 0;
}

function routesFor(part: SetupPart): Route[] {
  return DISTRIBUTORS.flatMap((distributor) => distributor(part) ?? []);
}

export async function installPart(part: SetupPart, report: Report): Promise<void> {
  const [{ title }, target] = [PARTS[part], toolFolder(part)];
  underWay++;
  try {
    const isNew = !kindOf(target) && (await installByAnyRoute(part, report));
    if (!isNew && !(await PARTS[part].isComplete(target))) {
      throw new DmetalError(
        'environment',
        `${title} in '${target}' is damaged; remove that, and run 'dmetal setup ${part}'`,
      );
    }
    report(`${title} is ${isNew ? 'now' : 'already'} in '${target}'`);
  } finally {
    underWay--;
    lastEnd = performance.now();
  }
}

async function installByAnyRoute(part: SetupPart, report: Report): Promise<boolean> {
  const failures: string[] = [];
  for (const route of routesFor(part)) {
    if (failures.length > 0) report(`That failed: ${failures.at(-1)}`);
    try {
      return await installBy(route, part, report);
    } catch (error) {
      if (codeOf(error)) throw unwritable(part, error);
      if (!(error instanceof DmetalError)) throw error;
      failures.push(error.message);
    }
  }
  const { title } = PARTS[part];
  const problem = `dmetal has no way to install ${title} on this system; ${adviceFor(part)}`;
  const failure = `cannot install ${title}; try again, or ${adviceFor(part)}\n${failures.at(-1)}`;
  throw new DmetalError('environment', failures.length > 0 ? failure : problem);
}

function installBy(route: Route, part: SetupPart, report: Report): Promise<boolean> {
  const { title, isComplete } = PARTS[part];
  return installAtomically(toolFolder(part), {
    onWait: () => report(`Waiting for another dmetal, which is installing ${title}`),
    async fill(folder): Promise<void> {
      report(`Installing ${title} from ${route.source}`);
      await route.install(folder, report);
      if (!(await isComplete(folder))) throw new DmetalError('environment', `${route.source} gave only a part of it`);
    },
  });
}

function unwritable(part: SetupPart, error: unknown): DmetalError {
  const advice = 'set DMETAL_DATA_DIR to another folder';
  return new DmetalError('environment', `cannot write '${toolFolder(part)}': ${reasonOf(error)}; ${advice}`);
}
