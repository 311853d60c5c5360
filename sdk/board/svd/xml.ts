// Reads an XML file into elements that know their position.
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { DmetalError, reasonOf } from '../../support/errors.ts';
import { readInput } from '../../support/input/files.ts';
import { decodeText, positionIn, quoted } from '../../support/input/text.ts';

export interface Element {
  readonly tag: string;
  /** Of its start, in the file's text. */
  readonly offset: number;
  readonly derivedFrom: string | undefined;
  /** Without the white space around it. */
  readonly text: string;
  readonly children: readonly Element[];
  readonly parent: Element | undefined;
}

export interface XmlFile {
  readonly root: Element;
  positionOf(element: Element): string;
}

/** As the library gives it: the one other key is the tag, and holds the children. */
interface ParsedNode {
  readonly ':@'?: Readonly<Record<string, string>>;
  readonly [key: string | symbol]: unknown;
}

const DEPTH_LIMIT = 100;
const METADATA = XMLParser.getMetaDataSymbol() as symbol;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export function readXml(path: string): XmlFile {
  const bytes = readInput(path);
  if (!bytes) throw new DmetalError('usage', `no such file: '${path}'; check the path`);
  // Blank lines before the declaration are no XML, but editors leave them. Blanking it keeps every position.
  const text = decode(bytes, path).replace(/^\s*<\?xml\s[^>]*\?>/, (declaration) => declaration.replace(/./g, ' '));
  const fail = (offset: number, message: string): never => {
    throw new DmetalError('usage', message, positionIn(path, text, offset));
  };
  const entity = /<!DOCTYPE[^>[]*\[/.exec(text);
  if (entity) fail(entity.index, 'an SVD file declares no entities of its own; remove the DOCTYPE');
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    const { msg, line, col = 1 } = verdict.err;
    // The library lists the open elements, and gives the first line as their position.
    if (msg.startsWith("Invalid '[")) fail(text.trimEnd().length, 'malformed XML: the file ends inside an element');
    const message = `malformed XML: ${msg.replace(/[\p{C}\s]+/gu, ' ').slice(0, 200)}`;
    throw new DmetalError('usage', message, `${path}(${line},${col})`);
  }
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    removeNSPrefix: true,
    ignorePiTags: true,
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    cdataPropName: '#cdata',
    maxNestedTags: DEPTH_LIMIT,
  });
  let nodes: ParsedNode[];
  try {
    nodes = parser.parse(text);
  } catch (error) {
    return fail(0, `malformed XML: ${reasonOf(error).replace(/\p{C}/gu, ' ').slice(0, 200)}`);
  }
  const root = elementOf({ document: nodes }, 'document', undefined).children[0] ?? fail(0, 'the file holds no XML');
  return { root, positionOf: ({ offset }) => positionIn(path, text, offset) };
}

function decode(bytes: Buffer, path: string): string {
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)["']/.exec(bytes.toString('latin1', 0, 200))?.[1];
  try {
    // A declaration that can be read byte by byte is in no wide encoding, whatever it says.
    return decodeText(bytes, declared && !/^(utf|ucs|(us-)?ascii)/i.test(declared) ? declared : undefined);
  } catch {
    throw new DmetalError(
      'usage',
      `unknown encoding ${quoted(declared ?? '')}; save the file as UTF-8`,
      `${path}(1,1)`,
    );
  }
}

function elementOf(node: ParsedNode, tag: string, parent: Element | undefined): Element {
  const children: Element[] = [];
  const offset = (node[METADATA] as { startIndex?: number } | undefined)?.startIndex ?? 0;
  const element = { tag, offset, derivedFrom: node[':@']?.derivedFrom?.trim(), text: '', children, parent };
  for (const child of node[tag] as ParsedNode[]) {
    const kind = Object.keys(child).find((key) => key !== ':@') ?? '';
    if (kind === '#text') element.text += withoutEntities(String(child[kind]));
    else if (kind === '#cdata') element.text += (child[kind] as ParsedNode[]).map((part) => part['#text']).join('');
    else children.push(elementOf(child, kind, element));
  }
  element.text = element.text.trim();
  return element;
}

function withoutEntities(text: string): string {
  return text.replace(/&(amp|lt|gt|quot|apos|#x[\da-fA-F]+|#\d+);/g, (entity, name: string) => {
    const codePoint = Number(name.replace('#', '0'));
    return ENTITIES[name] ?? (codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : entity);
  });
}
