// Links the program's object with the user's other files and the builtins that they need.
import { extname } from 'node:path';
import type { Profile } from '../board/profile.ts';
import { parseArchive } from '../image/archive.ts';
import { sealBoot2 } from '../image/boot2.ts';
import { type Elf, parseElf } from '../image/elf.ts';
import { memoryMapFlags } from '../image/size.ts';
import { LinkFailure, type LinkInput, type LinkJob, runLinker } from '../toolchain/lld.ts';
import { BuiltinLibrary, neededBuiltins } from './builtins.ts';
import type { CompilerSettings } from './compiler-job.ts';
import { explainLinkFailure } from './link-errors.ts';
import { boardScripts, orphanScripts, symbolsDefinedBy } from './linker-script.ts';
import type { Message } from './messages.ts';
import { rejectLoadsIntoRam } from './own-linker-script.ts';
import { entrySymbol } from './runtime.ts';
import type { Tools } from './stages.ts';

/** Nothing unwinds on the board, and these tables would call for a routine that does. A script may not know that. */
const UNWINDING_SCRIPT = [
  'unwinding.ld',
  'SECTIONS { /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab .ARM.extab.*) } }\n',
] as const;

export interface Linked {
  readonly elf: Elf;
  readonly warnings: readonly Message[];
  makeMap(): Promise<Uint8Array>;
}

export async function link(
  tools: Tools,
  profile: Profile,
  settings: CompilerSettings,
  given: readonly LinkInput[],
  library: BuiltinLibrary = new BuiltinLibrary(tools, settings),
): Promise<Linked> {
  const isArchive = ({ name }: LinkInput): boolean => extname(name) === '.a';
  const objects = given.filter((input) => !isArchive(input)).map(({ bytes, name }) => parseElf(bytes, name));
  const archiveMembers = given.filter(isArchive).flatMap(({ bytes, name }) => parseArchive(bytes, name));
  const fixedScripts = boardScripts(profile);
  const scriptSymbols = symbolsDefinedBy(fixedScripts);
  const builtins = await neededBuiltins(library, { objects, archiveMembers, scriptSymbols });

  const inputs = [...given, ...builtins];
  const sections = [...objects, ...archiveMembers].flatMap((object) => object.sections);
  const moreScripts = [...orphanScripts(fixedScripts, sections), UNWINDING_SCRIPT];
  const flags = [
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
    ...(profile['linker-script'] !== undefined && !settings.foreignObjects ? ['--script', UNWINDING_SCRIPT[0]] : []),
    ...memoryMapFlags(profile.memory),
  ];
  const { toolchain, cache } = tools;
  const linkWith = async (ownScripts: LinkJob['scripts']): Promise<Elf> => {
    const scripts = [...ownScripts, ...moreScripts];
    const key = ['link', toolchain.identity, ...flags, ...scripts.flat(), ...inputs.map(({ bytes }) => bytes)];
    return parseElf(await cache.remember(key, () => runLinker(toolchain, { inputs, scripts, flags })), 'the image');
  };
  const elf = await linkWith(fixedScripts).catch(async (error: unknown) => {
    if (!(error instanceof LinkFailure)) throw error;
    // Where even more room does not help, the first failure is still the one to report.
    throw await explainLinkFailure(error.complaints, profile, (roomy) =>
      linkWith(boardScripts(roomy)).catch(() => undefined),
    );
  });
  rejectLoadsIntoRam(elf, profile);
  sealBoot2(elf);
  const job = { inputs, scripts: [...fixedScripts, ...moreScripts], flags };
  return { elf, warnings: [], makeMap: () => runLinker(toolchain, job, 'map') };
}
