// Deprecations: the uses of what is marked `deprecated`, and which of all deprecations the user is shown.

import type { Compilation } from '../../model/compilation.ts';
import { speculate } from '../../model/memo.ts';
import { describeSymbol } from '../../model/print.ts';
import { compileTimeScope, type Scope, withoutDeprecations } from '../../model/scope.ts';
import type { AggregateSymbol, Attributes, InstanceSymbol, Sym, VariableSymbol } from '../../model/symbols.ts';
import type { Type } from '../../model/types.ts';
import type { Code } from '../../source/codes.ts';
import type { Diagnostic, Note } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { mentionedNames } from '../../syntax/mentioned-names.ts';
import { membersWithRole } from '../declarations/special-members.ts';
import { constantString } from '../expressions/constants.ts';
import { resolveValue, symbolOf } from '../expressions/resolve.ts';
import { overloadsOf } from '../names/members.ts';
import { enclosingInstance, instantiationNotes } from '../templates/instantiate.ts';

/** Innermost first. A mixin or a function literal is used if the code around it is. */
function instancesAround(scope: Scope): InstanceSymbol[] {
  const instance = enclosingInstance(scope);
  if (!instance) return [];
  return [...(instance.mixin || instance.template?.literal ? [] : [instance]), ...instancesAround(instance.scope)];
}

function isInDeprecatedCode(scope: Scope): boolean {
  for (let at: Scope | undefined = scope; at; at = at.parent) if (at.deprecated) return true;
  return scope.module.attributes.deprecated;
}

function record(code: Code, scope: Scope, loc: Location, subject: string, message: string, notes: Note[]): void {
  if (scope.speculative || isInDeprecatedCode(scope)) return;
  const instances = instancesAround(scope);
  const chain = instances[0] ? instantiationNotes(instances[0]) : [];
  const diagnostic: Diagnostic = {
    severity: 'warning',
    deprecation: true,
    code,
    message,
    loc,
    notes: [...notes, ...chain],
  };
  scope.compilation.diagnostics.add(diagnostic);
  scope.compilation.deprecations.set(diagnostic, { key: `${loc.file.path} ${loc.offset} ${subject}`, instances });
}

/** For code that D still takes, but means to refuse. What a library does is not the user's to mend. */
export function deprecate(code: Code, scope: Scope, loc: Location, message: string, notes: Note[] = []): void {
  if (!scope.module.library) record(code, scope, loc, message, message, notes);
}

/** Leaves out repeats, and the deprecations of instances that were only asked about. */
export function settleDeprecations({ diagnostics, deprecations, instancesToCheck }: Compilation): void {
  const shown = new Set<string>();
  for (const [diagnostic, { key, instances }] of deprecations) {
    if (shown.has(key) || !instances.every((instance) => instancesToCheck.has(instance)))
      diagnostics.delete(diagnostic);
    else shown.add(key);
  }
}

export function deprecationMessage({ deprecationMessage: message }: Attributes): string | undefined {
  const scope = message && withoutDeprecations(compileTimeScope(message.scope));
  return message && scope && constantString(resolveValue(message.syntax, scope), scope);
}

function noteMarked(describe: () => string, symbol: Sym, loc: Location, scope: Scope): void {
  if (scope.speculative || (scope.module.library && symbol.scope.module.library)) return;
  const why = speculate(() => deprecationMessage(symbol.attributes));
  record('deprecated', scope, loc, symbol.name, `${describe()} is deprecated${why ? `: ${why}` : ''}`, []);
}

export function noteUse(symbol: Sym, loc: Location, scope: Scope): void {
  if (!symbol.attributes.deprecated) return;
  // The members of a deprecated template were reported with it.
  const { owner } = symbol.scope;
  if (owner.kind !== 'instance' || !owner.template?.attributes.deprecated || owner.name === symbol.name)
    noteMarked(() => describeSymbol(symbol), symbol, loc, scope);
}

/** A function or a template is used only once it is chosen from its overloads. */
export function noteName(symbol: Sym, loc: Location, scope: Scope): void {
  if (symbol.kind === 'function' || symbol.kind === 'template' || symbol.kind === 'module' || scope.speculative) return;
  if (symbol.kind === 'overloads') {
    const [sole, other] = overloadsOf(symbol);
    if (sole && !other) noteName(sole, loc, scope);
    return;
  }
  noteUse(symbol, loc, scope);
  const target = symbol.kind === 'alias' && symbol.origin !== 'binding' ? symbol.target.peek() : undefined;
  const isAsNamed = target && (target.kind !== 'type' || (symbol.kind === 'alias' && symbol.origin === 'import'));
  const named = isAsNamed ? symbolOf(target) : undefined;
  if (named) noteName(named, loc, scope);
}

export function noteAliasThis(aggregate: AggregateSymbol, member: Sym, loc: Location, scope: Scope): void {
  const attributes = aggregate.inner?.table.aliasThis[0]?.attributes;
  if (attributes?.deprecated) noteMarked(() => `\`alias ${member.name} this\``, { ...member, attributes }, loc, scope);
  else noteName(member, loc, scope);
}

/** `auto x = makeOld();` uses the type, and its destructor, without naming them. */
export function noteVariableType(variable: VariableSymbol, type: Type): void {
  if (type.kind === 'struct' && variable.role === 'local' && type === variable.type.peek())
    for (const fn of membersWithRole(type.symbol, 'destructor')) noteUse(fn, variable.loc, variable.scope);
  if ('next' in type && type.kind !== 'function') noteVariableType(variable, type.next);
  if (!('symbol' in type) || !type.symbol.attributes.deprecated || variable.scope.module.library) return;
  const written = variable.syntax?.type ?? variable.syntax?.initializer;
  if (written && !mentionedNames(written).has(type.symbol.name)) noteUse(type.symbol, variable.loc, variable.scope);
}
