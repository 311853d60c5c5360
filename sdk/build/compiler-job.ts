// What goes to the compiler's thread, and what comes back.
import type { CompileOptions, ImageRules, ObjectModule } from '../compiler/options.ts';
import type { FailureKind } from '../support/errors.ts';
import type { Naming } from './file-names.ts';
import type { Message } from './messages.ts';

/** Its paths are those on disk. The compiler is given the names that `naming` makes of them. */
export type CompilerSettings = Omit<CompileOptions, 'files'> & { readonly naming: Naming };

export type CompilerJob =
  | { readonly action: 'compile'; readonly settings: CompilerSettings }
  | { readonly action: 'check'; readonly settings: CompilerSettings; readonly rules?: ImageRules }
  | { readonly action: 'checkSyntax'; readonly sources: readonly string[] };

/** A path that the compiler asked for, and the digest of its content, or null when it was not there. */
export type FileRead = readonly [path: string, digest: string | null];

export interface CompilerOutput {
  readonly messages: readonly Message[];
  readonly ir: string | undefined;
  readonly objects?: readonly ObjectModule[] | undefined;
  readonly reads: readonly FileRead[];
}

/** The thread leaves the digests to its caller, which spares it loading Node's cryptography. */
export interface ThreadOutput extends Omit<CompilerOutput, 'reads'> {
  readonly contents: ReadonlyMap<string, Uint8Array | undefined>;
}

export interface CompilerBreakdown {
  readonly kind: FailureKind;
  readonly message: string;
  readonly position: string | undefined;
}

export type CompilerReply = { readonly output: ThreadOutput } | { readonly breakdown: CompilerBreakdown };
