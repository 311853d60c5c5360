// Targets: their layouts against clang's, and the version identifiers that follow from a triple.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { usesSoftFloat } from '../../../sdk/compiler/target/architectures.ts';
import type { Target } from '../../../sdk/compiler/target/target.ts';
import { featureSetting } from '../../../sdk/compiler/target/target.ts';
import { alignOfValue, sizeOfValue } from '../../../sdk/compiler/target/value-sizes.ts';
import { predefinedVersions } from '../../../sdk/compiler/target/versions.ts';
import { CORTEX_M3, HOST, targetOf } from '../mir-builder.ts';

const TRIPLES = [
  'thumbv6m-none-eabi',
  'thumbv7em-none-eabihf',
  'thumbv8.1m.main-none-eabihf',
  'armv7-unknown-linux-gnueabihf',
  'i686-unknown-none-elf',
  'i686-apple-darwin',
  'i686-pc-windows-msvc',
  'i686-w64-mingw32',
  'x86_64-unknown-none-elf',
  'x86_64-apple-macosx10.15',
  'x86_64-pc-windows-msvc',
  'x86_64-w64-mingw32',
];

for (const triple of TRIPLES) {
  test(`${triple} has clang's data layout, sizes and alignments`, () => {
    const target = targetOf(triple, '');
    const types = [
      ['void *', 'ptr'],
      ['long long', 'i64'],
      ['double', 'f64'],
      ['long double', target.realFormat],
      ['float __attribute__((vector_size(16)))', { element: 'f32', count: 4 }],
    ] as const;
    const assertions = types.map(([c, type]) => {
      const [size, align] = [sizeOfValue(type, target), alignOfValue(type, target)];
      return `_Static_assert(sizeof(${c}) == ${size} && _Alignof(${c}) == ${align}, "${c}");`;
    });
    const args = [`--target=${triple}`, '-S', '-emit-llvm', '-w', '-x', 'c', '-', '-o', '-'];
    const ir = execFileSync('clang-19', args, { input: assertions.join('\n'), encoding: 'utf8' });
    assert.equal(/datalayout = "(.*)"/.exec(ir)?.[1], target.dataLayout);
  });
}

test('an unsupported triple is refused with the reason', () => {
  assert.throws(() => targetOf('riscv32-unknown-elf', ''), /'riscv32-unknown-elf': the architecture must be/);
  assert.throws(() => targetOf('armeb-none-eabi', ''), /little-endian/);
  assert.throws(() => targetOf('x86_64-linux-gnux32', ''), /'gnux32' is no known system/);
  assert.throws(() => targetOf('thumbv7m-apple-darwin', ''), /on x86 only/);
});

test('the last mention of a feature wins', () => {
  const target = targetOf('x86_64-none-elf', '', { features: ['+sse', '+soft-float', '-sse'], floatAbi: 'hard' });
  assert.deepEqual(
    ['sse', 'soft-float', 'avx'].map((name) => featureSetting(target, name)),
    [false, true, undefined],
  );
  assert.deepEqual([target, HOST, CORTEX_M3].map(usesSoftFloat), [true, false, true]);
});

test('version identifiers follow the architecture, the float ABI and the system', () => {
  const assertVersions = (target: Target, present: string[], absent: string[]): void => {
    const versions = predefinedVersions(target);
    assert.deepEqual(
      [...present, ...absent].filter((name) => versions.includes(name)),
      present,
    );
  };
  assertVersions(
    CORTEX_M3,
    ['ARM', 'ARM_Thumb', 'ARM_SoftFloat', 'D_SoftFloat', 'FreeStanding', 'LDC_LLVM_2101'],
    ['Posix', 'D_LP64'],
  );
  assertVersions(
    targetOf('armv7em-none-eabihf', '', { floatAbi: 'hard' }),
    ['ARM_Thumb', 'ARM_HardFloat', 'D_HardFloat'],
    ['D_SoftFloat'],
  );
  assertVersions(HOST, ['X86_64', 'D_LP64', 'linux', 'Posix', 'CRuntime_Glibc'], ['X86', 'D_AVX', 'FreeStanding']);
  assertVersions(
    targetOf('i686-pc-windows-msvc', '', { features: ['+avx2'] }),
    ['X86', 'Win32', 'D_AVX', 'D_AVX2'],
    ['MinGW'],
  );
});
