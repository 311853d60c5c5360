// Traits that ask about a declaration of any kind.

import { calledType } from '../../model/classify.ts';
import { contextOf, ownerFunction, parentOf } from '../../model/nesting.ts';
import { integer } from '../../model/nodes.ts';
import { flattenEntities, printEntity, printSymbol, printType, qualifiedName } from '../../model/print.ts';
import { qualifierNames } from '../../model/qualifiers.ts';
import { unevaluatedScope } from '../../model/scope.ts';
import type { Deferred, Sym } from '../../model/symbols.ts';
import type { Entity } from '../../model/tree.ts';
import { INT, type Type } from '../../model/types.ts';
import { positionOf } from '../../source/source-file.ts';
import type { StorageClass } from '../../syntax/tree.ts';
import { cppNamespacesOf, userAttributesOf } from '../declarations/attributes.ts';
import { writtenSignature } from '../declarations/functions.ts';
import { symbolOf } from '../expressions/resolve.ts';
import { entityOfSymbol } from '../expressions/symbols.ts';
import { visibilityOf } from '../names/access.ts';
import { overloadsOf } from '../names/members.ts';
import { packageNamed } from '../names/modules.ts';
import { isDMain } from '../types/mangle.ts';
import { parentPastMixins, uniqueIdentifier } from '../types/mangle-names.ts';
import { firstSymbol, type Query, type TraitTable } from './query.ts';

/** True if there are arguments, and each is a symbol that passes. */
export function everySymbol(query: Query, test: (symbol: Sym) => boolean): Entity {
  const symbols = query.all().map(firstSymbol);
  return query.boolean(symbols.length > 0 && symbols.every((symbol) => symbol !== undefined && test(symbol)));
}

function everyVariable(query: Query, storage: StorageClass): Entity {
  return everySymbol(query, (symbol) => symbol.kind === 'variable' && symbol.attributes.storage.has(storage));
}

function soleSymbol(query: Query): Sym {
  return query.asSymbol(query.one());
}

function visibility(query: Query): Entity {
  const scope = { ...unevaluatedScope(query.scope), seesPrivate: true };
  return query.text(visibilityOf(query.asSymbol(query.one(scope))));
}

function attributesOf(query: Query, entity: Entity): readonly Deferred[] {
  if (entity.kind === 'type' && entity.parameter) return entity.parameter.userAttributes ?? [];
  const symbol = query.asSymbol(entity);
  const fn = symbol.kind === 'variable' && symbol.role === 'parameter' ? ownerFunction(symbol) : undefined;
  const parameter = fn && writtenSignature(fn).parameters.find(({ name }) => name === symbol.name);
  return parameter?.userAttributes ?? symbol.attributes.user;
}

function isModule(symbol: Sym): boolean {
  return (
    symbol.kind === 'module' ||
    (symbol.kind === 'package' && symbol.scope.compilation.modules.has(symbol.path.join('.')))
  );
}

function isPackage(symbol: Sym): boolean {
  if (symbol.kind === 'module') return /(^|[\\/])package\.di?$/.test(symbol.syntax.file.path);
  const module = symbol.kind === 'package' && symbol.scope.compilation.modules.get(symbol.path.join('.'));
  return module ? isPackage(module) : symbol.kind === 'package';
}

function parent(query: Query): Entity {
  const { loc, scope, symbolic } = query;
  const symbol = soleSymbol(query);
  if ((symbol.kind === 'module' || symbol.kind === 'package') && symbol.path.length > 1) {
    return { kind: 'symbol', loc, symbol: packageNamed(scope, symbol.path.slice(0, -1), loc) };
  }
  // An eponymous type stands where its instance does.
  const { owner } = symbol.scope;
  const isEponymous = symbol.kind === 'aggregate' && owner.kind === 'instance' && owner.name === symbol.name;
  const found = parentPastMixins(isEponymous ? owner : symbol) ?? query.fail(`finds nothing around \`${symbol.name}\``);
  return found.kind === 'function'
    ? { kind: 'symbol', loc, symbol: found }
    : entityOfSymbol(found, loc, scope, symbolic);
}

function namespacesAround(symbol: Sym): string[] {
  const outer = parentOf(symbol);
  const opened = outer?.kind === 'instance' ? namespacesAround(outer) : [];
  return symbol.kind === 'instance' && !symbol.template ? [...opened, symbol.name] : opened;
}

function qualifiedTypeName(type: Type, outerMod = 0): string {
  const wrap = (text: string): string =>
    type.mod === outerMod ? text : qualifierNames(type.mod).reduceRight((inner, name) => `${name}(${inner})`, text);
  if ('symbol' in type) return wrap(qualifiedName(type.symbol));
  if (!('next' in type) || type.kind === 'vector' || calledType(type)) return printType(type, outerMod);
  const element = qualifiedTypeName(type.next, type.mod);
  if (type.kind === 'slice' && printType({ ...type, mod: 0 }).endsWith('string')) return printType(type, outerMod);
  if (type.kind === 'assoc') return wrap(`${element}[${qualifiedTypeName(type.key)}]`);
  return wrap(element + (type.kind === 'pointer' ? '*' : type.kind === 'array' ? `[${type.length}]` : '[]'));
}

/** Tells apart all types. ldc2 takes a struct's from its mangled name, so functions show their parameters there. */
function runTimeName(symbol: Sym, showsParameters: boolean): string {
  const parent = parentOf(symbol);
  if (!parent) return qualifiedName(symbol);
  const argument = (entity: Entity): string =>
    entity.kind === 'type' && 'symbol' in entity.type && !entity.type.mod
      ? runTimeName(entity.type.symbol, showsParameters)
      : printEntity(entity);
  const values = symbol.kind === 'instance' && symbol.template ? flattenEntities(symbol.arguments) : [];
  const namesType = values.some((entity) => entity.kind === 'type' && 'symbol' in entity.type);
  const own = namesType
    ? `${symbol.name}!(${values.map(argument).join(', ')})`
    : symbol.kind === 'instance'
      ? printSymbol(symbol)
      : symbol.name;
  const parameters =
    showsParameters && symbol.kind === 'function' && !isDMain(symbol)
      ? `(${writtenSignature(symbol)
          .parameters.map(({ type }) => printType(type))
          .join(', ')})`
      : '';
  return `${runTimeName(parent, showsParameters)}.${own}${parameters}`;
}

export const symbolTraits: TraitTable = {
  isRef: (query) => everyVariable(query, 'ref'),
  isOut: (query) => everyVariable(query, 'out'),
  isLazy: (query) => everyVariable(query, 'lazy'),
  isDisabled: (query) => everySymbol(query, ({ attributes }) => attributes.storage.has('@disable')),
  isFuture: (query) => everySymbol(query, ({ attributes }) => attributes.storage.has('@future')),
  isDeprecated: (query) => everySymbol(query, ({ attributes }) => attributes.deprecated),
  isModule: (query) => everySymbol(query, isModule),
  isPackage: (query) => everySymbol(query, isPackage),
  getVisibility: visibility,
  getProtection: visibility,
  getAttributes: (query) => query.tuple(userAttributesOf(attributesOf(query, query.one()))),
  parent,

  isTemplate(query) {
    const isTemplate = (entity: Entity): boolean => {
      const symbol = entity.kind === 'symbol' && entity.templateArguments ? undefined : symbolOf(entity);
      return symbol !== undefined && overloadsOf(symbol).some((candidate) => candidate.kind === 'template');
    };
    const entities = query.all();
    return query.boolean(entities.length > 0 && entities.every(isTemplate));
  },

  isNested(query) {
    const entity = query.one();
    const symbol = query.asSymbol(entity);
    if (symbol.kind === 'aggregate') return query.boolean(contextOf(symbol) !== undefined);
    if (symbol.kind !== 'function') return query.expected('an aggregate or a function', entity);
    return query.boolean(contextOf(symbol)?.kind === 'function');
  },

  identifier(query) {
    const entity = query.one();
    const parameter = entity.kind === 'type' ? entity.parameter : undefined;
    if (parameter) return query.text(parameter.name ?? query.fail('finds no name on this parameter'));
    const symbol = query.asSymbol(entity);
    const isSpecial = symbol.kind === 'function' && (symbol.role === 'destructor' || symbol.role === 'postblit');
    return query.text(isSpecial ? symbol.name : uniqueIdentifier(symbol));
  },

  fullyQualifiedName(query) {
    const entity = query.one();
    return query.text(entity.kind === 'type' ? qualifiedTypeName(entity.type) : qualifiedName(query.asSymbol(entity)));
  },

  /** For the runtime: `TypeInfo` spells a template's eponymous member twice, as in `app.List!int.List`. */
  typeInfoName(query) {
    const type = query.asType(query.one());
    return query.text('symbol' in type ? runTimeName(type.symbol, type.kind === 'struct') : qualifiedTypeName(type));
  },

  getLinkage(query) {
    const entity = query.one();
    const called = entity.kind === 'type' ? calledType(entity.type) : undefined;
    const symbol = called ? undefined : query.asSymbol(entity);
    if (symbol && !['function', 'variable', 'aggregate'].includes(symbol.kind)) query.expected('a declaration', entity);
    const linkage = called?.linkage ?? symbol?.attributes.linkage ?? 'D';
    return query.text(symbol?.kind === 'aggregate' && linkage === 'C' ? 'D' : linkage);
  },

  getCppNamespaces(query) {
    const symbol = soleSymbol(query);
    const outer = parentOf(symbol);
    return query.texts([...(outer ? namespacesAround(outer) : []), ...cppNamespacesOf(symbol)]);
  },

  getLocation(query) {
    const entity = query.one();
    const symbol = symbolOf(entity);
    if (!symbol || symbol.kind === 'module' || symbol.kind === 'package')
      return query.expected('a declaration', entity);
    if (overloadsOf(symbol).length > 1) query.fail('takes one overload, such as `__traits(getOverloads)` gives');
    const { path, line, column } = positionOf(symbol.loc);
    return query.tuple([query.text(path), integer(line, INT, query.loc), integer(column, INT, query.loc)]);
  },
};
