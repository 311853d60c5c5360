// From an address in an image to the functions, inlined ones included, and the lines that it comes from.
import { demangle } from './demangle.ts';
import { DebugSections } from './dwarf/forms.ts';
import { FrameTable } from './dwarf/frames.ts';
import type { Row } from './dwarf/lines.ts';
import { Attribute, type Entry, type Range, readUnits, Tag, type Unit } from './dwarf/units.ts';
import { type Elf, functionAt, wordSizeOf } from './elf.ts';

export interface SourceFrame {
  /** Demangled. */
  readonly name: string;
  readonly path?: string;
  readonly line?: number;
  /** Its code is part of the next frame's. */
  readonly inlined: boolean;
  /** The compiler made it up, and the source has no such function. */
  readonly artificial: boolean;
}

interface Located {
  readonly unit: Unit;
  readonly entry: Entry;
  readonly ranges: readonly Range[];
}

function covers(ranges: readonly Range[], address: number): boolean {
  return ranges.some(([start, end]) => address >= start && address < end);
}

function nameOf(unit: Unit, entry: Entry): string {
  const linkerName = unit.text(entry, Attribute.linkageName);
  if (linkerName !== undefined) return demangle(linkerName);
  return [unit.moduleOf(entry) ?? [], unit.text(entry, Attribute.name) ?? '?'].flat().join('.');
}

const maps = new WeakMap<Elf, SourceMap>();

export function sourceMapOf(elf: Elf): SourceMap {
  const map = maps.get(elf) ?? new SourceMap(elf);
  maps.set(elf, map);
  return map;
}

/** Where the debug information is missing or damaged, it answers from the symbols. */
export class SourceMap {
  readonly frameTable: FrameTable;
  private readonly units: readonly Unit[];
  private readonly functions: Located[] = [];
  private readonly rows = new Map<Located, readonly Row[]>();
  private latest: Located | undefined;

  constructor(private readonly elf: Elf) {
    const sections = new DebugSections(elf);
    this.frameTable = new FrameTable(sections, wordSizeOf(elf));
    this.units = readUnits(sections);
    for (const unit of this.units) {
      for (const entry of unit.entries.values()) {
        const ranges = entry.tag === Tag.function ? unit.rangesOf(entry) : [];
        if (ranges.length > 0) this.functions.push({ unit, entry, ranges });
      }
    }
  }

  /** The innermost first. Empty for an address in no function. */
  framesAt(address: number): SourceFrame[] {
    const located = this.functionAt(address);
    if (!located) {
      const symbol = functionAt(this.elf, address);
      return symbol ? [{ name: demangle(symbol.name), inlined: false, artificial: false }] : [];
    }
    const { unit } = located;
    const chain: Entry[] = [];
    for (let at: Entry | undefined = located.entry; at; ) {
      chain.unshift(at);
      at = at.children.find((child) => child.tag === Tag.inlinedCall && covers(unit.rangesOf(child), address));
    }
    const row = this.rowAt(address);
    return chain.map((entry, index) => {
      const callee = chain[index - 1];
      const line = callee ? unit.number(callee, Attribute.callLine) : row?.line;
      const called = callee ? unit.number(callee, Attribute.callFile) : row?.file;
      const file = line ? called : unit.number(entry, Attribute.declaredFile);
      return {
        name: nameOf(unit, entry),
        path: unit.lines.files[file ?? 0],
        line: line || undefined,
        inlined: entry !== located.entry,
        artificial: unit.number(entry, Attribute.artificial) === 1,
      };
    });
  }

  rowAt(address: number): Row | undefined {
    const located = this.functionAt(address);
    return located && this.rowsOf(located).findLast((row) => row.address <= address);
  }

  /** One for each of the functions that the linker has folded into this address. */
  rowsAt(address: number): Row[] {
    return this.units
      .flatMap(({ isOurs, lines }) => (isOurs ? lines.sequences : []))
      .filter(({ rows, end }) => rows[0].address <= address && address < end)
      .flatMap(({ rows }) => rows.findLast((row) => row.address <= address) ?? []);
  }

  /** Where each copy of the function with this demangled name starts, inlined or not, in order of address. */
  entriesOf(name: string): number[] {
    const starts: number[] = [];
    for (const unit of this.units) {
      for (const entry of unit.entries.values()) {
        const [start] = unit.rangesOf(entry).at(0) ?? [];
        const isWritten = entry.tag !== Tag.unit && unit.number(entry, Attribute.artificial) !== 1;
        if (start !== undefined && isWritten && nameOf(unit, entry) === name) starts.push(start);
      }
    }
    return starts.sort((a, b) => a - b);
  }

  /** Whether our compiler made the function that holds the address. */
  isOurs(address: number): boolean {
    return this.functionAt(address)?.unit.isOurs === true;
  }

  /** Whether another compiler made it, and has described it. */
  isC(address: number): boolean {
    return this.functionAt(address)?.unit.isOurs === false;
  }

  /** The module of each function and variable, by its address. */
  modules(): Map<number, string> {
    const modules = new Map<number, string>();
    for (const unit of this.units) {
      for (const entry of unit.entries.values()) {
        if (entry.tag !== Tag.function && entry.tag !== Tag.variable) continue;
        const address = entry.tag === Tag.variable ? unit.addressOf(entry) : unit.rangesOf(entry).at(0)?.[0];
        // A function that the compiler made up belongs with the one that it wraps.
        const module =
          address === undefined ? undefined : (unit.moduleOf(entry) ?? unit.moduleOf(entry.children.at(0) ?? entry));
        if (address !== undefined && module !== undefined) modules.set(address, module);
      }
    }
    return modules;
  }

  private functionAt(address: number): Located | undefined {
    if (!this.latest || !covers(this.latest.ranges, address)) {
      this.latest = this.functions.find(({ ranges }) => covers(ranges, address));
    }
    return this.latest;
  }

  /** The lines of functions that were folded into this one stay at its address, so they must be told apart. */
  private rowsOf(located: Located): readonly Row[] {
    const known = this.rows.get(located);
    if (known) return known;
    const { unit, entry, ranges } = located;
    const [file, line] = [Attribute.declaredFile, Attribute.declaredLine].map((name) => unit.number(entry, name));
    const found = ranges.flatMap(([start]) => {
      const candidates = unit.lines.sequences.filter(({ rows, end }) => rows[0].address <= start && start < end);
      const own = candidates.find(({ rows }) => rows[0].line === line && rows[0].file === file);
      return (own ?? candidates.at(0))?.rows ?? [];
    });
    this.rows.set(located, found);
    return found;
  }
}
