// Statements that reach a place indirectly, where a compiler may forget its alignment or its bit position.
import { addressable, comparison, isAddressable, number, type Place, plainIntegers, value } from './expressions.ts';
import { code, type Part, replaceable } from './fragment.ts';
import { type Aggregate, innerScope, type Scope, type Type, type Variable } from './model.ts';
import { assignable, assignment, change, narrowing } from './statements.ts';

/** It has no effect, so that it does not matter when it is evaluated. */
function choice(scope: Scope): string {
  const { random } = scope;
  return `t.hidden(${random.pick([...plainIntegers(scope), '0', '1'])}) & 1`;
}

function sibling(scope: Scope, { type }: Place): Place {
  return scope.random.pick(assignable(scope).filter((other) => other.type.name === type.name));
}

/** Shows only the bits that each of the bitfields has. */
function lowBits(...widths: readonly (number | undefined)[]): (result: Part) => Part {
  const narrowest = Math.min(...widths.map((bits) => bits ?? 64));
  return (result) => (narrowest < 64 ? code`cut(${result}, ${narrowest})` : result);
}

function throughConditional(scope: Scope, place: Place): Part {
  const other = sibling(scope, place);
  const [first, second] = [place.spell(), other.spell()];
  const whole = code`(${choice(scope)} ? ${first} : ${second})`;
  const { type } = place;
  if (type.kind === 'struct' && scope.random.oneIn(2)) {
    const field = scope.random.pick(type.fields);
    const narrowed = [first, second].map((each) => narrowing(code`${each}.${field.name}`, field.bits));
    return code`${change(scope, field.type, code`${whole}.${field.name}`, lowBits(field.bits))}${narrowed[0]}${narrowed[1]}`;
  }
  const store = change(scope, type, whole, lowBits(place.bits, other.bits));
  return code`${store}${narrowing(first, place.bits)}${narrowing(second, other.bits)}`;
}

function throughReturnedReference(scope: Scope, { type, spell }: Place): Part {
  const other = scope.random.pick(addressable(scope, type));
  return change(scope, type, code`either(cast(bool) (${choice(scope)}), ${spell()}, ${other.spell()})`);
}

/** A block that uses nothing but the given names, so that it changes no index of the place that they come from. */
export function blockWith(scope: Scope, variables: Variable[], depth: number): Part {
  const inner = innerScope(scope, { variables });
  return code`{\n${reaching(inner, depth - 1)}t.put(${number(inner, 0)});\n}\n`;
}

function withStatement(scope: Scope, place: Place, { fields, packed }: Aggregate, depth: number): Part {
  const variables = fields.map((field) => ({ ...field, mutable: true, unaligned: place.unaligned || packed }));
  return code`with (${place.spell()}) ${blockWith(scope, variables, depth)}`;
}

function throughTupleof(scope: Scope, place: Place, { fields }: Aggregate): Part {
  const { random } = scope;
  const field = scope.fresh('e');
  const overIntegers = (storage: string, body: string): Part =>
    code`foreach (${storage}${field}; ${place.spell()}.tupleof) static if (is(typeof(${field}) : long)) ${body}\n`;
  const hasBitfields = fields.some(({ bits }) => bits);
  return random.choose(
    [1, () => overIntegers('', `t.put(${field});`)],
    [hasBitfields ? 0 : 2, () => overIntegers('ref ', `t.put(${field} += ${random.below(100)});`)],
    [1, () => code`${place.spell()}.tupleof = ${sibling(scope, place).spell()}.tupleof;\n`],
    [1, () => code`t.put(ubyte(${place.spell()}.tupleof == ${sibling(scope, place).spell()}.tupleof));\n`],
  );
}

function onStruct(scope: Scope, place: Place, type: Aggregate, depth: number): Part {
  return scope.random.choose(
    [depth > 0 ? 3 : 0, () => withStatement(scope, place, type, depth)],
    [2, () => throughTupleof(scope, place, type)],
    [isAddressable(place) ? 3 : 0, () => code`${place.spell()}.${scope.random.pick(['putInto', 'change'])}(t);\n`],
  );
}

function onArray(scope: Scope, place: Place, element: Type, depth: number): Part {
  const { random } = scope;
  const [name, copy] = [scope.fresh('e'), scope.fresh('v')];
  const array = place.spell();
  const loop = (): Part => {
    const head = `${random.pick(['foreach', 'foreach_reverse'])} (${random.pick(['', 'ref ', 'ref '])}${name}`;
    const body = blockWith(scope, [{ name, type: element, mutable: true, unaligned: place.unaligned }], depth);
    return code`${head}; ${array}${random.pick(['', '[]', '[1 .. $]'])}) ${body}`;
  };
  const operator = /^u?(int|long)$/.test(element.name) ? random.pick(['', '', '+', '^']) : '';
  const range = random.pick(['[]', '[1 .. $]', '[0 .. $ - 1]']);
  // Slices that overlap may not be copied, so a copy goes by way of a variable.
  const withCopy = (source: Part): Part => code`${place.type.name} ${copy} = ${source};`;
  return random.choose(
    [depth > 0 ? 4 : 0, loop],
    [2, () => code`{ auto ${copy} = ${value(scope, element, 0)}; ${array}${range} ${operator}= ${copy}; }\n`],
    [1, () => code`{ ${withCopy(value(scope, place.type, 0))} ${array}${range} = ${copy}${range}; }\n`],
    [1, () => code`{ ${withCopy('void')} ${copy}[] = ${array}[]; putAll(t, ${copy}); }\n`],
    [1, () => code`t.put(ubyte(${array}${range} == ${sibling(scope, place).spell()}${range}));\n`],
  );
}

export function reaching(scope: Scope, depth: number): Part {
  const { random } = scope;
  const place = random.pick(assignable(scope));
  const { type } = place;
  const whole = random.choose<Part>(
    [3, () => assignment(scope, place)],
    [3, () => throughConditional(scope, place)],
    [isAddressable(place) ? 1 : 0, () => throughReturnedReference(scope, place)],
    [type.kind === 'integer' ? 0 : 1, () => code`t.put(ubyte(${comparison(scope, place)}));\n`],
    [1, () => code`putAll(t, passedOn(${place.spell()}));\n`],
    [type.kind === 'struct' ? 10 : 0, () => (type.kind === 'struct' ? onStruct(scope, place, type, depth) : '')],
    [type.kind === 'array' ? 12 : 0, () => (type.kind === 'array' ? onArray(scope, place, type.element, depth) : '')],
  );
  return replaceable(whole, '');
}
