// Generates statements and functions. Every loop ends after a few rounds, and nothing is recursive.
import {
  addressable,
  call,
  condition,
  number,
  OPERATORS,
  type Place,
  placesIn,
  safeOperand,
  sliceable,
  value,
} from './expressions.ts';
import { code, declaring, joined, type Part, replaceable } from './fragment.ts';
import {
  anyType,
  arrayOf,
  type Callable,
  holdsTracked,
  innerScope,
  integer,
  type Scope,
  sliceOf,
  type Type,
  type Variable,
} from './model.ts';
import { parameter, parameterList, variableOf } from './parameters.ts';

const EXPRESSION_DEPTH = 2;

export function declaration(scope: Scope, wanted?: Type): Part {
  const { random } = scope;
  const arrays = sliceable(scope);
  const type = wanted ?? (arrays.length > 0 && random.oneIn(3) ? sliceOf(random.pick(arrays).element) : anyType(scope));
  const name = scope.fresh('v');
  const initial = value(scope, type, 1);
  const mutable = wanted !== undefined || type.kind !== 'integer' || !random.oneIn(5);
  scope.variables.push({ name, type, mutable });
  return declaring(name, code`${mutable ? '' : 'const '}${type.name} ${name} = ${initial};\n`);
}

/** A slice is never pointed at something that is younger than it. */
export function assignable(scope: Scope): Place[] {
  return placesIn(scope, true).filter(({ type }) => type.kind !== 'slice');
}

/** For ldc2 a bitfield is a whole field, which is cut to its width after each store. */
export function narrowing(target: Part, bits: number | undefined): Part {
  return bits ? code`version (Reference) ${target} = cut(${target}, ${bits});\n` : '';
}

export function assignment(scope: Scope, place: Place = scope.random.pick(assignable(scope))): Part {
  const target = place.spell();
  const { type, bits } = place;
  const shown = (result: Part): Part => (bits ? code`stored(${result}, ${bits})` : result);
  return code`${change(scope, type, target, shown)}${narrowing(target, bits)}`;
}

/** `shown` makes what is put from the result of a store. */
export function change(scope: Scope, type: Type, target: Part, shown = (result: Part): Part => result): Part {
  const { random } = scope;
  const step = random.pick(['++', '--']);
  const operator = random.pick(OPERATORS);
  // ldc2 does not promote the left side of a shift, which may be a byte.
  const mask = /<<|>>/.test(operator) && !/^u?(int|long)$/.test(type.name) ? ' & 7' : '';
  const isInteger = type.kind === 'integer';
  return random.choose(
    [3, () => code`${target} = ${value(scope, type, EXPRESSION_DEPTH)};\n`],
    [
      isInteger ? 4 : 0,
      () => code`${target} ${operator}= ${safeOperand(operator, number(scope, EXPRESSION_DEPTH))}${mask};\n`,
    ],
    [isInteger ? 1 : 0, () => code`t.put(${target}${step});\n`],
    [isInteger ? 1 : 0, () => code`t.put(${shown(code`${step}${target}`)});\n`],
    [
      isInteger ? 1 : 0,
      () => code`t.put(${shown(code`${target} ${random.pick(['', '+', '^'])}= ${value(scope, type, 0)}`)});\n`,
    ],
    [type.kind === 'float' ? 2 : 0, () => code`${target} ${random.pick(['+', '-'])}= ${random.below(9)};\n`],
  );
}

function sliceOperation(scope: Scope): Part {
  const { random } = scope;
  const { element } = random.pick(sliceable(scope));
  const [target, scalar] = [scope.fresh('v'), scope.fresh('v')];
  const operator = element.kind === 'integer' && /int|long/.test(element.name) ? random.pick(['', '+', '*', '^']) : '';
  const slice = code`auto ${target} = ${value(scope, sliceOf(element), 1)};`;
  return code`{ ${slice} ${element.name} ${scalar} = ${value(scope, element, 1)}; ${target}[] ${operator}= ${scalar}; }\n`;
}

export function statements(scope: Scope, depth: number, low: number, high: number): Part {
  return joined(scope.random.several(low, high, () => statement(scope, depth)));
}

function block(scope: Scope, depth: number, changes: Partial<Scope> = {}): Part {
  return code`{\n${statements(innerScope(scope, changes), depth - 1, 1, 2)}}\n`;
}

function loop(scope: Scope, depth: number): Part {
  const { random } = scope;
  const [label, counter, rounds] = [scope.fresh('loop'), scope.fresh('i'), random.between(1, 3)];
  const body = (type: Type = integer('int'), mutable = false): Part => {
    const variables: Variable[] = [...scope.variables, { name: counter, type, mutable }];
    const jumps = [...scope.jumps, `break ${label};`, `continue ${label};`, 'break;', 'continue;'];
    return block(scope, depth, { variables, jumps, loopDepth: scope.loopDepth + 1 });
  };
  const direction = random.pick(['foreach', 'foreach_reverse']);
  const overArray = (): Part => {
    const { element } = random.pick(sliceable(scope));
    const array = value(scope, sliceOf(element), 0);
    return code`${label}: ${direction} (${random.pick(['', 'ref '])}${counter}; ${array}) ${body(element, true)}`;
  };
  return random.choose(
    [2, () => code`${label}: for (int ${counter} = 0; ${counter} < ${rounds}; ${counter}++) ${body()}`],
    [2, () => code`${label}: ${direction} (${counter}; 0 .. t.hidden(${rounds})) ${body()}`],
    [
      1,
      () => code`int ${counter} = ${rounds};\n${label}: while (${counter}-- > 0 && ${condition(scope, 1)}) ${body()}`,
    ],
    [1, () => code`int ${counter} = ${rounds};\n${label}: do ${body()}while (--${counter} > 0);\n`],
    [2, () => code`${label}: foreach (${counter}; Visitor(&t, ${rounds})) ${body()}`],
    [1, () => code`${label}: foreach (${counter}; Countdown(${rounds})) ${body()}`],
    [sliceable(scope).length && 3, overArray],
  );
}

function selection(scope: Scope, depth: number): Part {
  const { random } = scope;
  const jumps = [...scope.jumps, 'break;'];
  const labels = ['case 0:', 'case 1, 5:', 'case 2: .. case 4:'].filter(() => !random.oneIn(4));
  const cases = labels.map((label, position) => {
    const endings = ['break;', 'break;', 'goto default;', ...(position + 1 < labels.length ? ['goto case;'] : [])];
    return code`${label} ${block(scope, depth, { jumps })}${random.pick(endings)}\n`;
  });
  const last = code`default: ${block(scope, depth, { jumps })}`;
  return code`switch (${number(scope, EXPRESSION_DEPTH)} & 7) {\n${joined(cases)}${last}}\n`;
}

function jump(scope: Scope): Part {
  const { random, jumps, result } = scope;
  const leaving =
    result && (jumps.length === 0 || random.oneIn(4)) ? code`return ${value(scope, result, 1)};` : random.pick(jumps);
  // What the compiler can tell is never reached may be left out, or be an error.
  return code`if (t.hidden(${condition(scope, 1)})) ${leaving}\n`;
}

function compound(scope: Scope, depth: number): Part {
  const { random } = scope;
  const cleanup = (): Part => block(scope, depth, { jumps: [], result: undefined, inCleanup: true });
  const conditional = (head: Part): Part => {
    const branches = [block(scope, depth), block(scope, depth)];
    return replaceable(code`${head} ${branches[0]}else ${branches[1]}`, ...branches);
  };
  const skipped = (): Part => {
    const label = scope.fresh('end');
    return code`${block(scope, depth, { jumps: [...scope.jumps, `goto ${label};`] })}${label}: ;\n`;
  };
  const unrolled = (): Part => {
    const name = scope.fresh('k');
    const variables = [...scope.variables, { name, type: integer('int'), mutable: false }];
    // A label may stand only once in a function, so the body is simple.
    return code`static foreach (${name}; 1 .. 3) {{ t.put(${number(innerScope(scope, { variables }), 2)}); }}\n`;
  };
  return random.choose<Part>(
    [4, () => conditional(code`if (${condition(scope, EXPRESSION_DEPTH)})`)],
    [1, () => conditional(code`static if (${random.pick(scope.integers).name}.sizeof > 2)`)],
    [scope.loopDepth < 2 ? 5 : 0, () => loop(scope, depth)],
    [2, () => selection(scope, depth)],
    [scope.inCleanup ? 0 : 3, () => code`scope (${random.pick(['exit', 'success'])}) ${cleanup()}`],
    [1, () => code`try ${block(scope, depth)}finally ${cleanup()}`],
    [1, skipped],
    [1, unrolled],
  );
}

function isCallable(scope: Scope, { parameters }: Callable): boolean {
  const elements = sliceable(scope).map(({ element }) => element.name);
  return parameters.every(({ type, byReference }) =>
    type.kind === 'slice' ? elements.includes(type.element.name) : !byReference || addressable(scope, type).length > 0,
  );
}

/** Declares what the function needs by reference, and calls it. */
export function callWithOwnVariables(outer: Scope, callable: Callable): Part {
  const scope = innerScope(outer);
  const needed = callable.parameters.flatMap(({ type, byReference }) => {
    if (type.kind === 'slice') return [arrayOf(type.element, 3)];
    return byReference ? [type] : [];
  });
  const declarations = joined(needed.map((type) => declaration(scope, type)));
  const own = putVariables(scope.variables.slice(outer.variables.length));
  return replaceable(code`{\n${declarations}putAll(t, ${call(scope, callable, 1)});\nscribble();\n${own}}\n`, '');
}

function statement(scope: Scope, depth: number): Part {
  const { random } = scope;
  if (random.oneIn(4)) return declaration(scope);
  if (depth > 0 && !scope.inCleanup && random.oneIn(20)) return definition(scope, true);
  const callables = scope.functions.filter((callable) => isCallable(scope, callable));
  const whole = random.choose<Part>(
    [4, () => code`t.put(${number(scope, EXPRESSION_DEPTH + 1)});\n`],
    [assignable(scope).length && 7, () => assignment(scope)],
    [sliceable(scope).length && 1, () => sliceOperation(scope)],
    [callables.length && 3, () => code`putAll(t, ${call(scope, random.pick(callables), 1)});\nscribble();\n`],
    [scope.jumps.length > 0 ? 4 : scope.result ? 1 : 0, () => jump(scope)],
    [depth > 0 ? 8 : 0, () => compound(scope, depth)],
  );
  return replaceable(whole, '');
}

export function putVariables(variables: readonly Variable[]): Part {
  return joined(variables.map(({ name }) => replaceable(`putAll(t, ${name});\n`, '')));
}

/** A function, which is added to the scope. A nested one sees and may change the variables around it. */
export function definition(outer: Scope, nested: boolean, qualified = outer.random.oneIn(3)): Part {
  const { random } = outer;
  const generic = !nested && !qualified && random.oneIn(2);
  const integers = generic ? [...outer.integers, ...Array<Type>(6).fill(integer('T'))] : outer.integers;
  const parameterType = (): Type => {
    if (generic && random.oneIn(2)) return integer('T');
    return qualified && random.oneIn(4) ? sliceOf(random.pick(outer.integers)) : anyType(outer);
  };
  const parameters = random.several(qualified ? 2 : 0, nested ? 2 : 4, () =>
    parameter(outer, parameterType(), qualified),
  );
  const drawn = generic && random.oneIn(2) ? integer('T') : anyType(outer);
  // ldc2 never destroys a returned array that is only indexed.
  const result = drawn.kind === 'array' && holdsTracked(drawn) ? drawn.element : drawn;
  const own = parameters.map(variableOf);
  const scope = innerScope(outer, { integers, variables: [...outer.variables, ...own], jumps: [], result });
  const body = statements(scope, nested ? 0 : 1, 1, 2);
  const deduced = parameters.filter(({ storage }) => storage === 'auto ref');
  const bindings = deduced.map((each) => `t.put(__traits(isRef, ${each.name}) + 0);\n`).join('');
  const ending = code`${bindings}${putVariables(own)}return ${value(scope, result, 1)};\n`;

  const name = outer.fresh('f');
  outer.functions.push({ name, result, parameters, generic, mutates: nested || qualified });
  const template = generic ? '(T)' : deduced.length > 0 ? '()' : '';
  const head = `${!nested && random.oneIn(2) ? 'pragma(inline, false) ' : ''}${result.name} ${name}${template}`;
  return declaring(name, code`${head}(${parameterList(parameters)}) {\n${body}${ending}}\n`);
}
