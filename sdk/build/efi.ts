// Builds the stub that starts a linked image from UEFI firmware, and puts both into one file.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadProfile } from '../board/catalog.ts';
import { encodeEfi } from '../image/efi.ts';
import { parseElf } from '../image/elf.ts';
import { flatten } from '../image/formats.ts';
import type { UefiRules } from '../platform/parts/uefi.ts';
import { platformOf } from '../platform/table.ts';
import { DmetalError } from '../support/errors.ts';
import { packageRoot } from '../support/package-root.ts';
import { runLinker } from '../toolchain/lld.ts';
import { provideToolchain } from '../toolchain/provide.ts';
import type { Firmware } from './build.ts';
import { Cache, cacheFolder } from './cache.ts';
import { RUNTIME_FOLDER } from './runtime.ts';
import { type BuildOptions, compilerSettings } from './settings.ts';
import { collectSources } from './sources.ts';
import { compileToCode } from './stages.ts';

export type ToolOptions = Pick<BuildOptions, 'toolchain' | 'cache'>;

const ENTRY = '_dmetal_uefi_entry';
const SCRIPT = 'uefi.ld';

export async function buildEfi({ elf, profile, loaderOf }: Firmware, options: ToolOptions): Promise<Uint8Array> {
  const board = loaderOf ?? profile;
  const { uefi } = platformOf(board);
  if (!uefi?.boots(board)) {
    const advice = 'build for pc-x86_64, or write an .elf file';
    throw new DmetalError('usage', `an .efi file is for a 64-bit PC, which '${board.name}' is not; ${advice}`);
  }
  const data = uefi.payloadOf(elf, loaderOf);
  return encodeEfi({ machine: uefi.machine, code: await buildStub(uefi, options), data });
}

async function buildStub({ stubBoard, stubSource }: UefiRules, options: ToolOptions): Promise<Uint8Array> {
  const cache = new Cache(options.cache === false ? undefined : cacheFolder());
  const toolchain = await provideToolchain(options.toolchain, cache);
  const stub: BuildOptions = { sources: [join(RUNTIME_FOLDER, stubSource)], optimization: 'Oz', release: true };
  const settings = compilerSettings(
    stub,
    loadProfile(stubBoard),
    collectSources(stub.sources),
    toolchain.version,
    true,
  );
  const { bytes } = await compileToCode(
    { toolchain, cache },
    { ...settings, runtimeModules: [], interrupts: [], entrySymbols: [ENTRY] },
    // No library is linked, so its loops must not become calls.
    { product: 'object', positionIndependent: true, implementsBuiltins: true },
  );
  const linked = await runLinker(toolchain, {
    inputs: [{ name: 'the UEFI stub', bytes }],
    scripts: [[SCRIPT, readFileSync(join(packageRoot, 'linker-scripts', SCRIPT), 'utf8')]],
    flags: [`--entry=${ENTRY}`, '--pie', '--gc-sections', '--threads=1'],
  });
  const { chunks } = parseElf(linked, 'the UEFI stub');
  return flatten(chunks).bytes;
}
