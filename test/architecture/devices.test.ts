// Holds the shape of the code outside the compiler: its folders, its tables, its errors and its words.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { test } from 'node:test';
import flashingSchema from '../../boards/flashing.schema.json' with { type: 'json' };
import profileSchema from '../../boards/profile.schema.json' with { type: 'json' };
import { EMULATORS } from '../../sdk/device/emulators/table.ts';
import { FLASHERS } from '../../sdk/device/flashers/table.ts';
import { OUTPUT_FORMATS } from '../../sdk/index.ts';
import { packageRoot } from '../../sdk/support/package-root.ts';

const FILES = ['cli', 'scripts', 'sdk']
  .flatMap((folder) =>
    readdirSync(join(packageRoot, folder), { recursive: true, encoding: 'utf8' }).map((name) =>
      posix.join(folder, name.replaceAll('\\', '/')),
    ),
  )
  .filter((path) => path.endsWith('.ts') && !path.startsWith('sdk/compiler/'));

const LINES = FILES.flatMap((path) =>
  readFileSync(join(packageRoot, path), 'utf8')
    .split('\n')
    .map((text, index) => ({ path, text, place: `${path}:${index + 1}` })),
).filter(({ text }) => !/^\s*(\/\/|\/?\*)/.test(text));

/** `offence` is a line that breaks the rule, which proves that the pattern can find one. */
function assertOnlyIn(homes: readonly string[], pattern: RegExp, offence: string): void {
  assert.match(offence, pattern);
  const found = LINES.filter(({ path, text }) => pattern.test(text) && !homes.some((home) => path.startsWith(home)));
  assert.deepEqual(
    found.map(({ place, text }) => `${place}: ${text.trim()}`),
    [],
  );
}

test('the sdk has no loose file but its index', () => {
  assert.deepEqual(
    FILES.filter((path) => posix.dirname(path) === 'sdk'),
    ['sdk/index.ts'],
  );
});

test('the schemas admit just the flashers and emulators that the tables hold', () => {
  assert.deepEqual(flashingSchema.properties.method.enum.toSorted(), Object.keys(FLASHERS).sort());
  assert.deepEqual(profileSchema.properties.emulator.properties.kind.enum.toSorted(), Object.keys(EMULATORS).sort());
});

test('only the table of flashers, and the reading of a profile, know a method by its name', () => {
  const homes = ['sdk/device/flashers/table.ts', 'sdk/board/flashing.ts'];
  const names = Object.keys(FLASHERS);
  // The others are also the name of a file format, or of the product.
  const unambiguous = names.filter((name) => ![...OUTPUT_FORMATS, 'dmetal'].includes(name));
  assertOnlyIn(homes, new RegExp(`'(${unambiguous.join('|')})'`), "case 'stm32':");
  assertOnlyIn(
    homes,
    new RegExp(`method.*(==|[:?]) '(${names.join('|')})'`, 'i'),
    "methodOf(profile, route) !== 'uf2'",
  );
  assertOnlyIn(homes, /switch \(.*method|flashing\??\.method|FLASHERS\.\w/i, 'switch (route.method) {');
});

test('only an emulator, and the reading of a profile, know it by its name', () => {
  for (const name of Object.keys(EMULATORS)) {
    const homes = [`sdk/device/emulators/${name}/`, 'sdk/board/profile.ts', 'sdk/board/emulators.ts'];
    // What `dmetal setup` installs for an emulator has the emulator's name.
    homes.push('sdk/support/own-tools.ts', 'sdk/setup/parts.ts');
    assertOnlyIn(homes, new RegExp(`'${name}'|EMULATORS\\.${name}`), `emulator?.kind === '${name}'`);
  }
});

test('a flasher or an emulator is reached only through its table', () => {
  const builderOfLoader = 'sdk/commands/loader.ts';
  assertOnlyIn([builderOfLoader], /from '.*flashers\/(?!(table|flasher)\.ts)/, "from '../flashers/uf2.ts'");
  for (const name of Object.keys(EMULATORS)) {
    assertOnlyIn(['sdk/device/emulators/table.ts'], new RegExp(`'\\..*/${name}/`), `import('./${name}/device.ts')`);
  }
});

test('nothing branches on the words of a message', () => {
  const words = String.raw`\b(message|cause|reasonOf\(\w+\)|String\(error\))`;
  // `@shouldFail("text")` asks for just this, of the firmware's own message.
  const searched = new RegExp(
    String.raw`${words}\??\.(includes|startsWith|endsWith|match|search|indexOf)\((?!test\.shouldFail)`,
  );
  assertOnlyIn([], searched, "error.message.includes('busy')");
  assertOnlyIn([], new RegExp(`${words} [!=]== ['"\`][^'"\`]* `), "error.message === 'no port'");
  const readerOfEmulatorLog = 'sdk/device/emulators/rp2040js/device.ts';
  assertOnlyIn(
    [readerOfEmulatorLog],
    new RegExp(String.raw`\.(test|exec)\([\w.?]*${words}`),
    '/busy/.test(error.message)',
  );
});

test('a board is a profile: what runs is a device, and what serves one is a port', () => {
  assertOnlyIn([], /\b(class|interface) \w*Board\b|\btype \w*Board =/, 'class QemuBoard {');
  assertOnlyIn([], /\bboard\??: \w*(Device|Port)\b|\bboard = await (open|start)/, 'private readonly board: Device,');
});

test('no file has a name that could hold anything', () => {
  const vague = /\/(common|facts|helpers?|marks|misc|shared|special|types|utils?)\.ts$/;
  assert.deepEqual(
    FILES.filter((path) => vague.test(path)),
    [],
  );
});
