// Finds every place where the compiler reports something, by following the text of a diagnostic back to its sources.
import { join } from 'node:path';
import * as ts from 'typescript/ast';
import { packageRoot } from '../../../sdk/support/package-root.ts';
import { type Call, descendants, nameOf, type PropertyWrite, SourceIndex } from './source-index.ts';

/** The words of a message, or a call that reports and has no words of its own. */
export interface Place {
  readonly path: string;
  readonly line: number;
  readonly start: number;
  readonly end: number;
  /** What a diagnostic from here says, whatever is filled in. */
  readonly words: readonly string[];
  /** It is outside functions, so it runs once, when the compiler loads. */
  readonly isConstant: boolean;
  /** Tells apart the comments that excuse places from having a test. */
  readonly excuse: string | undefined;
}

/** `whole` is all of a message; `part` is filled into one. */
type Role = 'whole' | 'part';

const EXCUSE = /^\s*\/\/ No D file shows this: \S/;
const NAMING_PROPERTIES = ['name', 'displayName', 'kind'];
const JOINING_OPERATORS = [
  ts.SyntaxKind.PlusToken,
  ts.SyntaxKind.QuestionQuestionToken,
  ts.SyntaxKind.BarBarToken,
  ts.SyntaxKind.AmpersandAmpersandToken,
];

function wordsOf(node: ts.Node): string[] {
  if (ts.isTemplateExpression(node)) return [node.head.text, ...node.templateSpans.map(({ literal }) => literal.text)];
  return ts.isStringLiteral(node) || ts.isNoSubstitutionTemplateLiteral(node) ? [node.text] : [];
}

function isProse(node: ts.Node): boolean {
  return wordsOf(node).some((words) => /[a-z]{2} | [a-z]{2}/.test(words));
}

function isFunction(node: ts.Node): node is ts.FunctionDeclaration | ts.MethodDeclaration | ts.ArrowFunction {
  return ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isArrowFunction(node);
}

function resultsOf(fn: ts.Node | undefined): ts.Node[] {
  if (!fn || !isFunction(fn) || !fn.body) return [];
  if (!ts.isBlock(fn.body)) return [fn.body];
  const statements = descendants(fn.body, (node) => !isFunction(node));
  return statements.flatMap((node) => (ts.isReturnStatement(node) && node.expression) || []);
}

function valueWritten(write: PropertyWrite): ts.Node {
  return ts.isPropertyAssignment(write) ? write.initializer : write;
}

/** A name that is filled into a message is no message. */
function isName(node: ts.Node): boolean {
  return NAMING_PROPERTIES.includes(nameOf(node) ?? '');
}

/** A word that is chosen on the spot makes no message of its own. */
function fillingsOf(node: ts.Node): ts.Node[] {
  const fillings = ts.isTemplateExpression(node) ? node.templateSpans.map(({ expression }) => expression) : [];
  return fillings.filter((filling) => !ts.isConditionalExpression(filling));
}

function functionAround(node: ts.Node): ts.FunctionLikeDeclaration | undefined {
  if (ts.isSourceFile(node)) return undefined;
  return isFunction(node.parent) ? node.parent : functionAround(node.parent);
}

class Search {
  readonly found = new Set<ts.Node>();
  private readonly seen = { whole: new Set<ts.Node>(), part: new Set<ts.Node>() };

  constructor(private readonly index: SourceIndex) {}

  follow(node: ts.Node, role: Role): void {
    if (this.seen[role].has(node) || isName(node)) return;
    this.seen[role].add(node);
    if (isProse(node)) this.add(node);
    for (const filling of fillingsOf(node)) this.follow(filling, 'part');
    if (ts.isParameterDeclaration(node)) this.followArguments(node, role);
    for (const source of this.sourcesOf(node, role)) this.follow(source, role);
  }

  private followArguments(parameter: ts.ParameterDeclaration, role: Role): void {
    const fn = parameter.parent as ts.FunctionDeclaration;
    for (const call of this.index.callsOf(fn)) {
      const argument = call.arguments?.[fn.parameters.indexOf(parameter)];
      if (argument && role === 'whole') this.add(call);
      if (argument) this.follow(argument, role);
    }
  }

  private sourcesOf(node: ts.Node, role: Role): readonly ts.Node[] {
    const { index } = this;
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
    if (ts.isBinaryExpression(node))
      return JOINING_OPERATORS.includes(node.operatorToken.kind) ? [node.left, node.right] : [];
    if (ts.isParenthesizedExpression(node) || ts.isElementAccessExpression(node)) return [node.expression];
    if (ts.isObjectLiteralExpression(node)) return node.properties.filter(ts.isPropertyAssignment).map(valueWritten);
    if (ts.isVariableDeclaration(node)) return node.initializer ? [node.initializer] : [];
    if (ts.isArrowFunction(node)) return resultsOf(node);
    if (ts.isCallExpression(node)) return this.sourcesOfResult(node, role);
    if (ts.isPropertySignatureDeclaration(node) || ts.isPropertyAssignment(node))
      return index.writesOf(node).map(valueWritten);
    const isUse = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
    return isUse || ts.isBindingElement(node) || ts.isShorthandPropertyAssignment(node)
      ? index.declarationsOf(node)
      : [];
  }

  private sourcesOfResult(call: ts.CallExpression, role: Role): readonly ts.Node[] {
    const callee = this.index.calleeOf(call);
    if (callee && ts.isFunctionTypeNode(callee) && call.arguments.length === 0)
      return [call.expression, ...this.index.thunksOf(callee)];
    return role === 'whole' ? resultsOf(callee) : [];
  }

  /** A function that reports and never returns makes a place of each of its calls. */
  private add(place: ts.Node | Call): void {
    if (this.found.has(place)) return;
    this.found.add(place);
    const fn = functionAround(place);
    if (fn?.type?.kind === ts.SyntaxKind.NeverKeyword) {
      for (const call of this.index.callsOf(fn)) this.add(call);
    }
  }
}

/** The excuse stands on the line above the place, or above a statement that holds it. */
function excuseOf(node: ts.Node): string | undefined {
  if (ts.isSourceFile(node)) return undefined;
  const { fileName, text } = node.getSourceFile();
  const comments = text.slice(node.pos, node.getStart());
  return comments.split('\n').some((line) => EXCUSE.test(line)) ? `${fileName} ${node.pos}` : excuseOf(node.parent);
}

function placeOf(node: ts.Node): Place {
  const { fileName, text } = node.getSourceFile();
  const start = node.getStart();
  const line = text.slice(0, start).split('\n').length;
  return {
    path: fileName,
    line,
    start,
    end: node.end,
    words: wordsOf(node),
    isConstant: !functionAround(node),
    excuse: excuseOf(node),
  };
}

export function findPlaces(): Place[] {
  const index = new SourceIndex(join(packageRoot, 'sdk', 'compiler'));
  try {
    const search = new Search(index);
    // Diagnostics and their notes both hold their text in `message`.
    for (const write of index.writesNamed('message'))
      if (index.isText(write.name)) search.follow(valueWritten(write), 'whole');
    const innermost = [...search.found].filter(
      (node) => isProse(node) || !descendants(node).some((inner) => search.found.has(inner)),
    );
    return innermost.map(placeOf).sort((a, b) => a.path.localeCompare(b.path) || a.start - b.start);
  } finally {
    index.close();
  }
}
