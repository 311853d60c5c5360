// The constraints and registers of GCC-style assembly on x86.
import type { ExtendedAssembly } from '../architecture.ts';
import { existsIn, registerNamed, type Width } from './registers.ts';

const OTHER_STATE = /^(e?flags|dirflag|fpsr|fpcw|mxcsr|k[0-7]|[xyz]mm(\d|[12]\d|3[01])|@cc[a-z]+)$/;

export function extendedAssembly(width: Width): ExtendedAssembly {
  return {
    hasRegister(name) {
      const register = registerNamed(name.toUpperCase());
      return register ? existsIn(width, register) : OTHER_STATE.test(name);
    },
    letters: 'rqQRlabcdSDAftuyxvkmoVinsEFXpeZGCIJKLMNO<>',
    prefixLetters: 'YW',
    translatedLetters: { a: '{ax}', b: '{bx}', c: '{cx}', d: '{dx}', S: '{si}', D: '{di}', t: '{st}', u: '{st(1)}' },
    memoryConstraint: /^[moV<>]+$/,
    hasDialects: true,
    impliedClobbers: ['flags'],
    clobberSynonyms: new Map([
      ['fpsw', 'fpsr'],
      ['fpcr', 'fpcw'],
    ]),
  };
}
