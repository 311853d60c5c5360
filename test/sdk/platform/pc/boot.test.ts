// The ways in which a PC boots: by GRUB, by UEFI firmware, and for each test.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type TestContext, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { buildLoader, buildToFile, buildToFiles, run, runTests, writeImageFile } from '../../../../sdk/index.ts';
import { runProcess, startProcess } from '../../../../sdk/support/processes.ts';
import { fileWith, folderWith } from '../../../support/files.ts';
import { sourcesOf } from '../../../support/firmware.ts';
import { freePorts } from '../../../support/ser2net.ts';

const board = 'pc-x86_64';
const PATIENCE_MS = 300_000;
/** The frames by which a program ends with status 7, and by which the loader says that it listens. */
const EXITED = '\xfeX\x07';
const LOADER = '\xfeL';

/** Starts QEMU, and returns all that COM1 has sent once that includes `end`. */
async function boot(
  context: TestContext,
  folder: string,
  args: readonly string[],
  end: string,
  port = 0,
): Promise<string> {
  const serial = `socket,id=com1,host=127.0.0.1,port=${port},server=on,wait=off,nodelay=on,logfile=serial.log`;
  const machine = ['-nodefaults', '-display', 'none', '-m', '256', '-chardev', serial, '-serial', 'chardev:com1'];
  const qemu = startProcess({ program: 'qemu-system-x86_64', args: [...machine, ...args] }, folder);
  context.after(() => qemu.kill('SIGKILL'));
  const log = join(folder, 'serial.log');
  for (const deadline = performance.now() + PATIENCE_MS; ; await setTimeout(100)) {
    const said = existsSync(log) ? readFileSync(log, 'latin1') : '';
    if (said.includes(end)) return said;
    assert.ok(qemu.exitCode === null && performance.now() < deadline, `only '${said}'`);
  }
}

/** Where UEFI firmware looks on a removable drive, which is a folder here. */
function bootFile(folder: string, drive: string): string {
  mkdirSync(join(folder, drive, 'EFI', 'BOOT'), { recursive: true });
  return join(folder, drive, 'EFI', 'BOOT', 'BOOTX64.EFI');
}

function underOvmf(...drives: string[]): string[] {
  return [
    '-bios',
    'OVMF.fd',
    ...drives.flatMap((drive) => ['-drive', `file=fat:${drive},format=raw,if=virtio,readonly=on`]),
  ];
}

const BOOT_INFORMATION = `
  import core.stdc.stdio, core.stdc.stdlib, core.stdc.string, dmetal.start.pc;
  const(uint)* boot() { return cast(const uint*) multibootInformation; }`;

test("GRUB's modules and command line outlast start-up and the heap", async (context) => {
  const source = `${BOOT_INFORMATION}
    __gshared ubyte[100_000] variables;
    int main()
    {
        memset(variables.ptr, 'v', variables.length);
        foreach (_; 0 .. 1000) memset(malloc(1000), 'h', 1000);
        printf("<%s>", cast(char*) boot[4]);
        foreach (ref m; (cast(const uint[4]*) boot[6])[0 .. boot[5]])
            printf("<%s %d %.5s %.5s>", cast(char*) m[2], m[1] - m[0], cast(char*) m[0], cast(char*) m[1] - 5);
        return variables[boot[5]] == 'v' ? 7 : 0;
    }`;
  const folder = folderWith({
    'iso/boot/grub/grub.cfg': 'multiboot /app.elf quiet=no\nmodule /small one\nmodule /large two\nboot\n',
    'iso/small': 'smallSMALL',
    'iso/large': `large${'.'.repeat(200_000)}LARGE`,
  });
  await buildToFile({ sources: sourcesOf(source), board: 'pc-i686' }, join(folder, 'iso/app.elf'));
  const slim = ['--install-modules=multiboot normal', '--fonts=', '--locales=', '--themes='];
  const made = await runProcess({ program: 'grub-mkrescue', args: [...slim, '-o', 'app.iso', 'iso'] }, folder);
  assert.equal(made.status, 0, made.stderr);
  const said = await boot(context, folder, ['-cdrom', 'app.iso'], EXITED);
  assert.match(said, /<quiet=no><one 10 small SMALL><two 200010 large LARGE>/);
});

test('a reset of a PC leaves .noinit alone, which lies apart from the heap', async () => {
  const source = `
    import core.stdc.stdlib, core.volatile, dmetal.cpu, ldc.attributes;
    @section(".noinit") __gshared uint[20_000] starts;
    int main()
    {
        volatileStore(&starts[0], volatileLoad(&starts[0]) + 1);
        while (volatileLoad(&starts[0]) == 1) writePort(0xCF9, 6);
        for (size_t size = 1 << 27; size >= 1024; size /= 2)
            if (auto block = malloc(size)) assert(block + size <= cast(void*) starts.ptr);
        return volatileLoad(&starts[0]);
    }`;
  assert.equal((await run({ sources: sourcesOf(source), board, timeoutSeconds: 120 })).status, 2);
});

test('UEFI: an .efi file that lacks memory says so and returns, and the next one runs', async (context) => {
  const source = `${BOOT_INFORMATION}
    import dmetal.interrupt, dmetal.time;
    __gshared int initialised = 5, zeroed, raised;
    @interrupt("COM2") void onCom2() { raised++; }
    struct Entry { align(4): uint size; ulong start, length; uint kind; }
    int main()
    {
        triggerInterrupt!"COM2";
        const start = milliseconds;
        sleepMilliseconds(20);
        printf("<%d %d %d %d>", initialised++, zeroed++, raised, milliseconds - start >= 20);
        const map = (cast(const Entry*) boot[12])[0 .. boot[11] / Entry.sizeof];
        int blocks, kept, misplaced;
        foreach (ref entry; map) kept += entry.kind != 1 && entry.start > 1 << 20 && entry.start < 64 << 20;
        for (size_t block; (block = cast(size_t) malloc(100_000)) != 0; blocks++)
            foreach (ref entry; map)
                misplaced += entry.kind != 1 && block < entry.start + entry.length && block + 100_000 > entry.start;
        printf("<kept %d, misplaced %d, over 90 MB %d>", kept > 0, misplaced, blocks > 900);
        return 7;
    }`;
  const folder = folderWith();
  const large = fileWith('large.yaml', `extends: ${board}\nmemory: { ram: { origin: 0x100000, length: 511M } }\n`);
  await buildToFile({ sources: sourcesOf('void main() {}'), board: large }, bootFile(folder, 'first'));
  await buildToFile({ sources: sourcesOf(source), board }, bootFile(folder, 'second'));
  const said = await boot(context, folder, underOvmf('first', 'second'), EXITED);
  assert.match(
    said,
    /dmetal: the program needs the memory from 0x1efe0000 to 0x1eff0000,\s+but at 0x1efe0000 it is missing/,
  );
  assert.match(said, /<5 0 1 1><kept 1, misplaced 0, over 90 MB 1>/);
});

test('UEFI: the loader takes an image, whose fault is reported', async (context) => {
  const source = `
    import core.volatile, dmetal.console, dmetal.time;
    void main() { sleepMilliseconds(5); consoleWrite("awake"); volatileStore(cast(uint*) 8, 1); }`;
  const folder = folderWith();
  await writeImageFile(bootFile(folder, 'drive'), () => buildLoader({ board }));
  const [port] = await freePorts(1);
  await boot(context, folder, underOvmf('drive'), LOADER, port);
  const slow = fileWith('slow.yaml', `extends: ${board}\nflashing: { boot-time: 120 }\n`);
  const result = await run({
    sources: sourcesOf(source),
    board: slow,
    port: `tcp://127.0.0.1:${port}`,
    timeoutSeconds: 120,
  });
  assert.deepEqual([result.status, result.output.toString()], [134, 'awake']);
  assert.match(result.report ?? '', /page fault.*main at .*main\.d\(3\)/is);
});

for (const other of ['pc-i686', 'microbit']) {
  test(`${other} has no .efi file`, async () => {
    const folder = folderWith();
    const paths = ['a.elf', 'a.efi'].map((name) => join(folder, name));
    const refusal = new RegExp(`an .efi file is for a 64-bit PC, which '${other}' is not`);
    await assert.rejects(buildToFiles({ sources: sourcesOf('void main() {}'), board: other }, paths), refusal);
    await assert.rejects(
      writeImageFile(paths[1], () => buildLoader({ board: other })),
      refusal,
    );
    assert.deepEqual(paths.filter(existsSync), []);
  });
}

for (const pc of ['pc-i686', board]) {
  test(`${pc}: each test boots quickly, with working interrupts and nothing left of the last`, async () => {
    const body = `unittest
    {
        assert(initialised++ == 5 && zeroed++ == 0);
        assert(readPort(0x3FF) == 0 && readPort(0xA1) == 0xFF);
        writePort(0x3FF, 1);
        writePort(0xA1, 0xFE);
        sleepMilliseconds(2);
        foreach (at; 0xF0000 .. 0xFFFF0) assert((cast(char*) at)[0 .. 7] != "SeaBIOS");
    }`;
    const source = `import dmetal.cpu, dmetal.time; __gshared int initialised = 5, zeroed; ${body.repeat(3)}`;
    const { results } = await runTests({ sources: sourcesOf(source), board: pc, timeoutSeconds: 120 });
    assert.deepEqual(
      results.map(({ verdict }) => verdict),
      ['passed', 'passed', 'passed'],
    );
  });
}
