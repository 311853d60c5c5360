// Moves arguments and results between MIR's form and the ABI's, on both sides of a call.
import type { Body, MirFunction } from '../mir/ir.ts';
import { halvesOf } from '../target/llvm-types.ts';
import type { Part } from '../target/passing.ts';
import { type Crossing, type LoweredSignature, parameterList } from './signatures.ts';
import { quote, type Typed, typed, words } from './spelling.ts';
import type { BodyWriter, Place } from './writer.ts';

// Throughout, a MIR value is IR text: the register value itself, or an aggregate's address.

function extentOf(parts: readonly Part[], { layout }: Crossing): number {
  return Math.max(layout.size, ...parts.map(({ offset, size }) => offset + size));
}

/** The value in memory, with at least this much room and alignment. An aggregate stays put if it can. */
function inMemory(out: BodyWriter, { passed, layout }: Crossing, value: string, size: number, align: number): Place {
  const own = { address: value, align: layout.align };
  if (passed.kind === 'aggregate' && size <= layout.size && align <= layout.align) return own;
  const copy = out.temporary(size, Math.max(align, layout.align));
  if (passed.kind === 'aggregate') out.copy(copy, own, layout.size);
  else out.store({ type: out.typeOf(passed.type), text: value }, copy);
  return copy;
}

/** The MIR value that is stored at `place`. */
function fromMemory(out: BodyWriter, { passed, layout }: Crossing, place: Place): string {
  if (passed.kind === 'value') return out.load(out.typeOf(passed.type), place).text;
  if (place.align >= layout.align) return place.address;
  const aligned = out.temporary(layout.size, layout.align);
  out.copy(aligned, place, layout.size);
  return aligned.address;
}

/** The LLVM values that carry a MIR value. */
function encode(out: BodyWriter, crossing: Crossing, value: string): Typed[] {
  const { passing, layout } = crossing;
  switch (passing.kind) {
    case 'direct':
      return [{ type: out.typeOf(passing.type), text: value }];
    case 'halves':
      return out.split({ type: out.typeOf(passing.type), text: value }, halvesOf(passing.type, out.target));
    case 'parts': {
      const place = inMemory(out, crossing, value, extentOf(passing.parts, crossing), 1);
      return passing.parts.map(({ type, offset }) => out.load(type, out.placeAt(place, offset)));
    }
    case 'stack':
    case 'address': {
      const align = passing.kind === 'stack' ? passing.align : 1;
      return [{ type: 'ptr', text: inMemory(out, crossing, value, layout.size, align).address }];
    }
  }
}

/** The inverse of `encode`. */
function decode(out: BodyWriter, crossing: Crossing, values: readonly Typed[]): string {
  const { passing, layout } = crossing;
  switch (passing.kind) {
    case 'direct':
    case 'halves':
      return out.join(values).text;
    case 'parts': {
      const place = out.temporary(extentOf(passing.parts, crossing), layout.align);
      for (const [index, { offset }] of passing.parts.entries()) out.store(values[index], out.placeAt(place, offset));
      return fromMemory(out, crossing, place);
    }
    case 'stack':
    case 'address': {
      const align = passing.kind === 'stack' ? passing.align : layout.align;
      return fromMemory(out, crossing, { address: values[0].text, align });
    }
  }
}

function withAttributes({ parameters }: Crossing, values: readonly Typed[]): string[] {
  return parameters.map(({ type, attributes }, index) => words(type, attributes, values[index].text));
}

/** LLVM drops an unused allocation only if it also knows the allocator's kind and family. */
export function allocatorAttributes({ traits, name }: MirFunction, signature: LoweredSignature): string | undefined {
  const positions = traits.allocSize?.map((index) =>
    signature.parameters.indexOf(signature.arguments[index].parameters[0]),
  );
  return positions && `allocsize(${positions.join(',')}) allockind("alloc") "alloc-family"=${quote(name)}`;
}

function returnedTypes({ result, resultType }: LoweredSignature): string[] {
  if (result?.passing.kind === 'parts') return result.passing.parts.map(({ type }) => type);
  return resultType === 'void' ? [] : [resultType];
}

/** Gives the result if it is a register value. An aggregate goes to `resultAddress`, if there is one. */
export function printCall(
  out: BodyWriter,
  signature: LoweredSignature,
  callee: string,
  values: readonly string[],
  resultAddress: string | undefined,
): string | undefined {
  const { result } = signature;
  if (values.length !== signature.arguments.length) {
    throw new Error(`a call of ${callee} has ${values.length} arguments for ${signature.arguments.length} types`);
  }
  const printed = signature.order.flatMap((index) =>
    withAttributes(signature.arguments[index], encode(out, signature.arguments[index], values[index])),
  );
  const hidden: Typed[] = [];
  if (result?.passing.kind === 'address') {
    hidden.push({ type: 'ptr', text: resultAddress ?? out.temporary(result.layout.size, result.layout.align).address });
    printed.unshift(...withAttributes(result, hidden));
  }
  const namedTypes = signature.parameters.map(({ type }) => type);
  const calleeType = words(signature.resultType, signature.variadic && parameterList(namedTypes, true));
  const call = words('call', signature.prefix, calleeType, `${callee}(${printed.join(', ')})`);
  const returned = out.call(call, returnedTypes(signature));

  if (result === undefined) return undefined;
  const value = decode(out, result, [...hidden, ...returned]);
  if (result.passed.kind === 'value') return value;
  const { size, align } = result.layout;
  if (resultAddress !== undefined && value !== resultAddress) {
    out.copy({ address: resultAddress, align }, { address: value, align }, size);
  }
  return undefined;
}

/** The callee's side: takes the LLVM parameters in, and hands the result back. */
export class CalleeSide {
  /** As they stand in the function's header. */
  readonly parameters: string[] = [];
  /** The hidden pointer, or the function's own room for an aggregate that goes back in registers. */
  private resultAddress: string | undefined;

  constructor(
    private readonly out: BodyWriter,
    private readonly signature: LoweredSignature,
    body: Body,
  ) {
    const { result } = signature;
    if (result !== undefined) this.resultAddress = this.receive(result).at(0)?.text;
    const received = new Map(signature.order.map((index) => [index, this.receive(signature.arguments[index])]));
    if (out.naked) return;
    for (const [index, crossing] of signature.arguments.entries()) {
      out.bind(body.parameters[index], decode(out, crossing, received.get(index) ?? []));
    }
    if (result?.passed.kind === 'aggregate') {
      this.resultAddress ??= out.temporary(result.layout.size, result.layout.align).address;
      if (body.resultAddress !== undefined) out.bind(body.resultAddress, this.resultAddress);
    }
  }

  printReturn(value: Typed | undefined): void {
    const { out, resultAddress } = this;
    const { result, resultType } = this.signature;
    const returned = result?.passed.kind === 'aggregate' ? resultAddress : value?.text;
    if (result === undefined || returned === undefined || (out.naked && result.passing.kind !== 'direct')) {
      // Without a value, inline assembly has left the result where the caller looks for it.
      out.emit(resultType === 'void' ? 'ret void' : `ret ${resultType} undef`);
    } else if (resultType !== 'void') {
      out.emit(`ret ${typed(out.join(encode(out, result, returned)))}`);
    } else {
      if (value !== undefined && resultAddress !== undefined && result.passed.kind === 'value') {
        out.store(value, { address: resultAddress, align: result.layout.align });
      }
      out.emit('ret void');
    }
  }

  private receive(crossing: Crossing): Typed[] {
    const values = crossing.parameters.map(({ type }) => ({ type, text: this.out.freshName() }));
    this.parameters.push(...withAttributes(crossing, values));
    return values;
  }
}
