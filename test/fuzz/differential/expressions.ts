// Generates expressions. None changes a variable, divides by zero, shifts too far or indexes out of bounds.
import { code, joined, type Part, replaceable } from './fragment.ts';
import { type Callable, type Field, holdsTracked, integer, type Scope, type Type } from './model.ts';

const EDGES = [7n, 8n, 15n, 16n, 31n, 32n, 63n].flatMap((bit) => [1n << bit, (1n << bit) - 1n]);
const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];

export interface Place {
  readonly type: Type;
  /** Made on demand, since each index in it is a new expression. */
  readonly spell: () => Part;
  readonly bits?: number;
  /** It is a part of a packed struct. */
  readonly unaligned?: boolean;
}

/** A reference or a slice promises the alignment of its type. */
export function isAddressable({ type, bits, unaligned }: Place): boolean {
  return bits === undefined && (!unaligned || ('packed' in type && type.packed === true));
}

export function addressable(scope: Scope, { name }: Type): Place[] {
  return placesIn(scope, true).filter((place) => place.type.name === name && isAddressable(place));
}

/** Every variable, field and element in scope. Their indices have no effects, so their order does not matter. */
export function placesIn(scope: Scope, mutableOnly: boolean): Place[] {
  const within = (place: Place): Place[] => {
    const { type, spell, unaligned } = place;
    const parts: Place[] = [];
    if (type.kind === 'array' || type.kind === 'slice')
      parts.push({ type: type.element, unaligned, spell: () => code`${spell()}[${index(scope)}]` });
    if (type.kind === 'struct' || type.kind === 'union')
      parts.push(
        ...type.fields.map((field, position) => ({
          type: field.type,
          bits: field.bits,
          unaligned: unaligned || type.packed,
          spell: () => code`${spell()}.${scope.random.oneIn(8) ? `tupleof[${position}]` : field.name}`,
        })),
      );
    if (type.kind === 'tracked') parts.push({ type: integer('int'), spell: () => code`${spell()}.id` });
    return [place, ...parts.flatMap(within)];
  };
  return scope.variables
    .filter(({ mutable }) => mutable || !mutableOnly)
    .flatMap(({ name, ...variable }) => within({ ...variable, spell: () => name }));
}

/** The integers that can be read without an effect. */
export function plainIntegers({ variables }: Scope): string[] {
  return variables.filter(({ type, lazy, bits }) => type.kind === 'integer' && !lazy && !bits).map(({ name }) => name);
}

function index(scope: Scope): Part {
  const names = plainIntegers(scope);
  const { random } = scope;
  return replaceable(random.oneIn(4) ? '$ - 1' : `within(${random.pick([...names, `${random.below(5)}`])}, $)`, '0');
}

export function literal(scope: Scope): string {
  const { random } = scope;
  const magnitude = random.choose(
    [3, () => BigInt(random.below(10))],
    [3, () => random.pick(EDGES)],
    [2, () => ((BigInt(random.bits()) << 32n) | BigInt(random.bits())) >> BigInt(random.below(64))],
  );
  // The base and the suffix decide the type.
  const digits = magnitude >> 63n || random.oneIn(2) ? `0x${magnitude.toString(16)}` : `${magnitude}`;
  const number = `${random.oneIn(4) ? '-' : ''}${digits}${random.pick(['', '', '', 'u', 'L', 'UL'])}`;
  return random.oneIn(3) ? `(cast(${random.pick(scope.integers).name}) ${number})` : `(${number})`;
}

function leaf(scope: Scope): Part {
  const { random } = scope;
  const places = placesIn(scope, false).filter(({ type }) => type.kind === 'integer');
  return random.choose<Part>(
    [places.length && 8, () => random.pick(places).spell()],
    [2, () => literal(scope)],
    [1, () => `t.hidden(${literal(scope)})`],
  );
}

/** The right operand, brought into the range in which the operator is defined. */
export function safeOperand(operator: string, operand: Part): Part {
  if (operator === '/' || operator === '%') return code`(${operand} & ~1 | 2)`;
  return ['<<', '>>', '>>>'].includes(operator) ? code`(${operand} & 31)` : operand;
}

export const OPERATORS = ['+', '-', '*', '/', '%', '&', '|', '^', '<<', '>>', '>>>'];

/** Of whatever integer type the language makes it. */
export function number(scope: Scope, depth: number): Part {
  const { random } = scope;
  if (depth <= 0) return replaceable(leaf(scope), '1');
  const operands: Part[] = [];
  const operand = (): Part => {
    operands.push(number(scope, depth - random.between(1, 2)));
    return operands[operands.length - 1];
  };
  const callables = scope.functions.filter(({ mutates }) => !mutates);
  const binary = (operator: string): Part => code`(${operand()} ${operator} ${safeOperand(operator, operand())})`;
  const whole = random.choose<Part>(
    [12, () => binary(random.pick(OPERATORS))],
    [
      1,
      () =>
        code`(cast(${random.pick(['long', 'ulong'])}) ${operand()} ${random.pick(['<<', '>>', '>>>'])} (${operand()} & 63))`,
    ],
    [2, () => code`(${random.pick(['-', '~', '+'])}${operand()})`],
    [4, () => code`(cast(${random.pick(scope.integers).name}) ${operand()})`],
    [2, () => code`(${condition(scope, depth - 1)} ? ${operand()} : ${operand()})`],
    [1, () => code`ubyte(${condition(scope, depth - 1)})`],
    [2, () => code`t.passed(${operand()})`],
    [1, () => code`(boxed(${operand()}) ${random.pick(['+', '*', '^'])} -boxed(${operand()})).value`],
    [1, () => code`((a, b) => a ${random.pick(['-', '|'])} b)(${operand()}, ${operand()})`],
    [2, () => numberFromValue(scope, depth - 1)],
    [callables.length && 3, () => numberFromCall(scope, random.pick(callables), depth - 1)],
  );
  return replaceable(whole, '1', ...operands);
}

/** ldc2 destroys a literal of such a type twice, or never, when it stands in `?:` or only a part of it is read. */
function hasTrackedParts(type: Type): boolean {
  return type.kind !== 'tracked' && holdsTracked(type);
}

function numberFromValue(scope: Scope, depth: number): Part {
  const types = [...scope.aggregates, ...scope.variables.filter(({ mutable }) => mutable).map(({ type }) => type)];
  // ldc2 drops the effects of the other elements of an array literal that is indexed.
  const type = scope.random.pick([
    integer('int'),
    ...types.filter((each) => each.kind !== 'array' && !hasTrackedParts(each)),
  ]);
  // To read a field of a literal ldc2 drops the effects of the others, and of `c ? a : b` it makes no copy.
  return numberIn(scope, type, code`${type.kind === 'integer' ? '' : 'passedOn'}(${value(scope, type, depth)})`);
}

function numberFromCall(scope: Scope, callable: Callable, depth: number): Part {
  return numberIn(scope, callable.result, call(scope, callable, depth));
}

function numberIn(scope: Scope, type: Type, whole: Part): Part {
  switch (type.kind) {
    case 'integer':
      return whole;
    case 'float':
      return code`(cast(int) ${whole})`;
    case 'tracked':
      return code`${whole}.id`;
    case 'array':
      return numberIn(scope, type.element, code`${whole}[${scope.random.below(type.length)}]`);
    case 'slice':
      return numberIn(scope, type.element, code`${whole}[${index(scope)}]`);
    case 'struct':
    case 'union': {
      const field = scope.random.pick(type.fields);
      return numberIn(scope, field.type, code`${whole}.${field.name}`);
    }
  }
}

export function condition(scope: Scope, depth: number): Part {
  const { random } = scope;
  const operands: Part[] = [];
  const operand = (): Part => {
    operands.push(condition(scope, depth - 1));
    return operands[operands.length - 1];
  };
  const comparable = placesIn(scope, false).filter(({ type }) => type.kind !== 'integer' && !holdsTracked(type));
  const whole = random.choose<Part>(
    [6, () => code`(${number(scope, depth)} ${random.pick(COMPARISONS)} ${number(scope, depth - 1)})`],
    [2, () => code`(cast(bool) (${number(scope, depth)} & ${1 << random.below(4)}))`],
    [depth > 0 ? 3 : 0, () => code`(${operand()} ${random.pick(['&&', '||'])} ${operand()})`],
    [depth > 0 ? 1 : 0, () => code`(!${operand()})`],
    [comparable.length && 2, () => comparison(scope, random.pick(comparable))],
  );
  return replaceable(whole, 'true', 'false', ...operands);
}

export function comparison(scope: Scope, { type, spell }: Place): Part {
  const ordered = type.kind === 'float' || ('element' in type && type.element.kind === 'integer');
  const others = placesIn(scope, false).filter((place) => place.type.name === type.name);
  const operator = scope.random.pick(ordered ? COMPARISONS : ['==', '!=']);
  return code`(${spell()} ${operator} ${scope.random.pick(others).spell()})`;
}

/** Of exactly that type. A slice is never empty, and a float is a small multiple of a quarter, so nothing rounds. */
export function value(scope: Scope, type: Type, depth: number): Part {
  const { random } = scope;
  if (type.kind === 'integer') return code`cast(${type.name}) ${number(scope, depth)}`;
  const places = placesIn(scope, true).filter((place) => place.type.name === type.name);
  const makers = scope.functions.filter(
    ({ result, mutates, generic }) => result.name === type.name && !mutates && !generic,
  );
  const either = (): Part => {
    const branches = [value(scope, type, depth - 1), value(scope, type, depth - 1)];
    return replaceable(code`(t.hidden(${condition(scope, depth - 1)}) ? ${branches[0]} : ${branches[1]})`, ...branches);
  };
  const whole = random.choose<Part>(
    [places.length && 4, () => random.pick(places).spell()],
    [depth > 0 ? makers.length && 4 : 0, () => call(scope, random.pick(makers), depth - 1)],
    [depth > 0 && !hasTrackedParts(type) ? 1 : 0, either],
    [3, () => construction(scope, type, depth)],
  );
  if (type.kind === 'slice') return whole;
  return replaceable(whole, type.kind === 'float' ? `${type.name}(1)` : `(${type.name}).init`);
}

function fieldValue(scope: Scope, { type, bits }: Field, depth: number): Part {
  const whole = value(scope, type, depth);
  return bits ? code`cut(${whole}, ${bits})` : whole;
}

export function construction(scope: Scope, type: Type, depth: number): Part {
  const { random } = scope;
  const list = (types: readonly Type[]): Part =>
    joined(
      types.map((inner) => value(scope, inner, depth - 1)),
      ', ',
    );
  switch (type.kind) {
    case 'integer':
    case 'float':
      return code`(cast(${type.name}) cast(short) ${number(scope, depth - 1)} / 4)`;
    case 'tracked':
      return code`${type.name}(t, cast(ubyte) ${number(scope, depth - 1)})`;
    case 'array':
      return code`(cast(${type.name}) [${list(Array(type.length).fill(type.element))}])`;
    case 'struct': {
      const given = type.fields.slice(0, random.oneIn(4) ? -1 : undefined);
      return code`${type.name}(${joined(
        given.map((field) => fieldValue(scope, field, depth - 1)),
        ', ',
      )})`;
    }
    case 'union':
      return code`${type.name}(${list([type.fields[0].type])})`;
    case 'slice': {
      const whole = random.pick(sliceable(scope).filter((place) => place.element.name === type.element.name)).spell();
      return random.choose(
        [1, () => code`${whole}[]`],
        [2, () => code`${whole}[${index(scope)} .. $]`],
        [2, () => code`${whole}[0 .. ${index(scope)} + 1]`],
      );
    }
  }
}

export function sliceable(scope: Scope): (Place & { readonly element: Type })[] {
  return placesIn(scope, true).flatMap((place) =>
    'element' in place.type && isAddressable(place) ? [{ ...place, element: place.type.element }] : [],
  );
}

/** A parameter that is a reference gets a place, which the caller has made sure of. */
export function call(scope: Scope, callable: Callable, depth: number): Part {
  const { random } = scope;
  const chosen = random.pick(scope.integers);
  const args = callable.parameters.map(({ type, storage, byReference }) => {
    if (byReference) return random.pick(addressable(scope, type)).spell();
    const argument = value(scope, callable.generic && type.name === 'T' ? chosen : type, depth);
    return storage === 'auto ref' ? code`passedOn(${argument})` : argument;
  });
  const explicit = callable.generic ? `!(${chosen.name})` : '';
  return code`${callable.name}${explicit}(${joined(['t', ...args], ', ')})`;
}
