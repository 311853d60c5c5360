// Installs the programs that dmetal uses into its own folder.
import { loadProfile } from '../board/catalog.ts';
import { findPhobos } from '../build/phobos.ts';
import { requireEmulator } from '../device/emulators/table.ts';
import { installPart } from '../setup/install.ts';
import { DmetalError } from '../support/errors.ts';
import { suggestion } from '../support/input/suggest.ts';
import { quoted } from '../support/input/text.ts';
import { SETUP_PARTS, type SetupPart } from '../support/own-tools.ts';
import { installedToolchain } from '../toolchain/discover.ts';

export interface SetupOptions {
  /** Of `SETUP_PARTS`. With none, whichever of LLVM and Phobos this computer lacks. */
  readonly parts?: readonly string[];
  /** Its emulator is installed too, if this computer lacks it. */
  readonly board?: string;
  /** Gets each line of progress. */
  readonly onProgress?: (line: string) => void;
}

/** Gives the parts that it saw to. */
export async function setup({ parts = [], board, onProgress = () => {} }: SetupOptions = {}): Promise<SetupPart[]> {
  const named = parts.length > 0 ? parts.map(partNamed) : await missingForBuilds();
  const wanted = [...new Set([...named, ...(board === undefined ? [] : missingEmulator(board))])];
  for (const part of wanted) await installPart(part, onProgress);
  return wanted;
}

function partNamed(name: string): SetupPart {
  const part = SETUP_PARTS.find((candidate) => candidate === name.toLowerCase());
  if (part) return part;
  const hint = `${suggestion(name, SETUP_PARTS)}; the parts are ${SETUP_PARTS.join(', ')}`;
  throw new DmetalError('usage', `unknown part ${quoted(name)}${hint}`);
}

async function missingForBuilds(): Promise<SetupPart[]> {
  const lacksPhobos = process.env.DMETAL_PHOBOS === undefined && !findPhobos();
  return [...((await installedToolchain()) ? [] : (['llvm'] as const)), ...(lacksPhobos ? (['phobos'] as const) : [])];
}

/** An emulator that is a program of its own is also a part, of the same name. */
function missingEmulator(board: string): SetupPart[] {
  const profile = loadProfile(board);
  try {
    requireEmulator(profile);
    return [];
  } catch (error) {
    if (!(error instanceof DmetalError && error.kind === 'environment')) throw error;
    return SETUP_PARTS.filter((part) => part === profile.emulator?.kind);
  }
}
