// Constructors of symbols.
import type { Location } from '../source/source-file.ts';
import type * as Syntax from '../syntax/tree.ts';
import { Memo } from './memo.ts';
import { type Scope, withoutDeprecations } from './scope.ts';
import type {
  AggregateSymbol,
  AliasSymbol,
  Attributes,
  FunctionRole,
  FunctionSymbol,
  OverloadSet,
  Sym,
  SymbolBase,
  TemplateSymbol,
  VariableRole,
  VariableSymbol,
} from './symbols.ts';
import type { Entity } from './tree.ts';
import { NO_STORAGE, type Storage, type Type } from './types.ts';

export const NO_ATTRIBUTES: Attributes = {
  storage: NO_STORAGE,
  linkage: 'D',
  cppNamespaces: [],
  visibility: undefined,
  packageName: undefined,
  align: undefined,
  deprecated: false,
  user: [],
  pragmas: [],
};

export function symbolBase(name: string, loc: Location, scope: Scope, attributes = NO_ATTRIBUTES): SymbolBase {
  return {
    id: scope.compilation.nextId(),
    name,
    loc,
    scope: attributes.deprecated ? withoutDeprecations(scope) : scope,
    attributes,
  };
}

export function createVariable(
  { id, name, loc, scope, attributes }: SymbolBase,
  role: VariableRole,
  syntax?: Syntax.VariableDeclaration,
): VariableSymbol {
  return {
    kind: 'variable',
    id,
    name,
    loc,
    scope,
    attributes,
    role,
    syntax,
    type: new Memo(),
    initializer: new Memo(),
    source: undefined,
    captured: false,
    sequenceName: undefined,
    range: undefined,
  };
}

/** A variable that has no declaration of its own to take its type from. */
export function typedVariable(
  name: string,
  loc: Location,
  scope: Scope,
  role: VariableRole,
  type: Type,
  storage: Storage = NO_STORAGE,
): VariableSymbol {
  const attributes = storage.size === 0 ? NO_ATTRIBUTES : { ...NO_ATTRIBUTES, storage };
  const variable = createVariable(symbolBase(name, loc, scope, attributes), role);
  variable.type.set(type);
  return variable;
}

export function createFunction(
  { id, name, loc, scope, attributes }: SymbolBase,
  syntax: Syntax.FunctionDeclaration,
  role: FunctionRole = syntax.role,
): FunctionSymbol {
  return {
    kind: 'function',
    id,
    name,
    loc,
    scope,
    attributes,
    role,
    syntax,
    signature: new Memo(),
    body: new Memo(),
    statements: undefined,
    generate: undefined,
    literalKeyword: undefined,
    returnType: undefined,
    thisVariable: undefined,
    locals: [],
    mentioned: new Set(),
    usesContext: false,
    mayBeDelegate: false,
    variants: undefined,
    isVariant: false,
    breaches: undefined,
  };
}

/** A function that the compiler writes; the caller gives it a signature and a body. */
export function generatedFunction(base: SymbolBase, role: FunctionRole): FunctionSymbol {
  const { name, loc } = base;
  const syntax: Syntax.FunctionDeclaration = {
    kind: 'function',
    loc,
    role: 'function',
    name,
    returnType: { kind: 'basicType', loc, name: 'void' },
    parameters: [],
    variadic: 'none',
    attributes: [],
    preconditions: [],
    postconditions: [],
    body: { kind: 'block', loc, statements: [], end: loc },
  };
  return createFunction(base, syntax, role);
}

export function createAggregate(
  { id, name, loc, scope, attributes }: SymbolBase,
  syntax: Syntax.AggregateDeclaration,
): AggregateSymbol {
  return {
    kind: 'aggregate',
    id,
    name,
    loc,
    scope,
    attributes,
    keyword: syntax.keyword,
    syntax,
    inner: undefined,
    bases: new Memo(),
    layout: new Memo(),
    vtable: new Memo(),
    generated: new Map(),
    methods: undefined,
    copyConstructors: undefined,
    seeksAssignment: false,
    seeksAliasThis: false,
  };
}

export function createTemplate(
  { id, name, loc, scope, attributes }: SymbolBase,
  syntax: Syntax.TemplateDeclaration,
): TemplateSymbol {
  return {
    kind: 'template',
    id,
    name,
    loc,
    scope,
    attributes,
    syntax,
    instances: new Map(),
    constraining: new Set(),
    functions: undefined,
    dummyScope: undefined,
    literal: undefined,
  };
}

export function createAlias(
  { id, name, loc, scope, attributes }: SymbolBase,
  origin: AliasSymbol['origin'],
  resolve: () => Entity,
): AliasSymbol {
  return { kind: 'alias', id, name, loc, scope, attributes, origin, resolve, target: new Memo() };
}

/** Makes `name` stand for `entity` in the scope's own table, replacing any earlier meaning there. */
export function bindName(scope: Scope, name: string, loc: Location, entity: Entity): AliasSymbol {
  const alias = createAlias(symbolBase(name, loc, scope), 'binding', () => entity);
  scope.table.symbols.set(name, [alias]);
  return alias;
}

export function overloadSet(first: Sym, members: readonly Sym[], foreign: boolean): OverloadSet {
  const { id, name, loc, scope, attributes } = first;
  return { kind: 'overloads', id, name, loc, scope, attributes, members, foreign };
}
