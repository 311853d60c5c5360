// D's spelling of types, symbols and values, for `.stringof` and for diagnostics.
import { formatReal } from '../numeric/real.ts';
import { printExpression } from '../syntax/print.ts';
import { basicName, characterWidth, floatTraits } from './classify.ts';
import { parentOf } from './nesting.ts';
import { qualifierNames } from './qualifiers.ts';
import { codeUnits } from './strings.ts';
import type { InstanceSymbol, Sym } from './symbols.ts';
import type { Entity, Expr, ExprOf, StringExpr } from './tree.ts';
import { CONST, type FunctionType, IMMUTABLE, type Parameter, type Type } from './types.ts';

/** `outerMod` is what the enclosing type has already said. */
export function printType(type: Type, outerMod = 0): string {
  const inner = printUnqualified(type);
  if (type.mod === outerMod) return inner;
  const added = (type.mod & outerMod) === outerMod ? type.mod & ~outerMod : type.mod;
  return qualifierNames(added).reduceRight((text, name) => `${name}(${text})`, inner);
}

function printUnqualified(type: Type): string {
  switch (type.kind) {
    case 'basic':
      return type.name;
    case 'pointer':
      return type.next.kind === 'function'
        ? printFunction(type.next, ' function')
        : `${printType(type.next, type.mod)}*`;
    case 'slice':
      if (type.next.kind === 'basic' && type.next.mod === IMMUTABLE && characterWidth(type.next)) {
        return type.next.name.replace('char', 'string');
      }
      return `${printType(type.next, type.mod)}[]`;
    case 'array':
      return `${printType(type.next, type.mod)}[${type.length}]`;
    case 'vector':
      return `__vector(${printType(type.next)}[${type.length}])`;
    case 'assoc':
      return `${printType(type.next, type.mod)}[${printType(type.key)}]`;
    case 'delegate':
      return printFunction(type.next, ' delegate');
    case 'function': {
      const prefix = [...qualifierNames(type.thisMod), ...attributeNames(type)].map((name) => `${name} `).join('');
      return `${linkagePrefix(type)}${prefix}${printType(type.next)}${printParameters(type)}`;
    }
    case 'struct':
    case 'class':
    case 'enum':
      return printSymbol(type.symbol);
    case 'null':
      return 'typeof(null)';
    case 'noreturn':
      return 'noreturn';
  }
}

function linkagePrefix(type: FunctionType): string {
  return type.linkage === 'D' ? '' : `extern (${type.linkage}) `;
}

export function attributeNames(type: FunctionType): string[] {
  const flags: [boolean, string][] = [
    [type.pure, 'pure'],
    [type.nothrow, 'nothrow'],
    [type.nogc, '@nogc'],
    [type.property, '@property'],
    [type.ref, 'ref'],
    [type.returnsThis, 'return'],
    [type.scopeThis, 'scope'],
    [type.live, '@live'],
    [type.safety !== 'default', `@${type.safety}`],
  ];
  return flags.filter(([set]) => set).map(([, name]) => name);
}

function printFunction(type: FunctionType, keyword: string): string {
  const suffix = [...qualifierNames(type.thisMod), ...attributeNames(type)].map((name) => ` ${name}`).join('');
  return `${linkagePrefix(type)}${printType(type.next)}${keyword}${printParameters(type)}${suffix}`;
}

export function parameterStorageNames(parameter: Parameter): string[] {
  return (['return', 'scope', 'in', 'out', 'ref', 'lazy'] as const).filter((name) => parameter.storage.has(name));
}

function printParameter(parameter: Parameter): string {
  const type = printType(parameter.type, parameter.storage.has('in') ? CONST : 0);
  const initial = parameter.defaultValue ? ` = ${printExpression(parameter.defaultValue.syntax)}` : '';
  return [...parameterStorageNames(parameter), type, ...(parameter.name ? [parameter.name] : [])].join(' ') + initial;
}

export function printParameters(type: FunctionType): string {
  const parameters = type.parameters.map(printParameter);
  if (type.variadic === 'untyped') parameters.push('...');
  return `(${parameters.join(', ')}${type.variadic === 'typesafe' ? '...' : ''})`;
}

export function flattenEntities(entities: readonly Entity[]): Entity[] {
  return entities.flatMap((entity) => (entity.kind === 'tuple' ? entity.elements : [entity]));
}

/** An argument may be an instance with two of the same, so a name can double with each level. */
const MAX_NAME_LENGTH = 1 << 16;

function printInstance(instance: InstanceSymbol): string {
  const known = instance.printedName ?? spellInstance(instance);
  const name = known.length > MAX_NAME_LENGTH ? `${instance.name}!(…)` : known;
  instance.printedName = name;
  return name;
}

function spellInstance(instance: InstanceSymbol): string {
  if (!instance.template) return instance.name;
  const values = flattenEntities(instance.arguments);
  const text = values.map(printEntity).join(', ');
  const [only] = values;
  const isPlainType = only?.kind === 'type' && /^\w+$/.test(text) && !('symbol' in only.type);
  const bare =
    values.length === 1 && (isPlainType || ['integer', 'float', 'string', 'null'].includes(only?.kind ?? ''));
  return `${instance.template.name}!${bare ? text : `(${text})`}`;
}

function eponymousInstance(symbol: Sym): InstanceSymbol | undefined {
  const parent = parentOf(symbol);
  return parent?.kind === 'instance' && !parent.mixin && parent.name === symbol.name ? parent : undefined;
}

export function printSymbol(symbol: Sym): string {
  if (symbol.kind === 'instance') return printInstance(symbol);
  const instance = symbol.kind === 'aggregate' ? eponymousInstance(symbol) : undefined;
  return instance ? printInstance(instance) : symbol.name;
}

/** `repeatEponymous` spells `a.T!int.T`, as `typeid` and `__FUNCTION__` do. */
export function qualifiedName(symbol: Sym, repeatEponymous = false): string {
  if (symbol.kind === 'module' || symbol.kind === 'package') return symbol.path.join('.');
  const parent = parentOf(symbol);
  const prefix = parent ? qualifiedName(parent, repeatEponymous) : '';
  if (!repeatEponymous && eponymousInstance(symbol)) return prefix;
  const name = symbol.kind === 'instance' ? printInstance(symbol) : symbol.name;
  return `${prefix}.${name === '__ctor' ? 'this' : name === '__dtor' ? '~this' : name}`;
}

export function describeSymbol(symbol: Sym): string {
  const kinds = { enumMember: 'enum member', overloads: 'overload set', instance: 'template instance' };
  const kind = symbol.kind === 'aggregate' ? symbol.keyword : symbol.kind;
  const word = kind === 'enumMember' || kind === 'overloads' || kind === 'instance' ? kinds[kind] : kind;
  return `${word} \`${qualifiedName(symbol)}\``;
}

const ESCAPES: Readonly<Record<number, string>> = { 0: '\\0', 8: '\\b', 9: '\\t', 10: '\\n', 12: '\\f', 13: '\\r' };

function escapeUnit(unit: number, quote: string): string {
  const character = String.fromCharCode(unit);
  if (unit < 0x7f && unit >= 0x20) return character === quote || character === '\\' ? `\\${character}` : character;
  const [letter, digits] = unit <= 0xff ? ['x', 2] : unit <= 0xffff ? ['u', 4] : ['U', 8];
  return ESCAPES[unit] ?? `\\${letter}${unit.toString(16).padStart(digits, '0')}`;
}

function printString(e: StringExpr): string {
  const text = codeUnits(e).map((unit) => escapeUnit(unit, '"'));
  return `"${text.join('')}"${e.width === 1 ? '' : e.width === 2 ? 'w' : 'd'}`;
}

function printInteger(e: ExprOf<'integer'>): string {
  if (e.type.kind === 'enum') {
    const member = e.type.symbol.members.find((candidate) => {
      const value = candidate.value.peek();
      return value?.kind === 'integer' && value.value === e.value;
    });
    return member ? `${printSymbol(e.type.symbol)}.${member.name}` : `cast(${printType(e.type)})${e.value}`;
  }
  const name = basicName(e.type);
  if (name === 'bool') return e.value ? 'true' : 'false';
  if (characterWidth(e.type)) return `'${escapeUnit(Number(e.value), "'")}'`;
  const suffix =
    name === 'int' ? '' : name === 'uint' ? 'u' : name === 'long' ? 'L' : name === 'ulong' ? 'LU' : undefined;
  if (suffix !== undefined) return `${e.value}${suffix}`;
  return `cast(${name ?? printType(e.type)})${e.value}${name === 'ubyte' || name === 'ushort' ? 'u' : ''}`;
}

function printIndex(e: Expr): string {
  return e.kind === 'integer' ? String(e.value) : printValue(e);
}

function printList(values: readonly (Expr | undefined)[]): string {
  return values.flatMap((value) => (value ? [printValue(value)] : [])).join(', ');
}

function printValue(e: Expr): string {
  switch (e.kind) {
    case 'integer':
      return printInteger(e);
    case 'float': {
      const digits = formatReal(e.value).replace(/^-?\d+$/, '$&.0');
      return digits + { float: 'F', double: '', real: 'L' }[floatTraits(e.type)?.precision ?? 'double'];
    }
    case 'string':
      return printString(e);
    case 'null':
      return 'null';
    case 'arrayLiteral':
      return `[${printList(e.elements)}]`;
    case 'assocLiteral':
      return `[${e.keys.map((key, i) => `${printValue(key)}:${printList([e.values[i]])}`).join(', ')}]`;
    case 'structLiteral':
      return `${printType(e.type, e.type.mod)}(${printList(e.fields)})`;
    case 'defaultValue':
      return `${printType(e.type)}.init`;
    case 'precomputed':
      return printValue(e.source);
    case 'variable':
      return e.variable.role === 'temporary' && e.variable.source ? printValue(e.variable.source) : e.variable.name;
    case 'field':
      return `${printValue(e.base)}.${e.field.variable.name}`;
    case 'dereference':
      return `*${printValue(e.operand)}`;
    case 'address':
      return `&${printValue(e.operand)}`;
    case 'index':
      return `${printValue(e.base)}[${printIndex(e.index)}]`;
    case 'assocIndex':
      return `${printValue(e.base)}[${printValue(e.key)}]`;
    case 'slice':
      return `${printValue(e.base)}[${e.lower && e.upper ? `${printIndex(e.lower)}..${printIndex(e.upper)}` : ''}]`;
    case 'part':
      return `${printValue(e.base)}.${{ length: 'length', pointer: 'ptr', context: 'ptr', function: 'funcptr' }[e.part]}`;
    case 'function':
      return e.fn.role === 'literal' ? e.fn.name : `&${e.fn.name}`;
    case 'lambda':
      return e.template.name;
    case 'call': {
      const receiver = e.receiver ? `${printValue(e.receiver)}.` : '';
      return `${receiver}${e.fn?.name ?? printList([e.callee])}(${printList(e.arguments)})`;
    }
    case 'unary':
      return e.operator + printValue(e.operand);
    case 'binary':
    case 'compare':
    case 'logical':
      return `${printValue(e.left)} ${e.operator} ${printValue(e.right)}`;
    case 'conditional':
      return `${printValue(e.condition)} ? ${printValue(e.whenTrue)} : ${printValue(e.whenFalse)}`;
    case 'cast':
      return `cast(${printType(e.type)})${printValue(e.operand)}`;
    case 'repaint':
      return printValue(e.operand);
    case 'assign':
      return `${printValue(e.target)} = ${printValue(e.value)}`;
    case 'sequence':
      return e.written === 'new' ? `new ${printType(e.type)}` : printValue(e.result);
    case 'typeInfo':
      return `typeid(${printType(e.of)})`;
    default:
      return `${printType(e.type)}(…)`;
  }
}

export function printEntity(entity: Entity): string {
  switch (entity.kind) {
    case 'type':
      return entity.parameter ? printParameter(entity.parameter) : printType(entity.type);
    case 'symbol':
      return printSymbol(entity.symbol);
    case 'tuple': {
      const allTypes = entity.elements.every((element) => element.kind === 'type');
      return `${allTypes ? '' : 'tuple'}(${entity.elements.map(printEntity).join(', ')})`;
    }
    default:
      return printValue(entity);
  }
}

/** In backticks, for a diagnostic. */
export function quoted(subject: Entity | Type): string {
  const text = 'mod' in subject ? printType(subject) : printEntity(subject);
  return `\`${text.length > 200 ? `${text.slice(0, 200)}…` : text}\``;
}
