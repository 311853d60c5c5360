// Reads what peripherals, clusters, registers and fields have in common, and counts them against the limit.
import { quoted } from '../../support/input/text.ts';
import { type Access, EFFECTS, type Effect, type Named } from './device.ts';
import type { SvdElements } from './elements.ts';
import { describe, type Warnings } from './warnings.ts';
import type { Element } from './xml.ts';

export const SVD_LIMITS = { items: 1_000_000, clusterDepth: 16 } as const;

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

export class PartReader {
  items = 0;

  constructor(
    private readonly svd: SvdElements,
    private readonly warnings: Warnings,
  ) {}

  /** An odd one is left out, with a warning. */
  each<T>(elements: readonly Element[], read: (element: Element) => readonly T[]): T[] {
    return elements.flatMap((element) => this.warnings.unlessOdd(element, () => read(element)));
  }

  count(element: Element, items: number): void {
    this.items += items;
    if (this.items > SVD_LIMITS.items) {
      this.svd.refuse(element, `the file expands to more than ${SVD_LIMITS.items} registers, fields and values`);
    }
  }

  named(element: Element): Named {
    this.count(element, 1);
    return { name: this.svd.name(element), description: this.svd.description(element) };
  }

  access(element: Element): Access | undefined {
    return this.warnings.orIgnored(() => this.svd.word(element, 'access', ACCESS));
  }

  effect(element: Element): Effect | undefined {
    return this.warnings.orIgnored(() => this.svd.word(element, 'modifiedWriteValues', WRITE_EFFECTS));
  }

  /** An element that is derived from an array is one itself only if its name, or its own `dim`, says so. */
  dimension(element: Element, name: string): { count: number; stride: bigint } {
    if (!name.includes('%s') && !element.children.some(({ tag }) => tag === 'dim')) return { count: 1, stride: 0n };
    const count = this.svd.requiredNumber(element, 'dim');
    if (count === 0n) this.svd.fail(element, `the <dim> of ${quoted(name)} must be 1 or more`);
    return { count: Number(count), stride: this.svd.requiredNumber(element, 'dimIncrement') };
  }

  checkStride(element: Element, count: number, stride: bigint, size: number): void {
    if (count === 1 || stride >= size) return;
    this.warnings.add(element, `the elements of ${describe(element)} overlap: its <dimIncrement> is ${stride}`);
  }

  copies(element: Element, { name, description }: Named, count: number): Named[] {
    if (count === 1 && !name.includes('%s')) return [{ name, description }];
    const indices = this.svd.indices(element);
    this.count(element, count);
    const pattern = name.includes('%s') ? name : `${name}%s`;
    return Array.from({ length: count }, (_, position) => indices.at(position)).map((index) => ({
      name: pattern.replace(/\[%s\]|%s/g, () => index),
      description: description.replaceAll('%s', () => index),
    }));
  }
}
