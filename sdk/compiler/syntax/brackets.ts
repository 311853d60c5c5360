// Pairs the brackets of a list of tokens.
import type { Token } from './token.ts';

/** For each opening bracket, the index of its closing one, or 0. Braces win over the other brackets. */
export function pairBrackets(tokens: readonly Token[]): Int32Array {
  const closers = new Int32Array(tokens.length);
  const open: number[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const { kind } = tokens[index];
    if (kind === '(' || kind === '[' || kind === '{') open.push(index);
    else if (kind === ')' || kind === ']') {
      const top = open.at(-1);
      if (top === undefined || tokens[top].kind !== (kind === ')' ? '(' : '[')) continue;
      closers[top] = index;
      open.pop();
    } else if (kind === '}') {
      let top = open.pop();
      while (top !== undefined && tokens[top].kind !== '{') top = open.pop();
      if (top !== undefined) closers[top] = index;
    }
  }
  return closers;
}
