// The features that follow from a CPU and a list, and the traits and versions that show them.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { featureNames } from '../../../sdk/compiler/target/cpu-table.ts';
import { hasFeature, tableOf } from '../../../sdk/compiler/target/features.ts';
import { predefinedVersions } from '../../../sdk/compiler/target/versions.ts';
import { findToolchain } from '../../../sdk/index.ts';
import { fileWith } from '../../support/files.ts';
import { checkProgram } from '../../support/firmware.ts';
import { targetOf } from '../mir-builder.ts';

const X86_64 = 'x86_64-unknown-none-elf';

for (const [triple, cpu] of [
  [X86_64, 'x86-64'],
  [X86_64, 'haswell'],
  [X86_64, 'skylake-avx512'],
  ['i686-unknown-none-elf', 'pentium4'],
  ['thumbv7em-none-eabihf', 'cortex-m4'],
  ['thumbv8.1m.main-none-eabihf', 'cortex-m55'],
]) {
  test(`${cpu} has every feature that clang gives it, and none that clang denies it`, async () => {
    const { program, args } = (await findToolchain()).clang;
    const flags = [
      `--target=${triple}`,
      `${triple.startsWith('thumb') ? '-mcpu' : '-march'}=${cpu}`,
      '-S',
      '-emit-llvm',
    ];
    const ir = execFileSync(program, [...args, ...flags, '-x', 'c', '-', '-o', '-'], { input: 'void f(void) {}' });
    const settings = /"target-features"="([^"]+)"/.exec(String(ir))?.[1].split(',') ?? [];
    const target = targetOf(triple, cpu, { floatAbi: 'hard' });
    assert.ok(settings.length > 4);
    assert.deepEqual(
      settings.filter((setting) => hasFeature(target, setting.slice(1)) !== setting.startsWith('+')),
      [],
    );
  });
}

test('the tables name only features and CPUs that they list', () => {
  for (const table of [tableOf('arm'), tableOf('x86')]) {
    const known = new Set([...featureNames(table), ...Object.keys(table.cpus).map((cpu) => `@${cpu}`)]);
    const named = Object.values({ ...table.implications, ...table.cpus }).flatMap((list) => list.match(/\S+/g) ?? []);
    assert.deepEqual(
      named.filter((name) => !known.has(name)),
      [],
    );
  }
});

test('a feature brings what it implies, and takes with it what implies it', () => {
  const has = (features: string[]): boolean[] =>
    ['sse2', 'sse4.1', 'avx', 'avx2'].map((name) => hasFeature(targetOf(X86_64, 'x86-64', { features }), name));
  assert.deepEqual(has([]), [true, false, false, false]);
  assert.deepEqual(has(['+avx']), [true, true, true, false]);
  assert.deepEqual(has(['+avx2', '-sse4.2']), [true, true, false, false]);
  assert.deepEqual(has(['-sse', '+avx2']), [true, true, true, true]);
});

test('with no CPU an Arm triple gives the features of its architecture', () => {
  const has = (triple: string): boolean[] => ['thumb2', 'dsp'].map((name) => hasFeature(targetOf(triple, ''), name));
  assert.deepEqual(['thumbv6m-none-eabi', 'thumbv7m-none-eabi', 'thumbv7em-none-eabi'].map(has), [
    [false, false],
    [true, false],
    [true, true],
  ]);
});

test("LDC's own version identifiers are set where they apply", () => {
  const legacy = ['DMetal', 'LDC', 'LLVM', 'LLVM64', 'Thumb', 'mingw32', 'darwin', 'solaris', 'D_AVX2'];
  const on = (triple: string, cpu = ''): string =>
    legacy.filter((name) => predefinedVersions(targetOf(triple, cpu)).includes(name)).join(' ');
  assert.equal(on('thumbv6m-none-eabi'), 'DMetal LDC LLVM Thumb');
  assert.equal(on('i686-w64-mingw32'), 'DMetal LDC LLVM mingw32');
  assert.equal(on('x86_64-apple-darwin'), 'DMetal LDC LLVM LLVM64 darwin');
  assert.equal(on('i686-sun-solaris2.11'), 'DMetal LDC LLVM solaris');
  assert.equal(on(X86_64, 'haswell'), 'DMetal LDC LLVM LLVM64 D_AVX2');
});

async function messagesFor(cpu: string, source: string): Promise<string[]> {
  const board = fileWith('b.yaml', `extends: pc-x86_64\ntarget: { cpu: ${cpu} }`);
  return (await checkProgram(source, { board })).messages.map(({ text }) => text);
}

test('the traits give the CPU and its implied features', async () => {
  const source = `enum has(string name) = __traits(targetHasFeature, name);
    pragma(msg, __traits(targetCPU), " ", has!"sse3", " ", has!"sse4", " ", has!"sse4.1", " ", has!"avx512f");`;
  assert.deepEqual(await messagesFor('haswell', source), ['haswell true false true false']);
});

test("native is this computer's CPU", async () => {
  const { program, args } = (await findToolchain()).clang;
  const ir = execFileSync(program, [...args, '-march=native', '-S', '-emit-llvm', '-x', 'c', '-', '-o', '-'], {
    input: 'void f(void) {}',
    encoding: 'utf8',
  });
  const source = 'pragma(msg, __traits(targetCPU), " ", __traits(targetHasFeature, "avx2"));';
  assert.deepEqual(await messagesFor('native', source), [
    `${/"target-cpu"="([^"]+)"/.exec(ir)?.[1]} ${ir.includes('+avx2')}`,
  ]);
});
