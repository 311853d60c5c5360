// What a symbol is declared in, and whose `this` or frame it runs with.
import type { Declaration } from '../syntax/tree.ts';
import type { Scope } from './scope.ts';
import type { AggregateSymbol, FunctionSymbol, Sym, VariableSymbol } from './symbols.ts';

export type Context = FunctionSymbol | AggregateSymbol;

export function parentOf(symbol: Sym): Sym | undefined {
  if (symbol.kind === 'enumMember' && symbol.enumeration.syntax.name) return symbol.enumeration;
  return symbol.kind === 'module' || symbol.kind === 'package' ? undefined : symbol.scope.owner;
}

/** The owner, or what it is mixed into. */
export function outsideMixins(owner: Sym): Sym {
  return owner.kind === 'instance' && owner.mixin ? outsideMixins(owner.scope.owner) : owner;
}

export function outsideInstances(owner: Sym): Sym {
  return owner.kind === 'instance' || owner.kind === 'enum' ? outsideInstances(owner.scope.owner) : owner;
}

export function declaringAggregate(symbol: Sym): AggregateSymbol | undefined {
  const owner = outsideInstances(symbol.scope.owner);
  return owner.kind === 'aggregate' ? owner : undefined;
}

export function enclosingFunction(scope: Scope): FunctionSymbol | undefined {
  const owner = outsideInstances(scope.owner);
  return owner.kind === 'function' ? owner : undefined;
}

export function ownerFunction(variable: VariableSymbol): FunctionSymbol | undefined {
  return enclosingFunction(variable.scope);
}

export function isInstantiated(symbol: Sym): boolean {
  for (let parent = parentOf(symbol); parent; parent = parentOf(parent)) {
    if (parent.kind === 'instance' && !parent.mixin) return true;
  }
  return false;
}

/** An instance with a local alias argument lives where that argument does. */
function surroundingContext(owner: Sym): Context | undefined {
  if (owner.kind === 'instance') return owner.enclosing ?? surroundingContext(owner.scope.owner);
  return owner.kind === 'function' || owner.kind === 'aggregate' ? owner : undefined;
}

const STATIC_ROLES = /^(unittest|allocator|staticConstructor|staticDestructor|sharedStatic)/;

function functionContext(fn: FunctionSymbol): Context | undefined {
  if (STATIC_ROLES.test(fn.role) || fn.literalKeyword === 'function') return undefined;
  const home = declaringAggregate(fn);
  const isStatic = fn.attributes.storage.has('static');
  if (home && !isStatic && fn.role !== 'literal') return home;
  const context = surroundingContext(fn.scope.owner);
  if (fn.role === 'literal') return context?.kind === 'function' ? context : undefined;
  if (!isStatic) return fn.scope.owner.kind === 'function' && fn.attributes.linkage === 'C' ? undefined : context;
  // A static template still reaches its local alias arguments.
  const { owner } = fn.scope;
  return owner.kind === 'instance' && owner.enclosing?.kind === 'function' ? owner.enclosing : undefined;
}

function declaresMethods(members: readonly Declaration[]): boolean {
  return members.some((member) => {
    if (member.kind === 'function') return !STATIC_ROLES.test(member.role);
    if (member.kind === 'conditional') return declaresMethods([...member.whenTrue, ...member.whenFalse]);
    if (member.kind === 'attributed' && member.attributes.some((a) => a.kind === 'storage' && a.name === 'static')) {
      return false;
    }
    if (member.kind === 'attributed' || member.kind === 'template' || member.kind === 'staticForeach') {
      return declaresMethods(member.members);
    }
    return member.kind === 'mixin' || member.kind === 'templateMixin';
  });
}

function aggregateContext(aggregate: AggregateSymbol): Context | undefined {
  const { keyword, attributes, scope, syntax } = aggregate;
  if (keyword === 'union' || keyword === 'interface') return undefined;
  const enclosed = scope.owner.kind === 'instance' && scope.owner.enclosing?.kind === 'function';
  if (attributes.storage.has('static') && !enclosed) return undefined;
  const context = surroundingContext(scope.owner);
  if (keyword === 'class') return context?.kind === 'function' || context?.keyword === 'class' ? context : undefined;
  return context?.kind === 'function' && declaresMethods(syntax.members ?? []) ? context : undefined;
}

export function contextOf(symbol: Context): Context | undefined {
  return symbol.kind === 'function' ? functionContext(symbol) : aggregateContext(symbol);
}

export function thisAggregate(fn: FunctionSymbol): AggregateSymbol | undefined {
  const context = functionContext(fn);
  return context?.kind === 'aggregate' ? context : undefined;
}

/** The method whose `this` the code in `scope` sees. */
export function enclosingMethod(scope: Scope): FunctionSymbol | undefined {
  let fn = enclosingFunction(scope) ?? surroundingContext(scope.owner);
  while (fn?.kind === 'function') {
    const context = functionContext(fn);
    if (context?.kind === 'aggregate') return fn;
    fn = context;
  }
  return undefined;
}

export function enclosingAggregate(scope: Scope): AggregateSymbol | undefined {
  for (let owner: Sym | undefined = scope.owner; owner; owner = parentOf(owner)) {
    if (owner.kind === 'aggregate') return owner;
  }
  return undefined;
}

export function encloses(outer: Context, inner: Context): boolean {
  for (let at: Context | undefined = inner; at; at = surroundingContext(at.scope.owner)) {
    if (at === outer) return true;
  }
  return false;
}
