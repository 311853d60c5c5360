// Programs about array literals: one that escapes must outlive its frame, and one that does not must take no heap.
import { number } from './expressions.ts';
import { code, joined, type Part, replaceable } from './fragment.ts';
import { define, functionScope, inlining, integer, RUN_TIME_ONLY, type Scope } from './model.ts';

/** Enough for the heap to grow by far more than the marks take. */
const ROUNDS = 300;

/** Two elements or more, which depend on the `int` called `x`. */
function literal(scope: Scope, element: string): Part {
  const inner = functionScope(scope, [{ name: 'x', type: integer('int'), mutable: false }]);
  const rest = scope.random.several(1, 2, () => code`cast(${element}) ${number(inner, 0)}`);
  return code`[${joined([`cast(${element}) x`, ...rest], ', ')}]`;
}

/** An expression for the same memory as `slice`, or for its start. */
function carried(scope: Scope, element: string, slice: Part): Part {
  const { random } = scope;
  const type = `const(${element})[]`;
  const through = (parameter: string, body: string): Part => {
    const template = random.pick(['', '()']);
    const name = define(scope, 'f', (own) => `${inlining(scope)}${type} ${own}${template}(${parameter}) { ${body} }\n`);
    return code`${name}(${slice})`;
  };
  const whole = random.choose<Part>(
    [
      3,
      () =>
        through(
          random.pick([`in ${element}[] a`, `${type} a`, `return scope ${type} a`, `lazy ${type} a`]),
          'return a;',
        ),
    ],
    [1, () => through(`${type} a`, 'return (&a[0])[0 .. 2];')],
    [1, () => through(`${type} a`, 'foreach (ref e; a) return (&e)[0 .. 2]; assert(0);')],
    [1, () => through(`${type} a`, 'auto p = &a; return *p;')],
    [1, () => through(`${type} a`, `${type} get() { return a; } return get();`)],
    [1, () => through(`${type} a`, `${type}[2] pair; pair[] = a; return pair[1];`)],
    [1, () => code`(${slice})[0 .. 2]`],
    [1, () => code`(${slice}).ptr[0 .. 2]`],
    [1, () => code`(t.hidden(true) ? ${slice} : null)`],
    [1, () => code`Box!(${type})(${slice}).value`],
    [1, () => code`((${type} a) => a)(${slice})`],
    [1, () => code`passedOn(${slice})`],
  );
  return replaceable(whole, slice);
}

/** Statements that leave `slice` in the variable `kept`. */
function keeping(scope: Scope, element: string, slice: Part): Part {
  const { random } = scope;
  const type = `const(${element})[]`;
  const local = scope.fresh('v');
  const keeper = (): string => {
    const parameters = `${random.pick(['ref', 'out'])} ${type} to, ${random.pick(['in', 'const', ''])} ${type} a`;
    return define(scope, 'f', (name) => `${inlining(scope)}void ${name}(${parameters}) { to = a; }\n`);
  };
  const byGlobal = (): Part => {
    const global = define(scope, 'g', (name) => `${RUN_TIME_ONLY}__gshared ${type} ${name};\n`);
    const store = define(
      scope,
      'f',
      (name) => `${inlining(scope)}void ${name}(in ${element}[] a) { ${global} = a; }\n`,
    );
    return code`${store}(${slice}); kept = ${global};`;
  };
  const declared = code`${type} ${local} = ${slice};`;
  return random.choose<Part>(
    [2, () => code`kept = ${slice};`],
    [3, () => code`${keeper()}(kept, ${slice});`],
    [1, byGlobal],
    [1, () => code`${declared} kept = ${local};`],
    [1, () => code`${declared} scope (exit) kept = ${local};`],
    [1, () => code`${declared} *t.concealed(&kept) = ${local};`],
    [1, () => code`kept = (&(${slice})[0])[0 .. 2];`],
    [1, () => code`foreach (i, ref e; ${slice}) if (i == 0) kept = (&e)[0 .. 2];`],
    [1, () => code`foreach (row; [${slice}]) kept = row;`],
    [1, () => code`with (Box!(${type})(${slice})) kept = value;`],
  );
}

function escaping(scope: Scope, element: string): Part {
  const { random } = scope;
  let slice = literal(scope, element);
  for (let steps = random.below(3); steps > 0; steps--) slice = carried(scope, element, slice);
  const store = keeping(scope, element, slice);
  const type = `const(${element})[]`;
  const fromFunction = (): Part => {
    const make = define(
      scope,
      'f',
      (name) => code`${inlining(scope)}void ${name}(ref Trace t, ref ${type} kept, int x) {\n${store}\n}\n`,
    );
    return `${make}(t, kept, t.hidden(3));\nfirst = kept;\n${make}(t, kept, t.hidden(4));\n`;
  };
  // One slot in the frame would serve both rounds.
  const fromLoop = (): Part => code`foreach (x; 3 .. t.hidden(5)) {\nfirst = kept;\n${store}\n}\n`;
  const making = random.choose([2, fromFunction], [1, fromLoop]);
  return code`{\n${type} first, kept;\n${making}scribble();\nputAll(t, first);\nputAll(t, kept);\n}\n`;
}

function staying(scope: Scope, element: string): Part {
  const { random } = scope;
  const array = literal(scope, element);
  const adder = (): string => {
    const parameter = `${random.pick(['', 'scope ', 'in ', 'const '])}${element}[] a`;
    const body = random.pick(['return a[0] + a[$ - 1];', 'long sum; foreach (e; a) sum += e; return sum;']);
    return define(scope, 'f', (name) => `${inlining(scope)}long ${name}(${parameter}) { ${body} }\n`);
  };
  const use = random.choose<Part>(
    [2, () => code`sum += ${adder()}(${array});`],
    [2, () => code`${element}[] a = ${array}; sum += ${adder()}(a${random.pick(['', '[1 .. $]'])});`],
    [1, () => code`auto a = ${array}; a[x & 1]++; sum += a[0] + a.length;`],
    [1, () => code`foreach (${random.pick(['', 'ref '])}e; ${array}) sum += e;`],
    [1, () => code`${element}[2] a = 1; auto b = ${array}; sum += a[] == b;`],
  );
  // Only the first rounds count, which keeps the loop short at compile time.
  const rounds = code`foreach (x; 0 .. __ctfe ? 3 : t.hidden(${ROUNDS})) {\nlong sum;\n${use}\nif (x < 3) total += sum;\n}\n`;
  return code`{\nlong total;\nconst mark = heapMark();\n${rounds}t.put(ubyte(heapMark() - mark < ${ROUNDS}));\nt.put(total);\n}\n`;
}

export function literals(scope: Scope): Part {
  const { random } = scope;
  const element = random.pick(['ubyte', 'short', 'int', 'long']);
  return joined([escaping, random.pick([escaping, staying])].map((make) => replaceable(make(scope, element), '')));
}
