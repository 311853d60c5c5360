// Where the fields of a struct, union or class go.

import { innermostElement, isIntegral } from '../../model/classify.ts';
import { typedVariable } from '../../model/create.ts';
import { circularError } from '../../model/memo.ts';
import { contextOf } from '../../model/nesting.ts';
import { quoted } from '../../model/print.ts';
import { compileTimeScope } from '../../model/scope.ts';
import type { AggregateSymbol, Field, Item, Layout, MemberTable, VariableSymbol } from '../../model/symbols.ts';
import { aggregateType, type Type, VOID_POINTER } from '../../model/types.ts';
import { alignUp } from '../../numeric/align.ts';
import { fail, failOnBrokenSyntax } from '../../source/diagnostic.ts';
import { architectureOf } from '../../target/architectures.ts';
import type { Target } from '../../target/target.ts';
import { validateSize } from '../checks/variable-rules.ts';
import { constantInteger } from '../expressions/constants.ts';
import { resolveValue } from '../expressions/resolve.ts';
import { innerScope, invalidMembers, memberItems } from '../names/members.ts';
import { alignOf, sizeOf } from '../types/sizes.ts';
import { alignmentOf } from './attributes.ts';
import { basesOf, isCppClass } from './classes.ts';
import { variableParts, variableType } from './variables.ts';

const MAX_SIZE = 0x7fff_ffff;

/** Places fields one after another, or over one another in a union. */
class Placer {
  readonly fields: Field[] = [];
  align = 1;
  /** In bits, so that bitfields can share a unit. */
  private end: number;

  constructor(
    private readonly target: Target,
    private readonly union: boolean,
    start = 0,
  ) {
    this.end = start * 8;
  }

  get size(): number {
    return Math.ceil(this.end / 8);
  }

  reserve(size: number, align: number): number {
    const offset = this.union ? 0 : alignUp(this.size, align);
    this.end = Math.max(this.end, (offset + size) * 8);
    this.align = Math.max(this.align, align);
    return offset;
  }

  addItems(items: readonly Item[]): void {
    for (const item of items) {
      if (item.kind === 'instance') this.addItems(memberItems(item));
      else if (item.kind === 'variable' && item.role === 'field')
        for (const part of variableParts(item)) this.add(part);
      else if (item.kind === 'anonymous') {
        const inner = new Placer(this.target, item.union);
        inner.addItems(item.items);
        const offset = this.reserve(Math.max(inner.size, 1), alignmentOf(item.attributes) ?? inner.align);
        this.fields.push(...inner.fields.map((field) => ({ ...field, offset: field.offset + offset })));
      }
    }
  }

  add(variable: VariableSymbol): void {
    const type = variableType(variable);
    const inner = innermostElement(type);
    if (inner.kind === 'struct' && inner.symbol.layout.running) {
      throw circularError(inner.symbol.loc, `field \`${variable.name}\` makes ${quoted(inner)} contain itself`);
    }
    validateSize(variable, type);
    const size = sizeOf(type, this.target);
    const align = alignmentOf(variable.attributes) ?? alignOf(type, this.target);
    if (variable.syntax?.bitWidth) this.addBits(variable, type, size, align);
    else
      this.fields.push({
        variable,
        type,
        size,
        offset: this.reserve(size, align),
        bits: undefined,
        overlapped: this.union,
      });
  }

  /** As the System V and ARM C compilers do: a bitfield never crosses a unit of its type. */
  private addBits(variable: VariableSymbol, type: Type, size: number, align: number): void {
    const scope = compileTimeScope(variable.scope);
    const written = variable.syntax?.bitWidth;
    const width = written ? Number(constantInteger(resolveValue(written, scope), scope)) : 0;
    if (!isIntegral(type)) fail('bitfield', variable.loc, `a bitfield must be an integer, not ${quoted(type)}`);
    if (width < 0 || width > size * 8 || (width === 0 && variable.name)) {
      fail('bitfield', variable.loc, `a bitfield of type ${quoted(type)} cannot be ${width} bits wide`);
    }
    let position = this.union ? 0 : this.end;
    if (width === 0 || (position % (align * 8)) + width > size * 8) position = alignUp(position, align * 8);
    this.end = Math.max(this.end, position + width);
    if (variable.name || architectureOf(this.target).unnamedBitfieldsAlign) this.align = Math.max(this.align, align);
    const offset = Math.floor(position / (align * 8)) * align;
    const bits = { start: position - offset * 8, width };
    if (variable.name) this.fields.push({ variable, type, size, offset, bits, overlapped: false });
  }
}

export function fieldsOverlap(a: Field, b: Field): boolean {
  const start = (field: Field): number => field.offset * 8 + (field.bits?.start ?? 0);
  const end = (field: Field): number => start(field) + (field.bits?.width ?? field.size * 8);
  return a !== b && start(a) < end(b) && start(b) < end(a);
}

function markOverlaps(fields: readonly Field[]): void {
  let reached = 0;
  for (const [i, field] of fields.entries()) {
    for (const earlier of field.offset < reached ? fields.slice(0, i) : []) {
      if (fieldsOverlap(field, earlier)) field.overlapped = earlier.overlapped = true;
    }
    reached = Math.max(reached, field.offset + field.size);
  }
}

function startClass(aggregate: AggregateSymbol, target: Target): [Placer, Layout['interfaces']] {
  const { base, interfaces } = basesOf(aggregate);
  const { pointerSize } = target;
  const isInterface = aggregate.keyword === 'interface';
  const header = isInterface || isCppClass(aggregate) ? (interfaces.length > 0 ? 0 : pointerSize) : 2 * pointerSize;
  const placer = new Placer(target, false, base ? layoutOf(base).size : header);
  placer.align = base ? layoutOf(base).align : pointerSize;
  const placed = interfaces.map((symbol) => ({ symbol, offset: placer.reserve(layoutOf(symbol).size, pointerSize) }));
  return [placer, placed];
}

function computeLayout(aggregate: AggregateSymbol): Layout {
  const { keyword, syntax, loc, name, scope } = aggregate;
  const { target } = scope.compilation;
  if (!syntax.members) fail('bad-type', loc, `the size of the opaque ${keyword} \`${name}\` is unknown`);
  const isValueType = keyword === 'struct' || keyword === 'union';
  const [placer, interfaces] = isValueType
    ? [new Placer(target, keyword === 'union'), []]
    : startClass(aggregate, target);
  placer.addItems(memberItems(aggregate));
  if (invalidMembers(aggregate).some(({ mayBeField }) => mayBeField)) failOnBrokenSyntax();
  const outer = contextOf(aggregate);
  if (outer) {
    const type = outer.kind === 'aggregate' ? aggregateType(outer) : VOID_POINTER;
    placer.add(typedVariable('this', loc, innerScope(aggregate), 'field', type));
  }
  const { fields } = placer;
  markOverlaps(fields);
  const align = alignmentOf(aggregate.attributes) ?? placer.align;
  const size = isValueType
    ? alignUp(Math.max(placer.size, aggregate.attributes.linkage === 'C' ? 0 : 1), align)
    : placer.size;
  if (size > MAX_SIZE) fail('bad-type', loc, `\`${name}\` is larger than ${MAX_SIZE} bytes`);
  const byVariable = new Map(fields.map((field) => [field.variable, field]));
  return { size, align, fields, byVariable, context: outer && fields.at(-1), interfaces };
}

function isExpanding({ pending, mixins }: MemberTable): boolean {
  return (
    pending.some(({ state }) => state === 'running') || mixins.some((mixin) => isExpanding(innerScope(mixin).table))
  );
}

export function layoutOf(aggregate: AggregateSymbol): Layout {
  const known = aggregate.layout.peek();
  if (known) return known;
  // Outside the query, so that a condition among the members may ask for the fields above it.
  if (!aggregate.layout.running) memberItems(aggregate);
  const layout = aggregate.layout.get(aggregate, () => computeLayout(aggregate));
  if (isExpanding(innerScope(aggregate).table)) aggregate.layout.forget();
  return layout;
}

/** The fields that the program names, which leaves out the context pointer. */
export function declaredFields(aggregate: AggregateSymbol): readonly Field[] {
  const { fields, context } = layoutOf(aggregate);
  return context ? fields.slice(0, -1) : fields;
}
