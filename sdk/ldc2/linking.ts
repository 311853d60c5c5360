// The commands that make an archive or an executable out of objects.
import { dirname } from 'node:path';
import type { Target } from '../compiler/target/target.ts';
import { platformFor } from '../platform/table.ts';
import { DmetalError } from '../support/errors.ts';
import { findExecutable, searchPath } from '../support/files.ts';
import type { Command } from '../support/processes.ts';
import type { Toolchain } from '../toolchain/discover.ts';
import { type CommandLine, usageError } from './flags.ts';
import { stripsDeadCode } from './settings.ts';

/** What these turn off in a C compiler's link is never on in ld.lld's. */
const IMPLIED_BY_LLD =
  /^-(nostdlib|nostartfiles|nodefaultlibs|ffreestanding|no-pie|m32|m64|mthumb|m(cpu|fpu|float-abi)=.*)$/;

export function archiveCommand(
  { archiver, clang, version }: Toolchain,
  objects: readonly string[],
  output: string,
): Command {
  const args = ['rcsD', output, ...objects];
  if (archiver) return { program: archiver.program, args: [...archiver.args, ...args] };
  const folders = [dirname(clang.program), ...searchPath()];
  const program = [`llvm-ar-${version.major}`, 'llvm-ar', 'ar'].flatMap(
    (name) => findExecutable(name, folders) ?? [],
  )[0];
  if (!program) throw new DmetalError('environment', '-lib needs llvm-ar or ar on the PATH');
  return { program, args };
}

/** LDC's own libraries are not there to be linked, and the code does not count on them. */
function librariesOf(line: CommandLine): string[] {
  const chosen = line.has('betterC') ? '' : (line.value('defaultlib') ?? '');
  const names = [...chosen.split(','), ...line.list('platformlib')];
  return names.filter((name) => name !== '' && !/^(phobos2|druntime)-ldc/.test(name)).map((name) => `-l${name}`);
}

function forLinker(driverFlag: string): string[] {
  if (driverFlag.startsWith('-Wl,')) return driverFlag.split(',').slice(1);
  if (IMPLIED_BY_LLD.test(driverFlag)) return [];
  if (/^(-[TLl]|-static$|[^-])/.test(driverFlag)) return [driverFlag];
  return usageError(`-Xcc=${driverFlag} is for a C compiler; name one with -gcc`);
}

/** Bare metal is linked by ld.lld itself. A C compiler links for an operating system, or where `-gcc` names one. */
export function linkCommand(
  line: CommandLine,
  toolchain: Toolchain,
  target: Target,
  inputs: readonly string[],
  output: string,
): Command {
  const [driver, linker] = [line.value('gcc'), line.value('linker')];
  const flags = [...line.values('L').filter(Boolean), ...(stripsDeadCode(line, target) ? ['--gc-sections'] : [])];
  const common = [...inputs, '-o', output, ...(line.has('static') ? ['-static'] : [])];
  const rules = platformFor(target).targets.ldc2;
  const isDirect = line.has('link-internally') || (!driver && (target.os === 'none' || !rules.linksWithHostCompiler));
  if (isDirect) {
    const args = [...common, ...flags, ...line.values('Xcc').flatMap(forLinker), ...librariesOf(line)];
    if (linker && !/^(ld\.)?lld$/.test(linker)) {
      return { program: /^(bfd|gold)$/.test(linker) ? `ld.${linker}` : linker, args };
    }
    const lto = line.value('flto') ? ['--fat-lto-objects'] : [];
    return { program: toolchain.linker.program, args: [...toolchain.linker.args, ...args, ...lto] };
  }
  const args = [
    ...common,
    ...(linker ? [`-fuse-ld=${linker}`] : []),
    ...rules.driverFlags(target),
    ...line.values('Xcc'),
    ...flags.flatMap((flag) => (/^-(l|L|Wl,)/.test(flag) ? flag : ['-Xlinker', flag])),
    ...librariesOf(line),
    ...(target.os === 'linux' && !line.last('platformlib') ? ['-lm'] : []),
  ];
  return { program: driver || process.env.CC || 'cc', args };
}
