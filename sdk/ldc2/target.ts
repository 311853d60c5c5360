// The target that a command line asks for, with ldc2's defaults for what it leaves out.

import { featureNames } from '../compiler/target/cpu-table.ts';
import { describeTarget } from '../compiler/target/describe.ts';
import { tableOf } from '../compiler/target/features.ts';
import type { Target } from '../compiler/target/target.ts';
import { withArchitecture } from '../platform/parts/target-rules.ts';
import { ALL_PLATFORMS, platformFor } from '../platform/table.ts';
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

export function tripleOf(line: CommandLine): string {
  const marches = new Map(ALL_PLATFORMS.flatMap(({ targets }) => Object.entries(targets.ldc2.marches)));
  const [given, march] = [line.value('mtriple'), line.choice('march', [...marches.keys()])];
  const [m32, m64] = [line.has('m32'), line.has('m64')];
  if (m32 && m64) usageError('-m32 and -m64 exclude each other');
  if ((m32 || m64) && (given || march)) usageError('-m32 and -m64 cannot be used together with -march or -mtriple');
  const host = `${HOST_ARCHITECTURES[process.arch] ?? process.arch}-${HOST_SYSTEMS[process.platform] ?? 'pc-linux-gnu'}`;
  const triple = given || host;
  if (m32 || m64) return withArchitecture(triple, m32 ? 'i686' : 'x86_64');
  return marches.get(march ?? '')?.(triple) ?? triple;
}

function checkNames(target: Target): void {
  const { arch, cpu, features, triple } = target;
  const table = tableOf(arch);
  const cpus = Object.keys(table.cpus);
  if (!cpus.includes(cpu)) usageError(`'${cpu}' is no CPU for the triple '${triple}'${suggestion(cpu, cpus)}`);
  const problem = platformFor(target).targets.ldc2.cpuProblem(target);
  if (problem) usageError(problem);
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
  const rules = platformFor(bare).targets.ldc2;
  const chosen = line.choice('float-abi', ['default', 'soft', 'softfp', 'hard']) ?? 'default';
  const { floatAbi, features } = rules.floatSettings(chosen, triple);
  const cpu = line.value('mcpu') || rules.defaultCpu(bare);
  const target = { ...bare, cpu, features: [...features, ...listed], floatAbi };
  checkNames(cpu === 'native' ? { ...target, cpu: rules.defaultCpu(bare) } : target);
  if (cpu === 'native') {
    const native = await nativeProcessor(toolchain, triple);
    return { ...target, cpu: native.cpu, features: [...native.features, ...target.features] };
  }
  return { ...target, floatAbi: rules.effectiveFloatAbi(target) };
}
