// Linking: other languages' files, builtins, sections that no script names, and link errors.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { codeRegion, type Firmware, type Region, runFirmware } from '../../../sdk/index.ts';
import { fileWith } from '../../support/files.ts';
import { addressOf, buildProgram, runProgram } from '../../support/firmware.ts';
import { archiveOf, objectFromC } from '../../support/objects.ts';

const THUMB = 'thumbv6m-none-eabi';

test('C, assembly, IR, objects and archives link in, with calls both ways', async () => {
  const files = {
    'main.d': `
      import core.stdc.stdio;
      extern (C) { int fromC(); int fromAssembly(); int fromIr(); int fromObject(); uint divide(uint, uint); }
      extern (C) int fromD() { return 1; }
      extern (C) int main()
      {
          printf("%d %d %d %d %d\\n", fromC(), fromAssembly(), fromIr(), fromObject(), divide(35, 7));
          return 0;
      }`,
    'part.c': `
      #include "part.h"
      int puts(const char *), fromD(void);
      __attribute__((constructor)) static void before(void) { puts("constructor"); }
      __attribute__((destructor)) static void after(void) { puts("destructor"); }
      int fromC(void) { return fromD() * FACTOR; }`,
    'part.h': '#define FACTOR 1',
    'part.S': '#define VALUE 2\n.global fromAssembly\n.thumb_func\nfromAssembly: movs r0, #VALUE\nbx lr\n',
    'part.ll': 'define i32 @fromIr() nounwind { ret i32 3 }',
    'part.o': objectFromC('int fromObject(void) { return 4; }', THUMB),
    // Division is a builtin on this core. The unused member would not link.
    'library.a': archiveOf({
      'used.o': objectFromC('unsigned divide(unsigned a, unsigned b) { return a / b; }', THUMB),
      'unused.o': objectFromC('void absent(void); int main(void) { absent(); return 0; }', THUMB),
    }),
  };
  const { text, status } = await runProgram(files, { board: 'microbit' });
  assert.deepEqual([text, status], ['constructor\n1 2 3 4 5\ndestructor\n', 0]);
});

test('a program may define one builtin and take its neighbours from the runtime', async () => {
  const files = {
    'main.d': 'extern (C) int work(size_t); extern (C) int main() { return work(3); }',
    'own.c': `
      void *memcpy(void *, const void *, __SIZE_TYPE__);
      void *memset(void *to, int value, __SIZE_TYPE__ size) { *(char *) to = 77; return to; }
      int work(__SIZE_TYPE__ size) { char a[3], b[3]; memset(a, 0, size); memcpy(b, a, size); return b[0]; }`,
  };
  assert.equal((await runProgram(files, { board: 'pc-i686' })).status, 77);
});

// The program has no ordinary data, which is when a linker's own guess goes wrong.
const ORPHANS = `
import core.volatile, ldc.attributes;
extern (C):
@section(".settings") @assumeUsed align(64) __gshared uint setting = 40;
@section("odd name*") @assumeUsed align(256) __gshared uint oddly = 1;
@section(".tables") @assumeUsed immutable uint constant = 2;
@section(".fast") @assumeUsed pragma(inline, false) uint bump() { volatileStore(&setting, volatileLoad(&setting) + 10); return 0; }
int main() { return bump() + volatileLoad(&setting) + volatileLoad(&oddly) + volatileLoad(cast(uint*) &constant); }`;

function liesIn(firmware: Firmware, name: string, { origin, length }: Region): boolean {
  const address = addressOf(firmware, name);
  return address >= origin && address < origin + length;
}

for (const board of ['lm3s6965evb', 'pc-x86_64']) {
  test(`${board}: sections that no script names are placed by kind`, async () => {
    const firmware = await buildProgram(ORPHANS, { board });
    const { profile, elf } = firmware;
    for (const name of ['setting', 'oddly']) assert.ok(liesIn(firmware, name, profile.memory.ram), name);
    for (const name of ['constant', 'bump']) assert.ok(liesIn(firmware, name, codeRegion(profile)), name);
    assert.equal(elf.sections.find(({ name }) => name === '.settings')?.address, addressOf(firmware, 'setting'));
    assert.equal((await runFirmware(firmware, { timeoutSeconds: 60 })).status, 53);
  });
}

test('an image that does not fit names the region', async () => {
  const withTable = (declaration: string): string =>
    `import ldc.attributes; @assumeUsed ${declaration}; extern (C) int main() { return 0; }`;
  const board = fileWith('small.yaml', 'extends: lm3s6965evb\nmemory: { flash: { length: 4K } }');
  await assert.rejects(buildProgram(withTable('__gshared ubyte[70_000] table'), { board }), {
    exitStatus: 1,
    message: /region 'ram' overflows by \d+ bytes/,
  });
  await assert.rejects(buildProgram(withTable('__gshared ubyte[5000] table = 1'), { board }), {
    exitStatus: 1,
    message: /region 'flash' overflows by \d+ bytes/,
  });
});

test('an error in a C file is the program’s, and a CPU that LLVM lacks is the profile’s', async () => {
  const main = 'extern (C) int main() { return 0; }';
  await assert.rejects(buildProgram({ 'main.d': main, 'bad.c': 'int x = ;' }), {
    exitStatus: 1,
    message: /bad.c\(1,9\): Error/,
  });
  const board = fileWith('b.yaml', 'extends: pico\ntarget: { cpu: cortex-m99 }');
  await assert.rejects(buildProgram(main, { board }), { exitStatus: 2, message: /cortex-m99/ });
});
