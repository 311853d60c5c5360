// What an `asm` statement holds once its names are resolved.
import type { Location } from '../source/source-file.ts';
import type { FunctionSymbol, VariableSymbol } from './symbols.ts';
import type { Expr, Label } from './tree.ts';

/** An address that only lowering, or the linker, can spell. */
export type Anchor =
  /** Stands for a memory operand in brackets. `frame` is the EBP or ESP that the source adds to it. */
  | { readonly kind: 'local'; readonly variable: VariableSymbol; readonly frame?: string | undefined }
  | { readonly kind: 'symbol'; readonly symbol: FunctionSymbol | VariableSymbol }
  | { readonly kind: 'label'; readonly label: Label; readonly jumpedTo?: boolean }
  /** The start of the next instruction. */
  | { readonly kind: 'next' };

/** Text in LLVM's Intel syntax, with the addresses among it. */
export type Piece = string | Anchor;

export interface IntelLine {
  readonly loc: Location;
  readonly pieces: readonly Piece[];
}

/** The DMD-style instructions between two labels. */
export interface IntelCode {
  readonly kind: 'intel';
  readonly lines: IntelLine[];
  /** The registers that it may change, each under the name of its widest general or narrowest vector form. */
  readonly changes: Set<string>;
  naked: boolean;
  /** It addresses the stack frame by numbers, so the parameters must be where the ABI puts them. */
  readsFrame: boolean;
  /** The function ends here, with what the result registers hold. */
  endsFunction: boolean;
}

export interface ExtendedOperand {
  readonly value: Expr;
  /** LLVM's, with the `=` of an output and the `*` of an operand in memory. */
  readonly constraint: string;
  /** For an output that is read as well: the constraint of the input that goes after all the others. */
  readonly asInput?: string | undefined;
}

/** A GCC-style instruction, in LLVM's syntax. */
export interface ExtendedCode {
  readonly kind: 'extended';
  readonly loc: Location;
  readonly template: string;
  readonly outputs: readonly ExtendedOperand[];
  readonly inputs: readonly ExtendedOperand[];
  readonly clobbers: readonly string[];
}
