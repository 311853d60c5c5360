// Keeps one odd part of an SVD file from costing the rest.
import { quoted } from '../../support/input/text.ts';
import type { Element, XmlFile } from './xml.ts';

export interface SvdWarning {
  readonly position: string;
  readonly message: string;
}

/** Something wrong with `element` that spoils only the part of the device that it belongs to. */
export class Oddity extends Error {
  constructor(
    readonly element: Element,
    message: string,
  ) {
    super(message);
  }
}

export class Warnings {
  /** The first for each element, since one that is derived from is read many times. */
  private readonly messages = new Map<Element, string>();

  constructor(private readonly file: XmlFile) {}

  get all(): SvdWarning[] {
    return [...this.messages].map(([element, message]) => ({ position: this.file.positionOf(element), message }));
  }

  add(element: Element, message: string): void {
    if (!this.messages.has(element)) this.messages.set(element, message);
  }

  /** What `read` gives, or nothing if it meets an oddity. An address or a width is never guessed. */
  unlessOdd<T>(part: Element, read: () => readonly T[]): readonly T[] {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Oddity)) throw error;
      // Each part that inherits an oddity is told of its own loss.
      const at = contains(part, error.element) ? error.element : part;
      this.add(at, `${error.message}; ${describe(part)} is left out`);
      return [];
    }
  }

  /** For a property that a part can do without. */
  orIgnored<T>(read: () => T | undefined): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Oddity)) throw error;
      this.add(error.element, `${error.message}; it is ignored`);
      return undefined;
    }
  }
}

export function contains(outer: Element, inner: Element | undefined): boolean {
  return inner !== undefined && (inner === outer || contains(outer, inner.parent));
}

export function describe({ tag, children }: Element): string {
  const name = children.find((child) => child.tag === 'name')?.text;
  return `the ${tag}${name ? ` ${quoted(name)}` : ''}`;
}
