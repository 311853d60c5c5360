// Reads the peripherals, registers and fields of a CMSIS-SVD file.
import { DmetalError } from '../../errors.ts';
import { quoted } from '../../input/text.ts';
import type { Access, Block, Device, Effect, Field, Member, Named, NamedValue, Register } from './device.ts';
import { EFFECTS } from './device.ts';
import { SvdElements } from './elements.ts';
import { contains, describe, type SvdWarning, Warnings } from './warnings.ts';
import { type Element, readXml, type XmlFile } from './xml.ts';

export const SVD_LIMITS = { items: 1_000_000, clusterDepth: 16 } as const;

const ADDRESS_SPACE = 2n ** 32n;
const WORD_SIZES = [8, 16, 32, 64] as const;
const ACCESS: Readonly<Record<string, Access>> = {
  'read-only': 'readOnly',
  'write-only': 'writeOnly',
  'read-write': 'readWrite',
  writeOnce: 'writeOnly',
  'read-writeOnce': 'readWrite',
  read: 'readOnly',
  write: 'writeOnly',
};
const WRITE_EFFECTS: Readonly<Record<string, Effect>> = {
  ...Object.fromEntries(EFFECTS.slice(1).map((effect) => [effect, effect])),
  modify: 'store',
  // Vendors mark bits that clear themselves with these. Writing back a one would start their action again.
  clear: 'oneToClear',
  set: 'oneToSet',
};
const USAGES = { read: ['read'], write: ['write'], 'read-write': ['read', 'write'] };

/** What each level hands down to its registers. */
interface Defaults {
  /** The nearest level that gives a size. It is read only by a register that needs it. */
  readonly sized: Element | undefined;
  /** The highest at which the level starts. */
  readonly address: bigint;
  readonly access: Access;
  readonly resetValue: bigint;
  readonly depth: number;
}

export function readSvd(path: string): { device: Device; warnings: SvdWarning[] } {
  const reader = new DeviceReader(readXml(path));
  return { device: reader.device(), warnings: reader.warnings.all };
}

class DeviceReader {
  readonly warnings: Warnings;
  private readonly svd: SvdElements;
  private items = 0;

  constructor(private readonly file: XmlFile) {
    this.warnings = new Warnings(file);
    this.svd = new SvdElements(file);
  }

  device(): Device {
    const { root } = this.file;
    if (root.tag !== 'device')
      this.svd.refuse(root, `an SVD file starts with <device>, not ${quoted(`<${root.tag}>`)}`);
    if (root.derivedFrom) this.svd.refuse(root, 'a <device> cannot be derived from another');
    const unit = this.warnings.orIgnored(() => this.svd.number(root, 'addressUnitBits')) ?? 8n;
    // Some vendors give the width of the bus here, and still count in bytes.
    if (unit !== 8n) this.warnings.add(root, `<addressUnitBits> is ${unit}; addresses are taken to count bytes`);
    const peripherals = this.svd.members(root, ['peripheral']);
    if (peripherals.length === 0) this.svd.refuse(root, `${describe(root)} has no <peripheral>`);
    const defaults = this.defaults(root, {
      sized: undefined,
      address: 0n,
      access: 'readWrite',
      resetValue: 0n,
      depth: 0,
    });
    const members = this.each(peripherals, (peripheral) => this.members(peripheral, defaults));
    const last = members.length === 0 ? this.warnings.all.at(-1) : undefined;
    if (last) throw new DmetalError('usage', `no peripheral can be read: ${last.message}`, last.position);
    return {
      name: this.svd.text(root, 'name') ?? '',
      description: this.svd.text(root, 'description') ?? '',
      peripherals: members,
      interrupts: this.interrupts(peripherals),
    };
  }

  /** An odd one is left out, with a warning. */
  private each<T>(elements: readonly Element[], read: (element: Element) => readonly T[]): T[] {
    return elements.flatMap((element) => this.warnings.unlessOdd(element, () => read(element)));
  }

  private count(element: Element, items: number): void {
    this.items += items;
    if (this.items > SVD_LIMITS.items) {
      this.svd.refuse(element, `the file expands to more than ${SVD_LIMITS.items} registers, fields and values`);
    }
  }

  private named(element: Element): Named {
    this.count(element, 1);
    return { name: this.svd.name(element), description: this.svd.description(element) };
  }

  private defaults(element: Element, outer: Defaults): Defaults {
    return {
      sized: this.svd.text(element, 'size') ? element : outer.sized,
      address: outer.address,
      access: this.access(element) ?? outer.access,
      resetValue: this.warnings.orIgnored(() => this.svd.number(element, 'resetValue')) ?? outer.resetValue,
      depth: outer.depth + 1,
    };
  }

  private access(element: Element): Access | undefined {
    return this.warnings.orIgnored(() => this.svd.word(element, 'access', ACCESS));
  }

  private effect(element: Element): Effect | undefined {
    return this.warnings.orIgnored(() => this.svd.word(element, 'modifiedWriteValues', WRITE_EFFECTS));
  }

  private interrupts(peripherals: readonly Element[]): NamedValue[] {
    const found = new Map<string, NamedValue>();
    const elements = peripherals.flatMap(({ children }) => children.filter(({ tag }) => tag === 'interrupt'));
    for (const interrupt of this.each(elements, (element) => this.interrupt(element))) {
      const key = `${interrupt.name} ${interrupt.value}`;
      if (!found.has(key)) found.set(key, interrupt);
    }
    return [...found.values()].sort((a, b) => Number(a.value - b.value));
  }

  private interrupt(element: Element): NamedValue[] {
    // The core's exceptions, which some files list, have negative numbers.
    if (this.svd.text(element, 'value')?.startsWith('-')) return [];
    const value = this.svd.requiredNumber(element, 'value');
    if (value >= 2n ** 31n) this.svd.fail(element, `${value} is no interrupt number`);
    return [{ ...this.named(element), value }];
  }

  /** What a peripheral, cluster or register stands for: itself, an array, or one member for each index. */
  private members(element: Element, outer: Defaults): Member[] {
    const stated = this.named(element);
    const group = element.tag === 'register' ? this.svd.text(element, 'alternateGroup') : undefined;
    const named = { ...stated, name: group ? `${stated.name}_${group}` : stated.name };
    const offset = this.svd.offset(element, element.tag === 'peripheral' ? 'baseAddress' : 'addressOffset');
    const { count, stride } = this.dimension(element, named.name);
    const address = outer.address + offset + BigInt(count - 1) * stride;
    if (address >= ADDRESS_SPACE) this.svd.fail(element, `${describe(element)} lies beyond 4 GiB`);
    const defaults = { ...this.defaults(element, outer), address };
    const before = this.items;
    const content = element.tag === 'register' ? this.register(element, defaults) : this.block(element, defaults);
    const stem = named.name.replace(/\[%s\]|%s/g, '');
    this.checkStride(element, count, stride, content.kind === 'register' ? content.bits / 8 : 1);
    if (named.name.includes('[%s]') || (count > 1 && !named.name.includes('%s'))) {
      return [
        {
          name: stem,
          description: named.description.replaceAll('%s', 'n'),
          stem,
          offset,
          array: { count, stride },
          content,
        },
      ];
    }
    this.count(element, (this.items - before) * (count - 1));
    return this.copies(element, named, count).map((copy, index) => ({
      ...copy,
      stem,
      offset: offset + BigInt(index) * stride,
      content,
    }));
  }

  /** An element that is derived from an array is one itself only if its name, or its own `dim`, says so. */
  private dimension(element: Element, name: string): { count: number; stride: bigint } {
    if (!name.includes('%s') && !element.children.some(({ tag }) => tag === 'dim')) return { count: 1, stride: 0n };
    const count = this.svd.requiredNumber(element, 'dim');
    if (count === 0n) this.svd.fail(element, `the <dim> of ${quoted(name)} must be 1 or more`);
    return { count: Number(count), stride: this.svd.requiredNumber(element, 'dimIncrement') };
  }

  private checkStride(element: Element, count: number, stride: bigint, size: number): void {
    if (count === 1 || stride >= size) return;
    this.warnings.add(element, `the elements of ${describe(element)} overlap: its <dimIncrement> is ${stride}`);
  }

  private copies(element: Element, { name, description }: Named, count: number): Named[] {
    if (count === 1 && !name.includes('%s')) return [{ name, description }];
    const indices = this.svd.indices(element);
    this.count(element, count);
    const pattern = name.includes('%s') ? name : `${name}%s`;
    return Array.from({ length: count }, (_, position) => indices.at(position)).map((index) => ({
      name: pattern.replace(/\[%s\]|%s/g, () => index),
      description: description.replaceAll('%s', () => index),
    }));
  }

  private block(element: Element, defaults: Defaults): Block {
    if (defaults.depth - 2 > SVD_LIMITS.clusterDepth) {
      this.svd.refuse(element, `clusters nest more than ${SVD_LIMITS.clusterDepth} deep`);
    }
    const groups = this.svd.members(element, ['register', 'cluster']).map((part) => ({
      isOwn: contains(element, part),
      members: this.each([part], () => this.members(part, defaults)),
    }));
    // A derived block may restate `PIN2` of the `PIN%s` that it inherits.
    const own = new Set(groups.flatMap(({ isOwn, members }) => (isOwn ? members.map(({ name }) => name) : [])));
    const members = groups.flatMap((group) => group.members.filter(({ name }) => group.isOwn || !own.has(name)));
    return { kind: 'block', members };
  }

  private bits(register: Element, sized: Element | undefined): Register['bits'] {
    const size = (sized && this.svd.number(sized, 'size')) ?? 32n;
    const bits =
      WORD_SIZES.find((candidate) => size > 0n && size <= candidate) ??
      this.svd.fail(register, `${describe(register)} has ${size} bits; it must have 1 to 64`);
    if (size < bits) this.warnings.add(register, `${describe(register)} has ${size} bits; it is accessed as ${bits}`);
    return bits;
  }

  private register(element: Element, { sized, access, resetValue }: Defaults): Register {
    const bits = this.bits(element, sized);
    const effect = this.effect(element) ?? 'store';
    const elements = this.each(this.svd.members(element, ['field']), (field) =>
      /^reserved$/i.test(this.svd.name(field)) ? [] : [field],
    );
    const groups = elements.map((field) => this.each([field], () => this.fields(field, bits, access, effect)));
    // A field that is left out must not take the register's rights with it.
    const rights = new Set(groups.map((group) => group[0]?.access ?? access));
    return {
      kind: 'register',
      bits,
      access: rights.size > 1 ? 'readWrite' : ([...rights][0] ?? access),
      resetValue: BigInt.asUintN(bits, resetValue),
      readActs: [element, ...elements].some((part) => this.svd.text(part, 'readAction')),
      fields: groups.flat(),
    };
  }

  private fields(element: Element, bits: number, outerAccess: Access, outerEffect: Effect): Field[] {
    const named = this.named(element);
    const [low, high] = this.bitRange(element);
    const { count, stride } = this.dimension(element, named.name);
    const top = high + BigInt(count - 1) * stride;
    if (high < low)
      this.svd.fail(element, `the field ${quoted(named.name)} has no bits: it goes from bit ${low} up to bit ${high}`);
    if (top >= bits)
      this.svd.fail(element, `the field ${quoted(named.name)} reaches bit ${top} of a register of ${bits} bits`);
    const width = Number(high - low) + 1;
    this.checkStride(element, count, stride, width);
    const before = this.items;
    const common = {
      width,
      access: this.access(element) ?? outerAccess,
      effect: this.effect(element) ?? outerEffect,
      ...this.namedValues(element, width),
    };
    this.count(element, (this.items - before) * (count - 1));
    return this.copies(element, named, count).map((copy, index) => ({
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
      const values = this.each([list], () =>
        this.each(this.svd.members(list, ['enumeratedValue']), (element) => this.namedValue(element, width)),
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
    const entry = { ...this.named(element), value };
    if (value >> BigInt(width) === 0n) return [entry];
    this.warnings.add(element, `the value ${quoted(entry.name)}, ${value}, does not fit in its field; it is left out`);
    return [];
  }
}
