// Programs in which a scope guard, a `finally` or a destructor runs after the returned value is chosen.
import { value } from './expressions.ts';
import { code, joined, type Part, replaceable } from './fragment.ts';
import {
  arrayOf,
  define,
  FLOATS,
  functionScope,
  INTEGER_SIZES,
  inlining,
  type Scope,
  TRACKED,
  type Type,
} from './model.ts';
import { assignment, putVariables } from './statements.ts';

function resultType(scope: Scope): Type {
  const { random, integers } = scope;
  const struct = (): Type => {
    // A local of over 16 bytes is built in the result. Without gaps, a struct is on the same side of that everywhere.
    const types = random
      .several(1, 4, () => random.pick(integers))
      .sort((a, b) => INTEGER_SIZES[b.name] - INTEGER_SIZES[a.name]);
    const fields = types.map((type) => ({ name: scope.fresh('m'), type }));
    const members = fields.map(({ type, name }) => `${type.name} ${name};`).join(' ');
    return { kind: 'struct', name: define(scope, 'S', (name) => `struct ${name} { ${members} }\n`), fields };
  };
  return random.choose(
    [1, () => random.pick([...integers, ...FLOATS])],
    [4, () => arrayOf(random.pick(integers), random.between(1, 5))],
    [4, struct],
    [1, () => random.pick(TRACKED)],
  );
}

function guardedReturn(outer: Scope): Part {
  const { random } = outer;
  const type = resultType(outer);
  const scope = functionScope(outer, [{ name: 'p', type, mutable: true }]);
  const local = code`${type.name} v = ${value(scope, type, 0)};\n`;
  scope.variables.push({ name: 'v', type, mutable: true });
  const returned = random.pick(['v', 'v', 'v', 'p']);
  const changing = functionScope(scope, [{ name: returned, type, mutable: true }]);
  const cleanup = code`{\n${assignment(changing)}${putVariables(changing.variables)}}\n`;
  const early = random.oneIn(4) ? `if (t.hidden(${random.oneIn(2)})) return ${random.pick(['v', 'p'])};\n` : '';
  const leaving = `${early}return ${returned};\n`;
  const body = random.choose(
    [2, () => code`scope (${random.pick(['exit', 'success'])}) ${cleanup}${leaving}`],
    [1, () => code`try {\n${leaving}}\nfinally ${cleanup}`],
  );
  const name = define(
    outer,
    'f',
    (own) => code`${inlining(outer)}${type.name} ${own}(ref Trace t, ${type.name} p) {\n${local}${body}}\n`,
  );
  const call = code`${name}(t, ${value(outer, type, 0)})`;
  const use = random.oneIn(2)
    ? code`putAll(t, ${call});`
    : code`{ auto result = ${call}; scribble(); putAll(t, result); }`;
  return replaceable(code`${use}\n`, '');
}

export function returns(scope: Scope): Part {
  return joined(scope.random.several(1, 2, () => guardedReturn(scope)));
}
