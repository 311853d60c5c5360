// Programs that call the four kinds of variadic function.
import { value } from './expressions.ts';
import { code, joined, type Part, replaceable } from './fragment.ts';
import { define, FLOATS, INTEGER_SIZES, inlining, RUN_TIME_ONLY, type Scope, type Type } from './model.ts';

interface Variadic {
  /** What follows the function's name. */
  readonly signature: (fixed: string) => string;
  readonly linkage?: string;
  readonly body: string;
  readonly types: readonly Type[];
}

function scalar({ random, integers }: Scope): Type {
  return random.pick(random.oneIn(3) ? FLOATS : integers);
}

function promoted({ kind, name }: Type): string {
  if (kind === 'float') return 'double';
  return INTEGER_SIZES[name] < 4 ? 'int' : name;
}

/** A template, so that its symbol is its own in an image of many programs. */
function cStyle(types: readonly Type[]): Variadic {
  const reads = types.map((type) => `putAll(t, va_arg!${promoted(type)}(list));\n`).join('');
  const body = `${RUN_TIME_ONLY}import core.stdc.stdarg;\nva_list list;\nva_start(list, last);\n${reads}va_end(list);\n`;
  return { linkage: 'extern(C) ', signature: (fixed) => `()(${fixed}, ...)`, body, types };
}

function dStyle(types: readonly Type[]): Variadic {
  const reads = types.map(
    ({ name }, index) => `if (_arguments[${index}] == typeid(${name})) putAll(t, va_arg!${name}(_argptr));\n`,
  );
  const body = `${RUN_TIME_ONLY}import core.vararg;\nt.put(cast(int) _arguments.length);\n${reads.join('')}`;
  return { signature: (fixed) => `(${fixed}, ...)`, body, types };
}

function typesafe(types: readonly Type[], { random }: Scope): Variadic {
  const [element] = types;
  const array = `${random.pick(['', 'scope ', 'const '])}${element.name}[${random.oneIn(3) ? types.length : ''}]`;
  const body = 'scribble();\nforeach (item; rest) putAll(t, item);\n';
  return { signature: (fixed) => `(${fixed}, ${array} rest...)`, body, types: types.map(() => element) };
}

function template(types: readonly Type[], { random }: Scope): Variadic {
  const signature = (fixed: string): string => `(Rest...)(${fixed}, ${random.pick(['', 'const ', 'lazy '])}Rest rest)`;
  return { signature, body: 'foreach (item; rest) putAll(t, item);\n', types };
}

function variadicCall(scope: Scope): Part {
  const { random } = scope;
  const kind = random.pick([cStyle, dStyle, typesafe, template]);
  const {
    linkage = '',
    signature,
    body,
    types,
  } = kind(
    random.several(1, 7, () => scalar(scope)),
    scope,
  );
  // What comes before decides in which register, and how well aligned, the rest starts.
  const fixed = [
    ...random.several(0, 2, () => scalar(scope)),
    random.pick(scope.integers.filter(({ name }) => INTEGER_SIZES[name] >= 4)),
  ];
  const names = fixed.map((_, index) => (index === fixed.length - 1 ? 'last' : `p${index}`));
  const list = ['ref Trace t', ...fixed.map(({ name }, index) => `${name} ${names[index]}`)].join(', ');
  const name = define(
    scope,
    'f',
    (own) => `${inlining(scope)}${linkage}void ${own}${signature(list)} {\n${body}putAll(t, last);\n}\n`,
  );
  const args = [...fixed, ...types].map((type) => value(scope, type, 0));
  return replaceable(code`${name}(${joined(['t', ...args], ', ')});\nscribble();\n`, '');
}

export function variadics(scope: Scope): Part {
  return joined(scope.random.several(1, 2, () => variadicCall(scope)));
}
