// The target that a command line asks for, with ldc2's defaults for what it leaves out.

import { armArchitectureOf } from '../compiler/target/arm/triples.ts';
import { featureNames, featuresOfCpu } from '../compiler/target/cpu-table.ts';
import { describeTarget } from '../compiler/target/describe.ts';
import { featuresOf, tableOf } from '../compiler/target/features.ts';
import type { Target, TargetRequest } from '../compiler/target/target.ts';
import { reasonOf } from '../support/errors.ts';
import { suggestion } from '../support/input/suggest.ts';
import type { Toolchain } from '../toolchain/discover.ts';
import { nativeProcessor } from '../toolchain/native.ts';
import { type CommandLine, usageError } from './flags.ts';

const HOST_SYSTEMS: Readonly<Record<string, string>> = {
  darwin: 'apple-darwin',
  win32: 'pc-windows-msvc',
  freebsd: 'unknown-freebsd',
};
const HOST_ARCHITECTURES: Readonly<Record<string, string>> = { x64: 'x86_64', ia32: 'i686', arm64: 'aarch64' };
const MARCH = { x86: 'i386', 'x86-64': 'x86_64', arm: 'arm', thumb: 'thumb' } as const;
const DEFAULT_ARM_CPUS: Readonly<Record<string, string>> = {
  'armv6-m': 'cortex-m0',
  'armv6s-m': 'cortex-m0',
  'armv7-m': 'cortex-m3',
  'armv7e-m': 'cortex-m4',
  'armv8-m.base': 'generic',
};

export function tripleOf(line: CommandLine): string {
  const [given, march] = [line.value('mtriple'), line.choice('march', ['x86', 'x86-64', 'arm', 'thumb'])];
  const [m32, m64] = [line.has('m32'), line.has('m64')];
  if (m32 && m64) usageError('-m32 and -m64 exclude each other');
  if ((m32 || m64) && (given || march)) usageError('-m32 and -m64 cannot be used together with -march or -mtriple');
  const host = `${HOST_ARCHITECTURES[process.arch] ?? process.arch}-${HOST_SYSTEMS[process.platform] ?? 'pc-linux-gnu'}`;
  const triple = given || host;
  const architecture = m32 ? 'i686' : m64 ? 'x86_64' : march && MARCH[march];
  const fits = architecture === 'i386' ? /^i[3-6]86/.test(triple) : architecture && triple.startsWith(architecture);
  if (!architecture || fits) return triple;
  // The version in an Arm triple outlives a change of the instruction set.
  const version = /^(arm|thumb)$/.test(architecture) ? (/^(?:arm|thumb)(v[^-]*)/.exec(triple)?.[1] ?? '') : '';
  return triple.replace(/^[^-]*/, architecture + version);
}

function defaultCpu({ arch, triple }: Target): string {
  if (arch !== 'arm') return arch === 'x86' ? 'pentium4' : 'x86-64';
  const version = armArchitectureOf(triple);
  return version === undefined ? 'arm7tdmi' : (DEFAULT_ARM_CPUS[version] ?? 'generic');
}

function floatAbiOf(line: CommandLine, { arch, triple }: Target): TargetRequest['floatAbi'] {
  const chosen = line.choice('float-abi', ['default', 'soft', 'softfp', 'hard']) ?? 'default';
  if (arch !== 'arm') return 'hard';
  if (chosen !== 'default') return chosen;
  // ldc2 1.30 takes a plain `eabihf` for soft float, so a project that has it may never turn the FPU on.
  return triple.endsWith('-gnueabihf') ? 'hard' : /-(gnu)?eabi$/.test(triple) ? 'softfp' : 'soft';
}

function checkNames({ arch, cpu, features, triple }: Target): void {
  const table = tableOf(arch);
  const cpus = Object.keys(table.cpus);
  if (!cpus.includes(cpu)) usageError(`'${cpu}' is no CPU for the triple '${triple}'${suggestion(cpu, cpus)}`);
  if (arch === 'x86_64' && !featuresOfCpu(table, cpu).has('64bit')) usageError(`the CPU '${cpu}' has no 64-bit mode`);
  const known = featureNames(table);
  const unknown = features.map((feature) => feature.slice(1)).find((name) => !known.includes(name));
  if (unknown) usageError(`'${unknown}' is no feature for the triple '${triple}'${suggestion(unknown, known)}`);
}

export async function targetOf(line: CommandLine, toolchain: Toolchain): Promise<Target> {
  const triple = tripleOf(line);
  let bare: Target;
  try {
    bare = describeTarget({ triple, cpu: '', features: [], floatAbi: 'soft', llvmVersion: toolchain.version });
  } catch (error) {
    return usageError(reasonOf(error));
  }
  const listed = line.list('mattr').map((feature) => (/^[+-]/.test(feature) ? feature : `+${feature}`));
  const softX86 = bare.arch !== 'arm' && line.value('float-abi') === 'soft' ? ['+soft-float'] : [];
  const cpu = line.value('mcpu') || defaultCpu(bare);
  const target = { ...bare, cpu, features: [...softX86, ...listed], floatAbi: floatAbiOf(line, bare) };
  checkNames(cpu === 'native' ? { ...target, cpu: defaultCpu(bare) } : target);
  if (cpu === 'native') {
    const native = await nativeProcessor(toolchain, triple);
    return { ...target, cpu: native.cpu, features: [...native.features, ...target.features] };
  }
  if (target.arch === 'arm' && target.floatAbi === 'hard' && !featuresOf(target).has('fpregs')) {
    // There is no register to pass a float in, so LLVM passes it as soft float does.
    return { ...target, floatAbi: 'softfp' };
  }
  return target;
}
