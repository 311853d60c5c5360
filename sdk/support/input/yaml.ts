// Reads a YAML file of settings, checks it against its schema, and keeps the position of each key for later errors.
import type { ValidateFunction } from 'ajv';
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  parseAllDocuments,
  type YAMLError,
} from 'yaml';
import { DmetalError, reasonOf } from '../errors.ts';
import { MEBIBYTE, readInput } from './files.ts';
import { decodeText, lineAt, positionIn, quoted, UNDECODABLE } from './text.ts';
import { explainViolation, type KeyPath } from './violations.ts';

export type { KeyPath };
export type Mapping = Readonly<Record<string, unknown>>;

export const YAML_LIMITS = { bytes: MEBIBYTE, aliases: 1000, expandedValues: 100_000, depth: 64 } as const;

export interface YamlFile<T> {
  readonly path: string;
  readonly content: T;
  /** `file(line,column)` of a key, or undefined when this file does not have it. A list's keys are its indices. */
  positionOf(keys: KeyPath): string | undefined;
  /** Throws a usage error at the key, or else at the nearest key above it. */
  reject(keys: KeyPath, message: string): never;
}

export interface YamlKind<T> {
  /** What messages call such a file, as in "profile". */
  readonly noun: string;
  /** A line that such a file may hold. */
  readonly example: string;
  readonly validate: ValidateFunction<T>;
  /** The newest `format` that is understood. A later one is reported before any key that came with it. */
  readonly format?: number;
}

type Fail = (offset: number, message: string) => never;

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Every fault is a usage error with `file(line,column)`. */
export function readYaml<T>(path: string, { noun, example, validate, format }: YamlKind<T>): YamlFile<T> {
  const bytes = readInput(path, YAML_LIMITS.bytes);
  if (!bytes) throw new DmetalError('usage', `no such ${noun}: '${path}'; check the path`);
  const text = decodeText(bytes);
  const fail: Fail = (offset, message) => {
    throw new DmetalError('usage', message, positionIn(path, text, offset));
  };
  const document = parse(text, fail);
  if (!document || !isMap(document.contents)) return fail(0, `a ${noun} is a mapping of keys, such as '${example}'`);
  checkNodes(document.contents, text, fail);
  let content: unknown;
  try {
    content = document.toJS({ maxAliasCount: -1 });
  } catch (error) {
    fail(0, reasonOf(error));
  }

  const positionOf = (keys: KeyPath): string | undefined => {
    const offset = offsetOf(document, keys);
    return offset === undefined ? undefined : positionIn(path, text, offset);
  };
  const reject = (keys: KeyPath, message: string): never => {
    const offset = offsetOf(document, keys);
    return offset === undefined && keys.length > 0 ? reject(keys.slice(0, -1), message) : fail(offset ?? 0, message);
  };
  const stated = isMapping(content) ? content.format : undefined;
  if (format !== undefined && typeof stated === 'number' && stated > format) {
    reject(['format'], `this dmetal reads format ${format}, not ${stated}; update dmetal`);
  }
  if (validate(content)) return { path, content, positionOf, reject };
  const [violation] = validate.errors ?? [];
  const { keys, message } = explainViolation(violation);
  return reject(keys, message);
}

function parse(text: string, fail: Fail): Document | undefined {
  const fence = /^```/m.exec(text);
  if (fence) fail(fence.index, "this line is Markdown's, not YAML; remove it");
  const lookalike = /^[ ]*(?:-[ ]+)*(?:[\w-]+:|-)?[ ]*(?=[\u00a0\u2000-\u200b\u202f\u3000])/m.exec(text);
  if (lookalike) {
    const offset = lookalike.index + lookalike[0].length;
    fail(offset, `${quoted(text[offset])} looks like a space but is none to YAML; type a plain space`);
  }
  // The library's own search for repeated keys takes quadratic time.
  const documents = parseAllDocuments(text, { prettyErrors: false, uniqueKeys: false, merge: true, logLevel: 'error' });
  const [problem] = documents.flatMap(({ errors, warnings }) => [...errors, ...warnings]);
  if (problem) fail(...explainSyntax(problem, text));
  const [first, second] = documents.filter(
    ({ contents }) => contents && !(isScalar(contents) && contents.value === null),
  );
  if (second) fail(second.range[0], "a second YAML document starts here; remove the '---' or what follows it");
  return first;
}

function explainSyntax({ code, message, pos: [offset] }: YAMLError, text: string): [offset: number, message: string] {
  const lineStart = text.slice(0, offset).lastIndexOf('\n') + 1;
  const indentation = /^[ \t]*/.exec(text.slice(lineStart))?.[0] ?? '';
  if (code === 'TAB_AS_INDENT' || indentation.includes('\t')) {
    return [lineStart + Math.max(0, indentation.indexOf('\t')), 'a tab cannot indent YAML; use spaces'];
  }
  if (code === 'RESOURCE_EXHAUSTION') return [offset, `this nests more than ${YAML_LIMITS.depth} levels deep`];
  if (code === 'BAD_DQ_ESCAPE')
    return [offset, "a backslash in double quotes starts an escape; use '/' or single quotes"];
  return [offset, message.replace(/\p{C}/gu, ' ').slice(0, 200)];
}

/** Refuses what has no single meaning, and what would grow without bound once its aliases are expanded. */
function checkNodes(root: Node, text: string, fail: Fail): void {
  const { aliases: aliasLimit, expandedValues, depth: depthLimit } = YAML_LIMITS;
  /** The number of values under each anchor; undefined until its end is reached. */
  const anchors = new Map<string, number | undefined>();
  let aliases = 0;
  let expanded = 0;

  const countValues = (node: unknown, depth: number): number => {
    if (!isNode(node)) return 1;
    const offset = node.range?.[0] ?? 0;
    if (depth > depthLimit) fail(offset, `this nests more than ${depthLimit} levels deep`);
    if (isAlias(node)) {
      const name = quoted(`*${node.source}`);
      if (!anchors.has(node.source)) fail(offset, `the alias ${name} has no anchor; if it is text, put it in quotes`);
      const count = anchors.get(node.source) ?? fail(offset, `the alias ${name} is inside its own anchor`);
      expanded += count;
      if (++aliases > aliasLimit) fail(offset, `there are more than ${aliasLimit} aliases`);
      if (expanded > expandedValues) fail(offset, `the aliases expand to more than ${expandedValues} values`);
      return count;
    }
    if (node.anchor) anchors.set(node.anchor, undefined);
    let count = 1;
    if (isSeq(node)) for (const item of node.items) count += countValues(item, depth + 1);
    else if (isMap(node)) {
      const seen = new Map<string, number>();
      for (const { key, value } of node.items) {
        if (!isScalar(key)) fail((isNode(key) && key.range?.[0]) || offset, 'a key must be a plain name');
        const [name, start] = [String(key.value), key.range?.[0] ?? offset];
        const earlier = seen.get(name);
        if (earlier !== undefined) {
          fail(start, `duplicate key ${quoted(name)}, first given on line ${lineAt(text, earlier)}; keep one`);
        }
        seen.set(name, start);
        count += countValues(key, depth + 1) + countValues(value, depth + 1);
      }
    } else if (isScalar(node) && typeof node.value === 'string' && node.value.includes(UNDECODABLE)) {
      fail(Math.max(offset, text.indexOf(UNDECODABLE, offset)), 'this is not UTF-8; save the file as UTF-8');
    }
    if (node.anchor) anchors.set(node.anchor, count);
    return count;
  };
  countValues(root, 0);
}

function offsetOf(document: Document, keys: KeyPath): number | undefined {
  let node: unknown = document.contents;
  let found: unknown;
  for (const name of keys) {
    const parent = isAlias(node) ? node.resolve(document) : node;
    const pair = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === name)
      : undefined;
    node = isSeq(parent) ? parent.items[Number(name)] : pair?.value;
    found = pair?.key ?? node;
  }
  return isNode(found) ? found.range?.[0] : undefined;
}
