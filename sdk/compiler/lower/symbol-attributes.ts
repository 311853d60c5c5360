// What pragmas and the attributes of `ldc.attributes` say about a function or a global.

import type { FunctionTraits, MirFunction } from '../mir/ir.ts';
import { cached, present } from '../model/memo.ts';
import type { FunctionSymbol, Sym } from '../model/symbols.ts';
import type { Parameter } from '../model/types.ts';
import {
  FAST_MATH_FLAGS,
  hasBody,
  inlining,
  isWeakAlias,
  type LdcAttribute,
  ldcAttributesOf,
  signatureOf,
  sizeParameters,
} from '../semantic/queries.ts';
import { fail } from '../source/diagnostic.ts';
import { withAssemblyTraits } from './assembly/traits.ts';
import type { Declaration, Unit } from './unit.ts';

export interface Marks {
  section: string | undefined;
  weak: boolean;
  assumeUsed: boolean;
  hidden: boolean;
  naked: boolean;
  inline: FunctionTraits['inline'];
  readonly llvmAttributes: string[];
  readonly floatFlags: Set<string>;
  allocSize: readonly number[] | undefined;
}

/** LLVM's own attributes are bare words, and it rejects one that it does not know. Any other is a string. */
const KEYWORD_ATTRIBUTES = new Set([
  'cold',
  'hot',
  'inlinehint',
  'minsize',
  'nobuiltin',
  'noduplicate',
  'nofree',
  'noimplicitfloat',
  'nomerge',
  'nonlazybind',
  'norecurse',
  'noredzone',
  'noreturn',
  'nounwind',
  'optnone',
  'optsize',
  'returns_twice',
  'ssp',
  'sspreq',
  'sspstrong',
  'uwtable',
  'willreturn',
]);
const PARAMETER_KEYWORDS = new Set([
  'noalias',
  'nocapture',
  'nofree',
  'nonnull',
  'noundef',
  'readnone',
  'readonly',
  'writeonly',
]);
const STRATEGIES = new Map([
  ['none', ['optnone']],
  ['optsize', ['optsize']],
  ['minsize', ['minsize', 'optsize']],
]);

function irString(text: string): string {
  const escaped = (character: string): string => `\\${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `"${text.replace(/["\\\n]/g, escaped)}"`;
}

function addLlvmAttribute(marks: Marks, key: string, value: string): void {
  if (key === 'naked') marks.naked = true;
  else if (key === 'noinline' || key === 'alwaysinline') marks.inline = key === 'noinline' ? 'never' : 'always';
  else if (value !== '') marks.llvmAttributes.push(`${irString(key)}=${irString(value)}`);
  else marks.llvmAttributes.push(KEYWORD_ATTRIBUTES.has(key) ? key : irString(key));
}

/** These come after the target's own attributes of the same name, and so replace them. */
function addTarget(marks: Marks, specifiers: readonly string[], symbol: Sym): void {
  const [added, removed]: string[][] = [[], []];
  for (const part of specifiers.flatMap((specifier) => specifier.split(',')).map((text) => text.trim())) {
    if (part.startsWith('arch=')) addLlvmAttribute(marks, 'target-cpu', part.slice('arch='.length));
    else if (part.startsWith('no-')) removed.push(`-${part.slice('no-'.length)}`);
    else if (/^[^=]+$/.test(part)) added.push(`+${part}`);
  }
  // LLVM lets the last mention of a feature win.
  const features = [...symbol.scope.compilation.target.features, ...added, ...removed];
  if (added.length + removed.length > 0) addLlvmAttribute(marks, 'target-features', features.join(','));
}

function applyAttribute(marks: Marks, attribute: LdcAttribute, symbol: Sym): void {
  const { name, text } = attribute;
  if (name === '_weak') marks.weak = true;
  else if (name === '_assumeUsed') marks.assumeUsed = true;
  else if (name === '_hidden') marks.hidden = true;
  else if (name === 'section')
    marks.section = text(0) || fail('attribute', symbol.loc, '`@section` needs the name of a section');
  else if (name === 'llvmAttr') addLlvmAttribute(marks, text(0), text(1));
  else if (name === 'allocSize') marks.allocSize = sizeParameters(attribute);
  else if (name === 'llvmFastMathFlag' && text(0) === 'clear') marks.floatFlags.clear();
  else if (name === 'llvmFastMathFlag') marks.floatFlags.add(text(0));
  else if (name === 'optStrategy') {
    const attributes = present(STRATEGIES.get(text(0)));
    marks.llvmAttributes.push(...attributes);
  }
}

/** What `@restrict` and `@llvmAttr` say about a parameter, as IR text. */
export function parameterAttributes({ userAttributes = [] }: Parameter): string {
  const spell = (key: string, value: string): string =>
    value !== '' ? `${irString(key)}=${irString(value)}` : PARAMETER_KEYWORDS.has(key) ? key : irString(key);
  return ldcAttributesOf(userAttributes)
    .flatMap(({ name, text }) => (name === 'llvmAttr' ? spell(text(0), text(1)) : []))
    .join(' ');
}

/** Unlike its marks, these depend on the function's body. */
export function traitsOf(unit: Unit, fn: FunctionSymbol, symbol: MirFunction): FunctionTraits {
  const { inline, naked, llvmAttributes, floatFlags, allocSize } = marksOf(unit, fn);
  const hiddenCount = (): number => symbol.signature.parameters.length - signatureOf(fn).parameters.length;
  const traits: FunctionTraits = {
    inline,
    naked,
    llvmAttributes,
    floatFlags: FAST_MATH_FLAGS.filter((flag) => floatFlags.has(flag)).join(' '),
    allocSize: allocSize?.map((index) => index + hiddenCount()),
  };
  return hasBody(fn) ? withAssemblyTraits(unit, traits, fn, symbol) : traits;
}

export function marksOf(unit: Unit, symbol: Declaration): Marks {
  return cached(unit.marks, symbol, () => {
    const inline = symbol.kind === 'function' ? inlining(symbol) : undefined;
    const marks: Marks = {
      section: undefined,
      weak: isWeakAlias(symbol),
      assumeUsed: false,
      hidden: false,
      naked: false,
      inline,
      llvmAttributes: [],
      floatFlags: new Set(),
      allocSize: undefined,
    };
    const attributes = ldcAttributesOf(symbol.attributes.user);
    for (const attribute of attributes) applyAttribute(marks, attribute, symbol);
    addTarget(
      marks,
      attributes.flatMap(({ name, text }) => (name === 'target' ? text(0) : [])),
      symbol,
    );
    return marks;
  });
}
