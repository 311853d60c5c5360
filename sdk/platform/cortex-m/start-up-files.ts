// Fits a vendor's start-up file and the runtime together on Cortex-M: one vector table, and one way to `main`.
import {
  bufferOf,
  definesGlobal,
  type Elf,
  type ElfSymbol,
  MACHINE_ARM,
  machineOf,
  type Section,
  symbolNamed,
} from '../../image/elf.ts';
import { ObjectEditor } from '../../image/object-editor.ts';
import { OTHER_NAMES, type ScriptFacts, type StartUp, TAKE_OVER } from '../parts/linking.ts';

export const VECTOR_SECTIONS: readonly string[] = [
  '.isr_vector',
  '.vectors',
  '.vector_table',
  '.isr_vectors',
  '.intvecs',
];

/** The runtime's side of these is dmetal.arch.arm.start.vendor. */
const NO_OPERATION = '_dmetal_no_operation';
const Done = { data: 1, zeroed: 2, constructors: 4 } as const;

const UNHANDLED = '_dmetal_unhandled';
const RUNTIME_VECTORS = '_dmetal_vectors';
/** Where newlib's own start-up begins, which clears .bss and calls `main`. */
const LIBRARY_ENTRIES = ['_start', '_mainCRTStartup', '__main'];
/** The runtime sets up the clocks and runs the constructors, once it has taken over. */
const OPTIONAL_STEPS = ['SystemInit', '__libc_init_array'];
/** Bounds of what only the vendor's own script has. */
const EMPTY_BOUND = /^__((copy|zero)_table|[st]data|[st]bss|fast)_(load_start|start|end)(__)?$/;
const SPIN = 0xe7fe;
/** `push {r7, lr}`, `mov r7, sp`, `add r7, sp, #0` and a branch to the next instruction. */
const BEFORE_SPIN = [0xb580, 0x466f, 0xaf00, 0xe7ff];

/** The last object is the D program. `library` is the members of archives. */
export function fitStartUp(objects: readonly Elf[], library: readonly Elf[], script: ScriptFacts | undefined): StartUp {
  const editors = objects.map((object) => new ObjectEditor(object));
  const thumb = editors.filter(({ object }) => machineOf(object) === MACHINE_ARM);
  const program = editors[editors.length - 1];
  const tableOwners = chooseVectorTable(thumb, program, script?.vectorSections ?? []);
  const files = thumb.filter(
    (editor) => editor !== program && (tableOwners.includes(editor) || definesGlobal(editor.object, 'Reset_Handler')),
  );
  const assignments = files.flatMap((file) => {
    const others = objects.filter((object) => object !== file.object);
    const isDefined = (name: string): boolean => [...others, ...library].some((object) => definesGlobal(object, name));
    replaceEndlessHandlers(file, program.object, isDefined);
    const wanted = [...wantedBy(file.object), ...placeReservations(file, script)];
    const missing = wanted.filter((name) => !isDefined(name) && script?.nameFor(name) === undefined);
    return [...missing.flatMap(standInFor), ...leadToRuntime(file, missing)];
  });
  // Nothing but start-up files calls the runtime's entry, though it is in every program with foreign code.
  const first = definesGlobal(program.object, TAKE_OVER) ? ['__start_up_done = 0'] : [];
  return {
    objects: editors.map(({ bytes }) => bytes),
    assignments: [...first, ...assignments].map((text) => `${text};\n`).join(''),
  };
}

function wantedBy({ symbols }: Elf): string[] {
  return symbols.filter(({ defined, binding }) => !defined && binding === 'global').map(({ name }) => name);
}

/** Gives the table the name that the script expects, and drops the runtime's if there is another. */
function chooseVectorTable(
  editors: readonly ObjectEditor[],
  program: ObjectEditor,
  placed: readonly string[],
): ObjectEditor[] {
  const [home = VECTOR_SECTIONS[0]] = placed;
  const tables = editors.flatMap((editor) => {
    const isStartUpFile = editor !== program && definesGlobal(editor.object, 'Reset_Handler');
    const names = isStartUpFile ? VECTOR_SECTIONS : [VECTOR_SECTIONS[0], ...placed];
    const isTable = ({ name, size, zeroed }: Section): boolean => names.includes(name) && size > 0 && !zeroed;
    return editor.object.sections.flatMap((section, index) => (isTable(section) ? [{ editor, section, index }] : []));
  });
  const runtimeSection = symbolNamed(program.object, RUNTIME_VECTORS)?.section;
  for (const { editor, section, index } of tables) {
    if (editor === program && index === runtimeSection && tables.length > 1) editor.exclude(index);
    else if (section.name !== home) editor.renameSection(index, home);
    // CMSIS writes `.section .vectors` with no flags. lld would not follow its references.
    if (!section.allocated) editor.allocate(index);
  }
  return tables.map(({ editor }) => editor);
}

function spins({ bytes, sections }: Elf, { section, address }: ElfSymbol): boolean {
  const home = sections.at(section);
  const start = (home?.offset ?? 0) + address - (address % 2);
  for (let at = start; home && at + 2 <= Math.min(home.offset + home.size, bytes.length); at += 2) {
    const instruction = bufferOf(bytes).readUInt16LE(at);
    if (!BEFORE_SPIN.includes(instruction)) return instruction === SPIN;
  }
  return false;
}

/** A vendor's default handler spins in silence. The runtime's reports the fault. */
function replaceEndlessHandlers(file: ObjectEditor, program: Elf, isDefined: (name: string) => boolean): void {
  for (const symbol of file.object.symbols) {
    const { name, defined, binding } = symbol;
    if (!defined || binding !== 'weak' || !/handler$/i.test(name) || name === 'Reset_Handler') continue;
    if (!spins(file.object, symbol)) continue;
    if (definesGlobal(program, name)) file.redirect(symbol, name);
    else if (!isDefined(name)) file.redirect(symbol, UNHANDLED);
  }
}

/** nrfx sizes the stack and the heap by sections with no flags. Gives the symbols that go when those are dropped. */
function placeReservations(file: ObjectEditor, script: ScriptFacts | undefined): string[] {
  const { sections, symbols } = file.object;
  return [...sections.entries()].flatMap(([index, { name, allocated }]) => {
    if (allocated || !['.stack', '.heap'].includes(name)) return [];
    if (script?.places(name)) {
      file.allocate(index);
      return [];
    }
    file.exclude(index);
    return symbols.filter(({ section }) => section === index).map((symbol) => symbol.name);
  });
}

/** The file's name for one of start-up's symbols, where the script has another. */
function standInFor(name: string): string[] {
  const known = Object.keys(OTHER_NAMES).find((symbol) => OTHER_NAMES[symbol].includes(name));
  const value = name === '__etext' ? '__data_load' : EMPTY_BOUND.test(name) ? '0' : known;
  return value === undefined ? [] : [`${name} = ${value}`];
}

/** Where the file would call `main` or the C library's start-up, it calls the runtime, which is told what is done. */
function leadToRuntime(file: ObjectEditor, missing: readonly string[]): string[] {
  const uses = file.object.symbols.filter(({ defined }) => !defined);
  const isLibraryEntry = ({ name }: ElfSymbol): boolean => LIBRARY_ENTRIES.includes(name) && missing.includes(name);
  const entries = uses.filter((symbol) => symbol.name === 'main' || isLibraryEntry(symbol));
  if (entries.length === 0) return [];
  const skipped = uses.filter(({ name }) => OPTIONAL_STEPS.includes(name) && missing.includes(name));
  for (const symbol of entries) file.redirect(symbol, TAKE_OVER);
  for (const symbol of skipped) file.redirect(symbol, NO_OPERATION);
  const hasTables = !missing.includes('__copy_table_start__');
  const constructs = uses.some(
    (use) => ['__init_array_start', '__libc_init_array'].includes(use.name) && !skipped.includes(use),
  );
  const clears = hasTables && !entries.some(isLibraryEntry);
  const done = (hasTables ? Done.data : 0) | (clears ? Done.zeroed : 0) | (constructs ? Done.constructors : 0);
  return [`__start_up_done = ${done}`];
}
