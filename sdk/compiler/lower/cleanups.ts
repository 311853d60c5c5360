// The cleanup stack: what must run when a scope or a full expression is left, by any way out.

import type { Builder, OpenBlock, Place } from '../mir/builder.ts';
import type { Operand } from '../mir/ir.ts';
import { cached } from '../model/memo.ts';
import type { FunctionSymbol, VariableSymbol } from '../model/symbols.ts';
import type { GuardedStatement, Label, Statement } from '../model/tree.ts';
import { childrenOf } from '../model/walk.ts';

/** A label; a function, to return from it; or a variable, to return and give that variable away. */
export type Destination = Label | FunctionSymbol | VariableSymbol;

export function isLabel(destination: Destination): destination is Label {
  return !('kind' in destination);
}

/** All jumps out of a guard share one copy of its cleanup, and a selector tells them apart afterwards. */
interface Exits {
  readonly block: OpenBlock;
  readonly selector: Place;
  /** Undefined stands for reaching the end of the guard's body. */
  readonly destinations: (Destination | undefined)[];
}

interface Cleanup {
  /** Undefined for a temporary. */
  readonly guard: GuardedStatement | undefined;
  /** Writes the cleanup's code, which happens once for exceptions and once for all else. */
  readonly write: () => void;
  readonly outerHandler: OpenBlock | undefined;
  exits: Exits | undefined;
}

interface GuardChain {
  readonly guard: GuardedStatement;
  readonly outer: GuardChain | undefined;
}

/** The labels that the statement places, each with the guards around it. */
export function labelsOf(
  s: Statement | undefined,
  chain?: GuardChain,
  found = new Map<Label, GuardChain | undefined>(),
): Map<Label, GuardChain | undefined> {
  if (!s) return found;
  if (s.kind === 'label') found.set(s.label, chain);
  if ('breakLabel' in s) found.set(s.breakLabel, chain);
  if (s.kind === 'loop') found.set(s.continueLabel, chain);
  if (s.kind === 'guarded') {
    labelsOf(s.body, { guard: s, outer: chain }, found);
    labelsOf(s.cleanup, chain, found);
  } else for (const child of childrenOf(s)) labelsOf(child, chain, found);
  return found;
}

export class Cleanups {
  /** Ends a jump that leaves the function. */
  leaveFunction: (destination: Destination) => void = () => {
    throw new Error('an expression has no function to leave');
  };
  private readonly stack: Cleanup[] = [];
  private readonly blocks = new Map<Label, OpenBlock>();
  private labels = new Map<Label, GuardChain | undefined>();
  /** The code at hand may be skipped while the rest of its full expression runs. */
  private conditional = false;

  constructor(
    private readonly b: Builder,
    /** Gives the exception that goes on when a cleanup throws `second` while `first` is in flight. */
    private readonly chain: (first: Operand, second: Operand) => Operand,
  ) {}

  get isEmpty(): boolean {
    return this.stack.length === 0;
  }

  findLabels(body: Statement): void {
    this.labels = labelsOf(body);
  }

  /** A label that will be placed inside the same guards as the code at hand. */
  newLabel(name: string): Label {
    const label: Label = { name, owner: undefined };
    let chain: GuardChain | undefined;
    for (const { guard } of this.stack) if (guard) chain = { guard, outer: chain };
    this.labels.set(label, chain);
    return label;
  }

  blockOf(label: Label): OpenBlock {
    return cached(this.blocks, label, () => this.b.block());
  }

  /** Its temporaries are destroyed once `write` has worked out its result. */
  fullExpression<Result>(write: () => Result): Result {
    const { conditional, stack } = this;
    const depth = stack.length;
    this.conditional = false;
    const result = write();
    while (stack.length > depth) this.pop();
    this.conditional = conditional;
    return result;
  }

  conditionally(write: () => void): void {
    const { conditional } = this;
    this.conditional = true;
    write();
    this.conditional = conditional;
  }

  addTemporary(destroy: () => void): void {
    const { b } = this;
    if (!this.conditional) {
      this.push(undefined, destroy);
      return;
    }
    const alive = b.variable('bool');
    const set = (value: number): void => b.store(alive, b.integer('bool', value));
    b.atEntry(() => set(0));
    set(1);
    this.push(undefined, () =>
      b.when(b.load(alive, 'bool'), () => {
        set(0);
        destroy();
      }),
    );
  }

  guard(guard: GuardedStatement, lower: (s: Statement) => void): void {
    this.push(guard, () => {
      // Each copy of the cleanup has labels of its own.
      for (const label of labelsOf(guard.cleanup).keys()) this.blocks.delete(label);
      lower(guard.cleanup);
    });
    lower(guard.body);
    this.pop();
  }

  /** Exceptions from the code that `write` writes go to `handler`. */
  handled(handler: OpenBlock, write: () => void): void {
    const outer = this.b.handler;
    this.setHandler(handler);
    write();
    this.setHandler(outer);
  }

  /** Jumps, by way of the cleanups of the guards that the jump leaves. */
  leave(destination: Destination): void {
    if (!this.b.current) return;
    const cleanup = this.stack.findLast(({ guard }) => guard !== undefined && this.runs(guard, destination));
    if (cleanup) this.exitThrough(cleanup, destination);
    else if (isLabel(destination) && this.labels.has(destination)) this.b.jump(this.blockOf(destination));
    else this.leaveFunction(destination);
  }

  private runs(guard: GuardedStatement, destination: Destination): boolean {
    if (guard.when === 'failure') return false;
    if (!isLabel(destination)) return guard.variable !== destination;
    for (let chain = this.labels.get(destination); chain; chain = chain.outer) if (chain.guard === guard) return false;
    return true;
  }

  private exitThrough(cleanup: Cleanup, destination: Destination | undefined): void {
    const { b } = this;
    if (!b.current) return;
    cleanup.exits ??= { block: b.block(), selector: b.variable('i32'), destinations: [] };
    const { block, selector, destinations } = cleanup.exits;
    if (!destinations.includes(destination)) destinations.push(destination);
    b.store(selector, b.integer('i32', destinations.indexOf(destination)));
    b.jump(block);
  }

  private setHandler(handler: OpenBlock | undefined): void {
    const { b } = this;
    if (handler === b.handler) return;
    b.handler = handler;
    if (b.current) b.continueAt(b.block());
  }

  private push(guard: GuardedStatement | undefined, write: () => void): void {
    this.stack.push({ guard, write, outerHandler: this.b.handler, exits: undefined });
    if (guard?.when !== 'success') this.setHandler(this.b.block());
  }

  private pop(): void {
    const { b } = this;
    const cleanup = this.stack.pop();
    if (!cleanup) return;
    const { handler } = b;
    if (cleanup.exits) this.exitThrough(cleanup, undefined);
    this.setHandler(cleanup.outerHandler);
    if (handler && handler !== cleanup.outerHandler) b.aside(handler, () => this.unwind(cleanup));
    if (cleanup.exits) this.dispatch(cleanup, cleanup.exits);
    else if (b.current && cleanup.guard?.when !== 'failure') cleanup.write();
  }

  private unwind({ write }: Cleanup): void {
    const { b } = this;
    const caught = (): Operand => b.compute('ptr', (result) => ({ op: 'caught', result }));
    const [exception, collision] = [caught(), b.block()];
    this.handled(collision, write);
    b.terminate({ op: 'throw', exception });
    b.aside(collision, () => b.terminate({ op: 'throw', exception: this.chain(exception, caught()) }));
  }

  private dispatch({ write }: Cleanup, { block, selector, destinations }: Exits): void {
    const { b } = this;
    b.continueAt(block);
    write();
    const end = b.block();
    const targets = destinations.map((destination) => (destination ? b.block() : end));
    const [otherwise, ...others] = targets;
    const cases = others.map((target, i) => ({ value: BigInt(i + 1), target }));
    if (cases.length === 0) b.jump(otherwise);
    else b.terminate({ op: 'switch', value: b.load(selector, 'i32'), cases, otherwise });
    for (const [i, destination] of destinations.entries()) {
      if (destination) b.aside(targets[i], () => this.leave(destination));
    }
    b.continueAt(end);
  }
}
