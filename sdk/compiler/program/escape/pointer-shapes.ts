// What a type can hold, as far as pointers go. Memory is told apart by the kind of thing that is stored, not by field.

import { innermostElement, isVoid } from '../../model/classify.ts';
import { cached } from '../../model/memo.ts';
import type { AggregateSymbol, Field } from '../../model/symbols.ts';
import type { Type } from '../../model/types.ts';
import { basesOf, layoutOf } from '../../semantic/queries.ts';

/** A kind of scalar: a number, a delegate, a class reference, or a pointer to one type. */
export type Label = symbol;

/** Any number. It holds an address only after a cast, or a copy of bytes. */
export const DATA: Label = Symbol('data');
export const DELEGATE: Label = Symbol('delegate');
/** The hidden pointer of a nested struct or class. */
export const FRAME: Label = Symbol('frame');
export const OBJECT: Label = Symbol('object');
export const VOID_POINTER: Label = Symbol('void*');

/** Types that differ only in qualifiers, in the lengths of arrays or in the kind of number have one shape. */
export class Shape {
  private contents: { readonly labels: ReadonlySet<Label>; readonly parts: ReadonlySet<Shape> } | undefined;
  private pointerShape: Shape | undefined;

  constructor(
    private readonly members: () => readonly (Shape | Label)[],
    /** That of a pointer to it. */
    readonly pointerLabel: Label = Symbol('pointer'),
    readonly isAggregate = false,
    readonly pointee?: Shape,
  ) {}

  get labels(): ReadonlySet<Label> {
    return this.flattened().labels;
  }

  get hasPointers(): boolean {
    return this.labels.size > (this.labels.has(DATA) ? 1 : 0);
  }

  get pointer(): Shape {
    this.pointerShape ??= new Shape(() => [this.pointerLabel], undefined, false, this);
    return this.pointerShape;
  }

  /** Whether it is, or has in it, that struct or class. */
  contains(part: Shape): boolean {
    return this.flattened().parts.has(part);
  }

  /** Not before it is needed, since types point to themselves. */
  private flattened(): NonNullable<Shape['contents']> {
    if (this.contents) return this.contents;
    const [labels, parts] = [new Set<Label>(), new Set<Shape>(this.isAggregate ? [this] : [])];
    for (const member of this.members()) {
      const inner = member instanceof Shape ? member.flattened() : { labels: [member], parts: [] };
      for (const label of inner.labels) labels.add(label);
      for (const part of inner.parts) parts.add(part);
    }
    this.contents = { labels: labels.size > 0 ? labels : new Set([DATA]), parts };
    return this.contents;
  }
}

export class Shapes {
  readonly data = new Shape(() => [DATA]);
  readonly untyped = new Shape(() => [DATA], VOID_POINTER);
  readonly delegate = new Shape(() => [DELEGATE]);
  readonly frame = new Shape(() => [FRAME]);
  private readonly reference = new Shape(() => [OBJECT]);
  private readonly code = new Shape(() => [DATA]);
  private readonly aggregates = new Map<AggregateSymbol, Shape>();

  of(type: Type): Shape {
    const inner = innermostElement(type);
    switch (inner.kind) {
      case 'struct':
        return this.inside(inner.symbol);
      case 'pointer':
      case 'slice':
        return this.of(inner.next).pointer;
      case 'class':
        return this.reference;
      case 'assoc':
      case 'null':
        return this.untyped.pointer;
      case 'delegate':
        return this.delegate;
      case 'function':
        return this.code;
      default:
        return isVoid(inner) ? this.untyped : this.data;
    }
  }

  /** Of a struct, or of an instance of a class. */
  inside(aggregate: AggregateSymbol): Shape {
    const isClass = aggregate.keyword === 'class' || aggregate.keyword === 'interface';
    const members = (): Shape[] => {
      if (!aggregate.syntax.members) return [];
      const base = isClass ? basesOf(aggregate).base : undefined;
      const own = layoutOf(aggregate).fields.map((field) => this.ofField(field));
      return base ? [this.inside(base), ...own] : own;
    };
    return cached(this.aggregates, aggregate, () => new Shape(members, isClass ? OBJECT : undefined, true));
  }

  ofField({ variable, type }: Field): Shape {
    const { owner } = variable.scope;
    const isContext = owner.kind === 'aggregate' && layoutOf(owner).context?.variable === variable;
    return isContext && type.kind === 'pointer' ? this.frame : this.of(type);
  }
}
