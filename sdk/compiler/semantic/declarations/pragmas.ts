// Pragmas that act where they stand, and the list of those that mark a declaration.

import { isString } from '../../model/classify.ts';
import type { Scope } from '../../model/scope.ts';
import { isValue } from '../../model/tree.ts';
import { fail } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { compileTimeText } from '../expressions/mixins.ts';
import { pragmaArguments } from './attributes.ts';

/** The least and the most arguments. */
const PRAGMAS: Readonly<Record<string, readonly [number, number]>> = {
  msg: [0, Number.POSITIVE_INFINITY],
  lib: [1, 1],
  linkerDirective: [1, 1],
  startaddress: [1, 1],
  inline: [0, 1],
  mangle: [1, 2],
  printf: [0, 0],
  scanf: [0, 0],
  crt_constructor: [0, 1],
  crt_destructor: [0, 1],
  LDC_intrinsic: [1, 1],
  LDC_no_typeinfo: [0, 0],
  LDC_no_moduleinfo: [0, 0],
  LDC_alloca: [0, 0],
  LDC_va_start: [0, 0],
  LDC_va_copy: [0, 0],
  LDC_va_end: [0, 0],
  LDC_va_arg: [0, 0],
  LDC_fence: [0, 0],
  LDC_atomic_load: [0, 0],
  LDC_atomic_store: [0, 0],
  LDC_atomic_cmp_xchg: [0, 0],
  LDC_atomic_rmw: [1, 1],
  LDC_inline_asm: [0, 0],
  LDC_inline_ir: [0, 0],
  LDC_allow_inline: [0, 0],
  LDC_never_inline: [0, 0],
  LDC_global_crt_ctor: [0, 1],
  LDC_global_crt_dtor: [0, 1],
  LDC_extern_weak: [0, 0],
  LDC_profile_instr: [1, 1],
  LDC_verbose: [0, 0],
  DMetal_weak_alias: [1, 1],
};
const TAKE_A_STRING = new Set(['lib', 'linkerDirective', 'LDC_intrinsic', 'LDC_atomic_rmw']);

export function runPragma(pragma: Syntax.Pragma, scope: Scope): void {
  const { name, loc } = pragma;
  const [least, most] =
    (Object.hasOwn(PRAGMAS, name) && PRAGMAS[name]) || fail('pragma', loc, `unrecognized \`pragma(${name})\``);
  if (pragma.arguments.length < least || pragma.arguments.length > most) {
    const count = least === most ? least : `${least} to ${most}`;
    fail('pragma', loc, `\`pragma(${name})\` takes ${count} argument${count === 1 ? '' : 's'}`);
  }
  if (name === 'msg') {
    const message = compileTimeText(pragma.arguments, scope);
    scope.compilation.diagnostics.add({ severity: 'message', code: 'pragma-msg', message, loc: undefined, notes: [] });
  } else if (name === 'LDC_no_moduleinfo') scope.module.noModuleInfo = true;
  else {
    const [first] = pragmaArguments({ syntax: pragma, scope });
    const needsString = TAKE_A_STRING.has(name) || (name === 'mangle' && first !== undefined && isValue(first));
    if (needsString && !(first && isValue(first) && isString(first.type))) {
      fail('pragma', loc, `\`pragma(${name})\` takes a string`);
    }
    if (name === 'mangle' && first?.kind === 'string' && !/^[^\0]+$/.test(first.bytes)) {
      fail('pragma', loc, 'a mangled name must not be empty or hold a NUL');
    }
  }
}
