// Every question whose answer depends on the D runtime that the code will run with.

import type { Exit, MirGlobal, Operand, StaticData } from '../../mir/ir.ts';
import type { CompileTimeConstruct } from '../../model/constructs.ts';
import type { AggregateSymbol, FunctionSymbol } from '../../model/symbols.ts';
import type { ExprOf } from '../../model/tree.ts';
import type { Type } from '../../model/types.ts';
import type { Location } from '../../source/source-file.ts';
import type { Vtable, VtableUse } from '../classes.ts';
import type { Lowering } from '../lowering.ts';
import type { DataWriter } from '../static-data.ts';

export type Failure = Extract<Exit, { op: 'fail' }>;

export interface MemoryRequest {
  readonly size: Operand;
  readonly align: number;
  /** A class, a pointer, a slice of `count` elements, or the static array behind a literal. */
  readonly type: Type;
  readonly count?: Operand;
}

export interface TypeInfoLayout {
  /** Whether the object file of a class defines its initial image and its ClassInfo, for other objects to use. */
  readonly exportsClasses: boolean;
  /** Undefined where classes have none. */
  classInfo(aggregate: AggregateSymbol): MirGlobal | undefined;
  /** Fills the first slot of the vtable of a D class or interface. */
  writeVtableHeader(writer: DataWriter, table: Vtable, use: VtableUse): void;
  isDefinedByRuntime(type: Type): boolean;
  data(type: Type, asClass: boolean, loc: Location): StaticData;
}

/** One body serves the interpreter and the image, so what a method writes must work in both, unless it says otherwise. */
export interface RuntimeAbi {
  readonly typeInfo: TypeInfoLayout;
  /** Whether `new T[n]` checks that its size in bytes does not overflow. */
  readonly checksArraySize: boolean;
  /** Whether a long run of equal bytes at the end of a constant is filled in, rather than copied. */
  readonly fillsConstantTails: boolean;
  /** Whether a function with `@interrupt` is a strong symbol even in a library or a template. */
  readonly hasStrongHandlers: boolean;
  /** Ends the block. `fail` does so with MIR's own `fail`, which the interpreter needs. */
  failCheck(l: Lowering, failure: Failure, fail: () => void): void;
  /** Whether integer division in this function checks its divisor. */
  checksDivision(l: Lowering): boolean;
  /** Comes before the code that carries the construct out at compile time. */
  enterCompileTimeOnly(l: Lowering, construct: CompileTimeConstruct): void;
  /** For run time only. The memory is never null, and the caller initialises it. */
  allocate(l: Lowering, request: MemoryRequest): Operand;
  /** The slice with `extra` more elements, which are zero. */
  grow(l: Lowering, element: Type, slice: Operand, extra: Operand): Operand;
  /** The address of the function's frame, given room for it on the stack. */
  placeFrame(l: Lowering, fn: FunctionSymbol, onStack: Operand, size: number): Operand;
  /** Whether the literal goes on the stack once the image shows that nothing keeps it. */
  mayStayOnStack(literal: ExprOf<'arrayLiteral'>): boolean;
}
