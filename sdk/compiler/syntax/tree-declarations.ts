// Syntax nodes for modules, declarations and attributes.
import type { Diagnostic } from '../source/diagnostic.ts';
import type { Location, SourceFile, Span } from '../source/source-file.ts';
import type { Expression, Node, Qualifier, Variadic } from './tree-expressions.ts';
import type { Block, ForeachHead } from './tree-statements.ts';

/** What is wrong with the syntax of a file. */
export interface Damage {
  /** In the order of the text. */
  readonly errors: readonly Diagnostic[];
  /** What the parser had to guess at. Any other error in these may come from a wrong guess. */
  readonly guessed: readonly Span[];
  /** Every identifier in the text that the parser skipped. */
  readonly skippedNames: ReadonlySet<string>;
}

export interface ModuleSyntax {
  readonly file: SourceFile;
  readonly loc: Location;
  /** Absent without a `module` declaration. */
  readonly name: readonly string[] | undefined;
  readonly attributes: readonly Attribute[];
  readonly members: readonly Declaration[];
  readonly damage: Damage | undefined;
}

/** `enum` marks a manifest constant. `alias` occurs only on `foreach` variables. */
export type StorageClass =
  | Qualifier
  | 'abstract'
  | 'alias'
  | 'auto'
  | 'enum'
  | 'extern'
  | 'final'
  | 'in'
  | 'lazy'
  | 'nothrow'
  | 'out'
  | 'override'
  | 'pure'
  | 'ref'
  | 'return'
  | 'scope'
  | 'static'
  | 'synchronized'
  | '__gshared'
  | '@disable'
  | '@live'
  | '@nogc'
  | '@property'
  | '@safe'
  | '@system'
  | '@trusted'
  | '@future';
export type Linkage = 'D' | 'C' | 'C++' | 'Windows' | 'System' | 'Objective-C';
export type Visibility = 'private' | 'package' | 'protected' | 'public' | 'export';
export type Pragma = Node<'pragma', { name: string; arguments: readonly Expression[] }>;
export type LinkageAttribute = Node<
  'linkage',
  {
    linkage: Linkage;
    /** `extern(C++, a.b)`: these names open scopes. */
    namespaces: readonly string[];
    /** `extern(C++, "a", "b")`: these only change the mangling. */
    namespaceValues: readonly Expression[];
  }
>;
export type Attribute =
  | Pragma
  | LinkageAttribute
  | Node<'storage', { name: StorageClass }>
  | Node<'visibility', { level: Visibility; packageName: readonly string[] | undefined }>
  | Node<'align', { value: Expression | undefined }>
  | Node<'deprecated', { message: Expression | undefined }>
  | Node<'user', { values: readonly Expression[] }>;

export interface Parameter {
  readonly loc: Location;
  readonly storage: readonly StorageClass[];
  readonly userAttributes: readonly Expression[];
  /** Absent only where it is inferred: `foreach` and `if` variables. */
  readonly type: Expression | undefined;
  readonly name: string | undefined;
  readonly defaultValue: Expression | undefined;
}

export type TemplateParameter = Node<
  'type' | 'value' | 'alias' | 'sequence' | 'this',
  {
    name: string;
    /** Of a value parameter, or of a typed alias parameter. */
    type: Expression | undefined;
    specialization: Expression | undefined;
    defaultValue: Expression | undefined;
  }
>;

/** A numeric level is kept as its digits. A bare `debug` has no name. */
export type Condition =
  | Node<'version', { name: string }>
  | Node<'debug', { name: string | undefined }>
  | Node<'staticIf', { value: Expression }>;

/** An expression contract is parsed to a block that holds its `assert`. */
export interface Contract {
  readonly loc: Location;
  readonly resultName: string | undefined;
  readonly body: Block;
}

export type FunctionRole =
  | 'function'
  | 'literal'
  | 'constructor'
  | 'destructor'
  | 'postblit'
  | 'invariant'
  | 'unittest'
  | 'staticConstructor'
  | 'staticDestructor'
  | 'sharedStaticConstructor'
  | 'sharedStaticDestructor'
  | 'allocator';
/**
 * Special members are named `__ctor`, `__dtor`, `__postblit`, `__invariant`, `__unittest`, `__staticCtor`,
 * `__staticDtor`, `__sharedStaticCtor`, `__sharedStaticDtor`, `new` and `__lambda`.
 */
export type FunctionDeclaration = Node<
  'function',
  {
    role: FunctionRole;
    name: string;
    returnType: Expression | undefined;
    parameters: readonly Parameter[];
    variadic: Variadic;
    /** Those after the parameters, and a literal's leading `ref` or `auto ref`. */
    attributes: readonly Attribute[];
    preconditions: readonly Contract[];
    postconditions: readonly Contract[];
    /** `=> value` is parsed to a block that returns it. */
    body: Block | undefined;
  }
>;
/** `int a, b;` gives two of these. An unnamed bitfield has the name ''. */
export type VariableDeclaration = Node<
  'variable',
  {
    name: string;
    type: Expression | undefined;
    initializer: Expression | undefined;
    bitWidth: Expression | undefined;
    /** What is written in front of it, without that of a block or a label. */
    ownStorage?: readonly StorageClass[];
  }
>;
/** Anonymous without a name, opaque without members. */
export type AggregateDeclaration = Node<
  'aggregate',
  {
    keyword: 'struct' | 'union' | 'class' | 'interface';
    name: string | undefined;
    bases: readonly Expression[];
    members: readonly Declaration[] | undefined;
  }
>;
export interface EnumMemberSyntax {
  readonly loc: Location;
  readonly name: string;
  readonly attributes: readonly Attribute[];
  readonly type: Expression | undefined;
  readonly value: Expression | undefined;
}
export type EnumDeclaration = Node<
  'enum',
  { name: string | undefined; base: Expression | undefined; members: readonly EnumMemberSyntax[] | undefined }
>;
/** Both spellings. `attributes` are those before the target: `alias F = extern(C) void function()`. */
export type AliasDeclaration = Node<'alias', { name: string; target: Expression; attributes: readonly Attribute[] }>;
/** `shorthand`: written as a function, aggregate, variable or alias with template parameters, its only member. */
export type TemplateDeclaration = Node<
  'template',
  {
    name: string;
    parameters: readonly TemplateParameter[];
    constraint: Expression | undefined;
    members: readonly Declaration[];
    mixin: boolean;
    shorthand: boolean;
  }
>;
export interface ImportBinding {
  readonly loc: Location;
  readonly name: string;
  readonly alias: string | undefined;
}
/** `import a, b;` gives two of these. */
export type ImportDeclaration = Node<
  'import',
  { path: readonly string[]; alias: string | undefined; bindings: readonly ImportBinding[] }
>;
export type TemplateMixin = Node<'templateMixin', { template: Expression; name: string | undefined }>;
export type StaticAssert = Node<'staticAssert', { condition: Expression; message: readonly Expression[] }>;
/**
 * Every leading attribute or storage class wraps what it applies to: one declaration, a block, or the rest
 * of the scope after a colon. `enum x = 1;` is a variable wrapped in `enum`; `pragma(msg, 1);` wraps nothing.
 */
export type Attributed = Node<'attributed', { attributes: readonly Attribute[]; members: readonly Declaration[] }>;

/** Stands for a declaration or a statement with a syntax error. A function with one anywhere in it has one of these. */
export type InvalidDeclaration = Node<
  'invalid',
  {
    /** What it seems to declare; undefined when that could be anything, as for an import. */
    names: readonly string[] | undefined;
    mayBeField: boolean;
  }
>;

/** `loc` is the name or the keyword, which is what a message underlines. `extent` is all the text. */
export type Declaration = DeclarationNode & { readonly extent?: Span };

type DeclarationNode =
  | InvalidDeclaration
  | Attributed
  | FunctionDeclaration
  | VariableDeclaration
  | AggregateDeclaration
  | EnumDeclaration
  | AliasDeclaration
  | TemplateDeclaration
  | ImportDeclaration
  | TemplateMixin
  | StaticAssert
  | Node<'aliasThis', { name: string }>
  | Node<'aliasAssign', { name: string; target: Expression }>
  | Node<'mixin', { arguments: readonly Expression[] }>
  | Node<'conditional', { condition: Condition; whenTrue: readonly Declaration[]; whenFalse: readonly Declaration[] }>
  | Node<'staticForeach', { head: ForeachHead; members: readonly Declaration[] }>
  /** `version = name;` and `debug = name;` */
  | Node<'setCondition', { keyword: 'version' | 'debug'; name: string }>;
