// Puts a stack bound into text for a terminal.
import { formatBytes, percentage, printable } from '../image/text.ts';
import type { StackContext, StackReport } from './bound.ts';

function contextLines({ name, entryBytes, bytes, frames }: StackContext): string[] {
  const line = (size: number | '', text: string): string => `${String(size).padStart(10)}  ${printable(text)}`;
  return [
    `${entryBytes > 0 ? 'interrupt ' : ''}${printable(name)}: ${bytes === null ? 'unbounded' : `${bytes} bytes`}`,
    ...(entryBytes > 0 ? [line(entryBytes, 'saved on entry')] : []),
    ...frames.map((frame) => {
      const place = frame.path && frame.line ? ` at ${frame.path}(${frame.line})` : '';
      const how = frame.inlined ? ', inlined' : frame.indirect ? ', through a pointer' : '';
      return line(frame.inlined || bytes === null ? '' : frame.bytes, `${frame.name}${place}${how}`);
    }),
  ];
}

export function formatStackPaths({ contexts }: StackReport): string {
  return contexts.flatMap(contextLines).join('\n');
}

export function formatStack(report: StackReport): string {
  const { bytes, available, reason = '', nesting } = report;
  const share = bytes !== null && available ? ` (${percentage(bytes, available)} of ${formatBytes(available)})` : '';
  const verdict = bytes === null ? `Stack: unbounded: ${printable(reason)}` : `Stack: at most ${bytes} bytes${share}`;
  return [verdict, formatStackPaths(report), `Nesting rule: ${nesting}.`].filter((part) => part).join('\n\n');
}
