// dmetal setup, and the build that runs it, against stand-ins for the package clients.
import assert from 'node:assert/strict';
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { type Completion, completionOf } from '../../../sdk/support/processes.ts';
import { dmetal, startDmetal } from '../../support/command.ts';
import { fileWith, folderWith } from '../../support/files.ts';
import { CONDA_WITH_LLVM, programFolder } from '../../support/programs.ts';

/** A computer that has only the given programs. Each adds its command line to the log. */
class Computer {
  readonly home = folderWith({ 'main.d': 'int main() { return 6; }', log: '' });
  readonly tools = join(this.home, 'my data', 'tools');
  private readonly env: Readonly<Record<string, string>>;

  constructor(scripts: Readonly<Record<string, string>>, real: readonly string[] = []) {
    const logged = Object.entries(scripts).map(([name, text]) => [
      name,
      `echo "${name} $*" >> '${this.home}/log'\n${text}`,
    ]);
    const PATH = programFolder(Object.fromEntries(logged), real);
    this.env = { PATH, DMETAL_DATA_DIR: join(this.home, 'my data'), DMETAL_NO_SETUP: '' };
  }

  get log(): string[] {
    return readFileSync(join(this.home, 'log'), 'utf8').match(/.+/g) ?? [];
  }

  /** All in the folder of tools but the complete parts. */
  get litter(): string[] {
    const names = readdirSync(this.tools);
    const parts = names.filter((name) => !name.startsWith('.'));
    const kept = parts.flatMap((name) => [name, basename(realpathSync(join(this.tools, name)))]);
    return names.filter((name) => !kept.includes(name));
  }

  dmetal(args: string, env: Readonly<Record<string, string>> = {}): Promise<Completion> {
    return dmetal(args.split(' '), { cwd: this.home, env: { ...this.env, ...env }, input: '' });
  }

  /** Resolves once the command has said the words. */
  async startUntil(args: string, words: string): Promise<ChildProcessWithoutNullStreams> {
    const child = await startDmetal(args.split(' '), { cwd: this.home, env: this.env });
    let said = '';
    return new Promise((resolve, reject) => {
      child.once('close', () => reject(new Error(`it ended first:\n${said}`)));
      child.stderr.on('data', (text: Buffer) => {
        said += text;
        if (said.includes(words)) resolve(child);
      });
    });
  }
}

/** It stops half-way for as long as the gate's file exists. */
function slowConda(gate: string): string {
  return `mkdir -p "$4/lib"; echo Downloading; while [ -e '${gate}' ]; do sleep 0.1; done\n${CONDA_WITH_LLVM}`;
}

const APT_GET = `for word; do case $word in update|install|download) verb=$word;; -*) ;; *) case $verb in
  install) printf 'Inst %s (1.0)\\n' libc6 libz3-4 libc6-dev binutils "$word";;
  download) echo "Get: $word"; touch "$word"_1.0_amd64.deb;;
esac;; esac; done`;

/** Its programs start only if they are shown the library that came with them. */
const DPKG_DEB = `mkdir -p "$3/usr/bin" "$3/usr/lib/x86_64-linux-gnu"
program() {
  printf '#!/bin/sh\\nIFS=:; for d in $LD_LIBRARY_PATH; do [ -e "$d/libz3.so" ] && exec %s "$@"; done; exit 127\\n' "$2" > "$root/usr/bin/$1"
  chmod +x "$root/usr/bin/$1"
}
root=$3
case $(basename "$2") in
  libz3-4_*) touch "$3/usr/lib/x86_64-linux-gnu/libz3.so";;
  clang-19_*) program clang-19 "$(command -v clang-19)";;
  lld-19_*) program ld.lld-19 "$(command -v ld.lld-19)";;
  qemu-system-arm_*) program qemu-system-arm "$(command -v qemu-system-arm)";;
  qemu-system-x86_*) for name in qemu-system-i386 qemu-system-x86_64; do program $name "$(command -v $name)"; done;;
  libphobos2-*) mkdir -p "$3/usr/lib/ldc/x/include/d/std"; touch "$3/usr/lib/ldc/x/include/d/std/traits.d";;
esac`;

const DEBIAN = { 'apt-get': APT_GET, 'dpkg-deb': DPKG_DEB };

test('a build that finds no LLVM installs it from conda-forge alone, says so, and does that once', async () => {
  const computer = new Computer({ micromamba: CONDA_WITH_LLVM, ...DEBIAN });
  const first = await computer.dmetal('run main.d');
  assert.deepEqual([first.status, first.stdout], [6, '']);
  assert.match(
    first.stderr,
    /'dmetal setup llvm'.*\nInstalling LLVM from conda-forge\n {2}Linking clang\nLLVM is now in /,
  );
  assert.deepEqual(await computer.dmetal('run main.d --toolchain bundled'), { status: 6, stdout: '', stderr: '' });
  assert.match((await computer.dmetal('setup llvm')).stderr, /^LLVM is already in /);
  assert.match(computer.log.join('\n'), /^micromamba create .* --override-channels --channel conda-forge clang-19 .*$/);
});

test('no LLVM is installed where that is forbidden, for the system toolchain, or for a check', async () => {
  const computer = new Computer({ mamba: CONDA_WITH_LLVM });
  const { status, stderr } = await computer.dmetal('build main.d', { DMETAL_NO_SETUP: '1' });
  assert.match(stderr, /^Error: no clang .* DMETAL_NO_SETUP is set; run 'dmetal setup llvm'\n$/);
  assert.deepEqual([status, (await computer.dmetal('build main.d --toolchain system')).status], [3, 3]);
  assert.equal((await computer.dmetal('check main.d')).status, 0);
  assert.deepEqual(computer.log, []);
});

test("`toolchain: bundled` installs the own copy beside the system's, and makes do where it cannot", async () => {
  const system = { 'clang-19': 'exec clang-19 "$@"', 'ld.lld-19': 'exec ld.lld-19 "$@"' };
  const computer = new Computer({ conda: CONDA_WITH_LLVM, ...system });
  writeFileSync(join(computer.home, 'dmetal.yaml'), 'sources: [main.d]\ntoolchain: bundled\n');
  const forbidden = await computer.dmetal('run', { DMETAL_NO_SETUP: '1' });
  assert.match(forbidden.stderr, /^Warning: using the system's LLVM/);
  assert.deepEqual([forbidden.status, (await computer.dmetal('run')).status], [6, 6]);
  assert.match((await computer.dmetal('doctor')).stdout, /^ok +bundled toolchain +LLVM 19.*my data/m);
});

test("Debian's packages are unpacked with their libraries, and then builds, run and doctor find them", async () => {
  const computer = new Computer(DEBIAN);
  const { status, stderr } = await computer.dmetal('setup llvm phobos -b microbit');
  assert.equal(status, 0, stderr);
  assert.match(stderr, /^ {2}Get: clang-19\n.*^ {2}Unpacking clang-19\n.*^QEMU is now in /ms);
  const downloads = computer.log.flatMap((line) => / download (.*)/.exec(line)?.[1] ?? []);
  assert.deepEqual(downloads.slice(0, 2), [
    'clang-19 lld-19 llvm-19 libclang-common-19-dev libz3-4',
    'libphobos2-ldc-shared-dev',
  ]);
  assert.equal((await computer.dmetal('run main.d -b microbit')).status, 6);
  assert.match((await computer.dmetal('doctor')).stdout, /^ok +Phobos +.*my data.*^ok +qemu-system-arm/ms);
  assert.match((await computer.dmetal('setup -b microbit')).stderr, /^Nothing needs installing/);
  assert.deepEqual(computer.litter, []);
});

test('a client that fails, or gives too little, leaves nothing, and the next one is tried', async () => {
  const offline = 'mkdir -p "$4/bin"; echo "no network" >&2; exit 1';
  for (const [micromamba, reason] of [
    [offline, /^Error: cannot install LLVM.*\nmicromamba failed:\nno network$/m],
    ['mkdir -p "$4/bin"', /gave only a part of it/],
  ] as const) {
    const computer = new Computer({ micromamba });
    const { status, stderr } = await computer.dmetal('setup llvm');
    assert.match(stderr, reason);
    assert.deepEqual([status, readdirSync(computer.tools)], [3, []]);
  }
  assert.equal((await new Computer({ micromamba: offline, ...DEBIAN }).dmetal('setup llvm')).status, 0);
});

test('of two that run at once, one downloads and the other waits for it', async () => {
  const gate = fileWith('gate', '');
  const computer = new Computer({ micromamba: slowConda(gate) });
  const first = await computer.startUntil('setup llvm', 'Downloading');
  const second = await computer.startUntil('setup llvm', 'Waiting for another dmetal');
  assert.ok(!existsSync(join(computer.tools, 'llvm')));
  rmSync(gate);
  const ends = await Promise.all([first, second].map((child) => completionOf(child)));
  assert.deepEqual([ends.map(({ status }) => status), computer.log.length, computer.litter], [[0, 0], 1, []]);
});

test('an interrupted install leaves nothing, and what a killed one leaves is cleared by the next', async () => {
  const gate = fileWith('gate', '');
  const computer = new Computer({ micromamba: slowConda(gate).replace('done\n', 'done\nkill -0 $PPID\n') });
  const stop = async (signal: NodeJS.Signals): Promise<void> => {
    const child = await computer.startUntil('setup llvm', 'Downloading');
    child.kill(signal);
    await once(child, 'exit');
  };
  await stop('SIGINT');
  assert.deepEqual(readdirSync(computer.tools), []);
  await stop('SIGKILL');
  rmSync(gate);
  assert.deepEqual([existsSync(join(computer.tools, 'llvm')), computer.litter.length], [false, 2]);
  assert.equal((await computer.dmetal('setup llvm')).status, 0);
  assert.deepEqual(computer.litter, []);
});

test('a damaged part is reported, and installed afresh once it is removed', async () => {
  const computer = new Computer({ micromamba: CONDA_WITH_LLVM });
  await computer.dmetal('setup llvm');
  rmSync(join(computer.tools, 'llvm/bin/clang-19'));
  assert.match((await computer.dmetal('setup llvm')).stderr, /is damaged; remove that/);
  rmSync(join(computer.tools, 'llvm'));
  assert.deepEqual([(await computer.dmetal('setup llvm')).status, computer.litter], [0, []]);
});

test('on another system it gives the command to run, and a wrong part or folder installs nothing', async () => {
  const computer = new Computer({ dnf: '', micromamba: CONDA_WITH_LLVM });
  for (const [args, env, expected, message] of [
    ['setup qemu', {}, 3, /no way to install QEMU on this system; run 'sudo dnf install qemu-system-arm/],
    ['setup llvm qemo', {}, 2, /unknown part 'qemo' \(did you mean 'qemu'\?\)/],
    ['setup llvm', { DMETAL_DATA_DIR: 'main.d' }, 3, /cannot write .*; set DMETAL_DATA_DIR/],
  ] as const) {
    const { status, stderr } = await computer.dmetal(args, env);
    assert.match(stderr, message);
    assert.equal(status, expected);
  }
  assert.deepEqual(computer.log, []);
});
