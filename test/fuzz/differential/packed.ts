// Programs about packed structs and bitfields, which lie at addresses that an optimiser cannot know.
import { construction } from './expressions.ts';
import { code, declaring, joined, type Part, replaceable } from './fragment.ts';
import {
  type Aggregate,
  arrayOf,
  define,
  type Field,
  FLOATS,
  functionScope,
  INTEGER_SIZES,
  type Scope,
  type Type,
} from './model.ts';
import { blockWith, reaching } from './reaching.ts';
import { statements } from './statements.ts';

function bitfield({ random, fresh, integers }: Scope, previous: Field | undefined): Field {
  // Neighbours of one type can stand in one `?:`.
  const type =
    previous?.bits && random.oneIn(2)
      ? previous.type
      : random.pick(integers.filter(({ name }) => !name.endsWith('char')));
  const size = INTEGER_SIZES[type.name] * 8;
  return { name: fresh('m'), type, bits: random.between(1, random.pick([7, size])) };
}

function wholeField({ random, fresh, integers, aggregates }: Scope): Field {
  const type = random.choose<Type>(
    [5, () => random.pick(integers)],
    [1, () => random.pick(FLOATS)],
    [4, () => arrayOf(random.pick(integers), random.between(2, 3))],
    [aggregates.length && 5, () => random.pick(aggregates)],
    [aggregates.length && 2, () => arrayOf(random.pick(aggregates), 2)],
  );
  return { name: fresh('m'), type };
}

/** ldc2 1.30 has no bitfields, and cannot even parse one. */
function members(fields: readonly Field[]): string {
  const spelled = (withWidths: boolean): string =>
    fields
      .map(({ type, name, bits }) => {
        const initial = type.kind === 'float' ? ' = 1' : '';
        return `${type.name} ${name}${withWidths && bits ? ` : ${bits}` : initial};`;
      })
      .join(' ');
  if (!fields.some(({ bits }) => bits)) return spelled(false);
  return `version (Reference) { ${spelled(false)} } else mixin("${spelled(true)}");`;
}

/** Reads each field by value, where `putAll` would take a reference. */
function putInto(fields: readonly Field[]): string {
  const put = ({ type, name }: Field): string => {
    if (type.kind === 'integer') return `t.put(${name});`;
    return `{ auto copy = ${name}; putAll(t, copy); }`;
  };
  return `void putInto(ref Trace t) const { ${fields.map(put).join(' ')} }`;
}

/** Any number of `alignment` but 0 packs the struct. */
function struct(scope: Scope, alignment: number, withBitfields: boolean): Aggregate {
  const { random } = scope;
  const fields: Field[] = [];
  random.several(2, 3, () =>
    fields.push(withBitfields && !random.oneIn(4) ? bitfield(scope, fields.at(-1)) : wholeField(scope)),
  );
  const attribute = `align(${alignment})`;
  const [outside, inside] =
    alignment === 0
      ? ['', '']
      : random.pick([
          ['', `${attribute}: `],
          [`${attribute} `, `${attribute}: `],
          [`${attribute} `, ''],
        ]);
  const variables = fields.map((field) => ({ ...field, mutable: true, unaligned: alignment > 0 }));
  const methods = code`${putInto(fields)}\nvoid change()(ref Trace t) ${blockWith(functionScope(scope), variables, 1)}`;
  const name = define(scope, 'P', (own) => code`${outside}struct ${own} {\n${inside}${members(fields)}\n${methods}}\n`);
  const type: Aggregate = { kind: 'struct', name, fields, packed: alignment > 0 };
  scope.aggregates.push(type);
  return type;
}

/** A variable that starts at the least aligned address that its type allows. */
function misplaced(scope: Scope, type: Type): Part {
  const [holder, pointer] = [scope.fresh('h'), scope.fresh('v')];
  const layout = define(
    scope,
    'H',
    (name) => `struct ${name} { long anchor; ubyte[${scope.random.pick([1, 1, 2, 3])}] gap; ${type.name} item; }\n`,
  );
  const initial = replaceable(code`${holder}.item = ${construction(scope, type, 1)};\n`, '');
  scope.variables.push({ name: `(*${pointer})`, type, mutable: true });
  return declaring(pointer, code`${layout} ${holder};\n${initial}auto ${pointer} = t.concealed(&${holder}.item);\n`);
}

function exercise(scope: Scope, alignments: readonly number[], withBitfields: boolean): Part {
  const { random } = scope;
  // No struct is less aligned than one around it, so that a method can be called on any packed one.
  const alignment = random.pick(alignments);
  if (random.oneIn(2)) struct(scope, random.pick([0, alignment]), withBitfields);
  const type = struct(scope, alignment, withBitfields);
  const variable = misplaced(scope, random.oneIn(5) ? arrayOf(type, 2) : type);
  const reached = joined(random.several(3, 4, () => reaching(scope, 2)));
  return code`${variable}${reached}${statements(scope, 0, 0, 1)}`;
}

export const packed = (scope: Scope): Part => exercise(scope, [1, 1, 1, 2, 4], false);

export const bitfields = (scope: Scope): Part => exercise(scope, [0, 0, 1, 2], true);
