// Diagnostics without code generation.
import type { Profile } from '../board/profile.ts';
import type { ImageRules } from '../compiler/options.ts';
import { platformOf } from '../platform/table.ts';
import { OWN_LLVM } from '../setup/parts.ts';
import { DmetalError } from '../support/errors.ts';
import { installedToolchain, type LlvmVersion } from '../toolchain/discover.ts';
import { findToolchain } from '../toolchain/provide.ts';
import { cacheFor } from './cache.ts';
import { runCompiler, warmUpCompiler } from './compiler-host.ts';
import type { CompilerJob } from './compiler-job.ts';
import { hasError, type Message } from './messages.ts';
import { type BuildOptions, compilerSettings, profileOf, withNativeCpu } from './settings.ts';
import { collectSources } from './sources.ts';

export interface CheckOptions extends BuildOptions {
  /** Only parse the listed files. */
  readonly syntaxOnly?: boolean;
  /** The sources are a project's firmware, so they are judged as a build would judge them, on any board. */
  readonly wholeProgram?: boolean;
}

export interface CheckResult {
  readonly passed: boolean;
  readonly messages: readonly Message[];
}

export async function check(options: CheckOptions): Promise<CheckResult> {
  warmUpCompiler();
  const sources = collectSources(options.sources);
  let profile = profileOf(options);
  if (profile.target.cpu === 'native') profile = await withNativeCpu(profile, await findToolchain(options.toolchain));
  if (sources.dFiles.length === 0) throw new DmetalError('usage', 'there is nothing to check; name a .d file');
  const foreignObjects = sources.foreignFiles.length > 0;
  const job: CompilerJob = options.syntaxOnly
    ? { action: 'checkSyntax', sources: sources.dFiles }
    : {
        action: 'check',
        rules: imageRules(options, profile),
        settings: compilerSettings(options, profile, sources, await llvmVersion(options), foreignObjects),
      };
  const { messages } = await runCompiler(job);
  return { passed: !hasError(messages), messages };
}

/** Loose files are checked for a PC to see whether they are D at all, and then they may count on a full runtime. */
function imageRules({ wholeProgram = false }: CheckOptions, { family }: Profile): ImageRules {
  const { mayHaveFullRuntime } = platformOf({ family }).profiles;
  return { wholeProgram, severity: wholeProgram || !mayHaveFullRuntime ? 'error' : 'warning' };
}

/** Code can test LLVM's version, but a check must work where there is no LLVM. */
async function llvmVersion(options: CheckOptions): Promise<LlvmVersion> {
  return (await installedToolchain(options.toolchain, cacheFor(options)))?.version ?? OWN_LLVM;
}
