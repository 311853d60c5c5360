// C constructors and destructors: the entries that `pragma(crt_constructor)` and its like put into start-up's tables.

import { DataWriter } from '../lower/static-data.ts';
import { symbolOf } from '../lower/symbols.ts';
import { constantGlobal, type Declaration, type Unit } from '../lower/unit.ts';
import type { MirGlobal } from '../mir/ir.ts';
import { pragmaOf, pragmaValue } from '../semantic/queries.ts';

const HOOK_SECTIONS: readonly (readonly [pragma: string, section: string])[] = [
  ['crt_constructor', '.init_array'],
  ['LDC_global_crt_ctor', '.init_array'],
  ['crt_destructor', '.fini_array'],
  ['LDC_global_crt_dtor', '.fini_array'],
];

/** The pointers that put a C constructor or destructor into the sections that start-up goes through. */
export function startUpEntries(unit: Unit, declaration: Declaration): MirGlobal[] {
  const { pointerSize } = unit.target;
  return (declaration.kind === 'function' ? HOOK_SECTIONS : []).flatMap(([name, base]) => {
    const pragma = pragmaOf(declaration, name);
    if (!pragma) return [];
    const priority = pragmaValue(pragma);
    const section = priority?.kind === 'integer' ? `${base}.${priority.value}` : base;
    const writer = new DataWriter(unit, pointerSize);
    writer.pointer(symbolOf(unit, declaration), 0);
    return { ...constantGlobal('hook', writer.finish(), pointerSize, declaration.loc), section, constant: false };
  });
}
