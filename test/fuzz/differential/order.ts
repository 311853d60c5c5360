// Programs whose indices and bounds have effects, also on the array that they index and on its `$`.
import { code, joined, type Part, replaceable } from './fragment.ts';
import type { Scope } from './model.ts';

/** Both arrays have more than two elements, so that 0 and 1 are in range whichever the slice is. */
function setting(element: string): string {
  return `${element}[3] a = [1, 2, 3];
${element}[4] b = [4, 5, 6, 7];
${element}[2][2] grid;
${element}[] s = a[];
auto shelf = Shelf(&t, 5);
int swap() { s = s.length == 3 ? b[] : a[]; return t.passed(1); }
${element}[] current() { t.put(0); return s; }
`;
}

/** 0 or 1. */
function index({ random }: Scope, effect: string): Part {
  const terms = random.several(1, 3, () => random.pick([effect, effect, '$', '$', `t.passed(${random.below(4)})`]));
  return replaceable(`t.passed(cast(int) (${terms.join(' + ')})) & 1`, '0');
}

function onSlice(scope: Scope): Part {
  const { random } = scope;
  const slice = (): string => random.pick(['s', 's', 's', 'current()', 'a']);
  const at = (): Part => index(scope, 'swap()');
  const element = (): Part =>
    random.choose(
      [4, () => code`${slice()}[${at()}]`],
      [1, () => code`grid[${at()}][${at()}]`],
      [1, () => code`${slice()}[${at()} .. $ - 1][0]`],
    );
  const stored = (): string => random.pick(['9', 't.passed(8)', 'swap()']);
  return random.choose(
    [3, () => code`t.put(${element()});`],
    [3, () => code`${element()} ${random.pick(['', '', '+', '^'])}= ${stored()};`],
    [1, () => code`t.put(${element()}++);`],
    [2, () => code`putAll(t, ${slice()}[${at()} .. 2 + (${at()})]);`],
    [1, () => code`${slice()}[${at()} .. 2] = ${stored()};`],
  );
}

function onOperators(scope: Scope): Part {
  const { random } = scope;
  const at = (): Part => index(scope, 'shelf.shrink()');
  const shelf = random.pick(['shelf', 'shelf', 'shelf.itself()']);
  return random.choose(
    [2, () => code`t.put(${shelf}[${at()}]);`],
    [1, () => code`t.put(${shelf}[${at()} .. ${at()}]);`],
    [1, () => code`${shelf}[${at()}] ${random.pick(['', '+'])}= t.passed(7);`],
    [1, () => code`t.put(${shelf}[s[${index(scope, 'swap()')}] & 1 ? $ : 0]);`],
  );
}

export function order(scope: Scope): Part {
  const { random } = scope;
  const uses = random.several(2, 4, () =>
    replaceable(code`${random.pick([onSlice, onSlice, onOperators])(scope)}\n`, ''),
  );
  return code`${setting(random.pick(['int', 'long']))}${joined(uses)}putAll(t, a);\nputAll(t, b);\nputAll(t, grid);\n`;
}
