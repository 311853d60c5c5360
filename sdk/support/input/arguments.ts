// Checks the arguments of the library's functions, for callers that have no type checker.
import { inspect } from 'node:util';
import { DmetalError } from '../errors.ts';

/** Gives what is wrong with a value, if anything. `name` is what the caller knows it as. */
export type Shape = (value: unknown, name: string) => string | undefined;

export function shape(wanted: string, fits: (value: unknown) => boolean): Shape {
  return (value, name) => {
    if (fits(value)) return undefined;
    if (value === undefined) return `'${name}' is missing; it must be ${wanted}`;
    return `'${name}' must be ${wanted}, not ${inspect(value, { depth: 0, breakLength: Infinity }).slice(0, 80)}`;
  };
}

export function isObject(value: unknown): value is Readonly<Record<PropertyKey, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export const text = shape('a string', (value) => typeof value === 'string');
export const number = shape('a number', (value) => typeof value === 'number');
export const flag = shape('true or false', (value) => typeof value === 'boolean');
export const callback = shape('a function', (value) => typeof value === 'function');
export const bytes = shape('a Uint8Array', (value) => value instanceof Uint8Array);
export const signal = shape('an AbortSignal', (value) => value instanceof AbortSignal);

export function oneOf(choices: readonly string[]): Shape {
  return shape(`one of ${choices.join(', ')}`, (value) => choices.some((choice) => choice === value));
}

export function optional(inner: Shape): Shape {
  return (value, name) => (value === undefined ? undefined : inner(value, name));
}

export function listOf(element: Shape): Shape {
  const isList = shape('an array', Array.isArray);
  return (value, name) =>
    Array.isArray(value) ? value.map((item, at) => element(item, `${name}[${at}]`)).find(Boolean) : isList(value, name);
}

export type Members = Readonly<Record<string, Shape>>;

/** Other members are let through, so that one object of options can serve several functions. */
export function object(required: Members, others: Members = {}): Shape {
  const members = [
    ...Object.entries(required),
    ...Object.entries(others).map(([key, inner]) => [key, optional(inner)] as const),
  ];
  return (value, name) =>
    isObject(value)
      ? members.map(([key, inner]) => inner(value[key], `${name}.${key}`)).find(Boolean)
      : shape('an object', isObject)(value, name);
}

export function checkArguments(caller: string, parameters: Members, args: readonly unknown[]): void {
  const problem = Object.entries(parameters)
    .map(([name, inner], at) => inner(args[at], name))
    .find(Boolean);
  if (problem) throw new DmetalError('usage', `${caller}: ${problem}`);
}

export function checked<A extends unknown[], R>(
  caller: string,
  work: (...args: A) => R,
  parameters: Members,
): (...args: A) => R {
  return (...args) => {
    checkArguments(caller, parameters, args);
    return work(...args);
  };
}

/** It rejects where `checked` throws. */
export function checkedAsync<A extends unknown[], R>(
  caller: string,
  work: (...args: A) => Promise<R>,
  parameters: Members,
): (...args: A) => Promise<R> {
  return async (...args) => checked(caller, work, parameters)(...args);
}
