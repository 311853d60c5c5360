// One call of a function, as the analysis follows it: its variables, its frame, and the way to the frames around it.

import { holdsAddress } from '../../lower/frames.ts';
import type { ClosureSite } from '../../lower/unit.ts';
import { cached } from '../../model/memo.ts';
import { type Context, contextOf, ownerFunction } from '../../model/nesting.ts';
import type { AggregateSymbol, Field, FunctionSymbol, VariableSymbol } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import { fieldsOverlap, isDerivedFrom, layoutOf, variableType } from '../../semantic/queries.ts';
import { FRAME, type Shape, type Shapes } from './pointer-shapes.ts';
import {
  Loan,
  type Memory,
  NOWHERE,
  type Pointer,
  type Pointers,
  pointersIn,
  Region,
  union,
  Wrapper,
} from './points-to.ts';

/** A delegate, a function pointer, or the context of a nested type, as one expression makes it. */
export class Closure extends Wrapper {
  constructor(
    readonly site: ClosureSite,
    shape: Shape,
    loop: number,
  ) {
    super(shape, loop);
  }
}

/** It leads to the variables that nested functions share, and to the context around them. */
export class FrameRegion extends Region {
  constructor(
    readonly activation: Activation,
    shape: Shape,
  ) {
    super(shape, activation.loop);
  }
}

/** What the pointers lead to, past any delegates. */
export function unwrap(pointers: Pointers): Pointers {
  if (![...pointers].some(({ region }) => region instanceof Wrapper)) return pointers;
  const all = new Set(pointers);
  for (const { region } of all) if (region instanceof Wrapper) for (const inner of region.wrapped) all.add(inner);
  return new Set([...all].filter(({ region }) => !(region instanceof Wrapper)));
}

export class Activation {
  readonly frame: FrameRegion;
  /** Holds `this`, or the frame around the function. */
  readonly context: Region;
  readonly callees = new Map<Expr | undefined, Map<FunctionSymbol, Activation>>();
  readonly variables = new Map<VariableSymbol, Region>();
  /** The last pass that has gone through it. */
  pass = 0;
  private readonly made = new Map<Expr, Region>();
  private readonly temporaries = new Map<Expr, Region>();
  private readonly loans = new Map<Expr, Loan>();
  private resultRegion: Region | undefined;

  constructor(
    readonly fn: FunctionSymbol,
    readonly caller: Activation | undefined,
    /** It changes only in the function that is being judged, as the walk goes in and out of its loops. */
    public loop: number,
    private readonly memory: Memory,
    private readonly shapes: Shapes,
  ) {
    this.frame = memory.add(new FrameRegion(this, shapes.frame));
    this.context = memory.add(new Region(shapes.frame, loop));
    memory.link(this.frame, FRAME, new Set([this.context.whole]));
  }

  /** The variable's own storage, which for a reference holds an address. */
  storageOf(variable: VariableSymbol): Region {
    return cached(this.variables, variable, () => {
      const shape = this.shapes.of(variableType(variable));
      const region = this.memory.add(new Region(holdsAddress(variable) ? shape.pointer : shape, this.loop));
      if (variable.captured) this.memory.link(this.frame, FRAME, new Set([region.whole]));
      return region;
    });
  }

  /** The same, for a variable of this function or of one around it. `starts`: its life begins here. */
  cellsOf(variable: VariableSymbol, starts = false): Pointers {
    const owner = variable.role === 'global' || variable.role === 'manifest' ? undefined : ownerFunction(variable);
    const isOwn = owner === this.fn || this.variables.has(variable) || (starts && !variable.captured);
    if (isOwn) return new Set([this.storageOf(variable).whole]);
    return owner && variable.captured
      ? this.inFrameOf(owner, (other) => other.storageOf(variable))
      : this.memory.anywhere;
  }

  result(shape: Shape): Region {
    this.resultRegion ??= this.memory.add(new Region(shape, this.loop));
    return this.resultRegion;
  }

  /** Something of the call of `owner` that this one runs inside. */
  inFrameOf(owner: FunctionSymbol, pick: (activation: Activation) => Region): Pointers {
    const picked = [...this.reach(owner)].map(({ region }) =>
      region instanceof FrameRegion ? pick(region.activation) : this.memory.outside,
    );
    return new Set(picked.map(({ whole }) => whole));
  }

  /** The frames of a function, or the objects of an aggregate, that this call runs inside. */
  reach(wanted: Context): Pointers {
    let found: Pointers = new Set([this.frame.whole]);
    for (let at: Context | undefined = this.fn; at; at = contextOf(at)) {
      const fn = at;
      if (fn.kind === 'function') {
        found = new Set(
          [...found].filter(({ region }) => !(region instanceof FrameRegion) || region.activation.fn === fn),
        );
      }
      if (at === wanted || (at.kind === 'aggregate' && wanted.kind === 'aggregate' && isDerivedFrom(at, wanted)))
        return found;
      found = unwrap(this.around(found, at));
    }
    return this.memory.anywhere;
  }

  /** The memory that the expression makes each time that it is evaluated. */
  madeBy<Made extends Region>(e: Expr, make: () => Made): Made {
    return cached(this.made, e, () => this.memory.add(make())) as Made;
  }

  temporaryFor(e: Expr, shape: Shape): Region {
    return cached(this.temporaries, e, () => this.memory.add(new Region(shape, this.loop)));
  }

  loanOf(e: Expr): Loan {
    return cached(this.loans, e, () => this.memory.add(new Loan(this.shapes.frame, this.loop)));
  }

  field(places: Pointers, holder: AggregateSymbol, field: Field): Pointers {
    const { shapes } = this;
    const others = field.overlapped ? layoutOf(holder).fields.filter((other) => fieldsOverlap(field, other)) : [];
    const overlapping = others.flatMap((other) => [...shapes.ofField(other).labels]);
    return this.memory.field(places, shapes.inside(holder), shapes.ofField(field), overlapping);
  }

  private around(found: Pointers, context: Context): Pointers {
    if (context.kind === 'function') {
      const outer = ({ region }: Pointer): Pointers =>
        region instanceof FrameRegion
          ? (region.activation.context.contents.get(FRAME) ?? NOWHERE)
          : this.memory.anywhere;
      return union([...found].map(outer));
    }
    const field = layoutOf(context).context;
    if (!field) return this.memory.anywhere;
    return pointersIn(this.memory.load(this.field(found, context, field), this.shapes.ofField(field)));
  }
}
