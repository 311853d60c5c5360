// Fitting arguments to template parameters: kinds, specialisations and defaults.

import { calledType, sameParameters, sameType } from '../../model/classify.ts';
import { attempt, present, speculate } from '../../model/memo.ts';
import { quoted } from '../../model/print.ts';
import { unqualified } from '../../model/qualifiers.ts';
import { compileTimeScope, nestedScope, type Scope } from '../../model/scope.ts';
import type { TemplateSymbol } from '../../model/symbols.ts';
import { type Entity, isValue } from '../../model/tree.ts';
import { Match, type Type } from '../../model/types.ts';
import { CompileError } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { mentionedNames } from '../../syntax/mentioned-names.ts';
import { printExpression } from '../../syntax/print.ts';
import type * as Syntax from '../../syntax/tree.ts';
import type { Refusal } from '../expressions/arguments.ts';
import { evaluate } from '../expressions/constants.ts';
import { implicitly, matchOf } from '../expressions/conversions.ts';
import { resolveSymbolic, resolveType, resolveValue, symbolOf, toValue, typeOfEntity } from '../expressions/resolve.ts';
import { directMatch, typeMatch } from '../types/convertible.ts';
import { boundArgument, resolveArguments, sameEntity } from './arguments.ts';
import { Deduction, instanceBehind } from './deduce.ts';
import { closedLevel } from './deduction-level.ts';

/** The pattern `Buffer!T` fits `Buffer!(int, 8)`, whatever the default of the second argument is. */
function differsInOmittedArguments(pattern: Syntax.Expression, type: Type, wanted: Type): boolean {
  const written = 'templateArguments' in pattern ? pattern.templateArguments : undefined;
  const [own, expected] = [type, wanted].map((one) => ('symbol' in one ? instanceBehind(one.symbol) : undefined));
  if (!written || !own || !expected || own.template !== expected.template) return false;
  const isOmitted = (i: number): boolean =>
    i >= written.length && own.template?.syntax.parameters[i]?.defaultValue !== undefined;
  return own.arguments.every((argument, i) => isOmitted(i) || sameEntity(argument, present(expected.arguments[i])));
}

/** Binds the parameters of one template, or of one `is` expression. */
export class Binding {
  readonly deduction: Deduction;
  readonly scope: Scope;
  /** The worst match so far. */
  level: number = Match.exact;
  refusal: Refusal | undefined;

  /** `caller` is where the arguments were written. */
  constructor(
    readonly parameters: readonly Syntax.TemplateParameter[],
    home: Scope,
    readonly loc: Location,
    private readonly caller: Scope,
  ) {
    this.scope = nestedScope(home, { speculative: true, compileTime: true });
    this.deduction = new Deduction(parameters, this.scope, loc);
  }

  static of(template: TemplateSymbol, loc: Location, caller: Scope): Binding {
    return new Binding(template.syntax.parameters, template.scope, loc, caller);
  }

  refuse(reason: Refusal): false {
    this.refusal ??= reason;
    return false;
  }

  private reaches(level: number, reason: Refusal): boolean {
    this.level = Math.min(this.level, level);
    return level > Match.none || this.refuse(reason);
  }

  /** Binds what has been proposed. What follows from a specialisation does not lower the match. */
  conclude(counts: boolean): boolean {
    const { level } = this;
    const fits = this.deduction
      .takeConclusions()
      .every(([index, entity]) => this.deduction.bound[index] || this.acceptDeduced(index, entity));
    if (!counts) this.level = level;
    return fits;
  }

  /** A deduced value takes its parameter's type, as the `n` of `f(int n)(char[n])` does. */
  private acceptDeduced(index: number, entity: Entity): boolean {
    const { level } = this;
    const fits = this.accept(index, entity);
    if (this.parameters[index]?.kind === 'value') this.level = level;
    return fits;
  }

  specializationMatch(pattern: Syntax.Expression, type: Type): number {
    if (this.deduction.isOpen(pattern)) return this.patternMatch(pattern, type);
    const wanted = speculate(() => resolveType(pattern, this.scope));
    return wanted ? closedLevel(type, wanted) : Match.none;
  }

  /** How well the type fits the pattern, whose parameters this deduces. */
  patternMatch(pattern: Syntax.Expression, type: Type): number {
    const isOpen = this.deduction.isOpen(pattern);
    if (
      isOpen &&
      !(this.deduction.proposeType(pattern, type) && this.conclude(false) && !this.deduction.isOpen(pattern))
    )
      return Match.none;
    const wanted = speculate(() => resolveType(pattern, this.scope));
    if (!wanted) return Match.none;
    // A function has no qualifiers, so it only converts to `const T`.
    if (isOpen && type.kind === 'function' && pattern.kind === 'qualifiedType') return Match.qualified;
    if (sameType(type, wanted)) return Match.exact;
    if (!isOpen) return typeMatch(type, wanted);
    // What is reached by `alias this` has the pattern's form only by conversion.
    const levelOf = (own: Type): number => directMatch(own, wanted) || Math.min(typeMatch(own, wanted), Match.convert);
    if (pattern.kind === 'qualifiedType' || this.deduction.indexOf(pattern) >= 0) return levelOf(type);
    if (differsInOmittedArguments(pattern, type, wanted)) return Match.exact;
    // A pattern that takes a type apart says nothing about the qualifiers or attributes of the whole.
    const [own, expected] = [calledType(type), calledType(wanted)];
    const isSameCall =
      own &&
      expected &&
      type.kind === wanted.kind &&
      sameParameters(own, expected) &&
      sameType(own.next, expected.next);
    if (isSameCall || sameType(unqualified(type), unqualified(wanted))) return Match.exact;
    return Math.max(levelOf(type), levelOf(unqualified(type)));
  }

  private acceptType(index: number, entity: Entity, { name, specialization }: Syntax.TemplateParameter): boolean {
    if (entity.kind !== 'type') return this.refuse(() => `${quoted(entity)} is not a type`);
    // In `T : T*`, the parameter is a part of the argument.
    if (!specialization || !mentionedNames(specialization).has(name))
      this.deduction.bind(index, boundArgument(entity, this.caller));
    else {
      if (!this.deduction.proposeType(specialization, entity.type))
        return this.refuse(() => `${quoted(entity)} does not match \`${printExpression(specialization)}\``);
      for (const [other, part] of this.deduction.takeConclusions()) this.deduction.bind(other, part);
    }
    if (!specialization) return this.reaches(Match.convert, () => '');
    // `U : T`, of an earlier parameter, allows no conversion of the value.
    const other = this.deduction.bound[this.deduction.indexOf(specialization)];
    if (
      other?.kind === 'type' &&
      entity.type.kind !== 'class' &&
      entity.type.kind !== 'array' &&
      !sameType(other.type, entity.type)
    )
      return this.refuse(() => `${quoted(entity)} is not ${quoted(other)}`);
    const level = this.specializationMatch(specialization, entity.type);
    const isTakenApart = specialization.kind === 'index' && mentionedNames(specialization).has(name);
    return this.reaches(
      level || (isTakenApart ? this.patternMatch(specialization, unqualified(entity.type)) : Match.none),
      () => `${quoted(entity)} does not match \`${printExpression(specialization)}\``,
    );
  }

  private acceptValue(index: number, entity: Entity, parameter: Syntax.TemplateParameter): boolean {
    const scope = compileTimeScope(this.caller);
    const isValued =
      isValue(entity) || (entity.kind === 'symbol' && !['instance', 'module', 'package'].includes(entity.symbol.kind));
    const given = isValued ? attempt(() => toValue(entity, scope)) : undefined;
    if (!given || given instanceof CompileError) {
      if (given && entity.kind === 'symbol' && entity.symbol.kind === 'variable') throw given;
      return this.refuse(() => `${quoted(entity)} is not a value`);
    }
    const written = present(parameter.type);
    if (this.deduction.isOpen(written) && !(this.deduction.proposeType(written, given.type) && this.conclude(false)))
      return this.refuse(() => `cannot deduce \`${printExpression(written)}\``);
    const type = resolveType(written, this.scope);
    const constant = matchOf(given, type) > Match.none ? given : evaluate(given, scope);
    if (!this.reaches(matchOf(constant, type), () => `${quoted(given)} does not convert to ${quoted(type)}`))
      return false;
    const value = evaluate(implicitly(constant, type, scope), scope);
    this.deduction.bind(index, value);
    const { specialization } = parameter;
    const wanted =
      specialization && evaluate(implicitly(resolveValue(specialization, this.scope), type, this.scope), this.scope);
    return !wanted || sameEntity(value, wanted) || this.refuse(() => `${quoted(value)} is not ${quoted(wanted)}`);
  }

  private aliasMatches(entity: Entity, pattern: Syntax.Expression): boolean {
    if (entity.kind === 'type' && this.patternMatch(pattern, entity.type) > Match.none) return true;
    if (
      this.deduction.isOpen(pattern) &&
      !(this.deduction.proposeEntity(pattern, entity) && this.conclude(false) && !this.deduction.isOpen(pattern))
    )
      return false;
    const wanted = speculate(() => boundArgument(resolveSymbolic(pattern, this.scope), this.scope));
    const owner = symbolOf(entity)?.scope.owner;
    return (
      wanted !== undefined &&
      (sameEntity(entity, wanted) || (owner?.kind === 'instance' && owner.template === symbolOf(wanted)))
    );
  }

  private acceptAlias(index: number, given: Entity, { type, specialization }: Syntax.TemplateParameter): boolean {
    const entity = boundArgument(given, this.caller);
    this.deduction.bind(index, entity);
    if (type) {
      const own = entity.kind === 'type' ? undefined : typeOfEntity(entity, this.caller);
      if (!own || this.patternMatch(type, own) < Match.qualified)
        return this.refuse(() => `${quoted(entity)} is not of type \`${printExpression(type)}\``);
    }
    if (entity.kind === 'type' && entity.type.kind !== 'enum') this.reaches(Match.convert, () => '');
    return (
      !specialization ||
      this.aliasMatches(entity, specialization) ||
      this.refuse(() => `${quoted(entity)} does not match \`${printExpression(specialization)}\``)
    );
  }

  accept(index: number, entity: Entity): boolean {
    const parameter = present(this.parameters[index]);
    if (parameter.kind === 'value') return this.acceptValue(index, entity, parameter);
    if (parameter.kind === 'alias') return this.acceptAlias(index, entity, parameter);
    if (parameter.kind !== 'sequence') return this.acceptType(index, entity, parameter);
    const elements = (entity.kind === 'tuple' ? entity.elements : [entity]).map((element) =>
      boundArgument(element, this.caller),
    );
    this.deduction.bind(index, { kind: 'tuple', loc: this.loc, elements });
    return this.reaches(Match.convert, () => '');
  }

  acceptExplicit(given: readonly Entity[]): boolean {
    const { parameters } = this;
    if (given.length > parameters.length && parameters.at(-1)?.kind !== 'sequence') {
      return this.refuse(
        () =>
          `it takes ${parameters.length} template argument${parameters.length === 1 ? '' : 's'}, not ${given.length}`,
      );
    }
    return parameters.slice(0, given.length).every((parameter, i) => {
      const entity: Entity =
        parameter.kind === 'sequence' ? { kind: 'tuple', loc: this.loc, elements: given.slice(i) } : present(given[i]);
      const earlier = this.deduction.bound[i];
      return earlier
        ? sameEntity(earlier, boundArgument(entity, this.caller)) ||
            this.refuse(() => `\`${parameter.name}\` is ${quoted(earlier)}`)
        : this.accept(i, entity);
    });
  }

  acceptDefault(index: number): boolean {
    const parameter = present(this.parameters[index]);
    if (parameter.kind === 'sequence') return this.accept(index, { kind: 'tuple', loc: this.loc, elements: [] });
    if (!parameter.defaultValue) return this.refuse(() => `nothing tells what \`${parameter.name}\` is`);
    const callSite = this.caller.callSite ?? { loc: this.loc, scope: this.caller };
    const [entity] = resolveArguments([parameter.defaultValue], {
      ...this.scope,
      speculative: this.caller.speculative,
      callSite,
    });
    return entity ? this.accept(index, entity) : this.refuse(() => `the default of \`${parameter.name}\` is empty`);
  }

  /** In a call, any type that a parameter was free to take is a conversion, even the `U` of `T : U[]`. A default is not. */
  completeForCall(): Entity[] | undefined {
    for (const [i, { kind, specialization }] of this.parameters.entries()) {
      const { level } = this;
      const isDefault = !this.deduction.bound[i];
      if (isDefault && !this.acceptDefault(i)) return undefined;
      if (specialization) continue;
      if (isDefault && kind !== 'sequence') this.level = level;
      else if (kind !== 'value' && kind !== 'alias') this.level = Match.convert;
    }
    return this.complete();
  }

  /** The arguments, with defaults for what is still open. */
  complete(): Entity[] | undefined {
    return this.parameters.every((_, i) => this.deduction.bound[i] || this.acceptDefault(i))
      ? this.deduction.bound.map((entity) => present(entity))
      : undefined;
  }
}
