// The pipeline from sources to a linked image, or to one of the forms on the way there.
import { extname, resolve } from 'node:path';
import type { Profile } from '../board/profile.ts';
import { encodeBinary } from '../image/binary.ts';
import type { Elf } from '../image/elf.ts';
import { encodeHex, encodeUf2 } from '../image/formats.ts';
import { uf2FamilyProblem } from '../image/uf2-family.ts';
import { DmetalError } from '../support/errors.ts';
import { writeOutput } from '../support/files.ts';
import { beforeLongWork } from '../support/signals.ts';
import type { Product } from '../toolchain/clang.ts';
import type { LinkInput } from '../toolchain/lld.ts';
import { provideToolchain } from '../toolchain/provide.ts';
import { enforceBudgets } from './budgets.ts';
import { BuiltinLibrary } from './builtins.ts';
import { cacheFor } from './cache.ts';
import { warmUpCompiler } from './compiler-host.ts';
import type { CompilerSettings } from './compiler-job.ts';
import { buildEfi, type ToolOptions } from './efi.ts';
import { translateForeign } from './foreign.ts';
import { type Linked, link } from './link.ts';
import type { Message } from './messages.ts';
import { type BuildOptions, compilerSettings, profileOf, withNativeCpu } from './settings.ts';
import { collectSources, type Sources } from './sources.ts';
import { compileToCode, compileToIr, type Tools } from './stages.ts';

export interface Firmware {
  readonly profile: Profile;
  readonly elf: Elf;
  /** Warnings, and the output of `pragma(msg)`. */
  readonly messages: readonly Message[];
  /** If this is dmetal's loader, the board whose images it takes. */
  readonly loaderOf?: Profile;
}

export interface Artifact {
  readonly bytes: Uint8Array;
  /** What the bytes were made from, if they are an image. */
  readonly elf?: Elf;
  readonly messages: readonly Message[];
}

export interface BuiltFiles extends Omit<Artifact, 'bytes'> {
  readonly files: readonly { readonly path: string; readonly bytes: Uint8Array }[];
}

export const OUTPUT_FORMATS = ['elf', 'bin', 'hex', 'uf2', 'efi', 'map', 'll', 's', 'o'] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

const UNLINKED = { ll: 'ir', s: 'assembly', o: 'object' } as const satisfies Record<string, Product>;
type UnlinkedFormat = keyof typeof UNLINKED;
export type ImageFormat = Exclude<OutputFormat, UnlinkedFormat | 'efi' | 'map'>;

interface LinkedBuild extends Pick<Linked, 'makeMap'> {
  readonly firmware: Firmware;
}

interface Plan {
  readonly profile: Profile;
  readonly tools: Tools;
  readonly settings: CompilerSettings;
}

async function plan(options: BuildOptions, sources: Sources, foreignObjects: boolean): Promise<Plan> {
  // With the cache the compiler may not be needed, and stopping an idle thread costs more than this saves.
  if (options.cache === false) warmUpCompiler();
  const stated = profileOf(options);
  const cache = cacheFor(options);
  const toolchain = await provideToolchain(options.toolchain, cache);
  const profile = await withNativeCpu(stated, toolchain);
  const settings = compilerSettings(options, profile, sources, toolchain.version, foreignObjects);
  return { profile, tools: { toolchain, cache }, settings };
}

/** Throws a CompileFailure when the D code has errors, and another DmetalError for anything else. */
export async function build(options: BuildOptions): Promise<Firmware> {
  return (await buildLinked(options)).firmware;
}

async function buildLinked(options: BuildOptions): Promise<LinkedBuild> {
  const sources = collectSources(options.sources);
  const { profile, tools, settings } = await plan(options, sources, sources.foreignFiles.length > 0);
  const builtins = new BuiltinLibrary(tools, settings);
  const program = await compileToCode(tools, settings, {
    product: 'object',
    onFreshIr: (ir) => builtins.anticipate(ir),
  });
  const foreign = await translateForeign(tools.toolchain, settings, sources.foreignFiles, options.cDefines);
  // Foreign files come first, so that a vector table among them is the one at the start of flash.
  const inputs: LinkInput[] = [...foreign.inputs, { name: 'the D program', bytes: program.bytes }];
  const { elf, warnings, makeMap } = await link(tools, profile, settings, inputs, builtins);
  await beforeLongWork();
  if (options.budgets) enforceBudgets(elf, options.budgets);
  const messages = [...program.messages, ...foreign.messages, ...warnings];
  return { firmware: { profile, elf, messages }, makeMap };
}

export function encodeImage({ elf, profile }: Firmware, format: ImageFormat): Uint8Array {
  switch (format) {
    case 'elf':
      return elf.bytes;
    case 'bin':
      return encodeBinary(elf);
    case 'hex':
      return encodeHex(elf.chunks);
    case 'uf2':
      return encodeUf2(elf.chunks, uf2Warnings({ elf, profile }).length > 0 ? undefined : profile['uf2-family']);
  }
}

/** An .efi file holds code of its own, which has to be built. */
export async function imageFile(
  firmware: Firmware,
  format: ImageFormat | 'efi',
  options: ToolOptions = {},
): Promise<Uint8Array> {
  return format === 'efi' ? buildEfi(firmware, options) : encodeImage(firmware, format);
}

/** Without its family id, a bootloader ignores a file that it would otherwise write in part. */
function uf2Warnings({ elf, profile }: Pick<Firmware, 'elf' | 'profile'>): Message[] {
  const problem = uf2FamilyProblem(elf.chunks, profile['uf2-family']);
  const text = `Warning: the .uf2 file has no family id, since ${problem}`;
  return problem === undefined ? [] : [{ severity: 'warning', text, coloredText: text }];
}

export function buildArtifact(options: BuildOptions, format: OutputFormat): Promise<Artifact> {
  return artifactOf(options, format, () => buildLinked(options));
}

async function artifactOf(
  options: BuildOptions,
  format: OutputFormat,
  linked: () => Promise<LinkedBuild>,
): Promise<Artifact> {
  if (format === 'll' || format === 's' || format === 'o') return buildUnlinked(options, format);
  const { firmware, makeMap } = await linked();
  const bytes = format === 'map' ? await makeMap() : await imageFile(firmware, format, options);
  return {
    bytes,
    elf: firmware.elf,
    messages: [...firmware.messages, ...(format === 'uf2' ? uf2Warnings(firmware) : [])],
  };
}

async function buildUnlinked(options: BuildOptions, format: UnlinkedFormat): Promise<Artifact> {
  const sources = collectSources(options.sources);
  const [foreign] = sources.foreignFiles;
  if (foreign !== undefined) {
    throw new DmetalError('usage', `a .${format} file holds only the D code; leave out '${foreign}', or write an .elf`);
  }
  // An object is made to be linked with others.
  const { tools, settings } = await plan(options, sources, format === 'o');
  if (format === 'll' && settings.optimization === 'O0') {
    const { ir, messages } = await compileToIr(tools, settings);
    return { bytes: ir, messages };
  }
  const { bytes, messages } = await compileToCode(tools, settings, { product: UNLINKED[format] });
  return { bytes, messages };
}

export function outputFormatOf<Format extends OutputFormat>(path: string, formats: readonly Format[]): Format {
  const format = formats.find((candidate) => extname(path).toLowerCase() === `.${candidate}`);
  if (format) return format;
  throw new DmetalError('usage', `cannot tell the format of '${path}'; end it in .${formats.join(' .')}`);
}

/** The extension of `path` picks the format. */
export async function buildToFile(options: BuildOptions, path: string): Promise<Artifact> {
  const { files, ...rest } = await buildToFiles(options, [path]);
  return { bytes: files[0].bytes, ...rest };
}

/** Links once, and writes no file unless all can be made. */
export async function buildToFiles(options: BuildOptions, paths: readonly string[]): Promise<BuiltFiles> {
  const formats = paths.map((path) => outputFormatOf(path, OUTPUT_FORMATS));
  const source = paths.find((path) => options.sources.some((other) => resolve(other) === resolve(path)));
  if (source !== undefined)
    throw new DmetalError('usage', `the output '${source}' is also a source; choose another name`);
  let linked: Promise<LinkedBuild> | undefined;
  const linkOnce = (): Promise<LinkedBuild> => {
    linked ??= buildLinked(options);
    return linked;
  };
  const artifacts: Artifact[] = [];
  for (const format of formats) artifacts.push(await artifactOf(options, format, linkOnce));
  const files = paths.map((path, index) => ({ path, bytes: artifacts[index].bytes }));
  for (const { path, bytes } of files) writeOutput(path, bytes);
  // Each artifact repeats the compiler's messages, and an image adds those of the link.
  const images = artifacts.filter((artifact) => artifact.elf).sort((a, b) => b.messages.length - a.messages.length);
  const { elf, messages = [] } = images.at(0) ?? artifacts.at(0) ?? {};
  return { files, elf, messages };
}
