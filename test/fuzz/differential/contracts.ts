// Programs in which every contract and invariant reports that it ran.
import { code, joined, type Part, replaceable } from './fragment.ts';
import { define, type Scope } from './model.ts';

/** An expression that is true, and puts a number that tells it from the others. */
function noted({ random }: Scope, added = 'state'): string {
  return `note(trace, ${random.below(100) * 100} + ${added})`;
}

function sometimes({ random }: Scope, text: string): Part {
  return random.oneIn(3) ? '' : replaceable(text, '');
}

function invariants(scope: Scope): Part {
  return joined(scope.random.several(1, 2, () => sometimes(scope, `invariant (${noted(scope)});\n`)));
}

/** `precondition` is an `in` contract, or nothing. */
function method(scope: Scope, head: string, precondition: Part, more = ''): Part {
  const postcondition = sometimes(scope, ` out (result; ${noted(scope, 'result')})`);
  return code`${head}(int x)${precondition}${postcondition} { ${noted(scope)}; ${more}return state += x; }\n`;
}

function passing(scope: Scope): string {
  return ` in (${noted(scope, 'x')})`;
}

function struct(scope: Scope): Part {
  const { random } = scope;
  const members = [
    invariants(scope),
    `this(Trace* owner) { trace = owner; ${noted(scope)}; }\n`,
    sometimes(scope, `~this() { ${noted(scope)}; }\n`),
    method(scope, `${random.pick(['', 'private ', 'package '])}int inner`, sometimes(scope, passing(scope))),
    method(scope, 'int outer', sometimes(scope, passing(scope)), random.pick(['', 'inner(1); '])),
  ];
  const name = define(scope, 'S', (own) => code`struct ${own} {\nTrace* trace;\nint state;\n${joined(members)}}\n`);
  return code`auto object = ${name}(&t);\n${uses(scope, ['assert(&object);', 't.put(object.inner(2));'])}`;
}

function derivedClass(scope: Scope, base: string, needsContract: boolean): string {
  const { random } = scope;
  const precondition = needsContract ? passing(scope) : sometimes(scope, passing(scope));
  const override = method(
    scope,
    'override int outer',
    precondition,
    random.pick(['', 'inner(1); ', 'super.outer(1); ']),
  );
  const members = [
    invariants(scope),
    `this(Trace* owner) { super(owner); ${noted(scope)}; }\n`,
    needsContract || !random.oneIn(3) ? override : '',
  ];
  return define(scope, 'C', (name) => code`class ${name} : ${base} {\n${joined(members)}}\n`);
}

function classes(scope: Scope): Part {
  const { random } = scope;
  const mayRefuse = random.oneIn(4);
  const members = [
    invariants(scope),
    `this(Trace* owner) { trace = owner; ${noted(scope)}; }\n`,
    method(
      scope,
      `${random.pick(['', 'final ', 'protected ', 'private '])}int inner`,
      sometimes(scope, passing(scope)),
    ),
    method(scope, 'int outer', mayRefuse ? ` in (${noted(scope, 'x')} && x == 1)` : passing(scope)),
  ];
  const base = define(scope, 'C', (name) => code`class ${name} {\nTrace* trace;\nint state;\n${joined(members)}}\n`);
  const middle = random.oneIn(4) ? derivedClass(scope, base, true) : base;
  // Where the contract of the base can fail, that of an override has to let the call through.
  const last = derivedClass(scope, middle, mayRefuse);
  const declared = `${random.pick(['', 'scope '])}${random.pick([base, last])} object = new ${last}(&t);\n`;
  return code`${declared}${uses(scope, ['assert(object);', 't.put(object.inner(2));'])}`;
}

function uses({ random }: Scope, others: readonly string[]): Part {
  const all = ['t.put(object.outer(1));', 't.put(object.outer(2));', ...others];
  return joined(random.several(2, 3, () => replaceable(`${random.pick(all)}\n`, '')));
}

export function contracts(scope: Scope): Part {
  return scope.random.pick([struct, classes, classes])(scope);
}
