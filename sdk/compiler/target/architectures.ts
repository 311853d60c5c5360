// The table of architectures. To add one, give it a name in `ArchitectureName`, a folder, and a line here.
import type { Architecture } from './architecture.ts';
import { ARM } from './arm/architecture.ts';
import type { ArchitectureName, Target } from './target.ts';
import { X86, X86_64 } from './x86/architecture.ts';
import type { IntelAssembly } from './x86/intel-assembly.ts';

export const ARCHITECTURES: Readonly<Record<ArchitectureName, Architecture>> = { arm: ARM, x86: X86, x86_64: X86_64 };

export function architectureOf(target: Target): Architecture {
  return ARCHITECTURES[target.arch];
}

/** Floating-point arithmetic is done by library calls. */
export function usesSoftFloat(target: Target): boolean {
  return architectureOf(target).floatAbi(target) === 'soft';
}

/** For the stages behind the check that refuses DMD-style `asm` where it does not exist. */
export function intelAssemblyOf(target: Target): IntelAssembly {
  const { intelAssembly } = architectureOf(target);
  if (!intelAssembly) throw new Error(`${target.triple} has no DMD-style assembly`);
  return intelAssembly;
}
