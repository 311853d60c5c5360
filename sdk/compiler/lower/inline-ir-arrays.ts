// Inline IR takes and returns static arrays as values. MIR keeps them in memory, so a wrapper goes between.

import { baseOf } from '../model/classify.ts';
import type { Type } from '../model/types.ts';
import type { Target } from '../target/target.ts';
import { hasNoValue, registerTypeOf } from './representation.ts';

const SPELLINGS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(['i8', 'i16', 'i32', 'i64', 'ptr'].map((name) => [name, name])),
  f32: 'float',
  f64: 'double',
};

/** Undefined for any type but a number, a pointer and a static array of those. */
function spell(type: Type, target: Target): string | undefined {
  const base = baseOf(type);
  if (hasNoValue(base)) return 'void';
  const register = registerTypeOf(base.kind === 'array' ? base.next : base, target);
  const scalar = typeof register === 'string' ? SPELLINGS[register] : undefined;
  return scalar && base.kind === 'array' ? `[${base.length} x ${scalar}]` : scalar;
}

export interface Wrapper {
  /** The user's code, as a function. */
  readonly definition: string;
  /** It takes the address of an array, and returns the elements of one as separate results. */
  readonly body: string;
}

export function wrapArrays(
  name: string,
  code: string,
  parameters: readonly Type[],
  result: Type,
  target: Target,
): Wrapper | undefined {
  const [returned, ...taken] = [result, ...parameters].map((type) => spell(type, target));
  if (returned === undefined || taken.includes(undefined)) return undefined;
  const ending = returned === 'void' ? '\nret void' : '';
  const definition = `define private ${returned} @${name}(${taken.join(', ')}) alwaysinline nounwind {\n${code}${ending}\n}`;
  const lines: string[] = [];
  const values = parameters.map((type, i) => {
    if (baseOf(type).kind !== 'array') return `${taken[i]} %${i}`;
    lines.push(`%array${i} = load ${taken[i]}, ptr %${i}, align 1`);
    return `${taken[i]} %array${i}`;
  });
  const call = `call ${returned} @${name}(${values.join(', ')})`;
  lines.push(...(returned === 'void' ? [call] : [`%result = ${call}`, ...returnLines(result, returned, target)]));
  return { definition, body: lines.join('\n') };
}

function returnLines(result: Type, spelt: string, target: Target): string[] {
  const array = baseOf(result);
  if (array.kind !== 'array') return [`ret ${spelt} %result`];
  const element = spell(array.next, target);
  const indices = Array.from({ length: array.length }, (_, i) => i);
  const parts = indices.map((i) => `%part${i} = extractvalue ${spelt} %result, ${i}`);
  if (array.length === 1) return [...parts, `ret ${element} %part0`];
  const all = `{ ${indices.map(() => element).join(', ')} }`;
  const joined = indices.map(
    (i) => `%all${i} = insertvalue ${all} ${i === 0 ? 'poison' : `%all${i - 1}`}, ${element} %part${i}, ${i}`,
  );
  return [...parts, ...joined, `ret ${all} %all${array.length - 1}`];
}
