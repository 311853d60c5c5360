// Chooses the storage classes of parameters.
import { holdsTracked, type Parameter, type Scope, type Type, type Variable } from './model.ts';

const READ_ONLY = ['in', 'const', 'scope const', 'inout'];

function storageClasses(type: Type): string[] {
  if (type.kind === 'slice') return ['', 'scope', 'return scope', ...(holdsTracked(type.element) ? [] : READ_ONLY)];
  // `out` makes a float NaN, which has no integer to be put as.
  const out = type.kind === 'float' ? [] : ['out'];
  const writable = ['', 'ref', ...out, 'auto ref', 'auto ref', 'scope', 'return ref', 'scope ref'];
  if (holdsTracked(type)) return writable;
  const lazy = type.kind === 'integer' ? ['lazy', 'lazy', 'lazy'] : [];
  return [...writable, ...READ_ONLY, 'immutable', 'const ref', 'inout ref', ...lazy];
}

export function parameter({ random, fresh }: Scope, type: Type, qualified: boolean): Parameter {
  const storage = qualified ? random.pick(storageClasses(type)) : '';
  const byReference = storage === 'auto ref' ? random.oneIn(2) : /\b(ref|out)\b/.test(storage);
  return { name: fresh('p'), type, storage, byReference };
}

export function variableOf({ name, type, storage }: Parameter): Variable {
  return { name, type, mutable: !/\b(in|const|immutable|inout|lazy)\b/.test(storage), lazy: storage === 'lazy' };
}

export function parameterList(parameters: readonly Parameter[]): string {
  const declared = parameters.map(({ storage, type, name }) => `${storage} ${type.name} ${name}`.trim());
  return ['ref Trace t', ...declared].join(', ');
}
