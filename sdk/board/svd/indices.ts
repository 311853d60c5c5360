// The indices of an array's elements, as <dimIndex> gives them: `0-3`, `A-D` or `LO,HI`.

/** A range is not spelt out, since it may be vast. */
export interface Indices {
  readonly count: number;
  at(position: number): string;
  /** Negative when there is no such index. */
  positionOf(index: string): number;
}

export function parseIndices(list: string): Indices {
  const [, first, last] = /^(\d+)\s*-\s*(\d+)$/.exec(list) ?? /^([A-Z])\s*-\s*([A-Z])$/i.exec(list) ?? [];
  if (first === undefined) {
    const listed = list.split(',').map((index) => index.trim());
    return { count: listed.length, at: (position) => listed[position], positionOf: (index) => listed.indexOf(index) };
  }
  const isLettered = Number.isNaN(Number(first));
  const ordinal = (index: string): number => (isLettered ? index.charCodeAt(0) : Number(index));
  const count = ordinal(last) - ordinal(first) + 1;
  const at = (position: number): string => (isLettered ? String.fromCharCode : String)(ordinal(first) + position);
  const positionOf = (index: string): number => {
    const position = ordinal(index) - ordinal(first);
    return position < count && at(position) === index ? position : -1;
  };
  return { count, at, positionOf };
}

/** The index with which `pattern` gives `name`: 2 for `PIN%s` and `PIN2`, and for `CH[%s]` and `CH[2]` or `CH2`. */
export function indexIn(pattern: string, name: string): string | undefined {
  const [before, after] = pattern.split(/\[%s\]|%s/);
  if (after === undefined || !name.startsWith(before) || !name.endsWith(after)) return undefined;
  return name.slice(before.length, name.length - after.length).replace(/^\[(.*)\]$/, '$1');
}
