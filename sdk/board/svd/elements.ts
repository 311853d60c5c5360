// Reads the values of SVD elements, and follows `derivedFrom`.
import { DmetalError } from '../../support/errors.ts';
import { suggestion } from '../../support/input/suggest.ts';
import { quoted, UNDECODABLE } from '../../support/input/text.ts';
import { type Indices, indexIn, parseIndices } from './indices.ts';
import { describe, Oddity } from './warnings.ts';
import type { Element, XmlFile } from './xml.ts';

const CHAIN_LIMIT = 64;
const SCALES: Readonly<Record<string, bigint>> = { k: 2n ** 10n, m: 2n ** 20n, g: 2n ** 30n, t: 2n ** 40n };
const MAY_BE_VAGUE = ['value', 'resetValue'];
/** They only group other elements, and have no place in a dotted path. */
const WRAPPERS = new Set(['peripherals', 'registers', 'fields']);

function childOf(element: Element | undefined, tag: string): Element | undefined {
  return element?.children.find((child) => child.tag === tag);
}

function membersOf({ children }: Element): Element[] {
  return children.flatMap((child) => (WRAPPERS.has(child.tag) ? child.children : [child]));
}

/** `CH[%s]` may be referred to as that, or as `CH`. */
function nameOf(element: Element): string | undefined {
  return childOf(element, 'name')?.text.replace('[%s]', '');
}

/** One element of an array, as `PIN2` is of `PIN%s`. */
interface Entry {
  readonly index: string;
  readonly position: number;
}

interface Found {
  readonly element: Element;
  readonly entry?: Entry;
}

export class SvdElements {
  private readonly chains = new Map<Element, readonly Element[] | Oddity>();
  private readonly entries = new Map<Element, Entry>();
  private readonly scopes = new Map<Element, ReadonlyMap<string | undefined, Element>>();
  private readonly resolving = new Set<Element>();

  constructor(private readonly file: XmlFile) {}

  /** Gives up on the part that is being read. */
  fail(element: Element, message: string): never {
    throw new Oddity(element, message);
  }

  /** Gives up on the file. */
  refuse(element: Element, message: string): never {
    throw new DmetalError('usage', message, this.file.positionOf(element));
  }

  /** The child of the element, or else of what it is derived from. */
  child(element: Element, tag: string): Element | undefined {
    for (const link of this.chainOf(element)) {
      const found = childOf(link, tag);
      if (found) return found;
    }
    return undefined;
  }

  text(element: Element, tag: string): string | undefined {
    return this.child(element, tag)?.text || undefined;
  }

  name(element: Element): string {
    const name = this.text(element, 'name') ?? this.missing(element, 'name');
    if (name.includes(UNDECODABLE))
      this.refuse(element, `the name ${quoted(name)} is not UTF-8; save the file as UTF-8`);
    return name;
  }

  missing(element: Element, tag: string): never {
    return this.fail(element, `${describe(element)} has no <${tag}>`);
  }

  number(element: Element, tag: string): bigint | undefined {
    const child = this.child(element, tag);
    if (!child?.text) return undefined;
    // In a binary value an x is a bit that does not matter.
    const [, hex, binary, decimal, scale] =
      /^\+?(?:0x([\da-f]{1,32})|(?:#|0b)([01x]{1,128})|(\d{1,40}))([kmgt]?)$/.exec(
        child.text.toLowerCase().replaceAll('_', ''),
      ) ?? this.fail(child, `<${tag}> must be a number such as 16, 0x10 or #10000, not ${quoted(child.text)}`);
    if (binary?.includes('x') && !MAY_BE_VAGUE.includes(tag)) this.fail(child, `<${tag}> must give every bit`);
    return BigInt(hex ? `0x${hex}` : binary ? `0b${binary.replaceAll('x', '0')}` : decimal) * (SCALES[scale] ?? 1n);
  }

  requiredNumber(element: Element, tag: string): bigint {
    return this.number(element, tag) ?? this.missing(element, tag);
  }

  /** One of the words that SVD has for something, in any case. */
  word<T>(element: Element, tag: string, meanings: Readonly<Record<string, T>>): T | undefined {
    const child = this.child(element, tag);
    if (!child?.text) return undefined;
    const words = Object.keys(meanings);
    const word = words.find((candidate) => candidate.toLowerCase() === child.text.toLowerCase());
    if (word !== undefined) return meanings[word];
    return this.fail(child, `<${tag}> must be one of ${words.join(', ')}, not ${quoted(child.text)}`);
  }

  /** Those that it inherits, less the ones that it states again, and then its own. */
  members(element: Element, tags?: readonly string[]): Element[] {
    return this.chainOf(element).reduceRight<Element[]>((inherited, link) => {
      const own = membersOf(link).filter(({ tag }) => tags?.includes(tag) ?? true);
      const restated = new Set(inherited.length > 0 ? own.map(nameOf) : []);
      return [...inherited.filter((member) => !restated.has(nameOf(member))), ...own];
    }, []);
  }

  /** The element, what it is derived from, and so on. */
  chainOf(element: Element): readonly Element[] {
    if (!element.derivedFrom) return [element];
    const known = this.chains.get(element);
    if (known instanceof Oddity) throw known;
    if (known) return known;
    if (this.resolving.has(element)) this.fail(element, `derivedFrom=${quoted(element.derivedFrom)} forms a cycle`);
    this.resolving.add(element);
    try {
      const chain = this.resolveChain(element, element.derivedFrom);
      this.chains.set(element, chain);
      return chain;
    } catch (error) {
      if (error instanceof Oddity) this.chains.set(element, error);
      throw error;
    } finally {
      this.resolving.delete(element);
    }
  }

  /** How far the element of an array that it derives from lies from the first, in bytes or for a field in bits. */
  shiftFromBase(element: Element): bigint {
    const [, base] = this.chainOf(element);
    const position = this.entries.get(element)?.position;
    return position ? BigInt(position) * this.requiredNumber(base, 'dimIncrement') : 0n;
  }

  /** Its own, or that of what it derives from. */
  offset(element: Element, tag: string): bigint {
    const [, base] = this.chainOf(element);
    if (!base || childOf(element, tag)) return this.requiredNumber(element, tag);
    return this.offset(base, tag) + this.shiftFromBase(element);
  }

  description(element: Element): string {
    const text = this.text(element, 'description') ?? '';
    const index = childOf(element, 'description') ? undefined : this.entries.get(element)?.index;
    return index === undefined || nameOf(element)?.includes('%s') ? text : text.replaceAll('%s', () => index);
  }

  indices(element: Element): Indices {
    const count = Number(this.requiredNumber(element, 'dim'));
    const list = this.child(element, 'dimIndex');
    const stated = list?.text ? parseIndices(list.text) : undefined;
    if (stated?.count === count) return stated;
    // One that states its own <dim> is not held to the indices of its base.
    const isOutdated = childOf(element, 'dim') && list?.parent !== element;
    if (!list || !stated || isOutdated) return parseIndices(`0-${count - 1}`);
    return this.fail(list, `<dimIndex> ${quoted(list.text)} must have ${count} entries, as <dim> says`);
  }

  private resolveChain(element: Element, reference: string): Element[] {
    const tooLong = (): never => this.refuse(element, `derivedFrom goes through more than ${CHAIN_LIMIT} steps`);
    if (this.resolving.size > CHAIN_LIMIT) tooLong();
    const base = this.baseOf(element, reference);
    const rest = this.chainOf(base.element);
    if (rest.length > CHAIN_LIMIT) tooLong();
    if (base.entry && !nameOf(element)) this.missing(element, 'name');
    if (base.entry) this.entries.set(element, base.entry);
    return [element, ...rest];
  }

  /** A dotted path may start in any scope around the element. */
  private baseOf(element: Element, reference: string): Found {
    const path = reference.split('.').map((name) => name.replace('[%s]', ''));
    const scopes: Element[] = [];
    for (let scope = element.parent; scope?.parent; scope = scope.parent)
      if (!WRAPPERS.has(scope.tag)) scopes.push(scope);
    const fits = (other: Element): boolean => other.tag === element.tag && other !== element;
    for (const scope of scopes) {
      const start: Found = { element: scope };
      const step = (outer: Found | undefined, name: string): Found | undefined =>
        outer && this.memberNamed(outer.element, name, element);
      const found = path.reduce(step, start);
      if (found && fits(found.element)) return found;
    }
    // Enumerated values, above all, are named without the field and register that hold them.
    for (const scope of path.length === 1 ? scopes : []) {
      const others = descendants(scope, element.tag).filter(fits);
      const named = others.find((other) => nameOf(other) === path[0]);
      const found = named ? { element: named } : this.arrayHolding(others, path[0]);
      if (found) return found;
    }
    if (nameOf(element) === reference) return { element };
    const siblings = scopes.slice(0, 1).flatMap((scope) => descendants(scope, element.tag).filter(fits));
    const names = siblings.flatMap((other) => nameOf(other) ?? []);
    return this.fail(
      element,
      `derivedFrom names no ${element.tag}: ${quoted(reference)}${suggestion(reference, names)}`,
    );
  }

  /** `asker` is passed over, so that one that replaces a part of its base can derive from that part. */
  private memberNamed(scope: Element, name: string, asker: Element): Found | undefined {
    const members =
      this.scopes.get(scope) ??
      new Map(
        membersOf(scope)
          .reverse()
          .map((member) => [nameOf(member), member]),
      );
    this.scopes.set(scope, members);
    const named = members.get(name);
    const found = named && named !== asker ? { element: named } : this.arrayHolding(membersOf(scope), name);
    const base = found || this.resolving.has(scope) ? undefined : this.chainOf(scope)[1];
    return base ? this.memberNamed(base, name, asker) : found;
  }

  private arrayHolding(candidates: readonly Element[], name: string): Found | undefined {
    for (const element of candidates) {
      const pattern = childOf(element, 'name')?.text ?? '';
      const index = indexIn(childOf(element, 'dim') && !pattern.includes('%s') ? `${pattern}%s` : pattern, name);
      const position = index === undefined ? -1 : this.positionOf(index, element);
      if (index !== undefined && position >= 0) return { element, entry: { index, position } };
    }
    return undefined;
  }

  /** An odd array is reported where it is read, and holds no element. */
  private positionOf(index: string, array: Element): number {
    if (this.resolving.has(array)) return -1;
    try {
      return this.indices(array).positionOf(index);
    } catch (error) {
      if (error instanceof Oddity) return -1;
      throw error;
    }
  }
}

function descendants(scope: Element, tag: string, found: Element[] = []): Element[] {
  for (const child of scope.children) {
    if (child.tag === tag) found.push(child);
    descendants(child, tag, found);
  }
  return found;
}
