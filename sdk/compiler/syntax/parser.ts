// The parser's entry points. A module always gives a tree; the text of a mixin with a syntax error throws.
import { CompileError, type Diagnostic } from '../source/diagnostic.ts';
import type { SourceFile } from '../source/source-file.ts';
import { Cursor } from './cursor.ts';
import { type LexOptions, tokenize } from './lexer.ts';
import { MAX_ERRORS } from './limits.ts';
import { typeFillsSource } from './lookahead.ts';
import { parseMembers } from './parse-declarations.ts';
import { parseExpression } from './parse-expressions.ts';
import { readModule } from './parse-module.ts';
import { parseStatementList } from './parse-statements.ts';
import { parseType } from './parse-types.ts';
import { repaired } from './repair.ts';
import type { Declaration, Expression, ModuleSyntax, Statement } from './tree.ts';

export function parseModule(file: SourceFile, options: LexOptions = {}): ModuleSyntax {
  const lexed = tokenize(file, options);
  const first = readModule(file, lexed);
  const syntax = first.damage ? repaired({ lexed, syntax: first }, options) : first;
  const { damage } = syntax;
  if (!damage) return syntax;
  const errors = damage.errors.filter((error, i, all) => !isRepeat(error, all[i - 1])).slice(0, MAX_ERRORS);
  return { ...syntax, damage: { ...damage, errors } };
}

/** A repair and the parser may both object to one token. */
function isRepeat(error: Diagnostic, previous: Diagnostic | undefined): boolean {
  return error.loc?.offset === previous?.loc?.offset;
}

function parseMixin<T>(file: SourceFile, parse: (p: Cursor) => T): T {
  const { tokens, errors, limit } = tokenize(file);
  if (limit) throw limit;
  if (errors.length > 0) throw new CompileError(errors.slice(0, MAX_ERRORS));
  return new Cursor(tokens).parseAll(parse);
}

/** The text of a string mixin among declarations. */
export function parseDeclarations(file: SourceFile): Declaration[] {
  return parseMixin(file, parseMembers);
}

/** The text of a string mixin among statements. */
export function parseStatements(file: SourceFile): Statement[] {
  return parseMixin(file, (p) => parseStatementList(p));
}

/** The text of a string mixin that stands for a value or a type. */
export function parseExpressionOrType(file: SourceFile): Expression {
  return parseMixin(file, (p) => (typeFillsSource(p) ? parseType(p) : parseExpression(p)));
}
