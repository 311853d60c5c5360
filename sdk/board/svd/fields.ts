// Reads the fields of a register, and their named values.
import { quoted } from '../../support/input/text.ts';
import type { Access, Effect, Field, NamedValue } from './device.ts';
import type { SvdElements } from './elements.ts';
import type { PartReader } from './parts.ts';
import type { Warnings } from './warnings.ts';
import type { Element } from './xml.ts';

const USAGES = { read: ['read'], write: ['write'], 'read-write': ['read', 'write'] };

export class FieldReader {
  constructor(
    private readonly svd: SvdElements,
    private readonly warnings: Warnings,
    private readonly parts: PartReader,
  ) {}

  read(element: Element, bits: number, outerAccess: Access, outerEffect: Effect): Field[] {
    const named = this.parts.named(element);
    const [low, high] = this.bitRange(element);
    const { count, stride } = this.parts.dimension(element, named.name);
    const top = high + BigInt(count - 1) * stride;
    if (high < low)
      this.svd.fail(element, `the field ${quoted(named.name)} has no bits: it goes from bit ${low} up to bit ${high}`);
    if (top >= bits)
      this.svd.fail(element, `the field ${quoted(named.name)} reaches bit ${top} of a register of ${bits} bits`);
    const width = Number(high - low) + 1;
    this.parts.checkStride(element, count, stride, width);
    const before = this.parts.items;
    const common = {
      width,
      access: this.parts.access(element) ?? outerAccess,
      effect: this.parts.effect(element) ?? outerEffect,
      ...this.namedValues(element, width),
    };
    this.parts.count(element, (this.parts.items - before) * (count - 1));
    return this.parts.copies(element, named, count).map((copy, index) => ({
      ...copy,
      ...common,
      offset: Number(low + BigInt(index) * stride),
    }));
  }

  /** The lowest and the highest bit. A derived field may spell them in another way than its base does. */
  private bitRange(element: Element): [bigint, bigint] {
    const [, base] = this.svd.chainOf(element);
    const own = (tag: string): Element | undefined => element.children.find((child) => child.tag === tag);
    const stated = (tag: string): bigint | undefined => own(tag) && this.svd.requiredNumber(element, tag);
    let baseBits: bigint[] | undefined;
    const inherited = (): bigint[] => {
      baseBits ??= base ? this.bitRange(base).map((bit) => bit + this.svd.shiftFromBase(element)) : [];
      return baseBits;
    };
    const spelling = element.children.find(({ tag }) => /^(bit(Offset|Width|Range)|[lm]sb)$/.test(tag));
    if (!spelling && !base) return this.svd.missing(element, 'bitOffset>, <lsb> or <bitRange');
    if (spelling?.tag === 'bitRange') {
      const [, high, low] =
        /^\[\s*(\d{1,9})\s*:\s*(\d{1,9})\s*\]$/.exec(spelling.text) ??
        this.svd.fail(spelling, `<bitRange> must be like [7:4], not ${quoted(spelling.text)}`);
      return [BigInt(low), BigInt(high)];
    }
    if (spelling?.tag.endsWith('sb')) {
      const end = (tag: string, at: number): bigint => stated(tag) ?? inherited()[at] ?? this.svd.missing(element, tag);
      return [end('lsb', 0), end('msb', 1)];
    }
    const low = stated('bitOffset') ?? inherited()[0] ?? this.svd.missing(element, 'bitOffset');
    const width = stated('bitWidth');
    const [baseLow = 0n, baseHigh = 0n] = width === undefined ? inherited() : [];
    return [low, low + (width ?? baseHigh - baseLow + 1n) - 1n];
  }

  private namedValues(field: Element, width: number): Pick<Field, 'readValues' | 'writtenValues'> {
    const listsIn = ({ children }: Element): Element[] => children.filter(({ tag }) => tag === 'enumeratedValues');
    const lists =
      this.svd
        .chainOf(field)
        .map(listsIn)
        .find((own) => own.length > 0) ?? [];
    let readValues: NamedValue[] = [];
    let writtenValues: NamedValue[] = [];
    for (const list of lists) {
      const values = this.parts.each([list], () =>
        this.parts.each(this.svd.members(list, ['enumeratedValue']), (element) => this.namedValue(element, width)),
      );
      if (values.length === 0) continue;
      const usage = this.warnings.orIgnored(() => this.svd.word(list, 'usage', USAGES)) ?? USAGES['read-write'];
      if (usage.includes('read')) readValues = readValues.concat(values);
      if (usage.includes('write')) writtenValues = writtenValues.concat(values);
    }
    return { readValues, writtenValues };
  }

  private namedValue(element: Element, width: number): NamedValue[] {
    // The entry that stands for all other values has none of its own.
    const value = this.svd.number(element, 'value');
    if (value === undefined || !this.svd.text(element, 'name')) return [];
    const entry = { ...this.parts.named(element), value };
    if (value >> BigInt(width) === 0n) return [entry];
    this.warnings.add(element, `the value ${quoted(entry.name)}, ${value}, does not fit in its field; it is left out`);
    return [];
  }
}
