// Generates a whole, well-defined D module from a seed.
import { Random } from '../random.ts';
import { closures } from './closures.ts';
import { contracts } from './contracts.ts';
import { code, declaring, indented, joined, type Part, textOf } from './fragment.ts';
import { literals } from './literals.ts';
import { anyType, arrayOf, type Field, FLOATS, INTEGER_SIZES, INTEGERS, type Scope, type Type } from './model.ts';
import { order } from './order.ts';
import { bitfields, packed } from './packed.ts';
import { returns } from './returns.ts';
import { callWithOwnVariables, declaration, definition, putVariables, statements } from './statements.ts';
import { variadics } from './variadics.ts';

/** The members cover the same bytes and have no padding, so any may be read after any was written. */
function unionMembers({ random }: Scope): Type[] {
  const size = random.pick([2, 4, 8, 12, 16]);
  const fitting = INTEGERS.filter(({ name }) => size % INTEGER_SIZES[name] === 0);
  return random.several(2, 3, () => {
    const element = random.pick(fitting);
    const length = size / INTEGER_SIZES[element.name];
    return length === 1 ? element : arrayOf(element, length);
  });
}

function structMembers(scope: Scope): Type[] {
  const { random } = scope;
  // Structs of floats alone are passed in other registers.
  const ofFloats = random.oneIn(6);
  return random.several(1, 4, () => (ofFloats ? random.pick(FLOATS) : anyType(scope)));
}

function aggregate(scope: Scope): void {
  const { random } = scope;
  const kind = random.oneIn(4) ? 'union' : 'struct';
  const name = scope.fresh(kind === 'union' ? 'U' : 'S');
  const types = kind === 'union' ? unionMembers(scope) : structMembers(scope);
  const fields = types.map((type): Field => ({ name: scope.fresh('m'), type }));
  scope.aggregates.push({ kind, name, fields });
  const members = fields.map(({ type, name: member }) => {
    const hasDefault = type.kind === 'float' || (kind === 'struct' && type.kind === 'integer' && random.oneIn(3));
    return `${type.name} ${member}${hasDefault ? ` = ${random.below(100)}` : ''};`;
  });
  scope.definitions.push(declaring(name, `${kind} ${name} { ${members.join(' ')} }\n`));
}

function general(scope: Scope): Part {
  const { random } = scope;
  random.several(1, 2, () => aggregate(scope));
  random.several(0, 1, () => scope.definitions.push(definition(scope, false)));
  const variables = joined(random.several(1, 2, () => declaration(scope)));
  return code`${variables}${statements(scope, 2, 2, 3)}`;
}

function parameters(scope: Scope): Part {
  aggregate(scope);
  scope.definitions.push(definition(scope, false, true));
  return '';
}

/** Each gives the statements of a program. One that keeps to one subject goes deeper into it, and is cheap. */
const SUBJECTS = { general, packed, bitfields, parameters, literals, closures, variadics, returns, order, contracts };

export type Subject = keyof typeof SUBJECTS;

export const SUBJECT_NAMES = Object.keys(SUBJECTS) as readonly Subject[];

/** The subjects take turns, and the widest have two. */
export const TURNS: readonly Subject[] = [...SUBJECT_NAMES, 'general', 'packed'];

export function subjectOf(seed: number): Subject {
  return TURNS[seed % TURNS.length];
}

/** It has no module declaration, and prints one line. */
export function generateProgram(seed: number): Part {
  const random = new Random(seed);
  let names = 0;
  const scope: Scope = {
    random,
    fresh: (prefix) => `${prefix}${++names}`,
    integers: INTEGERS,
    definitions: [],
    aggregates: [],
    variables: [],
    functions: [],
    jumps: [],
    result: undefined,
    loopDepth: 0,
    inCleanup: false,
  };
  const body = SUBJECTS[subjectOf(seed)](scope);
  const calls = joined(scope.functions.map((callable) => callWithOwnVariables(scope, callable)));
  const work = code`void work(ref Trace t) {\n${body}${calls}${putVariables(scope.variables)}}\n`;
  const run = 'void run(ref Output o) { runTraced(o, &work); }\n';
  return code`import output, trace;\n${joined(scope.definitions)}${work}${run}`;
}

export function sourceOf(seed: number): string {
  return indented(textOf(generateProgram(seed)));
}
