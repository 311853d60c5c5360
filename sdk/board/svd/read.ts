// Reads the peripherals, clusters and registers of a CMSIS-SVD file.
import { DmetalError } from '../../support/errors.ts';
import { quoted } from '../../support/input/text.ts';
import type { Access, Block, Device, Member, NamedValue, Register } from './device.ts';
import { SvdElements } from './elements.ts';
import { FieldReader } from './fields.ts';
import { PartReader, SVD_LIMITS } from './parts.ts';
import { contains, describe, type SvdWarning, Warnings } from './warnings.ts';
import { type Element, readXml, type XmlFile } from './xml.ts';

const ADDRESS_SPACE = 2n ** 32n;
const WORD_SIZES = [8, 16, 32, 64] as const;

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
  private readonly parts: PartReader;
  private readonly fields: FieldReader;

  constructor(private readonly file: XmlFile) {
    this.warnings = new Warnings(file);
    this.svd = new SvdElements(file);
    this.parts = new PartReader(this.svd, this.warnings);
    this.fields = new FieldReader(this.svd, this.warnings, this.parts);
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
    const members = this.parts.each(peripherals, (peripheral) => this.members(peripheral, defaults));
    const last = members.length === 0 ? this.warnings.all.at(-1) : undefined;
    if (last) throw new DmetalError('usage', `no peripheral can be read: ${last.message}`, last.position);
    return {
      name: this.svd.text(root, 'name') ?? '',
      description: this.svd.text(root, 'description') ?? '',
      peripherals: members,
      interrupts: this.interrupts(peripherals),
    };
  }

  private defaults(element: Element, outer: Defaults): Defaults {
    return {
      sized: this.svd.text(element, 'size') ? element : outer.sized,
      address: outer.address,
      access: this.parts.access(element) ?? outer.access,
      resetValue: this.warnings.orIgnored(() => this.svd.number(element, 'resetValue')) ?? outer.resetValue,
      depth: outer.depth + 1,
    };
  }

  private interrupts(peripherals: readonly Element[]): NamedValue[] {
    const found = new Map<string, NamedValue>();
    const elements = peripherals.flatMap(({ children }) => children.filter(({ tag }) => tag === 'interrupt'));
    for (const interrupt of this.parts.each(elements, (element) => this.interrupt(element))) {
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
    return [{ ...this.parts.named(element), value }];
  }

  /** What a peripheral, cluster or register stands for: itself, an array, or one member for each index. */
  private members(element: Element, outer: Defaults): Member[] {
    const stated = this.parts.named(element);
    const group = element.tag === 'register' ? this.svd.text(element, 'alternateGroup') : undefined;
    const named = { ...stated, name: group ? `${stated.name}_${group}` : stated.name };
    const offset = this.svd.offset(element, element.tag === 'peripheral' ? 'baseAddress' : 'addressOffset');
    const { count, stride } = this.parts.dimension(element, named.name);
    const address = outer.address + offset + BigInt(count - 1) * stride;
    if (address >= ADDRESS_SPACE) this.svd.fail(element, `${describe(element)} lies beyond 4 GiB`);
    const defaults = { ...this.defaults(element, outer), address };
    const before = this.parts.items;
    const content = element.tag === 'register' ? this.register(element, defaults) : this.block(element, defaults);
    const stem = named.name.replace(/\[%s\]|%s/g, '');
    this.parts.checkStride(element, count, stride, content.kind === 'register' ? content.bits / 8 : 1);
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
    this.parts.count(element, (this.parts.items - before) * (count - 1));
    return this.parts.copies(element, named, count).map((copy, index) => ({
      ...copy,
      stem,
      offset: offset + BigInt(index) * stride,
      content,
    }));
  }

  private block(element: Element, defaults: Defaults): Block {
    if (defaults.depth - 2 > SVD_LIMITS.clusterDepth) {
      this.svd.refuse(element, `clusters nest more than ${SVD_LIMITS.clusterDepth} deep`);
    }
    const groups = this.svd.members(element, ['register', 'cluster']).map((part) => ({
      isOwn: contains(element, part),
      members: this.parts.each([part], () => this.members(part, defaults)),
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
    const effect = this.parts.effect(element) ?? 'store';
    const elements = this.parts.each(this.svd.members(element, ['field']), (field) =>
      /^reserved$/i.test(this.svd.name(field)) ? [] : [field],
    );
    const groups = elements.map((field) =>
      this.parts.each([field], () => this.fields.read(field, bits, access, effect)),
    );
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
}
