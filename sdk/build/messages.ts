// Diagnostics as plain data, which can leave the compiler's thread and be cached.
import { DmetalError } from '../support/errors.ts';

export interface Message {
  readonly severity: 'error' | 'warning' | 'message';
  /** Set on a warning that is a deprecation. */
  readonly deprecation?: boolean;
  readonly position?: { readonly path: string; readonly line: number; readonly column: number };
  /** With the position, the source excerpt and the notes. */
  readonly text: string;
  /** The same for a terminal. */
  readonly coloredText: string;
}

/** The program does not compile. */
export class CompileFailure extends DmetalError {
  override readonly name: string = 'CompileFailure';

  constructor(readonly messages: readonly Message[]) {
    super('program', messages.map(({ text }) => text).join('\n'));
  }
}

export function hasError(messages: readonly Message[]): boolean {
  return messages.some(({ severity }) => severity === 'error');
}
