// How tokens lie on their lines. It means nothing to D, but after a syntax error it tells what the author meant.
import type { Token } from './token.ts';

const TAB_WIDTH = 4;
const BLANKS = /[ \t]{0,400}/y;

export function startsLine(tokens: readonly Token[], index: number): boolean {
  if (index === 0) return true;
  const { file, start } = tokens[index].loc;
  return file.text.slice(tokens[index - 1].loc.end, start).includes('\n');
}

export function lineStartOf({ loc }: Token): number {
  return loc.file.lineStartAt(loc.start);
}

/** That of the token's line. */
export function indentationAt(token: Token): number {
  BLANKS.lastIndex = lineStartOf(token);
  const blanks = BLANKS.exec(token.loc.file.text)?.[0] ?? '';
  return blanks.replaceAll('\t', ' '.repeat(TAB_WIDTH)).length;
}
