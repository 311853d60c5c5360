// Outside the compiler, only sdk/platform and runtime-min/dmetal/arch ask which architecture it is.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { test } from 'node:test';
import { packageRoot } from '../../sdk/support/package-root.ts';

interface Line {
  readonly path: string;
  readonly text: string;
  readonly number: number;
}

function foldersIn(folder: string): string[] {
  const entries = readdirSync(join(packageRoot, folder), { withFileTypes: true });
  return entries.flatMap((entry) => (entry.isDirectory() ? entry.name : []));
}

/** Without the comments that have a line to themselves. */
function linesUnder(folder: string, extension: string): Line[] {
  return readdirSync(join(packageRoot, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(extension))
    .flatMap((name) => {
      const path = posix.join(folder, name.replaceAll('\\', '/'));
      const texts = readFileSync(join(packageRoot, path), 'utf8').split('\n');
      return texts.map((text, index) => ({ path, text, number: index + 1 }));
    })
    .filter(({ text }) => !/^\s*(\/\/|\/?\*)/.test(text));
}

function outside(lines: readonly Line[], ...homes: string[]): Line[] {
  return lines.filter(({ path }) => !homes.some((home) => path.startsWith(home)));
}

/** The `offences` break the rule, and so prove that the pattern can find such a line. */
function assertNone(lines: readonly Line[], pattern: RegExp, ...offences: string[]): void {
  assert.notEqual(lines.length, 0);
  for (const offence of offences) assert.match(offence, pattern);
  assert.deepEqual(
    lines.filter(({ text }) => pattern.test(text)).map(({ path, number, text }) => `${path}:${number}: ${text.trim()}`),
    [],
  );
}

const TYPESCRIPT = ['cli', 'scripts', 'sdk'].flatMap((folder) => linesUnder(folder, '.ts'));
const PORTABLE = outside(TYPESCRIPT, 'sdk/compiler/', 'sdk/platform/');
const PLATFORMS = foldersIn('sdk/platform').filter((name) => name !== 'parts');
const RUNTIME = linesUnder('runtime-min', '.d');
const ARCHITECTURES = foldersIn('runtime-min/dmetal/arch');

test('portable TypeScript compares no family, architecture or ELF machine with a name', () => {
  const compared =
    /\b(family|arch|elfMachine|(familyOf|machineOf)\([\w.]+\)) [!=]== ['"\d]|switch \(.*\b(family|arch)\)/;
  assertNone(PORTABLE, compared, "profile.family === 'pc'", 'machineOf(elf) !== 40', 'switch (target.arch) {');
  // The reader of ELF takes the Thumb bit off symbols, as the format says.
  assertNone(outside(PORTABLE, 'sdk/image/elf.ts'), /\bmachineOf\b|MACHINE_ARM/, 'machineOf(elf)');
  assertNone(PORTABLE, /Record<(Family|Architecture|\w+\['(family|arch)'\])/, 'Record<Family, string>');
});

test('portable TypeScript names no architecture, and does not look into a triple', () => {
  // These name this computer's processor, and the registers of one emulator's.
  const others = outside(PORTABLE, 'sdk/ldc2/target.ts', 'sdk/device/emulators/rp2040js/debugger.ts');
  const names = [...PLATFORMS, ...ARCHITECTURES, 'thumb', 'x86_64'];
  assertNone(others, new RegExp(`['"](${names.join('|')})['"]`), "['cortex-m'].includes(family)");
  const inspected = /triple\.(includes|startsWith|endsWith|match|split)\(|\/\.(test|exec)\([\w.]*triple\)/;
  assertNone(PORTABLE, inspected, "triple.includes('v8')", '/v6m/.test(profile.target.triple)');
});

test('a platform is reached only through the table', () => {
  for (const name of PLATFORMS) {
    const others = outside(TYPESCRIPT, 'sdk/platform/table.ts', 'sdk/compiler/');
    assertNone(others, new RegExp(`from '\\..*/${name}/`), `import { loader } from '../${name}/loader.ts';`);
  }
  const below = TYPESCRIPT.filter(({ path }) => /^sdk\/platform\/[^/]+\//.test(path));
  assertNone(below, /from '\.\.\/table\.ts'/, "import { platformOf } from '../table.ts';");
});

test('the portable runtime does not ask for the architecture', () => {
  const portable = outside(RUNTIME, 'runtime-min/dmetal/arch/').filter(({ text }) => !/^\s*static assert\(/.test(text));
  const asked = /version *\((ARM|AArch64|X86|RISCV|D_InlineAsm)|targetCPU|targetHasFeature|archPackage *[!=]=/;
  assertNone(portable, asked, 'version (ARM_SoftFloat)', '__traits(targetCPU)', 'static if (archPackage == "a")');
});

test("only an architecture's folder, its drivers and other names for its modules import from it", () => {
  const drivers: Readonly<Record<string, readonly string[]>> = { x86: ['runtime-min/dmetal/timer/pit.d'] };
  for (const name of ARCHITECTURES) {
    const homes = [`runtime-min/dmetal/arch/${name}/`, 'runtime-min/dmetal/arch/package.d', ...(drivers[name] ?? [])];
    const others = outside(RUNTIME, ...homes).filter(({ text }) => !/^public import [\w.]+;$/.test(text));
    assertNone(others, new RegExp(`dmetal\\.arch\\.${name}\\b`), `import dmetal.arch.${name}.cpu : maskInterrupts;`);
  }
});
