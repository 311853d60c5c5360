// Finds where the linker gives a symbol another type: second declarations, sections, and code that is not D.

import { marksOf } from '../../lower/symbol-attributes.ts';
import { isDefinition, takesContext } from '../../lower/symbols.ts';
import type { Declaration, Unit } from '../../lower/unit.ts';
import type { Doubt } from '../../mir/code-pointers.ts';
import { RUNTIME_TABLE } from '../../mir/code-pointers.ts';
import type { MirSymbol } from '../../mir/ir.ts';
import { thisAggregate } from '../../model/nesting.ts';
import { isMutable } from '../../model/qualifiers.ts';
import type { VariableSymbol } from '../../model/symbols.ts';
import { aggregateType, type Type } from '../../model/types.ts';
import { functionTypeOf, variableType } from '../../semantic/queries.ts';
import type { Location } from '../../source/source-file.ts';
import { agree, isFunctionPointer, passedType, returnedType, withoutLengths } from './agreement.ts';
import type { Exposure } from './exposure.ts';
import { isRuntime, roleOf } from './runtime-roles.ts';

const SECTION_EDGE = /^__(?:start|stop)_(.+)$/;
const MEMORY_EDGE = /^__(stack|heap|data|bss)_/;
/** What these hold at reset is left from another program. */
const UNINITIALISED_SECTION = /no_?init|uninit|noload/i;

export interface Linked {
  /** Each symbol that the image refers to, and the one that wins its name. */
  readonly winners: ReadonlyMap<MirSymbol, MirSymbol>;
  /** What code that is not D can name. */
  readonly shared: readonly MirSymbol[];
}

function typeOf(declaration: Declaration): Type {
  return declaration.kind === 'function' ? functionTypeOf(declaration) : variableType(declaration);
}

export class SymbolRetyping {
  private readonly placed: VariableSymbol[];

  constructor(
    private readonly unit: Unit,
    private readonly exposure: Exposure,
    private readonly linked: Linked,
  ) {
    this.placed = [...new Set(linked.winners.values())].flatMap(({ declaration }) =>
      declaration?.kind === 'variable' &&
      !isRuntime(declaration.scope.module) &&
      marksOf(this.unit, declaration).section
        ? [declaration]
        : [],
    );
  }

  /** `named`: the variables that the program's code uses. */
  run(named: ReadonlyMap<VariableSymbol, Location>): void {
    for (const [{ declaration }, winner] of this.linked.winners) {
      if (!declaration) continue;
      const isOwn = !isRuntime(declaration.scope.module);
      const other = (isOwn ? this.definitionOf(winner) : winner.declaration) ?? declaration;
      if (other !== declaration && (isOwn || !isRuntime(other.scope.module))) this.redeclared(declaration, other);
      if (isOwn && !isDefinition(other)) this.definedElsewhere(declaration, winner.name);
      const use = declaration.kind === 'variable' && named.get(declaration);
      if (use && RUNTIME_TABLE.test(winner.section ?? winner.name))
        this.exposeAll(declaration, { cause: 'a use of a table of the runtime', loc: use });
    }
    for (const { declaration } of this.linked.shared) {
      if (declaration && !isRuntime(declaration.scope.module))
        this.exposeAll(declaration, { cause: 'code that is not D, through the symbol', loc: declaration.loc });
    }
    for (const variable of this.placed) this.placedVariable(variable);
  }

  /** `pragma(mangle, f.mangleof) void twin();` is left for the linker to match with `f`. */
  private definitionOf({ declaration, name }: MirSymbol): Declaration | undefined {
    if (!declaration || isDefinition(declaration)) return declaration;
    const twins = [...this.linked.winners.values()].filter((other) => other.declaration && other.name === name);
    return twins.find((twin) => twin.declaration && isDefinition(twin.declaration))?.declaration ?? declaration;
  }

  private exposeAll(declaration: Declaration, doubt: Doubt): void {
    if (declaration.kind === 'function') this.exposure.exposeSignature(functionTypeOf(declaration), doubt);
    else this.exposure.expose(variableType(declaration), doubt);
  }

  private redeclared(declaration: Declaration, winner: Declaration): void {
    const [first, second] = [declaration, winner].map((one) => withoutLengths(typeOf(one)));
    const [hasThis, takesThis] = [declaration, winner].map(
      (one) => one.kind === 'function' && takesContext(this.unit, one),
    );
    if (agree(first, second) && hasThis === takesThis) return;
    const doubt = { cause: 'a second declaration of a symbol', loc: declaration.loc };
    if (hasThis !== takesThis) this.exposure.everything ??= doubt;
    this.exposeAll(declaration, doubt);
    this.exposeAll(winner, doubt);
  }

  private definedElsewhere(declaration: Declaration, name: string): void {
    const doubt = { cause: 'code that is not D, through the symbol', loc: declaration.loc };
    if (declaration.kind === 'variable') this.externalVariable(declaration, name, doubt);
    else if (!roleOf(declaration)) {
      const type = functionTypeOf(declaration);
      if (takesContext(this.unit, declaration)) this.exposeReceiver(declaration, doubt);
      this.exposure.expose(returnedType(type), doubt);
      for (const parameter of type.parameters) this.exposure.handOver(passedType(parameter), doubt);
    }
  }

  private exposeReceiver(method: Declaration, doubt: Doubt): void {
    const home = method.kind === 'function' ? thisAggregate(method) : undefined;
    if (home) this.exposure.expose(aggregateType(home), doubt);
  }

  /** `__start_x` is the first of what is in the section `x`. A symbol of a linker script may be in any section. */
  private externalVariable(variable: VariableSymbol, name: string, foreign: Doubt): void {
    const section = this.unit.compilation.options.foreignObjects ? undefined : SECTION_EDGE.exec(name)?.[1];
    const members = this.placed.filter((member) => marksOf(this.unit, member).section === section);
    const type = withoutLengths(variableType(variable));
    const doubt = { cause: 'a section that is read as a table', loc: variable.loc };
    for (const member of members) this.exposure.overlay(withoutLengths(variableType(member)), type, doubt);
    if (members.length > 0) return;
    this.exposure.expose(type, foreign);
    for (const member of MEMORY_EDGE.test(name) ? [] : this.placed) {
      if (!RUNTIME_TABLE.test(marksOf(this.unit, member).section ?? ''))
        this.exposure.expose(variableType(member), doubt);
    }
  }

  private placedVariable(variable: VariableSymbol): void {
    const { section = '' } = marksOf(this.unit, variable);
    const type = variableType(variable);
    const doubt = { cause: 'what a section holds', loc: variable.loc };
    if (UNINITIALISED_SECTION.test(section)) this.exposure.expose(type, doubt);
    // A linker script may put it where the processor looks for its vectors.
    else if (
      section.startsWith('.') &&
      (isMutable(type) || !RUNTIME_TABLE.test(section)) &&
      isFunctionPointer(withoutLengths(type))
    )
      this.exposure.handOver(withoutLengths(type), doubt);
  }
}
