// Errors and warnings in the form that `check --json` prints.
import { DmetalError, type Message, type SourceRange } from '../sdk/index.ts';

interface Problem {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
}

/** The form of `DmetalError.position`. */
const POSITION = /^(.*)\((\d+)(?:,(\d+))?\)$/s;

function pointAt(path: string, line: number, column: number): SourceRange {
  return { path, line, column, endLine: line, endColumn: column + 1 };
}

function placeOf({
  path,
  line,
  column,
  endLine,
  endColumn,
}: SourceRange): Omit<Problem, 'severity' | 'code' | 'message'> {
  return { file: path, line, column, endLine, endColumn };
}

function wordsOf({ message, text, notes = [] }: Message): string {
  const lines = notes.map(
    ({ message, range }) => (range ? `${range.path}(${range.line},${range.column}): ` : '') + message,
  );
  return [message ?? text, ...lines].join('\n');
}

/** It starts where the message in words does. One about the whole program stands at the top of `firstSource`. */
export function problemOfMessage(message: Message, firstSource: string): Problem | undefined {
  const { severity, position, range = pointAt(firstSource, 1, 1), code = 'other' } = message;
  if (severity === 'message') return undefined;
  const start = position?.path === range.path ? position : undefined;
  return { ...placeOf({ ...range, ...start }), severity, code, message: wordsOf(message) };
}

export function problemOfFailure(error: unknown): Problem | undefined {
  if (!(error instanceof DmetalError)) return undefined;
  const [, path, line, column = '1'] = POSITION.exec(error.position ?? '') ?? [];
  if (path === undefined) return undefined;
  const code = error.kind === 'internal' ? 'internal-error' : 'bad-input';
  return { ...placeOf(pointAt(path, Number(line), Number(column))), severity: 'error', code, message: error.message };
}

export function printProblems(problems: readonly Problem[]): void {
  process.stdout.write(`${JSON.stringify(problems)}\n`);
}
