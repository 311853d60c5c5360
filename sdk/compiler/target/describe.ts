// Works out a target from its triple, its CPU and its features.
import { ARCHITECTURES } from './architectures.ts';
import type { ArchitectureName, OperatingSystem, Target, TargetRequest } from './target.ts';

const systemNames: readonly (readonly [RegExp, OperatingSystem])[] = [
  [/^linux$/, 'linux'],
  [/^(darwin|macosx?)[\d.]*$/, 'darwin'],
  [/^(windows|win32|mingw32)$/, 'windows'],
  [/^solaris[\d.]*$/, 'solaris'],
  [/^freebsd[\d.]*$/, 'freebsd'],
];

/** Vendors and environments that change nothing in a layout. */
const neutralPart = /^(|none|unknown|pc|apple|sun|w64|alpine|elf|msvc[\d.]*|gnu|musl|(gnu|musl)?eabi(hf)?)$/;

const NAMES = Object.keys(ARCHITECTURES) as readonly ArchitectureName[];

function supportedArchitectures(): string {
  const all = NAMES.map((name) => ARCHITECTURES[name].description);
  return `${all.slice(0, -1).join(', ')}, or ${all.at(-1)}`;
}

/** Throws an Error for a triple that is not supported. */
export function describeTarget(request: TargetRequest): Target {
  const { triple, cpu, features, floatAbi, llvmVersion } = request;
  const refuse = (reason: string): never => {
    throw new Error(`unsupported target triple '${triple}': ${reason}`);
  };
  const [first = '', ...rest] = triple.split('-');
  const arch =
    NAMES.find((name) => ARCHITECTURES[name].isNamedBy(first)) ??
    refuse(`the architecture must be ${supportedArchitectures()}`);
  let os: OperatingSystem = 'none';
  for (const part of rest) {
    if (neutralPart.test(part)) continue;
    os = systemNames.find(([name]) => name.test(part))?.[1] ?? refuse(`'${part}' is no known system or environment`);
  }
  const layout = ARCHITECTURES[arch].layout(request, os) ?? refuse(`${os} is supported on x86 only`);
  return { triple, cpu, features, floatAbi, llvmVersion, arch, os, ...layout };
}
