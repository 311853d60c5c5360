// Linker names: D's name mangling with its back references, and the choice of scheme by linkage.

import { typeKey } from '../../model/classify.ts';
import { contextOf, parentOf } from '../../model/nesting.ts';
import { flattenEntities } from '../../model/print.ts';
import { textOf } from '../../model/strings.ts';
import type { InstanceSymbol, Sym } from '../../model/symbols.ts';
import type { Entity, Expr, StringExpr } from '../../model/tree.ts';
import {
  CONST,
  type FunctionType,
  IMMUTABLE,
  INOUT,
  isByReference,
  type Parameter,
  SHARED,
  type Type,
} from '../../model/types.ts';
import { mangleReal } from '../../numeric/real.ts';
import type { BasicTypeName, Linkage } from '../../syntax/tree.ts';
import { knownTypeOf } from '../checks/shared-questions.ts';
import { findPragma, isConstantSymbol, pragmaArguments } from '../declarations/attributes.ts';
import { signatureOf } from '../declarations/functions.ts';
import { variableType } from '../declarations/variables.ts';
import { constantString } from '../expressions/constants.ts';
import { structInitializer } from '../expressions/defaults.ts';
import { toValue } from '../expressions/resolve.ts';
import { mangleCpp } from './mangle-cpp.ts';
import { isReservedClass, localNumber, parentPastMixins, uniqueIdentifier } from './mangle-names.ts';
import { hasPointers } from './sizes.ts';

export const BASIC_CODES: Readonly<Record<BasicTypeName, string>> = {
  void: 'v',
  bool: 'b',
  byte: 'g',
  ubyte: 'h',
  short: 's',
  ushort: 't',
  int: 'i',
  uint: 'k',
  long: 'l',
  ulong: 'm',
  cent: 'zi',
  ucent: 'zk',
  char: 'a',
  wchar: 'u',
  dchar: 'w',
  float: 'f',
  double: 'd',
  real: 'e',
  ifloat: 'o',
  idouble: 'p',
  ireal: 'j',
  cfloat: 'q',
  cdouble: 'r',
  creal: 'c',
};

const LINKAGE_CODES: Readonly<Record<Linkage, string>> = {
  D: 'F',
  C: 'U',
  System: 'U',
  Windows: 'W',
  'C++': 'R',
  'Objective-C': 'Y',
};

function modCode(mod: number): string {
  if (mod & IMMUTABLE) return 'y';
  return (mod & SHARED ? 'O' : '') + (mod & INOUT ? 'Ng' : '') + (mod & CONST ? 'x' : '');
}

function attributeCodes(type: FunctionType): string {
  const codes: [boolean, string][] = [
    [type.pure, 'Na'],
    [type.nothrow, 'Nb'],
    [type.ref, 'Nc'],
    [type.property, 'Nd'],
    [type.nogc, 'Ni'],
    [type.returnsThis, 'Nj'],
    [type.scopeThis && !type.returnsThis, 'Nl'],
    [type.live, 'Nm'],
    [type.safety === 'trusted', 'Ne'],
    [type.safety === 'safe', 'Nf'],
  ];
  return codes.map(([set, code]) => (set ? code : '')).join('');
}

/** On a reference, `return` belongs to `scope` only where it is written directly before it. */
function isReturnScope(parameter: Parameter): boolean {
  const written = [...parameter.storage];
  if (!written.includes('return') || !written.includes('scope')) return false;
  return !isByReference(parameter) || written.indexOf('scope') === written.indexOf('return') + 1;
}

function storageCodes(parameter: Parameter): string {
  const { storage } = parameter;
  const scope = storage.has('scope') && (storage.has('lazy') || hasPointers(parameter.type)) ? 'M' : '';
  const returned = storage.has('return') ? 'Nk' : '';
  const passing = storage.has('out') ? 'J' : storage.has('ref') ? 'K' : storage.has('lazy') ? 'L' : '';
  return (isReturnScope(parameter) ? returned + scope : scope + returned) + (storage.has('in') ? 'I' : '') + passing;
}

/** A distance in base 26, whose last digit is in lower case. */
function backReference(distance: number): string {
  let digits = String.fromCharCode(97 + (distance % 26));
  for (let rest = Math.floor(distance / 26); rest > 0; rest = Math.floor(rest / 26)) {
    digits = String.fromCharCode(65 + (rest % 26)) + digits;
  }
  return `Q${digits}`;
}

const encoder = new TextEncoder();

function stringCode(e: StringExpr): string {
  const bytes = e.width === 1 ? Array.from(e.bytes, (byte) => byte.charCodeAt(0)) : [...encoder.encode(textOf(e))];
  const hex = bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('');
  return `${e.width === 1 ? 'a' : e.width === 2 ? 'w' : 'd'}${bytes.length}_${hex}`;
}

class Mangler {
  private readonly positions = new Map<string, number>();
  text = '';
  /** In UTF-8 bytes, which is what back references count. */
  private length = 0;

  private write(text: string, length = text.length): void {
    this.text += text;
    this.length += length;
  }

  /** Refers back to an earlier occurrence of `key`, or else notes that one starts here. */
  private refersBack(key: string): boolean {
    const position = this.positions.get(key);
    if (position === undefined) this.positions.set(key, this.length);
    else this.write(backReference(this.length - position));
    return position !== undefined;
  }

  private counted(name: string): void {
    const size = encoder.encode(name).length;
    this.write(String(size));
    this.write(name, size);
  }

  private identifier(name: string): void {
    if (!this.refersBack(`.${name}`)) this.counted(name);
  }

  /** `outerMod` is what the enclosing type has already said. */
  type(type: Type, outerMod = 0): void {
    const mod = type.kind === 'function' ? type.thisMod : type.mod;
    if (mod !== outerMod) this.write(modCode(mod));
    if (type.kind === 'basic') this.write(BASIC_CODES[type.name]);
    else if (!this.refersBack(typeKey(type))) this.compoundType(type);
  }

  private compoundType(type: Exclude<Type, { kind: 'basic' }>): void {
    switch (type.kind) {
      case 'null':
      case 'noreturn':
        this.write(type.kind === 'null' ? 'n' : 'Nn');
        break;
      case 'pointer':
      case 'slice':
      case 'delegate':
        this.write({ pointer: 'P', slice: 'A', delegate: 'D' }[type.kind]);
        this.type(type.next, type.mod);
        break;
      case 'array':
        this.write(`G${type.length}`);
        this.type(type.next, type.mod);
        break;
      case 'vector':
        this.write('Nh');
        this.type({ kind: 'array', mod: 0, next: type.next, length: type.length });
        break;
      case 'assoc':
        this.write('H');
        this.type(type.key);
        this.type(type.next, type.mod);
        break;
      case 'function':
        this.signature(type);
        this.type(type.next);
        break;
      default:
        this.write({ struct: 'S', class: 'C', enum: 'E' }[type.kind]);
        this.ownName(type.symbol);
    }
  }

  /** All of a function type but what it returns. */
  private signature(type: FunctionType): void {
    this.write(LINKAGE_CODES[type.linkage] + attributeCodes(type));
    for (const parameter of type.parameters) {
      this.write(storageCodes(parameter));
      this.type(parameter.type, parameter.storage.has('in') ? CONST : 0);
    }
    this.write({ none: 'Z', untyped: 'Y', typesafe: 'X' }[type.variadic]);
  }

  private ownName(symbol: Sym): void {
    if (isReservedClass(symbol)) this.identifier(symbol.name);
    else this.qualifiedName(symbol);
  }

  private qualifiedName(symbol: Sym): void {
    if (symbol.kind === 'module' || symbol.kind === 'package') {
      for (const name of symbol.path) this.identifier(name);
    } else if (symbol.kind === 'instance' && symbol.template && !symbol.mixin) {
      this.prefix(symbol.template);
      this.write('__T');
      this.identifier(uniqueIdentifier(symbol.template));
      this.templateArguments(symbol);
      this.write('Z');
    } else {
      this.prefix(symbol);
      this.identifier(uniqueIdentifier(symbol));
    }
  }

  private prefix(symbol: Sym): void {
    const parent = parentOf(symbol);
    if (parent) this.qualifiedName(parent);
    if (parent?.kind === 'function') {
      // What is inferred is left out, as it may depend on the names inside.
      const type = signatureOf(parent);
      this.write((contextOf(parent) ? 'M' : '') + modCode(type.thisMod));
      this.signature(type);
    }
    const number = localNumber(symbol);
    if (number > 0) this.counted(`__S${number}`);
  }

  symbol(symbol: Sym): void {
    const isDeclaration = symbol.kind === 'function' || symbol.kind === 'variable' || symbol.kind === 'enumMember';
    if (isDeclaration) this.write('_D');
    this.ownName(symbol);
    if (symbol.kind === 'variable') this.type(variableType(symbol));
    else if (symbol.kind === 'enumMember') this.type({ kind: 'enum', mod: 0, symbol: symbol.enumeration });
    else if (symbol.kind === 'function') {
      const type = knownTypeOf(symbol);
      if (contextOf(symbol)) this.write('M');
      this.type(type);
    }
  }

  private templateArguments(instance: InstanceSymbol): void {
    instance.arguments.forEach((argument, i) => {
      if (instance.template?.syntax.parameters[i]?.specialization) this.write('H');
      for (const element of flattenEntities([argument])) this.templateArgument(element, instance);
    });
  }

  private templateArgument(argument: Entity, instance: InstanceSymbol): void {
    switch (argument.kind) {
      case 'tuple':
        for (const element of argument.elements) this.templateArgument(element, instance);
        break;
      case 'type':
        this.write('T');
        this.type(argument.type);
        break;
      case 'symbol':
        if (isConstantSymbol(argument.symbol)) this.templateArgument(toValue(argument, instance.scope), instance);
        else this.symbolArgument(argument.symbol);
        break;
      case 'variable':
        this.symbolArgument(argument.variable);
        break;
      case 'function':
        this.symbolArgument(argument.fn);
        break;
      case 'lambda':
        this.symbolArgument(argument.template);
        break;
      default:
        this.write('V');
        this.type(argument.type);
        this.value(argument, instance);
    }
  }

  private symbolArgument(argument: Sym): void {
    const symbol = argument.kind === 'overloads' ? (argument.members[0] ?? argument) : argument;
    const external = externalName(symbol);
    this.write(external === undefined ? 'S' : 'X');
    if (external === undefined) this.symbol(symbol);
    else this.counted(external);
  }

  private value(e: Expr | undefined, instance: InstanceSymbol): void {
    const list = (code: string, values: readonly (Expr | undefined)[]): void => {
      this.write(code);
      for (const value of values) this.value(value, instance);
    };
    if (!e) this.write('v');
    else if (e.kind === 'integer') {
      const signed = BigInt.asIntN(64, e.value);
      this.write(signed < 0n ? `N${-signed}` : `i${signed}`);
    } else if (e.kind === 'float') this.write(`e${mangleReal(e.value)}`);
    else if (e.kind === 'null') this.write('n');
    else if (e.kind === 'string') this.write(stringCode(e));
    else if (e.kind === 'arrayLiteral') list(`A${e.elements.length}`, e.elements);
    else if (e.kind === 'structLiteral') list(`S${e.fields.length}`, e.fields);
    else if (e.kind === 'assocLiteral') {
      const entries = e.keys.flatMap((key, i) => [key, e.values[i]]);
      list(`A${e.keys.length}`, entries);
    } else if (e.kind === 'cast' || e.kind === 'repaint') this.value(e.operand, instance);
    else if (e.kind === 'defaultValue' && e.type.kind === 'struct') {
      this.value(structInitializer(e.type.symbol), instance);
    } else {
      // The grammar has no spelling for an address or an object; the instance's number keeps the name unique.
      this.write(`i${instance.id}`);
    }
  }
}

function pragmaName(symbol: Sym): string | undefined {
  const pragma = findPragma(symbol, 'mangle');
  const [argument] = pragma ? pragmaArguments(pragma) : [];
  return pragma && argument && constantString(toValue(argument, pragma.scope), pragma.scope);
}

export function isDMain(symbol: Sym): boolean {
  if (symbol.kind !== 'function' || symbol.name !== 'main' || symbol.attributes.linkage !== 'D') return false;
  return parentPastMixins(symbol)?.kind === 'module';
}

/** The name of a function or variable that D's scheme does not apply to. */
function externalName(symbol: Sym): string | undefined {
  if (symbol.kind !== 'function' && symbol.kind !== 'variable') return undefined;
  if (symbol.kind === 'variable' && symbol.role !== 'global') return undefined;
  const chosen = pragmaName(symbol);
  if (chosen !== undefined) return chosen;
  const { linkage } = symbol.attributes;
  if (linkage === 'D' || (symbol.kind === 'function' && symbol.role !== symbol.syntax.role)) return undefined;
  if (linkage === 'C++') return mangleCpp(symbol);
  const isPlain = symbol.kind === 'variable' || symbol.role === 'function';
  return isPlain && parentPastMixins(symbol)?.kind === 'module' ? symbol.name : undefined;
}

export function mangleType(type: Type): string {
  const mangler = new Mangler();
  mangler.type(type);
  return mangler.text;
}

/** The linker name of a function or variable; of anything else, its qualified name, such as `3app5Point`. */
export function mangleSymbol(symbol: Sym): string {
  if (symbol.kind === 'overloads' && symbol.members[0]) return mangleSymbol(symbol.members[0]);
  const external = externalName(symbol);
  if (external !== undefined) return external;
  if (isDMain(symbol)) return '_Dmain';
  const mangler = new Mangler();
  mangler.symbol(symbol);
  return mangler.text;
}
