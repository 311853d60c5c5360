// What the host is told of a test image: each `unittest` block with its attributes, and the lines that are counted.

import { aggregateOf, isString } from '../model/classify.ts';
import { parentOf } from '../model/nesting.ts';
import { qualifiedName } from '../model/print.ts';
import { textOf } from '../model/strings.ts';
import type { FunctionSymbol } from '../model/symbols.ts';
import { type Entity, type Expr, isValue } from '../model/tree.ts';
import { realToNumber } from '../numeric/real.ts';
import { asStringLiteral, userAttributesOf } from '../semantic/queries.ts';
import { fail } from '../source/diagnostic.ts';
import { positionOf, writtenLocation } from '../source/source-file.ts';

export interface TestEntry {
  readonly name: string;
  /** The module, aggregate or template instance that holds it. */
  readonly suite: string;
  readonly path: string;
  readonly line: number;
  /** The reason, which may be empty. */
  readonly skip?: string;
  /** Text that the failure's report must hold, which may be empty. */
  readonly shouldFail?: string;
  readonly timeoutSeconds?: number;
}

export interface CountedFile {
  readonly path: string;
  /** The counter is null for a line that is in no function of the image. */
  readonly lines: readonly (readonly [line: number, counter: number | null])[];
}

export interface TestCatalog {
  /** In the order of the image's table. */
  readonly tests: readonly TestEntry[];
  readonly files: readonly CountedFile[];
}

const ATTRIBUTE_MODULE = 'dmetal.test';
/** What a timer of the host can measure. */
const LONGEST_TIMEOUT_SECONDS = 2_000_000;

function textIn(value: Expr | undefined): string {
  const literal = value && asStringLiteral(value);
  return literal ? textOf(literal) : '';
}

function settingOf(attribute: Entity, test: FunctionSymbol): Partial<TestEntry> {
  if (isValue(attribute) && isString(attribute.type)) {
    const name = textIn(attribute);
    return name === '' ? {} : { name };
  }
  const struct = attribute.kind === 'type' || isValue(attribute) ? aggregateOf(attribute.type) : undefined;
  if (struct?.scope.module.path.join('.') !== ATTRIBUTE_MODULE) return {};
  const [argument] = attribute.kind === 'structLiteral' ? attribute.fields : [];
  if (struct.name === 'skip') return { skip: textIn(argument) };
  if (struct.name === 'shouldFail') return { shouldFail: textIn(argument) };
  const timeoutSeconds = argument?.kind === 'float' ? realToNumber(argument.value) : 0;
  if (timeoutSeconds > 0 && timeoutSeconds <= LONGEST_TIMEOUT_SECONDS) return { timeoutSeconds };
  return fail(
    'attribute',
    test.loc,
    `\`@timeout\` takes seconds above 0, up to ${LONGEST_TIMEOUT_SECONDS}, as in \`@timeout(2.5)\``,
  );
}

/** Of two attributes of a kind, the one nearer to the block counts. */
export function describeTest(test: FunctionSymbol): TestEntry {
  const { line } = positionOf(test.loc);
  const suite = qualifiedName(parentOf(test) ?? test.scope.module);
  const settings = userAttributesOf(test.attributes.user).map((attribute) => settingOf(attribute, test));
  const place = positionOf(writtenLocation(test.loc));
  return Object.assign({ name: `unittest at line ${line}`, suite, path: place.path, line: place.line }, ...settings);
}
