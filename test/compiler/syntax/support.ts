// Shows syntax trees and syntax errors in forms that are short enough to write in a test.
import { CompileError, type Diagnostic } from '../../../sdk/compiler/source/diagnostic.ts';
import { positionOf, SourceFile } from '../../../sdk/compiler/source/source-file.ts';
import type { Lexed } from '../../../sdk/compiler/syntax/lexer.ts';
import type { Expression, ModuleSyntax, Statement } from '../../../sdk/compiler/syntax/tree.ts';

export function source(text: string): SourceFile {
  return new SourceFile('test.d', text);
}

/** A module holds its errors, as tokens do; the text of a mixin throws them. */
type Parsed = ModuleSyntax | Lexed | Expression | Statement[] | undefined;

export function diagnosticsOf(work: () => Parsed): readonly Diagnostic[] {
  try {
    const parsed = work();
    if (parsed && 'errors' in parsed) return parsed.errors;
    return (parsed && 'damage' in parsed && parsed.damage?.errors) || [];
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
}

/** Each error as `line: message`. */
export function errorsOf(work: () => Parsed): string[] {
  return diagnosticsOf(work).map(({ loc, message }) => `${loc && positionOf(loc).line}: ${message}`);
}

function isBlank(value: unknown): boolean {
  return value === undefined || value === false || value === 'none' || (Array.isArray(value) && value.length === 0);
}

/** A node is `kind(fields)`, without positions and blank fields. Plain names, types and numbers stand for themselves. */
export function outline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(outline).join(' ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const kind = 'kind' in value ? String(value.kind) : '';
  if (kind === 'integer' && 'value' in value) return String(value.value);
  const fields = Object.entries(value)
    .filter(
      ([name, field]) => !['kind', 'loc', 'end', 'extent', 'file', 'ownStorage'].includes(name) && !isBlank(field),
    )
    .map(([name, field]) => (field === true ? name : outline(field)));
  const standsForItself = ['identifier', 'basicType', 'storage', ''].includes(kind) && fields.length === 1;
  return standsForItself ? fields[0] : `${kind}(${fields.join(' ')})`;
}
