// Diagnostics as plain data, which can leave the compiler's thread and be cached.
import { DmetalError } from '../support/errors.ts';

/** In a file that can be opened. Lines and columns count from 1, and the end is the first column after the text. */
export interface SourceRange {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Message {
  readonly severity: 'error' | 'warning' | 'message';
  /** Set on a warning that is a deprecation. */
  readonly deprecation?: boolean;
  readonly position?: { readonly path: string; readonly line: number; readonly column: number };
  /** All the text that the message is about. For code that a mixin made, it is the `mixin`. */
  readonly range?: SourceRange;
  /** The kind of mistake, such as `undefined-identifier`. Only the compiler's messages have one. */
  readonly code?: string;
  /** The words alone, without the position, the excerpt and the notes. */
  readonly message?: string;
  readonly notes?: readonly { readonly message: string; readonly range?: SourceRange }[];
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
