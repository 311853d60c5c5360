// Programs about closures. One that escapes is an error on a board, so it is evaluated at compile time.
import { number, value } from './expressions.ts';
import { code, joined, type Part, replaceable } from './fragment.ts';
import { define, functionScope, inlining, innerScope, type Scope } from './model.ts';
import { assignment, declaration, putVariables } from './statements.ts';

const DELEGATE = 'int delegate()';

/** It changes a variable around it. */
function closure(outer: Scope): Part {
  const scope = innerScope(outer);
  return code`delegate int() {\n${replaceable(assignment(scope), '')}return cast(int) ${number(scope, 1)};\n}`;
}

function staying(scope: Scope): Part {
  const { random } = scope;
  const local = scope.fresh('d');
  const caller = (parameters: string): string =>
    define(
      scope,
      'f',
      (name) => `${inlining(scope)}void ${name}${parameters} { t.put(d()); scribble(); t.put(d()); }\n`,
    );
  const scoped = (): string => caller(`(ref Trace t, scope ${DELEGATE} d)`);
  const use = random.choose<Part>(
    [2, () => code`${scoped()}(t, ${closure(scope)});`],
    [1, () => code`scope ${local} = ${closure(scope)}; ${scoped()}(t, ${local});`],
    [1, () => code`auto ${local} = ${closure(scope)}; scribble(); t.put(${local}());`],
    [1, () => code`int ${local}() { return ${closure(scope)}(); } ${scoped()}(t, &${local});`],
    [1, () => code`${caller('(alias d)(ref Trace t)')}!(${closure(scope)})(t);`],
    [1, () => code`${caller('(ref Trace t, lazy int d)')}(t, ${closure(scope)}());`],
  );
  return replaceable(code`{\n${use}\n}\n`, '');
}

/** Under `version (Reference)` it escapes at run time. */
function escaping(outer: Scope): Part {
  const { random } = outer;
  const type = random.pick(outer.integers);
  const scope = functionScope(outer, [{ name: 'x', type, mutable: true }]);
  const own = declaration(scope, random.pick(outer.integers));
  const made = closure(scope);
  const keeper = (): string => {
    const parameters = `ref ${DELEGATE} to, ${random.pick(['', 'in ', 'const '])}${DELEGATE} d`;
    return define(outer, 'f', (name) => `void ${name}(${parameters}) { to = d; }\n`);
  };
  const store = random.choose<Part>(
    [1, () => code`kept = ${made};`],
    [1, () => code`auto d = ${made}; kept = passedOn(d);`],
    [1, () => code`auto d = ${made}; kept.ptr = d.ptr; kept.funcptr = d.funcptr;`],
    [1, () => code`${keeper()}(kept, ${made});`],
    [1, () => code`int inner() { return ${made}(); } kept = &inner;`],
    [1, () => code`kept = Box!(${DELEGATE})(${made}).value;`],
    [1, () => code`foreach (d; [${made}]) kept = d;`],
    [1, () => code`${DELEGATE} inner(int y) { auto d = ${made}; return () => d() + y++; } kept = inner(2);`],
  );
  const make = define(
    outer,
    'f',
    (name) =>
      code`void ${name}(Trace* owner, out ${DELEGATE} kept, ${type.name} x) {\nref Trace t() { return *owner; }\n${own}${store}\n}\n`,
  );
  const calls = ['a', 'b'].map((kept) => code`${make}(&t, ${kept}, ${value(functionScope(outer), type, 0)});\n`);
  const uses = random.several(3, 4, () => `t.put(${random.pick(['a', 'b'])}());\n`);
  const digest = define(
    outer,
    'f',
    (name) =>
      code`uint ${name}() {\nTrace t;\n${DELEGATE} a, b;\n${joined(calls)}scribble();\n${joined(uses)}return t.digest;\n}\n`,
  );
  return `version (Reference) t.put(${digest}()); else { enum digest = ${digest}(); t.put(digest); }\n`;
}

export function closures(outer: Scope): Part {
  const { random } = outer;
  if (random.oneIn(3)) return escaping(outer);
  const scope = innerScope(outer);
  const variables = [declaration(scope, random.pick(scope.integers)), declaration(scope)];
  return code`${joined(variables)}${joined(random.several(1, 2, () => staying(scope)))}${putVariables(scope.variables)}`;
}
