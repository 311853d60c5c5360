// Links the program's object with the user's other files and the builtins that they need.
import { basename, extname } from 'node:path';
import type { Profile } from '../board/profile.ts';
import { parseArchive } from '../image/archive.ts';
import { sealBoot2 } from '../image/boot2.ts';
import { type Elf, parseElf } from '../image/elf.ts';
import { memoryMapFlags } from '../image/size.ts';
import { platformOf } from '../platform/table.ts';
import { LinkFailure, type LinkInput, type LinkJob, runLinker } from '../toolchain/lld.ts';
import { BuiltinLibrary, type LinkContent, neededBuiltins } from './builtins.ts';
import type { CompilerSettings } from './compiler-job.ts';
import { checkLayout } from './layout/check.ts';
import { Layout } from './layout/layout.ts';
import { settleStackAndHeap } from './layout/stack-and-heap.ts';
import { missedSections } from './layout/variables.ts';
import { explainLinkFailure } from './link-errors.ts';
import { boardScripts, orphanScripts, symbolsDefinedBy } from './linker-script.ts';
import type { Message } from './messages.ts';
import { type Additions, NO_ADDITIONS, OwnScript } from './own-linker-script.ts';
import { entrySymbol } from './runtime.ts';
import { filesNamedBy } from './script/libraries.ts';
import type { Tools } from './stages.ts';

const UNWINDING_SCRIPT = 'unwinding.ld';

export interface Linked {
  readonly elf: Elf;
  readonly warnings: readonly Message[];
  makeMap(): Promise<Uint8Array>;
}

function linkerFlags(profile: Profile, settings: CompilerSettings, unwinds: boolean): string[] {
  return [
    `--entry=${entrySymbol(profile)}`,
    '--gc-sections',
    // D lets functions with the same code share an address. C does not, and a fault must lead to its own test.
    `--icf=${settings.foreignObjects || settings.testing ? 'safe' : 'all'}`,
    // A section that is reached only through its __start_ and __stop_ symbols is still in use.
    '-znostart-stop-gc',
    // No page alignment: a Multiboot header must lie early in the file.
    '--nmagic',
    '--no-dependent-libraries',
    '--no-demangle',
    // Starting threads takes longer than linking firmware.
    '--threads=1',
    // The debug information of dropped code would otherwise claim address 0, where flash may start.
    '-zdead-reloc-in-nonalloc=.debug_*=0xffffffff',
    '-zdead-reloc-in-nonalloc=.debug_ranges=1',
    '-zdead-reloc-in-nonalloc=.debug_loc=1',
    ...(profile['linker-script'] !== undefined && !unwinds ? ['--script', UNWINDING_SCRIPT] : []),
    ...memoryMapFlags(profile.memory),
  ];
}

/** Nothing unwinds on the board, and these tables would call for a routine that does. A script may not know that. */
function unwindingScript(profile: Profile): LinkJob['scripts'][number] {
  const patterns = platformOf(profile).linking.unwindingSections.map((name) => `*(${name} ${name}.*)`);
  return [UNWINDING_SCRIPT, `SECTIONS { /DISCARD/ : { ${patterns.join(' ')} } }\n`];
}

function isArchive({ name }: LinkInput): boolean {
  return extname(name) === '.a';
}

/** The files to link, as the linker is to see them. */
interface Content extends Omit<LinkContent, 'scriptSymbols'> {
  readonly inputs: readonly LinkInput[];
  /** For the end of the script. */
  readonly assignments: string;
}

function contentOf(profile: Profile, given: readonly LinkInput[], script: OwnScript | undefined): Content {
  const files = [...(script ? filesNamedBy(script.source, given) : []), ...given];
  const objectFiles = files.filter((input) => !isArchive(input));
  const parsed = objectFiles.map(({ bytes, name }) => parseElf(bytes, name));
  const archiveMembers = files.filter(isArchive).flatMap(({ bytes, name }) => parseArchive(bytes, name));
  const { objects: edited, assignments } = platformOf(profile).linking.fitStartUp(parsed, archiveMembers, script);
  const objects = parsed.map((object, index) =>
    edited[index] === object.bytes ? object : parseElf(edited[index], objectFiles[index].name),
  );
  const inputs = files.map((file) => (isArchive(file) ? file : { ...file, bytes: edited[objectFiles.indexOf(file)] }));
  return { inputs, objects, archiveMembers, assignments };
}

/** Whether foreign code reads the unwinding tables. */
function unwinds({ objects, archiveMembers }: Content): boolean {
  return [...objects, ...archiveMembers].some(({ symbols }) => symbols.some(({ name }) => name === '__exidx_start'));
}

/** Some of what an own script lacks shows only in the image: first the sections to fill, and then the room left. */
async function completed(layoutWith: (additions: Additions) => Promise<Layout>, script: OwnScript): Promise<Additions> {
  const first = await layoutWith(NO_ADDITIONS);
  const filling = { ...NO_ADDITIONS, ...missedSections(first) };
  const second = filling.copied.length + filling.zeroed.length > 0 ? await layoutWith(filling) : first;
  return { ...filling, symbols: settleStackAndHeap(second, script) };
}

/** The last of `given` is the D program. */
export async function link(
  tools: Tools,
  profile: Profile,
  settings: CompilerSettings,
  given: readonly LinkInput[],
  library: BuiltinLibrary = new BuiltinLibrary(tools, settings),
): Promise<Linked> {
  const path = profile['linker-script'];
  const script = path === undefined ? undefined : new OwnScript(path, profile);
  const content = contentOf(profile, given, script);
  const sections = [...content.objects, ...content.archiveMembers].flatMap((object) => object.sections);
  const scriptsFor = (board: Profile, additions: Additions): LinkJob['scripts'] => {
    const [[name, text], ...included] = boardScripts(board, script?.textFor(sections, additions));
    const fixed: LinkJob['scripts'] = [[name, text + content.assignments], ...included];
    return [...fixed, ...orphanScripts(fixed, sections), unwindingScript(profile)];
  };
  const scriptSymbols = symbolsDefinedBy(scriptsFor(profile, NO_ADDITIONS));
  const inputs = [...content.inputs, ...(await neededBuiltins(library, { ...content, scriptSymbols }))];
  const flags = linkerFlags(profile, settings, unwinds(content));
  const jobFor = (board: Profile, additions: Additions): LinkJob => ({
    inputs,
    flags,
    scripts: scriptsFor(board, additions),
  });

  const layoutWith = async (additions: Additions): Promise<Layout> => {
    const elf = await linkOnce(tools, jobFor(profile, additions)).catch(async (error: unknown) => {
      if (!(error instanceof LinkFailure)) throw error;
      // Where even more room does not help, the first failure is still the one to report.
      throw await explainLinkFailure(error.complaints, profile, script, (roomy) =>
        linkOnce(tools, jobFor(roomy, additions)).catch(() => undefined),
      );
    });
    sealBoot2(elf);
    return new Layout(elf, profile, script, content.objects);
  };
  const additions = script ? await completed(layoutWith, script) : NO_ADDITIONS;
  const layout = await layoutWith(additions);
  const makeMap = (): Promise<Uint8Array> => runLinker(tools.toolchain, jobFor(profile, additions), 'map');
  return { elf: layout.elf, warnings: checkLayout(layout, additions), makeMap };
}

async function linkOnce({ toolchain, cache }: Tools, job: LinkJob): Promise<Elf> {
  const inputs = job.inputs.flatMap(({ name, bytes }) => [basename(name), bytes]);
  const key = ['link', toolchain.identity, ...job.flags, ...job.scripts.flat(), ...inputs];
  return parseElf(await cache.remember(key, () => runLinker(toolchain, job)), 'the image');
}
