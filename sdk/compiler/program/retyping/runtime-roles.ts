// What the runtime does with the untyped pointers that it is given. Its own casts keep every value's type.
import type { FunctionSymbol, ModuleSymbol } from '../../model/symbols.ts';

/**
 * - `allocates`: it keeps no pointer, and gives memory that has no type yet, or the one that was asked for.
 * - `copies`: from its second argument to its first.
 * - `fills`: its first argument with its second.
 * - `keepsTypes`: it only reads or frees.
 * - `takesStorage`: its first argument is memory that keeps the type which the function gives it.
 * - `passesOn`: to a callback, or as its result.
 * - `takesArgument`: from a list of variadic arguments.
 */
export type Role = 'allocates' | 'copies' | 'fills' | 'keepsTypes' | 'takesStorage' | 'passesOn' | 'takesArgument';

const C_ROLES: readonly (readonly [RegExp, Role])[] = [
  [/^(malloc|calloc|aligned_alloc|alloca|dmetal_allocate)$/, 'allocates'],
  [/^(memcpy|memmove)$/, 'copies'],
  [/^memset$/, 'fills'],
  [/^(free|memcmp|fwrite|(f|s|sn)?printf)$/, 'keepsTypes'],
  [/^(qsort|bsearch|realloc)$/, 'passesOn'],
];
const RUNTIME_PACKAGES = ['dmetal', 'object', 'core', 'ldc'];

export function isRuntime({ library, path }: ModuleSymbol): boolean {
  return library && RUNTIME_PACKAGES.includes(path[0]);
}

export function roleOf(fn: FunctionSymbol): Role | undefined {
  const { module } = fn.scope;
  const isOurs = isRuntime(module);
  if (isOurs && fn.name === 'va_arg') return 'takesArgument';
  const name = isOurs ? module.path.join('.') : '';
  if (name === 'dmetal.lowering.classes' || (isOurs && fn.name === 'copyTable')) return 'allocates';
  if (name.startsWith('dmetal.format')) return 'keepsTypes';
  if (name.startsWith('dmetal.lowering.') || (isOurs && fn.name === 'emplace')) return 'takesStorage';
  const isFromC = isOurs || (!fn.syntax.body && fn.signature.peek()?.linkage === 'C');
  return isFromC ? C_ROLES.find(([names]) => names.test(fn.name))?.[1] : undefined;
}
