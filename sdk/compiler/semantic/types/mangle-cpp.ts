// The Itanium C++ ABI's names, for `extern(C++)` functions and variables.

import { flattenEntities, quoted } from '../../model/print.ts';
import { textOf } from '../../model/strings.ts';
import type { FunctionSymbol, InstanceSymbol, Sym, VariableSymbol } from '../../model/symbols.ts';
import type { Entity } from '../../model/tree.ts';
import { type FunctionType, isByReference, READ_ONLY, type Type } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { architectureOf } from '../../target/architectures.ts';
import { cppNamespacesOf } from '../declarations/attributes.ts';
import { functionTypeOf, infersReturnType, signatureOf } from '../declarations/functions.ts';
import { parentPastMixins } from './mangle-names.ts';

/** A name before substitution. `substitutable`: a repetition of it is abbreviated. */
type Term = string | { readonly parts: readonly Term[]; readonly substitutable: boolean; readonly nested?: boolean };

const candidate = (...parts: Term[]): Term => ({ parts, substitutable: true });
const group = (...parts: Term[]): Term => ({ parts, substitutable: false });
const sourceName = (name: string): string => `${new TextEncoder().encode(name).length}${name}`;

/** Equal for terms that abbreviate each other, as a class does as a type and as a prefix. */
function keyOf(term: Term): string {
  return typeof term === 'string' ? term : term.parts.map(keyOf).join('');
}

function spell(term: Term, seen: string[]): string {
  if (typeof term === 'string') return term;
  const key = keyOf(term);
  const index = term.substitutable ? seen.indexOf(key) : -1;
  if (index >= 0) return index === 0 ? 'S_' : `S${(index - 1).toString(36).toUpperCase()}_`;
  const text = term.parts.map((part) => spell(part, seen)).join('');
  if (term.substitutable) seen.push(key);
  return term.nested ? `N${text}E` : text;
}

const BASIC_CODES: Partial<Record<Syntax.BasicTypeName, string>> = {
  void: 'v',
  bool: 'b',
  byte: 'a',
  ubyte: 'h',
  char: 'c',
  wchar: 'Ds',
  dchar: 'Di',
  short: 's',
  ushort: 't',
  int: 'i',
  uint: 'j',
  cent: 'n',
  ucent: 'o',
  float: 'f',
  double: 'd',
  real: 'e',
  cfloat: 'Cf',
  cdouble: 'Cd',
  creal: 'Ce',
};

/** The enums of `core.stdc.config` that stand for C's own types. */
const SPECIAL_ENUMS = new Map([
  ['__c_long', 'l'],
  ['__c_ulong', 'm'],
  ['__c_longlong', 'x'],
  ['__c_ulonglong', 'y'],
  ['__c_wchar_t', 'w'],
  ['__c_long_double', 'e'],
]);

const SPECIAL_MEMBERS = new Map([
  ['__ctor', 'C1'],
  ['__dtor', 'D1'],
  ['opAssign', 'aS'],
  ['opEquals', 'eq'],
  ['opIndex', 'ix'],
  ['opCall', 'cl'],
]);

const OPERATORS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  opUnary: { '*': 'de', '++': 'pp', '--': 'mm', '-': 'ng', '+': 'ps', '~': 'co' },
  opBinary: {
    '+': 'pl',
    '-': 'mi',
    '*': 'ml',
    '/': 'dv',
    '%': 'rm',
    '&': 'an',
    '|': 'or',
    '^': 'eo',
    '<<': 'ls',
    '>>': 'rs',
  },
  opOpAssign: {
    '+': 'pL',
    '-': 'mI',
    '*': 'mL',
    '/': 'dV',
    '%': 'rM',
    '&': 'aN',
    '|': 'oR',
    '^': 'eO',
    '<<': 'lS',
    '>>': 'rS',
  },
};

/** The instance whose eponymous member the symbol is. */
function ownInstance(symbol: Sym): InstanceSymbol | undefined {
  const parent = parentPastMixins(symbol);
  return parent?.kind === 'instance' && parent.template?.name === symbol.name ? parent : undefined;
}

function outerOf(symbol: Sym): Sym | undefined {
  const parent = parentPastMixins(ownInstance(symbol)?.template ?? symbol);
  return parent?.kind === 'module' ? undefined : parent;
}

function operatorCode(fn: FunctionSymbol): string | undefined {
  const [operator] = ownInstance(fn)?.arguments ?? [];
  return operator?.kind === 'string' && Object.hasOwn(OPERATORS, fn.name)
    ? OPERATORS[fn.name]?.[textOf(operator)]
    : undefined;
}

class CppNames {
  constructor(private readonly subject: Sym) {}

  /** The classes and namespaces around a symbol. */
  prefix(symbol: Sym): Term {
    const outer = outerOf(symbol);
    let prefix: Term = '';
    if (outer?.kind === 'instance' && outer.name === 'std' && !outerOf(outer)) prefix = 'St';
    else if (outer) prefix = candidate(...this.nameParts(outer, sourceName(outer.name)));
    for (const name of outer ? [] : cppNamespacesOf(symbol)) {
      prefix = prefix === '' && name === 'std' ? 'St' : candidate(prefix, sourceName(name));
    }
    return prefix;
  }

  nameParts(symbol: Sym, name: string): Term[] {
    const instance = symbol.kind === 'instance' && symbol.template ? symbol : ownInstance(symbol);
    const prefix = this.prefix(symbol);
    if (!instance) return [prefix, name];
    return [candidate(prefix, name), 'I', ...instance.arguments.map((argument) => this.argument(argument)), 'E'];
  }

  private argument(argument: Entity): Term {
    if (argument.kind === 'type') return this.type(argument.type);
    if (argument.kind === 'tuple') {
      return group('J', ...flattenEntities(argument.elements).map((element) => this.argument(element)), 'E');
    }
    if (argument.kind === 'integer') {
      return group('L', this.type({ ...argument.type, mod: 0 }), String(argument.value).replace('-', 'n'), 'E');
    }
    if (argument.kind === 'symbol' && argument.symbol.kind === 'template') return this.namedType(argument.symbol);
    return fail('cpp-interface', this.subject.loc, `C++ has no template argument like ${quoted(argument)}`);
  }

  private namedType(symbol: Sym): Term {
    const nested = typeof this.prefix(symbol) !== 'string';
    return { parts: this.nameParts(symbol, sourceName(symbol.name)), substitutable: true, nested };
  }

  /** `written` is the type's syntax in a function template, where a template parameter is spelled by its number. */
  type(type: Type, written?: Syntax.Expression): Term {
    const inner = written?.kind === 'qualifiedType' ? written.type : written;
    const plain = this.unqualifiedType(type, inner);
    const isParameter = this.parameterNumber(written) !== undefined;
    return type.mod & READ_ONLY && !isParameter ? candidate('K', plain) : plain;
  }

  private parameterNumber(written: Syntax.Expression | undefined): number | undefined {
    if (written?.kind !== 'identifier') return undefined;
    const parameters = ownInstance(this.subject)?.template?.syntax.parameters ?? [];
    const index = parameters.findIndex(({ kind, name }) => kind === 'type' && name === written.name);
    return index < 0 ? undefined : index;
  }

  private unqualifiedType(type: Type, written: Syntax.Expression | undefined): Term {
    const number = this.parameterNumber(written);
    if (number !== undefined) return candidate(number === 0 ? 'T_' : `T${number - 1}_`);
    const { cppInt64 } = architectureOf(this.subject.scope.compilation.target);
    switch (type.kind) {
      case 'basic': {
        const wide = cppInt64 === 'long' ? { long: 'l', ulong: 'm' } : { long: 'x', ulong: 'y' };
        const code = type.name === 'long' || type.name === 'ulong' ? wide[type.name] : BASIC_CODES[type.name];
        if (code !== undefined) return code;
        break;
      }
      case 'null':
        return 'Dn';
      case 'noreturn':
        return 'v';
      case 'pointer':
        return candidate('P', this.type(type.next, written?.kind === 'pointerType' ? written.target : undefined));
      case 'array':
        return candidate(`A${type.length}_`, this.type(type.next));
      case 'vector':
        return candidate(`Dv${type.length}_`, this.type(type.next));
      case 'function':
        return candidate(type.linkage === 'C' ? 'FY' : 'F', this.result(type), ...this.parameters(type), 'E');
      case 'enum':
        return SPECIAL_ENUMS.get(type.symbol.name) ?? this.namedType(type.symbol);
      case 'struct':
        return this.namedType(type.symbol);
      case 'class': {
        const object = this.namedType(type.symbol);
        return candidate('P', type.mod & READ_ONLY ? candidate('K', object) : object);
      }
    }
    return fail(
      'cpp-interface',
      this.subject.loc,
      `C++ has no type like ${quoted(type)}, so \`${this.subject.name}\` cannot use it`,
    );
  }

  result(type: FunctionType, written?: Syntax.Expression): Term {
    return type.ref ? candidate('R', this.type(type.next, written)) : this.type(type.next, written);
  }

  parameters(type: FunctionType, written?: readonly Syntax.Parameter[]): Term[] {
    const terms = type.parameters.map((parameter, i) => {
      const syntax = written?.length === type.parameters.length ? written[i]?.type : undefined;
      if (isByReference(parameter)) return candidate('R', this.type(parameter.type, syntax));
      return this.unqualifiedType(parameter.type, syntax?.kind === 'qualifiedType' ? syntax.type : syntax);
    });
    if (type.variadic === 'untyped') terms.push('z');
    return terms.length > 0 ? terms : ['v'];
  }
}

function isCppFunction(fn: FunctionSymbol): boolean {
  return !fn.generate && ['function', 'constructor', 'destructor'].includes(fn.role);
}

function isLocal(symbol: Sym): boolean {
  const outer = outerOf(symbol);
  return outer !== undefined && (outer.kind === 'function' || isLocal(outer));
}

/** Undefined for what C++ code cannot name: locals, and members that only D has. */
export function mangleCpp(symbol: FunctionSymbol | VariableSymbol): string | undefined {
  if (isLocal(symbol) || (symbol.kind === 'function' && !isCppFunction(symbol))) return undefined;
  const names = new CppNames(symbol);
  const prefix = names.prefix(symbol);
  const enclose = (parts: Term[], mod: number): Term =>
    typeof prefix === 'string' ? group(...parts) : group(mod & READ_ONLY ? 'NK' : 'N', ...parts, 'E');
  if (symbol.kind === 'variable') {
    if (prefix === '' && !ownInstance(symbol)) return symbol.name;
    return `_Z${spell(enclose(names.nameParts(symbol, sourceName(symbol.name)), 0), [])}`;
  }
  const type = infersReturnType(symbol) ? functionTypeOf(symbol) : signatureOf(symbol);
  const isMember = outerOf(symbol)?.kind === 'aggregate';
  const operator = isMember ? operatorCode(symbol) : undefined;
  const name = (isMember ? SPECIAL_MEMBERS.get(symbol.name) : undefined) ?? sourceName(symbol.name);
  const parts = operator === undefined ? names.nameParts(symbol, name) : [prefix, operator];
  const isTemplate = operator === undefined && ownInstance(symbol) !== undefined;
  const result = isTemplate && symbol.role === 'function' ? names.result(type, symbol.syntax.returnType) : '';
  const parameters = names.parameters(type, isTemplate ? symbol.syntax.parameters : undefined);
  return `_Z${spell(group(enclose(parts, type.thisMod), result, ...parameters), [])}`;
}
