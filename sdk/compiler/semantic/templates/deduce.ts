// Deduction. Walking a pattern beside a type proposes values for the parameters in it; whether they really fit is
// found out afterwards, by resolving the pattern with them.

import { baseOf, calledType, isVoid } from '../../model/classify.ts';
import { bindName } from '../../model/create.ts';
import { present, speculate } from '../../model/memo.ts';
import { sizeValue } from '../../model/nodes.ts';
import { flattenEntities } from '../../model/print.ts';
import { combineMods, modOfStorage, QUALIFIER_BITS, stripMods, withMod } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { InstanceSymbol, Sym } from '../../model/symbols.ts';
import type { Entity, Expr } from '../../model/tree.ts';
import {
  aggregateType,
  arrayOf,
  CONST,
  type FunctionType,
  IMMUTABLE,
  INOUT,
  Match,
  READ_ONLY,
  SHARED,
  type Type,
} from '../../model/types.ts';
import type { Location } from '../../source/source-file.ts';
import { mentionedNames } from '../../syntax/mentioned-names.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { directBases } from '../checks/shared-questions.ts';
import { aliasThisType } from '../expressions/alias-this.ts';
import { templateBehind } from '../expressions/members.ts';
import { resolveSymbolic, symbolOf, typeEntity } from '../expressions/resolve.ts';
import { overloadsOf } from '../names/members.ts';
import { Agreement } from './agreement.ts';

/** `fixed`: part of a type, which no conversion changes. `fallback`: of a literal, for want of anything better. */
export type Strength = 'fixed' | 'fallback';

/** What `T` is when `mods(T)` is `type`. */
export function withoutPatternMods(type: Type, mods: number): Type {
  const removed = mods & (CONST | INOUT) ? mods | READ_ONLY : mods;
  return withMod(type, type.mod & ~(mods & IMMUTABLE ? removed | SHARED : removed));
}

/** `inout` takes the qualifiers away at every level; of an argument that is copied, those of what it points to. */
function withoutInoutMeaning(type: Type, isCopied: boolean): Type {
  const { mod } = isCopied && (type.kind === 'slice' || type.kind === 'pointer') ? type.next : type;
  return stripMods(type, mod & READ_ONLY);
}

/** What one argument, or a part of its type, makes of the `T` in `mods(T)`. */
export function deducedFrom(type: Type, mods: number, isCopied: boolean): Type {
  return mods === INOUT ? withoutInoutMeaning(type, isCopied) : withoutPatternMods(type, mods);
}

export function instanceBehind(symbol: Sym | undefined): InstanceSymbol | undefined {
  if (symbol?.kind === 'instance') return symbol;
  const owner = symbol?.scope.owner;
  return owner?.kind === 'instance' && owner.name === symbol?.name ? owner : undefined;
}

export class Deduction {
  readonly bound: (Entity | undefined)[];
  private readonly agreements = new Map<number, Agreement>();
  /** For the parameters that no agreement gives a type. */
  private readonly proposals = new Map<number, Entity>();

  /** The parameters are bound in `scope` as they become known. */
  constructor(
    readonly parameters: readonly Syntax.TemplateParameter[],
    readonly scope: Scope,
    readonly loc: Location,
  ) {
    this.bound = parameters.map(() => undefined);
  }

  bind(index: number, entity: Entity): void {
    const { name, loc } = present(this.parameters[index]);
    this.bound[index] = entity;
    bindName(this.scope, name, loc, entity);
  }

  /** The parameter that the syntax is the bare name of, or -1. */
  indexOf(syntax: Syntax.Expression | Syntax.Interval | undefined): number {
    if (syntax?.kind !== 'identifier' || syntax.global || syntax.templateArguments) return -1;
    return this.parameters.findIndex(({ name }) => name === syntax.name);
  }

  isOpen(syntax: Syntax.Expression): boolean {
    const names = mentionedNames(syntax);
    return this.parameters.some(({ name }, i) => !this.bound[i] && names.has(name));
  }

  isOpenSequence(index: number): boolean {
    return this.parameters[index]?.kind === 'sequence' && !this.bound[index];
  }

  /** The first one counts, unless it is the `void` of an empty literal. */
  private propose(index: number, entity: Entity): void {
    if (index < 0 || this.bound[index]) return;
    const earlier = this.proposals.get(index);
    if (!earlier || (earlier.kind === 'type' && isVoid(earlier.type))) this.proposals.set(index, entity);
  }

  private agreementOn(index: number): Agreement {
    const agreement = this.agreements.get(index) ?? new Agreement();
    this.agreements.set(index, agreement);
    return agreement;
  }

  /** An argument that is copied to a parameter of type `mods(T)`. False if it disagrees with those before it. */
  proposeValue(index: number, value: Expr, type: Type, mods: number): boolean {
    return this.agreementOn(index).addValue(value, deducedFrom(type, mods, true), mods) > Match.none;
  }

  /** The same of a type that cannot be converted. */
  proposePart(index: number, type: Type, mods: number): boolean {
    return this.agreementOn(index).addPart(deducedFrom(type, mods, false)) > Match.none;
  }

  /** `mods`: the qualifiers that the pattern has from the types around it. False if the shapes differ. */
  proposeType(pattern: Syntax.Expression, type: Type, mods = 0, strength: Strength = 'fixed'): boolean {
    if (pattern.kind === 'qualifiedType')
      return this.proposeType(pattern.type, type, combineMods(mods, QUALIFIER_BITS[pattern.qualifier]), strength);
    if (pattern.kind === 'parenthesized') return this.proposeType(pattern.inner, type, mods, strength);
    const index = this.indexOf(pattern);
    const lacksQualifier =
      (mods & ~CONST && type.kind === 'function') ||
      (mods & IMMUTABLE && type.mod !== IMMUTABLE) ||
      (mods & SHARED && !(type.mod & (mods & CONST ? SHARED | IMMUTABLE : SHARED)));
    if (index >= 0 && strength === 'fixed' && !this.bound[index])
      return !lacksQualifier && this.proposePart(index, type, mods);
    if (index >= 0) this.propose(index, typeEntity(deducedFrom(type, mods, false), this.loc));
    if (index >= 0 || !this.isOpen(pattern)) return true;
    const seen = new Set<Sym>();
    for (let at: Type | undefined = type; at; at = aliasThisType(at)) {
      if (
        this.proposeParts(pattern, at, mods, strength) ||
        (at.kind === 'enum' && this.proposeParts(pattern, baseOf(at), mods, strength))
      )
        return true;
      if (!('symbol' in at) || seen.has(at.symbol)) break;
      seen.add(at.symbol);
    }
    return false;
  }

  private proposeParts(pattern: Syntax.Expression, type: Type, mods: number, strength: Strength): boolean {
    switch (pattern.kind) {
      case 'pointerType':
        return (
          type.kind === 'pointer' &&
          this.proposeType(pattern.target, type.next, type.next.kind === 'function' ? 0 : mods, strength)
        );
      case 'vectorType':
        return (
          type.kind === 'vector' && this.proposeType(pattern.array, arrayOf(type.next, type.length), mods, strength)
        );
      case 'index':
        return this.proposeArray(pattern, type, mods, strength);
      case 'functionType': {
        const called = calledType(type);
        return called !== undefined && this.proposeFunction(pattern, called);
      }
      case 'identifier':
      case 'member':
        if (!pattern.templateArguments) return pattern.kind === 'member' && this.proposeParent(pattern, type);
        return 'symbol' in type && this.proposeInstance(pattern, type.symbol);
      default:
        return true;
    }
  }

  /** `Outer!T.Inner` */
  private proposeParent(pattern: Syntax.Member, type: Type): boolean {
    const owner = 'symbol' in type && type.symbol.name === pattern.name ? type.symbol.scope.owner : undefined;
    if (owner?.kind === 'aggregate') this.proposeType(pattern.base, aggregateType(owner));
    else if (owner) this.proposeEntity(pattern.base, { kind: 'symbol', loc: this.loc, symbol: owner });
    return true;
  }

  private proposeArray(pattern: Syntax.Index, type: Type, mods: number, strength: Strength): boolean {
    const [inside] = pattern.arguments;
    if (!inside)
      return (
        (type.kind === 'slice' || type.kind === 'array') && this.proposeType(pattern.base, type.next, mods, strength)
      );
    if (inside.kind === 'interval') return true;
    const index = this.indexOf(inside);
    const kind = this.parameters[index]?.kind;
    if (type.kind === 'array' && kind !== 'type') this.propose(index, sizeValue(type.length, this.loc, this.scope));
    else if (type.kind !== 'assoc' || kind === 'value' || !this.proposeType(inside, type.key))
      return this.parameters[this.indexOf(pattern.base)]?.kind === 'sequence';
    return this.proposeType(pattern.base, type.next, mods, strength);
  }

  proposeFunction(pattern: Syntax.FunctionTypeSyntax, type: FunctionType): boolean {
    for (const [i, written] of pattern.parameters.entries()) {
      const index = this.indexOf(written.type);
      const parameter = type.parameters[i];
      if (this.isOpenSequence(index)) {
        const elements = type.parameters.slice(i).map((own) => typeEntity(own.type, this.loc));
        this.propose(index, { kind: 'tuple', loc: this.loc, elements });
      } else if (parameter && written.type)
        this.proposeType(written.type, parameter.type, modOfStorage(new Set(written.storage)));
    }
    return this.proposeType(pattern.returnType, type.next);
  }

  private namesTemplate(pattern: Syntax.Identifier | Syntax.Member, instance: InstanceSymbol): boolean {
    const name = { ...pattern, templateArguments: undefined };
    const index = this.indexOf(name);
    if (index >= 0 && !this.bound[index]) {
      this.propose(index, { kind: 'symbol', loc: this.loc, symbol: present(instance.template) });
      return true;
    }
    const entity = speculate(() => resolveSymbolic(name, this.scope));
    const symbol = entity && symbolOf(entity);
    return (
      symbol !== undefined &&
      overloadsOf((symbol.kind !== 'template' && templateBehind(symbol)) || symbol).some(
        (candidate) => candidate === instance.template,
      )
    );
  }

  private proposeInstance(pattern: Syntax.Identifier | Syntax.Member, symbol: Sym): boolean {
    const instance = instanceBehind(symbol);
    if (!instance?.template || !this.namesTemplate(pattern, instance)) {
      return (
        symbol.kind === 'aggregate' &&
        !symbol.bases.running &&
        directBases(symbol).some((base) => this.proposeInstance(pattern, base))
      );
    }
    const actual = flattenEntities(instance.arguments);
    for (const [i, written] of (pattern.templateArguments ?? []).entries()) {
      const index = this.indexOf(written);
      const argument = actual[i];
      if (this.isOpenSequence(index)) this.propose(index, { kind: 'tuple', loc: this.loc, elements: actual.slice(i) });
      else if (argument) this.proposeEntity(written, argument);
    }
    return true;
  }

  proposeEntity(pattern: Syntax.Expression, entity: Entity): boolean {
    if (entity.kind === 'type') return this.proposeType(pattern, entity.type);
    if ((pattern.kind === 'identifier' || pattern.kind === 'member') && pattern.templateArguments) {
      return entity.kind === 'symbol' && this.proposeInstance(pattern, entity.symbol);
    }
    this.propose(this.indexOf(pattern), entity);
    return true;
  }

  /** The conclusions from what has been proposed, which are then forgotten. */
  takeConclusions(): [number, Entity][] {
    const conclusions = new Map(this.proposals);
    for (const [index, { type }] of this.agreements) if (type) conclusions.set(index, typeEntity(type, this.loc));
    this.proposals.clear();
    this.agreements.clear();
    return [...conclusions].sort(([a], [b]) => a - b);
  }
}
