// Unpacks Debian's or Ubuntu's packages without root. apt checks the archive's signature and each package's digest.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DmetalError } from '../support/errors.ts';
import { findExecutable, kindOf } from '../support/files.ts';
import type { SetupPart } from '../support/own-tools.ts';
import { type DebianRecipe, PARTS } from './parts.ts';
import { type Report, type Route, runStep } from './route.ts';

/** The C library must stay the one that belongs to the system's loader. */
const SHARED_LIBRARY = /^lib(?!c6$|c-)(?!.*-(dev|bin)$)/;
const UNPACKED = 'unpacked';

export function aptRoute(part: SetupPart): Route | undefined {
  const [aptGet, dpkgDeb] = [findExecutable('apt-get'), findExecutable('dpkg-deb')];
  const recipe = PARTS[part].debian;
  if (!aptGet || !dpkgDeb || !recipe) return undefined;
  return {
    source: "this system's package archive",
    async install(folder, report): Promise<void> {
      const state = join(folder, 'apt');
      for (const file of await download(aptGet, state, recipe, report)) {
        report(`  Unpacking ${file.split('_')[0]}`);
        await runStep({ program: dpkgDeb, args: ['--extract', join(state, file), join(folder, UNPACKED)] });
      }
      rmSync(state, { recursive: true });
      writeLaunchers(folder, recipe.programs);
    },
  };
}

/** Gives the names of the files, which lie in `state`. */
async function download(program: string, state: string, recipe: DebianRecipe, report: Report): Promise<string[]> {
  const options = privateState(state);
  const apt = (args: readonly string[], shown?: Report): Promise<string> =>
    runStep({ program, args: [...options, ...args] }, { cwd: state, report: shown });
  await apt(['update'], report);
  const plan = await apt(['install', '--simulate', '--no-install-recommends', ...recipe.packages]);
  const needed = [...plan.matchAll(/^Inst (\S+)/gm)].map(([, name]) => name);
  const libraries = recipe.programs.length > 0 ? needed.filter((name) => SHARED_LIBRARY.test(name)) : [];
  await apt(['download', ...new Set([...recipe.packages, ...libraries])], report);
  const files = readdirSync(state).filter((name) => name.endsWith('.deb'));
  if (files.length === 0) throw new DmetalError('environment', 'apt-get downloaded nothing');
  return files.sort();
}

/** With the system's sources and keys, but lists of its own, and as if no package were installed. */
function privateState(state: string): string[] {
  mkdirSync(join(state, 'lists', 'partial'), { recursive: true });
  mkdirSync(join(state, 'archives', 'partial'), { recursive: true });
  writeFileSync(join(state, 'status'), '');
  // The system's hooks keep its own state up to date, and need root.
  const hooks = ['Pre-Invoke', 'Post-Invoke', 'Post-Invoke-Success', 'Post-Invoke-Stats'];
  writeFileSync(join(state, 'apt.conf'), hooks.map((hook) => `#clear APT::Update::${hook};\n`).join(''));
  const settings = [
    `Dir::State::lists=${join(state, 'lists')}`,
    `Dir::State::status=${join(state, 'status')}`,
    `Dir::Cache=${state}`,
    'Acquire::Languages=none',
    'Acquire::AllowInsecureRepositories=false',
    'APT::Get::AllowUnauthenticated=false',
  ];
  return ['--quiet', '--config-file', join(state, 'apt.conf'), ...settings.flatMap((setting) => ['--option', setting])];
}

/** A script in `bin` for each program, which shows it the libraries that were unpacked with it. */
function writeLaunchers(folder: string, programs: readonly string[]): void {
  const libraryPath = libraryFolders(join(folder, UNPACKED)).map((path) => `$root/${path}`);
  mkdirSync(join(folder, 'bin'));
  for (const program of programs) {
    const lines = [
      '#!/bin/sh',
      `root="\${0%/*}/../${UNPACKED}"`,
      `export LD_LIBRARY_PATH="${libraryPath.join(':')}\${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"`,
      `exec "$root/usr/bin/${program}" "$@"`,
    ];
    writeFileSync(join(folder, 'bin', program), `${lines.join('\n')}\n`, { mode: 0o755 });
  }
}

/** Such as `usr/lib/x86_64-linux-gnu`. */
function libraryFolders(root: string): string[] {
  return ['usr/lib', 'lib']
    .filter((parent) => kindOf(join(root, parent)) === 'folder')
    .flatMap((parent) => [parent, ...readdirSync(join(root, parent)).map((name) => `${parent}/${name}`)])
    .filter((path) => /^usr\/lib$|-linux-\w+$/.test(path));
}
