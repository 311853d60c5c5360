// Describes D's types to a debugger. It analyses nothing: a type that the program never laid out stays opaque.

import { characterWidth, floatTraits, isBool, isIntegral, isSigned, isVoid } from '../model/classify.ts';
import { cached } from '../model/memo.ts';
import { printType, qualifiedName } from '../model/print.ts';
import type { AggregateSymbol, EnumSymbol, Field } from '../model/symbols.ts';
import {
  type BasicType,
  type FunctionType,
  isByReference,
  pointerTo,
  sizeType,
  type Type,
  VOID_POINTER,
} from '../model/types.ts';
import { sizeOf } from '../semantic/queries.ts';
import type { Target } from '../target/target.ts';
import { type Metadata, tuple } from './metadata.ts';
import { quote } from './spelling.ts';

const NO_TYPE = 'null';

function encodingOf(type: BasicType): string {
  const float = floatTraits(type);
  if (float) return float.domain === 'complex' ? 'complex_float' : 'float';
  if (isBool(type)) return 'boolean';
  const width = characterWidth(type);
  if (width !== undefined) return width === 1 ? 'unsigned_char' : 'UTF';
  return isSigned(type) ? 'signed' : 'unsigned';
}

function isLaidOut(type: Type): boolean {
  if (type.kind === 'struct') return type.symbol.layout.peek() !== undefined;
  if (type.kind === 'array') return isLaidOut(type.next);
  if (type.kind !== 'enum') return true;
  const base = type.symbol.base.peek();
  return base !== undefined && isLaidOut(base);
}

export class DebugTypes {
  private readonly known = new WeakMap<Type, string>();
  private readonly named = new Map<AggregateSymbol | EnumSymbol, string>();

  constructor(
    private readonly metadata: Metadata,
    private readonly target: Target,
  ) {}

  of(type: Type): string {
    return cached(this.known, type, () => this.describe(type));
  }

  /** The type of a `ref` variable. */
  referenceTo(type: Type): string {
    return this.pointer(this.of(type), 'reference');
  }

  subroutine({ next, parameters }: FunctionType): string {
    const types = parameters.map((each) => (isByReference(each) ? this.referenceTo(each.type) : this.of(each.type)));
    return this.metadata.intern(`!DISubroutineType(types: ${tuple([this.of(next), ...types])})`);
  }

  private describe(type: Type): string {
    switch (type.kind) {
      case 'basic':
        if (isVoid(type)) return NO_TYPE;
        return this.metadata.intern(
          `!DIBasicType(name: "${type.name}", size: ${this.bitsOf(type)}, encoding: DW_ATE_${encodingOf(type)})`,
        );
      case 'noreturn':
        return NO_TYPE;
      case 'null':
      case 'assoc':
        return this.pointer(NO_TYPE);
      case 'pointer':
        return this.pointer(this.of(type.next));
      case 'function':
        return this.subroutine(type);
      // gdb shows a struct with exactly these two members as an array.
      case 'slice':
        return this.pair(
          type,
          ['length', this.of(sizeType(this.target))],
          ['ptr', this.pointer(this.element(type.next))],
        );
      case 'delegate':
        return this.pair(type, ['ptr', this.of(VOID_POINTER)], ['funcptr', this.of(pointerTo(type.next))]);
      case 'array':
      case 'vector': {
        const shape = `size: ${this.bitsOf(type)}, elements: !{!DISubrange(count: ${type.length})}`;
        return this.metadata.intern(
          `!DICompositeType(tag: DW_TAG_array_type, baseType: ${this.element(type.next)}, ${shape})`,
        );
      }
      case 'struct':
        return this.aggregate(type.symbol);
      case 'class':
        return this.pointer(this.aggregate(type.symbol));
      case 'enum':
        return cached(this.named, type.symbol, () => this.enumeration(type.symbol));
    }
  }

  /** As `of`, but what has no values is shown as bytes. */
  private element(type: Type): string {
    const described = this.of(type);
    return described === NO_TYPE ? this.of({ kind: 'basic', mod: 0, name: 'ubyte' }) : described;
  }

  private bitsOf(type: Type): number {
    return isLaidOut(type) ? 8 * sizeOf(type, this.target) : 0;
  }

  private pointer(pointee: string, tag: 'pointer' | 'reference' = 'pointer'): string {
    const size = 8 * this.target.pointerSize;
    return this.metadata.intern(`!DIDerivedType(tag: DW_TAG_${tag}_type, baseType: ${pointee}, size: ${size})`);
  }

  private pair(type: Type, ...halves: readonly (readonly [name: string, type: string])[]): string {
    const size = 8 * this.target.pointerSize;
    const members = halves.map(([name, half], index) => member(name, half, size, index * size));
    return this.metadata.intern(structure(printType(type), `size: ${2 * size}, elements: ${tuple(members)}`));
  }

  private aggregate(symbol: AggregateSymbol): string {
    const known = this.named.get(symbol);
    if (known) return known;
    const node = this.metadata.reserve();
    this.named.set(symbol, node);
    const layout = symbol.layout.peek();
    if (!layout) return this.metadata.define(node, structure(qualifiedName(symbol), 'flags: DIFlagFwdDecl'));
    const members = this.fieldsOf(symbol).map(({ variable, type, offset, size, bits }) => {
      if (!bits) return member(variable.name, this.element(type), 8 * size, 8 * offset);
      const storage = `, flags: DIFlagBitField, extraData: i64 ${8 * offset}`;
      return member(variable.name, this.element(type), bits.width, 8 * offset + bits.start, storage);
    });
    const content = `size: ${8 * layout.size}, elements: ${tuple(members)}`;
    return this.metadata.define(node, `distinct ${structure(qualifiedName(symbol), content)}`);
  }

  /** With those of its base classes. */
  private fieldsOf(symbol: AggregateSymbol): Field[] {
    const base = symbol.bases.peek()?.base;
    const own = symbol.layout.peek()?.fields.filter(({ bits }) => bits?.width !== 0) ?? [];
    return [...(base ? this.fieldsOf(base) : []), ...own];
  }

  private enumeration(symbol: EnumSymbol): string {
    const base = symbol.base.peek();
    if (!base) return this.metadata.intern(structure(qualifiedName(symbol), 'flags: DIFlagFwdDecl'));
    if (base.kind !== 'basic' || !isIntegral(base)) return this.of(base);
    const enumerators = symbol.members.flatMap(({ name, value }) => {
      const known = value.peek();
      if (known?.kind !== 'integer') return [];
      const number = isSigned(base) ? known.value : `${BigInt.asUintN(64, known.value)}, isUnsigned: true`;
      return `!DIEnumerator(name: ${quote(name)}, value: ${number})`;
    });
    const shape = `baseType: ${this.of(base)}, size: ${this.bitsOf(base)}, elements: ${tuple(enumerators)}`;
    return this.metadata.add(
      `!DICompositeType(tag: DW_TAG_enumeration_type, name: ${quote(qualifiedName(symbol))}, ${shape})`,
    );
  }
}

function structure(name: string, content: string): string {
  return `!DICompositeType(tag: DW_TAG_structure_type, name: ${quote(name)}, ${content})`;
}

function member(name: string, type: string, size: number, offset: number, more = ''): string {
  return `!DIDerivedType(tag: DW_TAG_member, name: ${quote(name)}, baseType: ${type}, size: ${size}, offset: ${offset}${more})`;
}
