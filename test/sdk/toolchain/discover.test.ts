// Finding a toolchain among the system's programs and dmetal's own.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Cache } from '../../../sdk/build/cache.ts';
import { findToolchain, type Toolchain, type ToolchainKind } from '../../../sdk/index.ts';
import { installedToolchain } from '../../../sdk/toolchain/discover.ts';
import { fileWith, folderWith, withEnvironment } from '../../support/files.ts';
import { programFolder } from '../../support/programs.ts';

const ZIG = 'case $1 in clang) echo "clang version 21.1.0";; ld.lld) echo "LLD 21.1.0";; *) exit 1;; esac';

/** A folder of programs that only print a version. */
function llvmFolder(versions: Readonly<Record<string, number>>, preface = ''): string {
  const scripts = Object.entries(versions).map(([name, major]) => [
    name,
    `${preface}\necho "${name.startsWith('clang') ? 'clang version' : 'LLD'} ${major}.1.0"`,
  ]);
  return programFolder(Object.fromEntries(scripts));
}

function dataFolderWith(llvm: string): string {
  const folder = folderWith();
  cpSync(llvm, join(folder, 'tools/llvm/bin'), { recursive: true });
  return folder;
}

function find(PATH: string, kind?: ToolchainKind, DMETAL_DATA_DIR = folderWith()): Promise<Toolchain> {
  return withEnvironment({ PATH, DMETAL_DATA_DIR }, () => findToolchain(kind));
}

test('an old plain clang is passed over for the newest numbered one that has its linker', async () => {
  const old = { clang: 14, 'ld.lld': 14 };
  const path = llvmFolder({ ...old, 'clang-19': 19, 'ld.lld-19': 19, 'clang-20': 20, 'ld.lld-20': 20, 'clang-21': 21 });
  const { kind, version, linker } = await find(path);
  assert.deepEqual([kind, version.major, linker.program], ['system', 20, join(path, 'ld.lld-20')]);
});

test("dmetal's own copy comes first, unless the system's is asked for", async () => {
  const data = dataFolderWith(llvmFolder({ 'clang-19': 19, 'ld.lld': 19 }));
  const path = llvmFolder({ clang: 22, 'ld.lld': 22 });
  const found: string[] = [];
  for (const asked of [undefined, 'bundled', 'system'] as const) {
    const { kind, version } = await find(path, asked, data);
    found.push(`${kind} ${version.major}`);
  }
  assert.deepEqual(found, ['bundled 19', 'bundled 19', 'system 22']);
});

test("a zig serves where there is no recent clang, with its own copy of clang's headers", async () => {
  const zig = folderWith({ 'lib/include/stdatomic.h': '' });
  cpSync(programFolder({ zig: ZIG }), zig, { recursive: true });
  const { version, clang, linker, archiver } = await find(`${llvmFolder({ clang: 14, 'ld.lld': 14 })}:${zig}`);
  assert.equal(version.major, 21);
  assert.deepEqual([clang.args, linker.args], [['clang', '-resource-dir', join(zig, 'lib')], ['ld.lld']]);
  assert.deepEqual(archiver, { program: join(zig, 'zig'), args: ['ar'] });
  assert.equal((await find(`${zig}:${llvmFolder({ clang: 19, 'ld.lld': 19 })}`)).version.major, 19);
});

test('a zig from an npm package is not used, nor a clang that does not start', async () => {
  const bin = join(folderWith(), 'node_modules', '.bin');
  cpSync(programFolder({ zig: ZIG }), bin, { recursive: true });
  const broken = llvmFolder({ clang: 19, 'ld.lld': 19 });
  writeFileSync(join(broken, 'clang'), '#!/no/such/shell\n');
  await assert.rejects(find(`${bin}:${broken}`, 'system'), {
    exitStatus: 3,
    message: /apt-get install clang-19 lld-19/,
  });
});

test("the own copy is asked for its version once, and a system's script every time", async () => {
  const log = fileWith('log', '');
  const PATH = llvmFolder({ clang: 19, 'ld.lld': 19 }, `printf . >> '${log}'`);
  const cache = new Cache(folderWith());
  const asked = (kind: ToolchainKind): Promise<number> =>
    installedToolchain(kind, cache).then(() => readFileSync(log).length);
  await withEnvironment({ PATH, DMETAL_DATA_DIR: dataFolderWith(PATH) }, async () => {
    assert.deepEqual([await asked('bundled'), await asked('bundled')], [2, 2]);
    assert.deepEqual([await asked('system'), await asked('system')], [4, 6]);
  });
});
