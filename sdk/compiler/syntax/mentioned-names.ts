import { PLACE_KEYS } from './place-keys.ts';
import type * as Syntax from './tree.ts';

/** Stands for every name: a mixin may mention any. */
export const ANY_NAME = '*';

function collect(node: unknown, names: Set<string>): void {
  if (typeof node !== 'object' || node === null) return;
  if ('kind' in node) {
    if (node.kind === 'identifier' && 'name' in node && typeof node.name === 'string') names.add(node.name);
    else if (node.kind === 'this' || node.kind === 'super') names.add('this');
    else if (node.kind === 'mixin' || node.kind === 'templateMixin' || node.kind === 'asm') names.add(ANY_NAME);
  }
  for (const [key, child] of Object.entries(node)) {
    if (key === 'body' && isFunction(node)) collectFromBody(node, names);
    else if (!PLACE_KEYS.has(key)) collect(child, names);
  }
}

function isFunction(node: object): node is Syntax.FunctionDeclaration {
  return 'kind' in node && node.kind === 'function';
}

/** Its parameters hide whatever has their names outside. */
function collectFromBody({ body, parameters }: Syntax.FunctionDeclaration, names: Set<string>): void {
  const inner = new Set<string>();
  collect(body, inner);
  for (const name of inner) if (!parameters.some((parameter) => parameter.name === name)) names.add(name);
}

const cache = new WeakMap<object, ReadonlySet<string>>();

export function mentionedNames(syntax: object): ReadonlySet<string> {
  const known = cache.get(syntax);
  if (known) return known;
  const names = new Set<string>();
  collect(syntax, names);
  cache.set(syntax, names);
  return names;
}
