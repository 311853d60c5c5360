import type { CompileError } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';
import type * as Syntax from '../syntax/tree.ts';
import type { Memo } from './memo.ts';
import type { Scope } from './scope.ts';
import type { Entity, Expr, Statement } from './tree.ts';
import type { FunctionType, Storage, Type } from './types.ts';

/** Syntax that is analysed when it is needed, in the scope where it was written. */
export interface Deferred<T = Syntax.Expression> {
  readonly syntax: T;
  readonly scope: Scope;
  /** `userAttributesOf`: what an attribute, or the argument of a pragma, stands for. */
  meaning?: Memo<Entity[]>;
  /** `pragmaArguments` */
  arguments?: readonly Deferred[];
}

/** What the attributes around a declaration add up to. */
export interface Attributes {
  /** Those in `storage` that come from the aggregate, and so do not reach its static variables. */
  readonly aggregateQualifiers?: readonly Syntax.StorageClass[];
  readonly storage: Storage;
  readonly linkage: Syntax.Linkage;
  readonly cppNamespaces: readonly Deferred[];
  readonly visibility: Syntax.Visibility | undefined;
  readonly packageName: readonly string[] | undefined;
  readonly align: Deferred | undefined;
  readonly deprecated: boolean;
  readonly deprecationMessage?: Deferred | undefined;
  readonly user: readonly Deferred[];
  readonly pragmas: readonly Deferred<Syntax.Pragma>[];
}

export interface SymbolBase {
  readonly id: number;
  readonly name: string;
  readonly loc: Location;
  /** Where it is declared. `scope.owner` is its parent. */
  readonly scope: Scope;
  readonly attributes: Attributes;
}

export interface Import {
  readonly attributes: Attributes;
  readonly path: readonly string[];
  /** Whether the module's members are visible without its name. */
  readonly open: boolean;
  readonly load: () => ModuleSymbol;
}

/** A `static if`, mixin or `static foreach` whose members are not known until it is expanded. */
export interface Expansion {
  readonly kind: 'expansion';
  /** Larger than that of any made before it in its table. */
  readonly ordinal: number;
  /** The ordinals of the expansions that it has come out of, and its own. They compare as their places in the text do. */
  readonly position: readonly number[];
  readonly loc: Location;
  /** The names that it may declare; undefined when it may declare any. */
  readonly names: ReadonlySet<string> | undefined;
  readonly run: (items: Item[]) => void;
  readonly items: Item[];
  state: 'waiting' | 'running' | 'done';
  failure: CompileError | undefined;
}
/** A declaration that declares nothing, such as `static assert`. */
export interface Check {
  readonly kind: 'check';
  readonly run: () => void;
  /** `runCheck` */
  passed?: true;
}
export interface AnonymousAggregate {
  readonly kind: 'anonymous';
  readonly loc: Location;
  readonly union: boolean;
  readonly attributes: Attributes;
  readonly items: Item[];
}
export type Item = Sym | Expansion | Check | AnonymousAggregate;

export class MemberTable {
  readonly symbols = new Map<string, Sym[]>();
  /** In source order. */
  readonly items: Item[] = [];
  pending: Expansion[] = [];
  expansionCount = 0;
  /** The declarations that have syntax errors. */
  invalid: readonly Syntax.InvalidDeclaration[] | undefined;
  /** The innermost one that is being expanded. */
  running: Expansion | undefined;
  /** For the symbols that an expansion has declared. */
  origins: Map<Sym, Expansion> | undefined;
  readonly imports: Import[] = [];
  /** Template mixins and C++ namespaces, whose members are found from here too. */
  readonly mixins: InstanceSymbol[] = [];
  /** For the body of a `static foreach`, which declares into the scope around it. */
  declaresInto: MemberTable | undefined;
  readonly aliasThis: { readonly name: string; readonly loc: Location; readonly attributes: Attributes }[] = [];
}

export interface PackageSymbol extends SymbolBase {
  readonly kind: 'package';
  readonly path: readonly string[];
}

export interface ModuleSymbol extends SymbolBase {
  readonly kind: 'module';
  readonly path: readonly string[];
  readonly syntax: Syntax.ModuleSyntax;
  /** Of a library module, only what is used is analysed. */
  readonly library: boolean;
  readonly versions: Set<string>;
  readonly debugs: Set<string>;
  /** Version and debug identifiers that were tested while they were not set. */
  readonly testedConditions: Set<string>;
  readonly imported: Set<ModuleSymbol>;
  noModuleInfo: boolean;
  /** `innerScope` */
  declared: boolean;
}

export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

export type VariableRole = 'global' | 'field' | 'local' | 'parameter' | 'temporary' | 'manifest';
export interface VariableSymbol extends SymbolBase {
  readonly kind: 'variable';
  readonly role: VariableRole;
  readonly syntax: Syntax.VariableDeclaration | undefined;
  /** `declaredType`. A variable of a sequence type stands for a sequence of variables. */
  readonly type: Memo<Type | VariableSymbol[]>;
  /** `initializerOf`. Undefined for `= void`. */
  readonly initializer: Memo<Expr | undefined>;
  /** The initialiser before conversion, when the type was inferred from it or it is part of a sequence. */
  source: Expr | undefined;
  /** A nested function uses it, so it lives in its function's frame. */
  captured: boolean;
  /** The name of the sequence of variables that it is one of. */
  sequenceName: string | undefined;
  /** Of a `foreach` variable that the loop's body cannot change. */
  range: Range | undefined;
}

export interface FunctionBody {
  readonly type: FunctionType;
  readonly thisVariable: VariableSymbol | undefined;
  readonly parameters: readonly VariableSymbol[];
  /** `_arguments` and `_argptr` of a D-style variadic function. */
  readonly variadics: { readonly types: VariableSymbol | undefined; readonly pointer: VariableSymbol } | undefined;
  /** What `out` contracts see. */
  readonly result: VariableSymbol | undefined;
  /** The local that every `return` returns, which is therefore built in the caller's memory. */
  readonly namedResult: VariableSymbol | undefined;
  /** The `ref` parameters, `this` among them, that the result was inferred to refer into. */
  readonly returnedReferences: ReadonlySet<VariableSymbol>;
  readonly statement: Statement;
}

export type FunctionRole = Syntax.FunctionRole | 'lazyArgument' | 'loopBody';
export interface FunctionSymbol extends SymbolBase {
  readonly kind: 'function';
  readonly role: FunctionRole;
  readonly syntax: Syntax.FunctionDeclaration;
  /** `signatureOf`: as declared, before any inference. */
  readonly signature: Memo<FunctionType>;
  /** `bodyOf` */
  readonly body: Memo<FunctionBody>;
  /** What `bodyOf` made of the written statements. It is set even if they have errors, and `body` has failed. */
  statements: Statement | undefined;
  /** The body of a function that the compiler writes. */
  generate: ((scope: Scope) => Statement) | undefined;
  /** The keyword of a function literal. */
  literalKeyword: 'function' | 'delegate' | undefined;
  /** What is known of the return type while the body is analysed. */
  returnType: Type | undefined;
  thisVariable: VariableSymbol | undefined;
  readonly locals: VariableSymbol[];
  /** Names in nested templates and aggregates, whose bodies may be analysed after this function is lowered. */
  readonly mentioned: Set<string>;
  /** It reaches into an enclosing function's frame. */
  usesContext: boolean;
  /** A literal that became a function only because it uses no frame, and so still converts to a delegate. */
  mayBeDelegate: boolean;
  /** Of a literal: the same with the return type and linkage that a context wants. */
  variants: Map<string, FunctionSymbol> | undefined;
  /** It is such a variant, so the mistakes in its text have been reported. */
  isVariant: boolean;
  /** `checkEffects`: why it was not inferred to have an attribute. */
  breaches: ReadonlyMap<Guarantee, readonly Breach[]> | undefined;
}

export interface Field {
  readonly variable: VariableSymbol;
  readonly type: Type;
  readonly offset: number;
  readonly size: number;
  /** Counted from `offset`. */
  readonly bits: { readonly start: number; readonly width: number } | undefined;
  overlapped: boolean;
}
export interface Layout {
  readonly size: number;
  readonly align: number;
  /** Its own, without those of base classes. The context pointer, if any, is last. */
  readonly fields: readonly Field[];
  readonly byVariable: ReadonlyMap<VariableSymbol, Field>;
  readonly context: Field | undefined;
  /** Where the vtable pointer of each directly implemented interface is. */
  readonly interfaces: readonly { readonly symbol: AggregateSymbol; readonly offset: number }[];
}
export interface Bases {
  readonly base: AggregateSymbol | undefined;
  readonly interfaces: readonly AggregateSymbol[];
}
export interface AggregateSymbol extends SymbolBase {
  readonly kind: 'aggregate';
  readonly keyword: Syntax.AggregateDeclaration['keyword'];
  readonly syntax: Syntax.AggregateDeclaration;
  /** `innerScope` */
  inner: Scope | undefined;
  readonly bases: Memo<Bases>;
  readonly layout: Memo<Layout>;
  readonly vtable: Memo<readonly FunctionSymbol[]>;
  /** Members that the compiler writes, by name. */
  readonly generated: Map<string, FunctionSymbol | undefined>;
  /** `methodsOf`, once no more members can appear. */
  methods: readonly FunctionSymbol[] | undefined;
  /** `copyConstructorsOf` */
  copyConstructors: FunctionSymbol[] | undefined;
  /** While these are being looked for, a question that leads back to them finds none. */
  seeksAssignment: boolean;
  seeksAliasThis: boolean;
}

export interface EnumSymbol extends SymbolBase {
  readonly kind: 'enum';
  readonly syntax: Syntax.EnumDeclaration;
  readonly members: EnumMemberSymbol[];
  /** `innerScope` */
  inner: Scope | undefined;
  /** Fills in `base`. The model asks this way, since nearly every question on a type looks through enums. */
  readonly resolveBase: () => Type;
  readonly base: Memo<Type>;
}
export interface EnumMemberSymbol extends SymbolBase {
  readonly kind: 'enumMember';
  readonly syntax: Syntax.EnumMemberSyntax;
  readonly enumeration: EnumSymbol;
  readonly index: number;
  /** Of the base type. */
  readonly value: Memo<Expr>;
}

/** Also a template parameter, a selective or renamed import, and a `static foreach` variable. */
export interface AliasSymbol extends SymbolBase {
  readonly kind: 'alias';
  readonly origin: 'declaration' | 'import' | 'binding';
  readonly resolve: () => Entity;
  readonly target: Memo<Entity>;
}

export interface TemplateSymbol extends SymbolBase {
  readonly kind: 'template';
  readonly syntax: Syntax.TemplateDeclaration;
  readonly instances: Map<string, InstanceSymbol>;
  /** Argument lists whose constraint is being evaluated, which a recursive use must fail. */
  readonly constraining: Set<string>;
  /** `functionsOfTemplate` */
  functions: Syntax.FunctionDeclaration[] | undefined;
  /** `dummyScope`, for ranking it against other templates. */
  dummyScope: Scope | undefined;
  /** Set for a function literal. `captures`: its text names something that lives in an enclosing frame. */
  literal: { readonly keyword: 'function' | 'delegate' | undefined; readonly captures: boolean } | undefined;
}

/** A template instance, a template mixin, or a C++ namespace (which has no template). */
export interface InstanceSymbol extends SymbolBase {
  readonly kind: 'instance';
  readonly template: TemplateSymbol | undefined;
  /** One for each template parameter. */
  readonly arguments: readonly Entity[];
  readonly mixin: boolean;
  /** The function or aggregate whose context its alias arguments need. */
  readonly enclosing: FunctionSymbol | AggregateSymbol | undefined;
  /** For each function parameter, whether `auto ref` means `ref`. */
  readonly autoRefs: readonly boolean[] | undefined;
  /** Where it was first asked for. */
  readonly requestedFrom: Scope;
  /** `innerScope` */
  inner: Scope | undefined;
  failure: CompileError | undefined;
  /** How many instances have asked for one another to get to it; 0 until its members are declared. */
  depth: number;
  /** `commitInstance`: its static asserts have run. */
  committed: boolean;
  /** What it has asked for, which counts only once it is itself used outside speculation. */
  waiting: Set<InstanceSymbol> | undefined;
  /** `printInstance` */
  printedName: string | undefined;
}

/** Several declarations of one name. `foreign`: they come from different modules or mixins, and must not compete. */
export interface OverloadSet extends SymbolBase {
  readonly kind: 'overloads';
  readonly members: readonly Sym[];
  readonly foreign: boolean;
}

export type Sym =
  | PackageSymbol
  | ModuleSymbol
  | VariableSymbol
  | FunctionSymbol
  | AggregateSymbol
  | EnumSymbol
  | EnumMemberSymbol
  | AliasSymbol
  | TemplateSymbol
  | InstanceSymbol
  | OverloadSet;

export type Guarantee = '@safe' | 'pure' | 'nothrow' | '@nogc';

/** Something that a function does, and that an attribute forbids. */
export interface Breach {
  readonly loc: Location;
  readonly describe: () => string;
  readonly callee: FunctionSymbol | undefined;
}
