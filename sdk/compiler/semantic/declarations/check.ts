// Analyses every declaration of the user's code, used or not, and collects the errors.

import { enumBase } from '../../model/classify.ts';
import type { Compilation } from '../../model/compilation.ts';
import { attempt, forEachReporting } from '../../model/memo.ts';
import type {
  AggregateSymbol,
  Check,
  FunctionSymbol,
  InstanceSymbol,
  Item,
  ModuleSymbol,
  Sym,
  TemplateSymbol,
} from '../../model/symbols.ts';
import { CompileError, fail } from '../../source/diagnostic.ts';
import { validateDeclaration } from '../checks/declarations.ts';
import { deprecationMessage } from '../checks/deprecations.ts';
import { aliasThisName } from '../expressions/alias-this.ts';
import { defaultArgument } from '../expressions/arguments.ts';
import { structInitializer } from '../expressions/defaults.ts';
import { resolveType } from '../expressions/resolve.ts';
import {
  innerScope,
  invalidMembers,
  memberItems,
  overloadsOf,
  searchAggregate,
  searchTable,
  soleMeaning,
} from '../names/members.ts';
import { bodyOf } from '../statements/body.ts';
import { noteInstantiation } from '../templates/instantiate.ts';
import { aliasTarget } from './aliases.ts';
import { alignmentOf, cppNamespacesOf, userAttributesOf } from './attributes.ts';
import { basesOf, vtableOf } from './classes.ts';
import { enumMemberValue } from './enums.ts';
import { hasBody, signatureOf } from './functions.ts';
import { layoutOf } from './layout.ts';
import { initializerOf, isExternVariable, variableParts } from './variables.ts';

/** Once only, so that `pragma(msg)` prints once. */
export function runCheck(check: Check): void {
  if (check.passed) return;
  check.run();
  check.passed = true;
}

export function checkItems(items: readonly Item[]): void {
  forEachReporting(items, (item) => {
    if (item.kind === 'check') runCheck(item);
    else if (item.kind === 'anonymous') checkItems(item.items);
    else if (item.kind !== 'expansion') checkSymbol(item);
  });
}

function checkAggregate(aggregate: AggregateSymbol): void {
  basesOf(aggregate);
  if (!aggregate.syntax.members) return;
  const isClass = aggregate.keyword === 'class' || aggregate.keyword === 'interface';
  const steps = [
    () => layoutOf(aggregate),
    () => (isClass ? vtableOf(aggregate) : undefined),
    () => checkItems(memberItems(aggregate)),
    () => structInitializer(aggregate),
    () => checkAliasThis(aggregate),
    () => invalidMembers(aggregate).length === 0 && validateDeclaration(aggregate),
  ];
  forEachReporting(steps, (step) => step());
}

function checkAliasThis(aggregate: AggregateSymbol): void {
  const name = aliasThisName(aggregate);
  const [first, second] = innerScope(aggregate).table.aliasThis;
  if (second && second.name !== first?.name) fail('bad-alias', second.loc, 'there can be only one `alias this`');
  if (first && name && !searchAggregate(aggregate, name))
    fail('no-such-member', first.loc, `\`${aggregate.name}\` has no member \`${name}\``);
}

function checkFunction(fn: FunctionSymbol): void {
  const { parameters } = signatureOf(fn);
  const steps = [
    () => validateDeclaration(fn),
    () => parameters.map((parameter) => parameter.defaultValue && defaultArgument(parameter, fn.loc, undefined)),
    () => hasBody(fn) && bodyOf(fn),
  ];
  forEachReporting(steps, (step) => step());
}

function checkMeaning(symbol: Sym): void {
  switch (symbol.kind) {
    case 'variable':
      for (const part of variableParts(symbol)) {
        validateDeclaration(part);
        if (!isExternVariable(part) && part.role !== 'local') initializerOf(part);
        symbol.scope.compilation.checked.add(part);
      }
      return;
    case 'function':
      checkFunction(symbol);
      return;
    case 'aggregate':
      checkAggregate(symbol);
      return;
    case 'enum':
      if (symbol.name) {
        enumBase(symbol);
        checkItems(memberItems(symbol));
      }
      validateDeclaration(symbol);
      return;
    case 'enumMember':
      enumMemberValue(symbol);
      return;
    case 'alias': {
      aliasTarget(symbol);
      const all = symbol.origin === 'declaration' ? searchTable(symbol.scope.table, symbol.name) : undefined;
      if (
        all?.kind === 'overloads' &&
        all.members.at(-1) === symbol &&
        !overloadsOf(all).some(({ kind }) => kind === 'template')
      )
        soleMeaning(all, symbol.loc);
      return;
    }
    case 'instance':
      checkItems(memberItems(symbol));
      return;
    default:
      validateDeclaration(symbol);
      return;
  }
}

/** What can be told without any arguments. */
function checkTemplateParameters({ syntax: { parameters }, scope }: TemplateSymbol): void {
  for (const [i, { kind, name, loc, type }] of parameters.entries()) {
    const earlier = parameters.slice(0, i);
    if (kind === 'sequence' && i < parameters.length - 1)
      fail('bad-parameter', loc, `\`${name}...\` must be the last parameter`);
    if (earlier.some((other) => other.name === name))
      fail('duplicate-definition', loc, `there is already a parameter \`${name}\``);
    if (
      kind === 'value' &&
      type?.kind === 'identifier' &&
      !type.templateArguments &&
      !earlier.some((other) => other.name === type.name)
    )
      resolveType(type, scope);
  }
}

export function checkSymbol(symbol: Sym): void {
  const { compilation } = symbol.scope;
  if (compilation.checked.has(symbol)) return;
  if (symbol.kind !== 'variable' && !symbol.scope.speculative) compilation.checked.add(symbol);
  compilation.position = symbol.loc;
  checkMeaning(symbol);
  deprecationMessage(symbol.attributes);
  if (symbol.kind === 'template') {
    checkTemplateParameters(symbol);
    return;
  }
  userAttributesOf(symbol.attributes.user);
  alignmentOf(symbol.attributes);
  cppNamespacesOf(symbol);
}

export function checkModule(module: ModuleSymbol): void {
  const { compilation } = module.scope;
  if (compilation.checked.has(module)) return;
  compilation.checked.add(module);
  compilation.reporting(() => checkItems(memberItems(module)));
  compilation.reporting(() => userAttributesOf(module.attributes.user));
}

/** A library is analysed only as far as it is used, but what it asserts about its arguments still counts. */
export function runAssertions(items: readonly Item[], deep: boolean): void {
  for (const item of items) {
    if (item.kind === 'check') runCheck(item);
    else if (item.kind === 'instance' || (deep && item.kind === 'aggregate')) runAssertions(memberItems(item), deep);
  }
}

function checkInstance(instance: InstanceSymbol): void {
  const items = memberItems(instance);
  const result = attempt(() => (instance.scope.module.library ? runAssertions(items, true) : checkItems(items)));
  if (result instanceof CompileError) throw noteInstantiation(result, instance);
}

/** Checks what checking the listed modules has brought in: the user's other modules, and template instances. */
export function checkPending(compilation: Compilation): void {
  const { modules, instancesToCheck, checked } = compilation;
  for (let before = -1; before !== checked.size; ) {
    before = checked.size;
    for (const module of modules.values()) if (!module.library) checkModule(module);
    for (const instance of instancesToCheck) {
      if (checked.has(instance)) continue;
      checked.add(instance);
      compilation.reporting(() => checkInstance(instance));
    }
  }
}
