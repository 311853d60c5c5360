// Template instances and mixins: choosing the template, testing its constraint, and making the instance's scope.

import { MAX_EXPANSION_DEPTH } from '../../model/compilation.ts';
import { bindName, symbolBase } from '../../model/create.ts';
import { attempt, circularError, outcomeOf, present } from '../../model/memo.ts';
import { parentOf } from '../../model/nesting.ts';
import { printEntity, printSymbol, qualifiedName, quoted } from '../../model/print.ts';
import { compileTimeScope, nestedScope, ownedScope, type Scope, speculativeScope } from '../../model/scope.ts';
import type { Attributes, InstanceSymbol, Sym, SymbolBase, TemplateSymbol } from '../../model/symbols.ts';
import type { Entity, SymbolEntity } from '../../model/tree.ts';
import { CompileError, fail, limitExceeded, type Note } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { printExpression } from '../../syntax/print.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { noteName, noteUse } from '../checks/deprecations.ts';
import { runAssertions } from '../declarations/check.ts';
import { staticCondition } from '../declarations/conditions.ts';
import { addSymbol, type Destination, declareAll } from '../declarations/declare.ts';
import { signatureOf } from '../declarations/functions.ts';
import type { Refusal } from '../expressions/arguments.ts';
import { templateBehind } from '../expressions/members.ts';
import { resolveSymbolic, symbolOf } from '../expressions/resolve.ts';
import { memberEntity } from '../expressions/symbols.ts';
import { innerScope, memberItems, overloadsOf, searchTable } from '../names/members.ts';
import { noteMentions } from '../names/mentions.ts';
import { contextOfArguments, entityKey, markAliasedLocals, resolveArguments } from './arguments.ts';
import { declareFunctionParameters, functionsOfTemplate } from './infer-call.ts';
import { compareTemplates } from './ordering.ts';
import { Binding } from './parameters.ts';

const NOTED_INSTANCES = 6;

export function createInstance(
  { id, name, loc, scope, attributes }: SymbolBase,
  requestedFrom: Scope,
  own: Partial<InstanceSymbol>,
): InstanceSymbol {
  const { template, arguments: values = [], mixin = false, enclosing, autoRefs } = own;
  return {
    kind: 'instance',
    id,
    name,
    loc,
    scope,
    attributes,
    template,
    arguments: values,
    mixin,
    enclosing,
    autoRefs,
    requestedFrom,
    inner: undefined,
    failure: undefined,
    depth: 0,
    committed: false,
    waiting: undefined,
    printedName: undefined,
  };
}

export function enclosingInstance(scope: Scope): InstanceSymbol | undefined {
  for (let owner: Sym | undefined = scope.owner; owner; owner = parentOf(owner))
    if (owner.kind === 'instance' && owner.template) return owner;
  return undefined;
}

export function instantiationNotes(instance: InstanceSymbol): Note[] {
  const chain: InstanceSymbol[] = [];
  for (let at: InstanceSymbol | undefined = instance; at; at = enclosingInstance(at.requestedFrom))
    if (!at.template?.literal) chain.push(at);
  return chain
    .filter((_, i) => i < NOTED_INSTANCES - 1 || i === chain.length - 1)
    .map((at) => ({ message: `in \`${printSymbol(at)}\`, instantiated here`, loc: at.loc }));
}

/** Adds the chain of instantiations that led to the error. */
export function noteInstantiation(error: CompileError, instance: InstanceSymbol): CompileError {
  if (instance.requestedFrom.speculative) return error;
  const { traced } = instance.scope.compilation;
  for (const diagnostic of error.diagnostics) {
    if (!traced.has(diagnostic)) diagnostic.notes.push(...instantiationNotes(instance));
    traced.add(diagnostic);
  }
  return error;
}

function declareMembers(instance: InstanceSymbol, template: TemplateSymbol, attributes: Attributes): void {
  const requester = enclosingInstance(instance.requestedFrom);
  const depth = 1 + (requester?.depth ?? 0);
  if (depth > MAX_EXPANSION_DEPTH)
    limitExceeded(
      instance.loc,
      `recursive expansion: \`${template.name}\` nests more than ${MAX_EXPANSION_DEPTH} instances deep`,
    );
  instance.depth = depth;
  instance.scope.compilation.countExpansion(instance.loc);
  const parameters = ownedScope(instance.scope, instance, false);
  const home = instance.mixin ? template.scope.owner : undefined;
  // A template that is the eponymous member of another brings the arguments of that one with it.
  if (home?.kind === 'instance' && home.name === template.name) {
    for (const [i, { name, loc }] of (home.template?.syntax.parameters ?? []).entries())
      bindName(parameters, name, loc, present(home.arguments[i]));
  }
  for (const [i, { name, loc }] of template.syntax.parameters.entries())
    bindName(parameters, name, loc, present(instance.arguments[i]));
  instance.inner = ownedScope(parameters, instance, true);
  declareAll(template.syntax.members, instance.inner, attributes);
}

function instanceKey(values: readonly Entity[], autoRefs: readonly boolean[] | undefined): string {
  return `${values.map(entityKey)}${autoRefs ? autoRefs.map(Number).join('') : ''}`;
}

/** Nothing is analysed yet, so an instance that overload resolution turns down costs little. */
export function instanceOf(
  template: TemplateSymbol,
  values: readonly Entity[],
  autoRefs: readonly boolean[] | undefined,
  loc: Location,
  scope: Scope,
): InstanceSymbol {
  const key = instanceKey(values, autoRefs);
  const known = template.instances.get(key);
  if (known) return known;
  const base = symbolBase(template.name, loc, template.scope, template.attributes);
  const instance = createInstance(base, scope, {
    template,
    arguments: values,
    autoRefs,
    enclosing: contextOfArguments(values),
  });
  const { attributes } = template;
  declareMembers(
    instance,
    template,
    template.syntax.shorthand || (!attributes.visibility && attributes.user.length === 0)
      ? attributes
      : { ...attributes, visibility: undefined, user: [] },
  );
  template.instances.set(key, instance);
  return instance;
}

/** `declareParameters` lets the constraint see the parameters of a function template. */
export function satisfiesConstraint(
  template: TemplateSymbol,
  binding: Binding,
  values: readonly Entity[],
  autoRefs: readonly boolean[] | undefined,
  declareParameters?: (scope: Scope) => void,
): boolean {
  const { constraint } = template.syntax;
  if (!constraint) return true;
  const key = instanceKey(values, autoRefs);
  if (template.instances.has(key)) return true;
  const refusal: Refusal = () => `its constraint \`${printExpression(constraint)}\` does not hold`;
  if (template.constraining.has(key))
    throw circularError(binding.loc, `the constraint of \`${template.name}\` depends on itself`);
  // A method's constraint may use other members.
  const scope = nestedScope(speculativeScope(binding.scope), {
    insideTypeof: template.scope.owner.kind === 'aggregate',
  });
  declareParameters?.(scope);
  template.constraining.add(key);
  try {
    return scope.compilation.nested(binding.loc, () => staticCondition(constraint, scope)) || binding.refuse(refusal);
  } finally {
    template.constraining.delete(key);
  }
}

function markUsed(instance: InstanceSymbol): void {
  const { instancesToCheck } = instance.scope.compilation;
  if (instancesToCheck.has(instance)) return;
  instancesToCheck.add(instance);
  for (const other of instance.waiting ?? []) markUsed(other);
}

/** Runs the static asserts of the instance that has been chosen, and has the rest of it checked later. */
export function commitInstance(instance: InstanceSymbol, scope: Scope): void {
  if (!instance.committed) {
    instance.committed = true;
    const result = outcomeOf(() =>
      scope.compilation.nested(instance.loc, () => runAssertions(memberItems(instance), false)),
    );
    if (result instanceof CompileError && !result.circular) instance.failure = noteInstantiation(result, instance);
  }
  if (instance.failure) throw instance.failure;
  for (const argument of instance.enclosing ? instance.arguments : []) markAliasedLocals(argument, scope);
  if (scope.speculative) return;
  let requester = enclosingInstance(scope);
  while (requester?.mixin) requester = enclosingInstance(requester.scope);
  if (!requester || scope.compilation.instancesToCheck.has(requester)) markUsed(instance);
  else requester.waiting = (requester.waiting ?? new Set<InstanceSymbol>()).add(instance);
}

interface Fit {
  readonly template: TemplateSymbol;
  readonly values: readonly Entity[];
  readonly level: number;
}

function chooseTemplate(symbol: Sym, given: readonly Entity[], loc: Location, scope: Scope): Fit {
  const templates = overloadsOf(symbol).filter((candidate) => candidate.kind === 'template');
  const fits: Fit[] = [];
  const refused: [TemplateSymbol, Refusal | undefined][] = [];
  for (const template of templates) {
    const binding = Binding.of(template, loc, scope);
    const fit = () => {
      const values = binding.acceptExplicit(given) ? binding.complete() : undefined;
      return values &&
        satisfiesConstraint(template, binding, values, undefined, (inner) =>
          declareFunctionParameters(functionsOfTemplate(template)[0], inner),
        )
        ? values
        : undefined;
    };
    const values = templates.length === 1 ? fit() : attempt(fit);
    if (values instanceof CompileError) refused.push([template, () => values.diagnostics[0]?.message ?? '']);
    else if (values) fits.push({ template, values, level: binding.level });
    else refused.push([template, binding.refusal]);
  }
  const beats = (a: Fit, b: Fit): boolean => (a.level - b.level || compareTemplates(a.template, b.template)) > 0;
  const winner = fits.find((fit) => fits.every((other) => other === fit || beats(fit, other)));
  if (winner) return winner;
  if (scope.speculative) fail('no-matching-overload', loc, `no one template \`${symbol.name}\` fits`);
  const written = `\`${symbol.name}!(${given.map(printEntity).join(', ')})\``;
  if (fits.length > 0)
    fail(
      'ambiguous',
      loc,
      `${written} matches more than one template`,
      fits.map(({ template }) => ({ message: 'this one fits', loc: template.loc })),
    );
  return fail(
    'no-matching-overload',
    loc,
    `${written} matches no template`,
    refused.map(([template, why]) => ({ message: `\`${qualifiedName(template)}\`: ${why?.()}`, loc: template.loc })),
  );
}

/** How well the arguments fit a template that takes them. */
export function explicitLevel(template: TemplateSymbol, given: readonly Entity[], loc: Location, scope: Scope): number {
  const binding = Binding.of(template, loc, scope);
  if (binding.acceptExplicit(given)) binding.complete();
  return binding.level;
}

export function instantiate(symbol: Sym, given: readonly Entity[], loc: Location, scope: Scope): InstanceSymbol {
  const { template, values } = chooseTemplate(symbol, given, loc, scope);
  if (template.syntax.mixin)
    fail('not-a-template', loc, `\`${template.name}\` is a mixin template; use it with \`mixin\``);
  const instance = instanceOf(template, values, undefined, loc, scope);
  commitInstance(instance, scope);
  noteUse(template, loc, scope);
  return instance;
}

/** Its eponymous member, or else the instance itself. `named` is how the template was reached. */
export function instanceMeaning(
  instance: InstanceSymbol,
  named: SymbolEntity,
  scope: Scope,
  symbolic: boolean,
): Entity {
  const { loc, firstArgument } = named;
  const member = searchTable(innerScope(instance).table, instance.name);
  if (!member) return { ...named, symbol: instance, templateArguments: undefined };
  const entity = attempt(() => memberEntity(named, member, loc, scope, symbolic));
  if (entity instanceof CompileError) throw noteInstantiation(entity, instance);
  noteName(member, loc, scope);
  if (entity.kind === 'symbol' && entity.symbol.kind === 'function' && !instance.autoRefs) signatureOf(entity.symbol);
  return firstArgument && entity.kind !== 'symbol' ? { kind: 'symbol', loc, symbol: member, firstArgument } : entity;
}

export function mixInTemplate(
  syntax: Syntax.TemplateMixin,
  scope: Scope,
  attributes: Attributes,
  to: Destination,
): void {
  const { loc, template: written } = syntax;
  const isNamed = written.kind === 'identifier' || written.kind === 'member';
  const entity = resolveSymbolic(isNamed ? { ...written, templateArguments: undefined } : written, scope);
  const named = symbolOf(entity);
  const symbol =
    named && overloadsOf(named).some(({ kind }) => kind === 'template') ? named : named && templateBehind(named);
  if (!symbol) fail('not-a-template', loc, `${quoted(entity)} is not a template`);
  const given = resolveArguments((isNamed && written.templateArguments) || [], compileTimeScope(scope));
  const { template, values } = chooseTemplate(symbol, given, loc, scope);
  const instance = createInstance(symbolBase(syntax.name ?? '', loc, scope, attributes), scope, {
    template,
    arguments: values,
    mixin: true,
  });
  noteUse(template, loc, instance.scope);
  noteMentions(syntax, scope);
  declareMembers(instance, template, attributes);
  addSymbol(instance, to);
  to.table.mixins.push(instance);
}
