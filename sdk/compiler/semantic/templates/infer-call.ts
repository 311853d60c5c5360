// Function templates: deducing their arguments from those of a call.

import { baseOf, elementOf, isVoid } from '../../model/classify.ts';
import { createAlias, symbolBase, typedVariable } from '../../model/create.ts';
import { present, speculate } from '../../model/memo.ts';
import { hasAddress, isClassThis, isLvalue } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { combineMods, modOfStorage, QUALIFIER_BITS, unqualified } from '../../model/qualifiers.ts';
import { type Scope, withoutDeprecations } from '../../model/scope.ts';
import type { FunctionSymbol, InstanceSymbol, TemplateSymbol } from '../../model/symbols.ts';
import type { Entity, Expr } from '../../model/tree.ts';
import { arrayOf, CONST, INOUT, isByReference, type Type, VOID } from '../../model/types.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { functionTypeOf, resolveParameter } from '../declarations/functions.ts';
import { aliasThisChain, aliasThisType } from '../expressions/alias-this.ts';
import { arrangeArguments, type CallSite, type Refusal } from '../expressions/arguments.ts';
import { knownLength } from '../expressions/conversions.ts';
import { resolveSymbolic, resolveValue, typeEntity } from '../expressions/resolve.ts';
import { innerScope } from '../names/members.ts';
import { withoutPatternMods } from './deduce.ts';
import { instanceOf, satisfiesConstraint } from './instantiate.ts';
import { Binding } from './parameters.ts';

function membersNamed(name: string, members: readonly Syntax.Declaration[]): Syntax.Declaration[] {
  return members.flatMap((member) => {
    if (member.kind === 'attributed') return membersNamed(name, member.members);
    return 'name' in member && member.name === name ? [member] : [];
  });
}

export function hasEponymousTemplate({ syntax }: TemplateSymbol): boolean {
  return !syntax.shorthand && membersNamed(syntax.name, syntax.members).some(({ kind }) => kind === 'template');
}

/** Its eponymous members that are plain functions, from whose parameters a call can deduce its arguments. */
export function functionsOfTemplate(template: TemplateSymbol): Syntax.FunctionDeclaration[] {
  const { name, members } = template.syntax;
  template.functions ??= membersNamed(name, members).filter((member) => member.kind === 'function');
  return template.functions;
}

/** For a constraint, which may ask about the parameters by name. */
export function declareFunctionParameters(
  syntax: Syntax.FunctionDeclaration | undefined,
  scope: Scope,
  byReference?: readonly boolean[],
): void {
  for (const [position, written] of (syntax?.parameters ?? []).entries()) {
    const { name, loc } = written;
    if (!name) continue;
    const variables = (): Entity => {
      const elements = resolveParameter(written, scope).map(({ type, storage }, i): Entity => {
        const dropped =
          storage.has('auto') && !byReference?.[position + i] ? ['auto', 'ref', 'lazy'] : ['auto', 'lazy'];
        return {
          kind: 'symbol',
          loc,
          symbol: typedVariable(
            name,
            loc,
            scope,
            'parameter',
            type,
            new Set([...storage].filter((own) => !dropped.includes(own))),
          ),
        };
      });
      const isSequence = written.type && resolveSymbolic(written.type, scope).kind === 'tuple';
      return isSequence ? { kind: 'tuple', loc, elements } : present(elements[0]);
    };
    scope.table.symbols.set(name, [createAlias(symbolBase(name, loc, scope), 'binding', variables)]);
  }
}

function unwrap(pattern: Syntax.Expression, mods: number): [Syntax.Expression, number] {
  return pattern.kind === 'qualifiedType'
    ? unwrap(pattern.type, combineMods(mods, QUALIFIER_BITS[pattern.qualifier]))
    : [pattern, mods];
}

function passesByReference({ storage }: Syntax.Parameter, value: Expr): boolean {
  return storage.includes('out') || (storage.includes('ref') && (!storage.includes('auto') || hasAddress(value)));
}

/** An array or pointer that is passed by value loses its own qualifiers. */
function passedType(parameter: Syntax.Parameter, value: Expr): Type {
  const { type } = value;
  return (type.kind === 'slice' || type.kind === 'pointer') && !passesByReference(parameter, value)
    ? unqualified(type)
    : type;
}

class CallDeduction {
  /** Function literals, which can only be looked at once their parameter types are known. */
  private readonly literals: [Syntax.FunctionTypeSyntax, TemplateSymbol][] = [];
  private readonly omitted: Syntax.Parameter[] = [];
  readonly byReference: boolean[] = [];
  mismatch: Refusal | undefined;

  constructor(
    private readonly binding: Binding,
    private readonly syntax: Syntax.FunctionDeclaration,
    private readonly caller: Scope,
  ) {}

  private proposeValue(
    written: Syntax.Expression,
    outerMods: number,
    value: Expr,
    type: Type,
    isElement = false,
  ): boolean {
    const { binding } = this;
    const [pattern, ownMods] = unwrap(written, outerMods);
    const mods = isElement && ownMods & INOUT ? CONST : ownMods;
    if (!binding.deduction.isOpen(pattern)) return true;
    if (value.kind === 'lambda') {
      if (pattern.kind === 'functionType') this.literals.push([pattern, value.template]);
      return true;
    }
    const index = binding.deduction.indexOf(pattern);
    if (index >= 0) return binding.deduction.proposeValue(index, value, type, mods);
    const isEmpty = type.kind === 'null' || (value.kind === 'arrayLiteral' && value.elements.length === 0);
    if (isEmpty && isVoid(elementOf(type) ?? VOID) && pattern.kind === 'index' && pattern.arguments.length === 0) {
      let element = pattern.base;
      while (element.kind === 'index' && element.arguments.length === 0) element = element.base;
      if (!binding.parameters[binding.deduction.indexOf(unwrap(element, 0)[0])]?.defaultValue)
        binding.deduction.proposeType(element, VOID, 0, 'fallback');
      return true;
    }
    if (type.kind === 'null' || type.kind === 'noreturn') return true;
    if (value.kind === 'arrayLiteral' && value.elements.length === 0 && isVoid(elementOf(type) ?? type)) {
      binding.deduction.proposeType(pattern, pattern.kind === 'index' ? arrayOf(VOID, 0) : type, mods, 'fallback');
      return true;
    }
    if (pattern.kind !== 'index') return binding.deduction.proposeType(pattern, type, mods);
    const element = baseOf(type).kind === 'slice' ? elementOf(type) : undefined;
    const length =
      value.kind === 'arrayLiteral'
        ? value.elements.length
        : value.kind === 'string'
          ? value.bytes.length / value.width
          : knownLength(value);
    const [inside] = pattern.arguments;
    const shaped = inside && element && length !== undefined ? arrayOf(element, length) : type;
    if (value.kind !== 'arrayLiteral' || value.type.kind === 'enum')
      return binding.deduction.proposeType(pattern, shaped, mods);
    const agree = value.elements.every((part) => this.proposeValue(pattern.base, mods, part, part.type, true));
    return agree && binding.deduction.proposeType(pattern, shaped, mods, 'fallback');
  }

  /** One that disagrees with those before it is tried again as its `alias this`. */
  private proposeArgument(parameter: Syntax.Parameter, pattern: Syntax.Expression, mods: number, given: Expr): boolean {
    const { deduction } = this.binding;
    const index = deduction.isOpen(pattern) ? deduction.indexOf(pattern) : -1;
    if (index < 0) return this.proposeValue(pattern, mods, given, passedType(parameter, given));
    for (const value of aliasThisChain(given, withoutDeprecations(this.caller))) {
      const agrees =
        isLvalue(value) && passesByReference(parameter, value)
          ? deduction.proposePart(index, value.type, mods)
          : this.proposeValue(pattern, mods, value, passedType(parameter, value));
      if (agrees) break;
    }
    // If none agrees, the instance says which argument does not convert.
    return true;
  }

  /** How many arguments a parameter takes whose type is already known. */
  private widthOf({ type }: Syntax.Parameter): number {
    const mayBeSequence =
      type && type.kind !== 'basicType' && type.kind !== 'pointerType' && !this.binding.deduction.isOpen(type);
    const entity = mayBeSequence ? speculate(() => resolveSymbolic(type, this.binding.scope)) : undefined;
    return entity?.kind === 'tuple' ? entity.elements.length : 1;
  }

  private proposeVariadic(pattern: Syntax.Expression, mods: number, values: readonly Expr[]): boolean {
    const [array, arrayMods] = unwrap(pattern, mods);
    const [first] = values;
    if (array.kind !== 'index') return true;
    const { deduction } = this.binding;
    const isWhole =
      first &&
      values.length === 1 &&
      (first.type.kind === 'null' || elementOf(aliasThisType(first.type) ?? first.type));
    if (isWhole && this.proposeValue(pattern, mods, first, first.type)) return true;
    if (first && first.type.kind !== 'null')
      deduction.proposeType(array, arrayOf(first.type, values.length), arrayMods, 'fallback');
    return values.every((value) => this.proposeValue(array.base, arrayMods, value, value.type));
  }

  proposeAll(values: readonly (Expr | undefined)[]): boolean {
    const { binding, syntax } = this;
    let position = 0;
    for (const [i, parameter] of syntax.parameters.entries()) {
      const written = present(parameter.type);
      const own = modOfStorage(new Set(parameter.storage));
      const [pattern, mods] = unwrap(written, own);
      const index = binding.deduction.indexOf(pattern);
      const later = syntax.parameters.slice(i + 1).filter((other) => !other.defaultValue);
      const isSequence = binding.deduction.isOpenSequence(index);
      const isVariadic = syntax.variadic === 'typesafe' && i === syntax.parameters.length - 1;
      const width =
        isSequence || isVariadic
          ? Math.max(0, values.length - position - later.reduce((sum, other) => sum + this.widthOf(other), 0))
          : this.widthOf(parameter);
      const taken = values.slice(position, position + width).filter((value) => value !== undefined);
      for (let j = 0; j < width; j++) {
        const { defaultValue } = parameter;
        const argument =
          taken[j] ??
          (defaultValue && parameter.storage.includes('auto')
            ? speculate(() => resolveValue(defaultValue, binding.scope))
            : undefined);
        this.byReference.push(
          parameter.storage.includes('auto') &&
            argument !== undefined &&
            hasAddress(argument) &&
            !isClassThis(argument),
        );
      }
      position += width;
      const [value] = taken;
      if (isSequence) {
        const untyped = taken.find((other) => isVoid(other.type) && !parameter.storage.includes('lazy'));
        if (untyped) return binding.refuse(() => `${quoted(untyped)} has no type`);
        const elements = taken.map((other) =>
          typeEntity(withoutPatternMods(passedType(parameter, other), mods), binding.loc),
        );
        if (!binding.accept(index, { kind: 'tuple', loc: binding.loc, elements })) return false;
      } else if (isVariadic) this.proposeVariadic(written, own, taken);
      else if (value && width === 1 && !this.proposeArgument(parameter, pattern, mods, value)) {
        this.mismatch ??= () => `${quoted(value.type)} does not have the form of parameter ${i + 1}`;
      } else if (!value && width === 1 && !parameter.defaultValue && !binding.deduction.isOpen(written))
        return binding.refuse(() => `argument ${i + 1} is missing`);
      else if (!value && parameter.defaultValue) this.omitted.push(parameter);
    }
    if (
      position < values.length &&
      syntax.variadic === 'none' &&
      !syntax.parameters.some(({ type }) => type && binding.deduction.isOpen(type) && type.kind !== 'identifier')
    ) {
      return binding.refuse(() => `it takes ${position} argument${position === 1 ? '' : 's'}, not ${values.length}`);
    }
    return true;
  }

  /** Deduces what the plain arguments have left open: from function literals, then from default arguments. */
  finish(): boolean {
    const { binding } = this;
    if (!binding.conclude(true)) return false;
    for (const [pattern, template] of this.literals) {
      if (!binding.deduction.isOpen(pattern)) continue;
      const parameters = speculate(() =>
        pattern.parameters.flatMap((parameter) => resolveParameter(parameter, binding.scope)),
      );
      const fn =
        parameters &&
        instantiateLiteral(
          template,
          parameters.map(({ type }) => type),
          parameters.map(isByReference),
        );
      if (fn) binding.deduction.proposeFunction(pattern, functionTypeOf(fn));
      if (!binding.conclude(true)) return false;
    }
    for (const { type, defaultValue } of this.omitted) {
      const hasDefault = binding.parameters[binding.deduction.indexOf(type)]?.defaultValue;
      const value =
        type && defaultValue && !hasDefault && binding.deduction.isOpen(type) && !binding.deduction.isOpen(defaultValue)
          ? resolveValue(defaultValue, binding.scope)
          : undefined;
      if (type && value && this.proposeValue(type, 0, value, value.type) && !binding.conclude(true)) return false;
    }
    return true;
  }
}

export interface DeducedCall {
  readonly fn: FunctionSymbol;
  readonly instance: InstanceSymbol;
  readonly template: TemplateSymbol;
  /** How well the template's own arguments fit. */
  readonly level: number;
  /** How many of those the call spelled out. */
  readonly givenCount: number;
  /** In the order of the parameters. */
  readonly values: readonly (Expr | undefined)[];
}

function functionIn(instance: InstanceSymbol, syntax: Syntax.FunctionDeclaration): FunctionSymbol {
  const members = innerScope(instance).table.symbols.get(syntax.name) ?? [];
  const fn = present(members.filter((member) => member.kind === 'function').find((member) => member.syntax === syntax));
  fn.literalKeyword ??= instance.template?.literal?.keyword;
  return fn;
}

export function deduceCall(
  template: TemplateSymbol,
  syntax: Syntax.FunctionDeclaration,
  given: readonly Entity[],
  site: CallSite,
  receiver: Type | undefined,
): DeducedCall | Refusal {
  const { loc, scope } = site;
  const values = arrangeArguments(syntax.parameters, site);
  if (typeof values === 'function') return values;
  const binding = Binding.of(template, loc, scope);
  const deduction = new CallDeduction(binding, syntax, scope);
  const refusal = (): string => (deduction.mismatch ?? binding.refusal)?.() ?? '';
  if (!binding.acceptExplicit(given)) return refusal;
  const self = binding.parameters.findIndex(({ kind }) => kind === 'this');
  const isStatic = template.attributes.storage.has('static');
  if (
    self >= 0 &&
    receiver &&
    !isStatic &&
    !binding.deduction.bound[self] &&
    !binding.accept(self, typeEntity(receiver, loc))
  )
    return refusal;
  const bound = deduction.proposeAll(values) && deduction.finish() ? binding.completeForCall() : undefined;
  const autoRefs = syntax.parameters.some(({ storage }) => storage.includes('auto'))
    ? deduction.byReference
    : undefined;
  if (
    !bound ||
    !satisfiesConstraint(template, binding, bound, autoRefs, (inner) =>
      declareFunctionParameters(syntax, inner, autoRefs),
    )
  )
    return refusal;
  const instance = instanceOf(template, bound, autoRefs, loc, scope);
  return {
    fn: functionIn(instance, syntax),
    instance,
    template,
    level: binding.level,
    givenCount: given.length,
    values,
  };
}

/** The function literal with these parameter types. */
export function instantiateLiteral(
  template: TemplateSymbol,
  types: readonly Type[],
  byReference: readonly boolean[],
): FunctionSymbol | undefined {
  const { loc, scope } = template;
  const syntax = present(functionsOfTemplate(template)[0]);
  if (syntax.parameters.length !== types.length) return undefined;
  const invented = template.syntax.parameters.map(({ name }) => {
    const position = syntax.parameters.findIndex(({ type }) => type?.kind === 'identifier' && type.name === name);
    return typeEntity(present(types[position]), loc);
  });
  const autoRefs = syntax.parameters.some(({ storage }) => storage.includes('auto')) ? byReference : undefined;
  return functionIn(instanceOf(template, invented, autoRefs, loc, scope), syntax);
}
