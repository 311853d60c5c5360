// A linked image with all that is needed to judge where its parts lie.
import { isPersistent, type Profile } from '../../board/profile.ts';
import { demangle } from '../../image/demangle.ts';
import { type Elf, type ElfSymbol, type Section, symbolNamed } from '../../image/elf.ts';
import { between, overlaps, type Range, rangeOf, rangeText } from '../../image/ranges.ts';
import { isReservation, type MemoryMap } from '../../image/size.ts';
import type { LinkedImage } from '../../platform/parts/linking.ts';
import { DmetalError } from '../../support/errors.ts';
import type { Message } from '../messages.ts';
import type { OwnScript } from '../own-linker-script.ts';

export class Layout implements LinkedImage {
  readonly sections: readonly Section[];
  readonly scriptRegions: MemoryMap;
  readonly warnings: Message[] = [];

  constructor(
    readonly elf: Elf,
    readonly profile: Profile,
    readonly script: OwnScript | undefined,
    readonly objects: readonly Elf[],
  ) {
    this.sections = elf.sections.filter(({ allocated, size }) => allocated && size > 0);
    this.scriptRegions = script?.regionsIn(elf) ?? {};
  }

  valueOf(symbol: string): number {
    return symbolNamed(this.elf, symbol)?.address ?? 0;
  }

  /** From `__data_start` to `__data_end`, and so on. The length is negative if they are the wrong way round. */
  bounds(name: 'data' | 'bss' | 'stack' | 'heap'): Range {
    return between(this.valueOf(`__${name}_start`), this.valueOf(`__${name}_end`));
  }

  /** What the user's script calls one of start-up's symbols. */
  nameOf(symbol: string): string {
    return `'${this.script?.nameFor(symbol) ?? symbol}'`;
  }

  /** The script's regions that the profile says nothing of. A script with no part in the chip's RAM is another chip's. */
  get extraRegions(): Range[] {
    const { memory } = this.profile;
    const regions = Object.values(this.scriptRegions);
    if (!regions.some((region) => overlaps(region, memory.ram))) return [];
    return regions.filter((region) => !Object.values(memory).some((known) => overlaps(known, region)));
  }

  get profileRam(): Range[] {
    return Object.entries(this.profile.memory).flatMap(([name, region]) => (isPersistent(name) ? [] : [region]));
  }

  get ram(): Range[] {
    return [...this.profileRam, ...this.extraRegions];
  }

  get memoryAdvice(): string {
    const regions = Object.entries(this.profile.memory).map(([name, region]) => `\n  ${name}: ${rangeText(region)}`);
    return `correct the script, or the profile's 'memory', which has${regions.join('')}`;
  }

  /** The functions and variables, without an array that is there to be the stack or the heap. */
  get occupants(): ElfSymbol[] {
    return this.elf.symbols.filter(({ size, section, name }) => {
      const home = this.elf.sections.at(section);
      return size > 0 && home?.allocated && !isReservation(home) && !this.isRoom(name);
    });
  }

  reject(subject: string, problem: string): never {
    throw new DmetalError('program', problem, this.script?.positionOf(subject));
  }

  warn(subject: string, problem: string): void {
    const text = `${this.script ? `${this.script.positionOf(subject)}: ` : ''}Warning: ${problem}`;
    this.warnings.push({ severity: 'warning', text, coloredText: text });
  }

  private isRoom(name: string): boolean {
    if (!/stack|heap/i.test(name)) return false;
    const { address = 0, size = 0 } = this.elf.symbols.find((symbol) => symbol.name === name) ?? {};
    return address + size === this.valueOf('__stack_end') || address === this.valueOf('__heap_start');
  }
}

export function symbolText(symbol: ElfSymbol): string {
  return `\`${demangle(symbol.name)}\` at ${rangeText(rangeOf(symbol))}`;
}

export function storedRangeOf({ loadAddress, size }: Section): Range | undefined {
  return loadAddress === undefined ? undefined : { origin: loadAddress, length: size };
}
