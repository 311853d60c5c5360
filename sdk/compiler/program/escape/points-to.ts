// What may point to what, whatever the order in which things happen. It only grows, and says when it has.
import { cached } from '../../model/memo.ts';
import { DATA, DELEGATE, FRAME, type Label, Shape, VOID_POINTER } from './pointer-shapes.ts';

export type Pointers = ReadonlySet<Pointer>;
/** For each kind of scalar in a value, what it may point to. */
export type Value = ReadonlyMap<Label, Pointers>;

export const NOTHING: Value = new Map();
export const NOWHERE: Pointers = new Set();
/** In the value of an aggregate: where it was built, which is in truth where it ends up. */
export const BUILT_AT: Label = Symbol('built at');

/** A variable, a literal, an object or a frame. */
export class Region {
  readonly contents = new Map<Label, Set<Pointer>>();
  /** Its address is known to code that the analysis does not follow, or outlives the function. */
  escaped = false;
  /** The parts that such code can read and write. */
  readonly exposed = new Set<Label>();
  readonly whole: Pointer;
  private readonly parts = new Map<Shape, Pointer[]>();

  constructor(
    readonly shape: Shape,
    /** The loop, of the function being judged, in whose every round it starts afresh; 0 if there is none. */
    readonly loop: number,
  ) {
    this.whole = this.part(shape, []);
  }

  part(shape: Shape, overlapping: readonly Label[]): Pointer {
    const known = cached(this.parts, shape, (): Pointer[] => []);
    const isSame = ({ overlapping: other }: Pointer): boolean =>
      other.length === overlapping.length && other.every((label) => overlapping.includes(label));
    return known.find(isSame) ?? known[known.push({ region: this, shape, overlapping }) - 1];
  }
}

/** A cast leaves it as it is, so an access under another type shows. */
export interface Pointer {
  readonly region: Region;
  /** Of the part of the region whose address was taken. */
  readonly shape: Shape;
  /** What else may lie in the same bytes, as in a union. */
  readonly overlapping: readonly Label[];
}

export function union(parts: readonly Pointers[]): Pointers {
  const filled = parts.filter(({ size }) => size > 0);
  return filled.length <= 1 ? (filled[0] ?? NOWHERE) : new Set(filled.flatMap((part) => [...part]));
}

export function join(values: readonly Value[]): Value {
  const filled = values.filter(({ size }) => size > 0);
  if (filled.length <= 1) return filled[0] ?? NOTHING;
  const joined = new Map<Label, Pointers>();
  for (const value of filled) {
    for (const [label, pointers] of value) joined.set(label, union([joined.get(label) ?? NOWHERE, pointers]));
  }
  return joined;
}

export function pointersIn(value: Value): Pointers {
  return union([...value].map(([label, pointers]) => (label === BUILT_AT ? NOWHERE : pointers)));
}

export function scalar(shape: Shape, pointers: Pointers): Value {
  return pointers.size === 0 ? NOTHING : new Map([...shape.labels].map((label) => [label, pointers]));
}

export class Memory {
  changed = false;
  readonly regions: Region[] = [];
  /** Globals, what the function was given, and whatever unknown code can reach. */
  readonly outside = new Region(new Shape(() => [DATA]), 0);
  readonly anywhere: Pointers = new Set([this.outside.whole]);
  /** The bytes of a region, under a type that is not theirs. */
  private readonly punnedShapes = new Map<Shape, Shape>();
  private readonly unknownValues = new Map<Shape, Value>();

  add<Added extends Region>(region: Added): Added {
    this.regions.push(region);
    return region;
  }

  unknown(shape: Shape): Value {
    const pointerLabels = (): Label[] => [...shape.labels].filter((label) => label !== DATA);
    return cached(this.unknownValues, shape, () => new Map(pointerLabels().map((label) => [label, this.anywhere])));
  }

  /** The same bytes under another type. A pointer for which that has no place of its own kind may be in any. */
  convert(value: Value, { labels }: Shape): Value {
    if ([...value.keys()].every((label) => labels.has(label) || label === BUILT_AT)) return value;
    const converted = new Map<Label, Set<Pointer>>();
    for (const [label, pointers] of value) {
      for (const pointer of label === BUILT_AT ? [] : pointers) {
        for (const home of labels.has(label) ? [label] : this.homesOf(pointer, labels))
          cached(converted, home, () => new Set<Pointer>()).add(pointer);
      }
    }
    return converted;
  }

  /** The place as it is when it is accessed as `shape`. */
  view(places: Pointers, shape: Shape): Pointers {
    if ([...places].every((place) => place.shape === shape || place.region === this.outside)) return places;
    return new Set([...places].map((place) => this.viewOne(place, shape)));
  }

  /** `overlapping` is what the fields that share its bytes hold. */
  field(places: Pointers, holder: Shape, shape: Shape, overlapping: readonly Label[]): Pointers {
    const narrow = (place: Pointer): Pointer => {
      if (place.shape !== holder) return place;
      const foreign = overlapping.filter((label) => !shape.labels.has(label));
      return place.region.part(shape, [...new Set([...place.overlapping, ...foreign])]);
    };
    return new Set([...this.view(places, holder)].map(narrow));
  }

  load(places: Pointers, shape: Shape): Value {
    const values = [...this.view(places, shape)].map((place) => {
      const isPunned = place.shape !== shape || place.overlapping.length > 0;
      const stored = this.convert(this.stored(place), shape);
      return isPunned ? join([stored, this.unknown(shape)]) : stored;
    });
    return join(values);
  }

  store(places: Pointers, shape: Shape, value: Value): void {
    for (const place of this.view(places, shape)) {
      this.put(place, value);
      // Numbers that are written over a pointer may make it point anywhere.
      if (place.shape !== shape) this.put(place, this.unknown(place.shape));
      for (const origin of value.get(BUILT_AT) ?? []) this.identify(origin, place);
    }
  }

  /** As `memcpy` does. */
  copyBytes(from: Pointers, to: Pointers, bytes: Shape): void {
    for (const source of from) {
      for (const target of to) {
        const shape = source.shape === target.shape ? source.shape : bytes;
        const [read, written] = [this.viewOne(source, shape), this.viewOne(target, shape)];
        // The count may be that of more than the one part.
        const covered = (place: Pointer): Pointer => (place.shape.hasPointers ? place.region.whole : place);
        this.put(covered(written), this.stored(covered(read)));
        if (shape === bytes) this.put(written, this.unknown(written.shape));
      }
    }
  }

  link(holder: Region, label: Label, pointers: Pointers): void {
    if (pointers.size === 0) return;
    const known = cached(holder.contents, label, () => new Set<Pointer>());
    const before = known.size;
    for (const pointer of pointers) known.add(pointer);
    if (known.size === before) return;
    this.changed = true;
    if (holder.exposed.has(label)) this.escape(pointers);
  }

  escape(pointers: Pointers): void {
    for (const pointer of pointers) {
      if (pointer.region === this.outside) continue;
      this.changed ||= !pointer.region.escaped;
      pointer.region.escaped = true;
      this.expose(pointer);
    }
  }

  /** Unknown code reads and writes there. From a field without pointers it does not go on to its neighbours. */
  expose({ region, shape, overlapping }: Pointer): void {
    if (region === this.outside || region instanceof Loan) return;
    for (const label of [...(shape.hasPointers ? region.shape : shape).labels, ...overlapping]) {
      if (region.exposed.has(label)) continue;
      region.exposed.add(label);
      this.changed = true;
      this.escape(region.contents.get(label) ?? NOWHERE);
    }
  }

  private homesOf({ region, shape }: Pointer, labels: ReadonlySet<Label>): Label[] {
    if (region === this.outside) return [...labels].filter((label) => label !== DATA);
    const natural = region instanceof Wrapper ? [DELEGATE, FRAME] : [shape.pointerLabel];
    const homes = [...natural, VOID_POINTER].filter((label) => labels.has(label));
    return homes.some((label) => label !== VOID_POINTER) ? homes : [...labels];
  }

  private viewOne(place: Pointer, shape: Shape): Pointer {
    const { region, shape: own, overlapping } = place;
    if (own === shape || region === this.outside) return place;
    // From a field back to the struct around it, or from a class to its base.
    if (region.shape.contains(shape)) {
      const others = shape.contains(own) || own.contains(shape) ? [] : [...own.labels];
      return region.part(shape, [...new Set([...overlapping, ...others.filter((label) => !shape.labels.has(label))])]);
    }
    const covered = own.hasPointers ? region.shape : own;
    if (!covered.hasPointers && !shape.hasPointers) return place;
    const base = covered.hasPointers ? covered : this.outside.shape;
    return region.part(
      cached(this.punnedShapes, base, () => new Shape(() => [...base.labels])),
      overlapping,
    );
  }

  private stored({ region, shape, overlapping }: Pointer): Value {
    if (region === this.outside) return new Map([[VOID_POINTER, this.anywhere]]);
    const value = new Map<Label, Pointers>();
    for (const label of [...shape.labels, ...overlapping]) {
      const isUnknown = label !== DATA && region.exposed.has(label);
      const pointers = union([region.contents.get(label) ?? NOWHERE, isUnknown ? this.anywhere : NOWHERE]);
      if (pointers.size > 0) value.set(label, pointers);
    }
    return value;
  }

  private put({ region, shape }: Pointer, value: Value): void {
    if (region === this.outside) this.escape(pointersIn(value));
    else for (const [label, held] of this.convert(value, shape)) if (label !== BUILT_AT) this.link(region, label, held);
  }

  /** A constructor may keep the address of what it builds, so what is stored later is found through either. */
  private identify(origin: Pointer, place: Pointer): void {
    if (origin.region.escaped) this.escape(new Set([place]));
    this.put(origin, this.stored(place));
  }
}

/** A value that is not an address, but leads to one: a delegate, or the context of a nested type. */
export abstract class Wrapper extends Region {
  get wrapped(): Pointers {
    return this.contents.get(FRAME) ?? NOWHERE;
  }
}

/** What is `scope` is not kept, by the programmer's word. Whoever gets hold of it can only call it. */
export class Loan extends Wrapper {}
