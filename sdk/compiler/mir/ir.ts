// MIR: the small control-flow IR that both the interpreter and the LLVM printer consume.
// Scalars, slices, delegates and vectors live in registers, each assigned once and used only where that
// assignment dominates. Structs and static arrays live in memory. There are no phis: joins go through slots.

import type { CompileTimeConstruct } from '../model/constructs.ts';
import type { AggregateSymbol, FunctionSymbol, VariableSymbol } from '../model/symbols.ts';
import type { Real } from '../numeric/real.ts';
import type { Location } from '../source/source-file.ts';
import type { FloatType, IntegerType, PassedType, Signature, ValueType } from '../target/values.ts';
import type { CodePointerFacts } from './code-pointers.ts';

export type {
  FloatType,
  IntegerType,
  MemoryLayout,
  PassedType,
  ScalarType,
  Signature,
  ValueType,
  VectorType,
} from '../target/values.ts';

export interface Register {
  readonly kind: 'register';
  readonly id: number;
  readonly type: ValueType;
}
/** The address of storage that lasts for the call. */
export interface Slot {
  readonly kind: 'slot';
  readonly id: number;
  readonly type: 'ptr';
  readonly size: number;
  readonly align: number;
  /** Set when the slot holds one register value. */
  readonly holds: ValueType | undefined;
}
export type Operand =
  | Register
  | Slot
  /** `value` is the unsigned bit pattern. */
  | { readonly kind: 'integer'; readonly type: IntegerType; readonly value: bigint }
  /** `value` is already rounded to `type`. */
  | { readonly kind: 'float'; readonly type: FloatType; readonly value: Real }
  | { readonly kind: 'zero'; readonly type: ValueType }
  | { readonly kind: 'address'; readonly type: 'ptr'; readonly symbol: MirSymbol };

export type BinaryOperation =
  | 'add'
  | 'sub'
  | 'mul'
  | 'sdiv'
  | 'udiv'
  | 'srem'
  | 'urem'
  | 'and'
  | 'or'
  | 'xor'
  | 'shl'
  | 'lshr'
  | 'ashr'
  | 'fadd'
  | 'fsub'
  | 'fmul'
  | 'fdiv'
  | 'frem';
/** LLVM's predicates. The integer ones also compare pointers. */
export type Predicate =
  | 'eq'
  | 'ne'
  | 'slt'
  | 'sle'
  | 'sgt'
  | 'sge'
  | 'ult'
  | 'ule'
  | 'ugt'
  | 'uge'
  | 'oeq'
  | 'une'
  | 'olt'
  | 'ole'
  | 'ogt'
  | 'oge';
export type Conversion =
  | 'trunc'
  | 'zext'
  | 'sext'
  | 'fptrunc'
  | 'fpext'
  | 'fptosi'
  | 'fptoui'
  | 'sitofp'
  | 'uitofp'
  | 'ptrtoint'
  | 'inttoptr'
  | 'bitcast';
export type AtomicOrdering = 'unordered' | 'monotonic' | 'acquire' | 'release' | 'acq_rel' | 'seq_cst';
export type AtomicUpdate = 'xchg' | 'add' | 'sub' | 'and' | 'nand' | 'or' | 'xor' | 'max' | 'min' | 'umax' | 'umin';

export interface Access {
  readonly align: number;
  readonly volatile?: boolean;
  readonly ordering?: AtomicOrdering;
}

export type Operation =
  | { op: 'load'; result: Register; address: Operand; access: Access }
  | { op: 'store'; address: Operand; value: Operand; access: Access }
  /** The two ranges are the same or disjoint, unless `overlapping`. */
  | { op: 'copy'; to: Operand; from: Operand; size: Operand; align: number; overlapping: boolean }
  | { op: 'fill'; to: Operand; byte: Operand; size: Operand; align: number }
  /** `base + index * scale`, with a signed, pointer-sized index. */
  | { op: 'offset'; result: Register; base: Operand; index: Operand; scale: number }
  /** `left - right` in bytes. */
  | { op: 'distance'; result: Register; left: Operand; right: Operand }
  /** Both operands have the result's type, shift counts included. Integers wrap. */
  | { op: 'binary'; result: Register; operation: BinaryOperation; left: Operand; right: Operand }
  | { op: 'negateFloat'; result: Register; value: Operand }
  | { op: 'compare'; result: Register; predicate: Predicate; left: Operand; right: Operand }
  | { op: 'convert'; result: Register; conversion: Conversion; value: Operand }
  | { op: 'select'; result: Register; condition: Operand; whenTrue: Operand; whenFalse: Operand }
  | { op: 'pair'; result: Register; first: Operand; second: Operand }
  | { op: 'extract'; result: Register; pair: Operand; index: 0 | 1 }
  /**
   * An aggregate result is written to `resultAddress`, which no argument aliases. Arguments past the
   * signature's parameters are described by `variadicTypes`.
   */
  | {
      op: 'call';
      result: Register | undefined;
      resultAddress: Operand | undefined;
      callee: Operand;
      signature: Signature;
      arguments: Operand[];
      variadicTypes: PassedType[];
    }
  /** An LLVM intrinsic by its full name. Several results are the fields of the struct that it returns. */
  | { op: 'intrinsic'; results: Register[]; name: string; arguments: Operand[]; unchecked?: boolean }
  /** LLVM's template and constraint syntax. `pointees` gives the value type behind each indirect argument. */
  | {
      op: 'asm';
      results: Register[];
      template: string;
      constraints: string;
      arguments: Operand[];
      pointees: (ValueType | undefined)[];
      /** With `ir`, the template is the body of an LLVM function, and `around` is the IR before and after that. */
      dialect?: 'intel' | 'ir';
      around?: readonly [string, string];
    }
  | {
      op: 'atomicUpdate';
      result: Register;
      update: AtomicUpdate;
      address: Operand;
      value: Operand;
      ordering: AtomicOrdering;
    }
  | {
      op: 'compareExchange';
      previous: Register;
      succeeded: Register;
      address: Operand;
      expected: Operand;
      desired: Operand;
      success: AtomicOrdering;
      failure: AtomicOrdering;
      weak: boolean;
    }
  | { op: 'fence'; ordering: AtomicOrdering }
  | { op: 'alloca'; result: Register; size: Operand }
  /** Zeroed memory from the interpreter's heap. Only on paths that never reach the image. */
  | { op: 'allocate'; result: Register; size: Operand; align: number }
  /**
   * The slice with `extra` more zeroed elements: in place when it ends where its heap block's used part ends,
   * else a copy. Only on paths that never reach the image.
   */
  | { op: 'grow'; result: Register; slice: Operand; extra: Operand; elementSize: number; align: number }
  /** The exception that a handler block is handling. */
  | { op: 'caught'; result: Register }
  /** The interpreter passes over this; reaching it from the image is an error. */
  | { op: 'compileTimeOnly'; construct: CompileTimeConstruct };
export type Instruction = Readonly<Operation & { loc: Location }>;

export type Check = 'assert' | 'bounds' | 'switch' | 'sliceCopy' | 'arrayCast' | 'division' | 'outOfMemory' | 'halt';

/** What only the whole image can tell. It starts as false, and `Reach` makes it true once it finds a reason. */
export interface ImageQuestion {
  holds: boolean;
}

export type Exit =
  | { op: 'jump'; target: Block }
  | { op: 'branch'; condition: Operand; whenTrue: Block; whenFalse: Block }
  /** `if (__ctfe)`: each consumer sees only its own side. */
  | { op: 'branchOnCtfe'; compileTime: Block; runTime: Block }
  /** The interpreter takes `whenTrue`, which is right whatever the answer. */
  | { op: 'branchOnImage'; question: ImageQuestion; whenTrue: Block; whenFalse: Block }
  | { op: 'switch'; value: Operand; cases: { value: bigint; target: Block }[]; otherwise: Block }
  /** An aggregate result has been written to the body's `resultAddress`. */
  | { op: 'return'; value: Operand | undefined }
  /** `message` is a slice of `char`. `halt` stops without a report: it is `assert(0)` in a release build. */
  | {
      op: 'fail';
      check: Check;
      message: Operand | undefined;
      constantMessage?: string;
      /** For a runtime's hook: the condition as written; the index and the length, or both bounds and the length. */
      source?: string | undefined;
      bounds?: readonly Operand[];
    }
  /** Continues at the block's handler, or else at that of the calling block. */
  | { op: 'throw'; exception: Operand }
  | { op: 'unreachable' };
export type Terminator = Readonly<Exit & { loc: Location }>;

export interface Block {
  readonly id: number;
  readonly instructions: Instruction[];
  terminator: Terminator;
  /** Where an exception from this block goes. Exceptions exist only in the interpreter. */
  readonly handler: Block | undefined;
}

export interface VirtualSlot {
  readonly home: AggregateSymbol;
  readonly index: number;
}

export interface VariableLayout {
  /** Undefined for a variable that is not in the frame. */
  offsetInFrame(variable: VariableSymbol): number | undefined;
  /** Its storage holds the address of its value. */
  isIndirect(variable: VariableSymbol): boolean;
}

export interface Body {
  /** One for each of the signature's parameters; an aggregate's is its address. */
  readonly parameters: readonly Register[];
  readonly resultAddress: Register | undefined;
  readonly registerCount: number;
  readonly slots: Slot[];
  /** The first is the entry, and no jump's target. Some may be unreachable. */
  readonly blocks: readonly Block[];
  /** For the debugger: where the variables are, and the frame that holds those which nested functions share. */
  readonly cells?: ReadonlyMap<VariableSymbol, { readonly address: Operand }>;
  readonly frame?: Operand;
  readonly variableLayout?: VariableLayout;
  /** The addresses that are less aligned than the type of what they point to. */
  readonly packedPlaces?: readonly { readonly address: Operand; readonly align: number }[];
  /** The registers that hold code from a vtable. */
  readonly virtualCallees?: ReadonlyMap<Operand, VirtualSlot>;
}

/** `private` symbols have no name of their own (literals, tables); the printer makes theirs unique. */
export type Binding = 'private' | 'strong' | 'weak' | 'mergeable' | 'externWeak';

interface SymbolBase {
  /** The linker's name. Reading it may analyse the symbol's type, so the interpreter leaves it alone. */
  readonly name: string;
  /** The D name, for diagnostics. */
  readonly displayName: string;
  readonly loc: Location | undefined;
  readonly declaration?: FunctionSymbol | VariableSymbol;
  readonly binding: Binding;
  readonly section: string | undefined;
  readonly hidden?: boolean;
}

export interface FunctionTraits {
  readonly inline?: 'always' | 'never' | undefined;
  readonly naked?: boolean;
  readonly noReturn?: boolean;
  /** Further LLVM function attributes, as IR text. */
  readonly llvmAttributes?: readonly string[];
  /** LLVM's fast-math flags for its arithmetic. */
  readonly floatFlags?: string;
  /** Which of the signature's parameters multiply to the size of the memory that it returns. */
  readonly allocSize?: readonly number[] | undefined;
}

export interface MirFunction extends SymbolBase {
  readonly kind: 'function';
  readonly signature: Signature;
  readonly traits: FunctionTraits;
  /** It has no body, and is another name for this function. */
  readonly aliasOf?: MirFunction | undefined;
  /** Lowers on first use, and may throw a CompileError. Undefined for a declaration. */
  body(): Body | undefined;
}

export interface Relocation {
  readonly offset: number;
  readonly symbol: MirSymbol;
  readonly addend: number;
}
/** Bytes in the target's layout. Those under a relocation are zero; relocations ascend by offset. */
export interface StaticData {
  readonly bytes: Uint8Array;
  readonly relocations: readonly Relocation[];
}

export interface MirGlobal extends SymbolBase {
  readonly kind: 'global';
  readonly size: number;
  readonly align: number;
  /** Never written at run time. The interpreter reads no other global, though it may take the address. */
  readonly constant: boolean;
  /** Nameless data that was worked out at compile time. The interpreter reads it even if it is not constant. */
  readonly frozen?: 'result' | 'literal';
  readonly isVtable?: true;
  readonly threadLocal?: boolean;
  /** What the interpreter's errors call it, if it is no variable. */
  readonly description?: string;
  /** Evaluates on first use, and may throw a CompileError. Undefined for a declaration. */
  data(): StaticData | undefined;
}

export type MirSymbol = MirFunction | MirGlobal;

export interface MirProgram {
  /** `visible`: the linker and foreign objects see the symbol. `retained`: kept even if nothing refers to it. */
  readonly roots: readonly { readonly symbol: MirSymbol; readonly visible: boolean; readonly retained: boolean }[];
  /**
   * The symbol that wins this one's name: a strong definition over a weak one, either over a declaration.
   * Undefined for an optional part that the program does not need: its address is null.
   */
  resolve(symbol: MirSymbol): MirSymbol | undefined;
  /** `noreturn _dmetal_check_failed()`, or `noreturn _dmetal_check_failed_with(const(char)[] message)`. */
  checkFailed(withMessage: boolean): MirFunction;
  /** What a call through the slot can reach. */
  methodsIn?(slot: VirtualSlot): readonly MirSymbol[];
  codePointers?(): CodePointerFacts;
  readonly hasForeignCode?: boolean;
  /** For the host, in a test image. */
  readonly testCatalog?: object;
}
