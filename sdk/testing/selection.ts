// Picks the tests to run: by a filter, and by shard.
import { DmetalError } from '../support/errors.ts';
import { quoted } from '../support/input/text.ts';
import type { TestCase } from './test-image.ts';

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

export function checkShard({ index, count }: Shard, text = `${index}/${count}`): void {
  if (Number.isSafeInteger(index) && Number.isSafeInteger(count) && index >= 1 && index <= count) return;
  throw new DmetalError('usage', `the shard must be I/N with I from 1 to N, such as 1/4, not ${quoted(text)}`);
}

export function parseShard(text: string): Shard {
  const [, index, count] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text) ?? [];
  const shard = { index: Number(index), count: Number(count) };
  checkShard(shard, text);
  return shard;
}

export function fullName({ suite, name }: TestCase): string {
  return `${suite}: ${name}`;
}

/** A test is taken if its full name holds any of the texts. */
export function filtered(tests: readonly TestCase[], filters: readonly string[]): readonly TestCase[] {
  const holds = (test: TestCase, text: string): boolean => fullName(test).normalize().includes(text.normalize());
  return filters.length === 0 ? tests : tests.filter((test) => filters.some((text) => holds(test, text)));
}

/** Tests are dealt out in the image's order, which is that of module and line, so a filter moves none. */
export function inShard(tests: readonly TestCase[], shard: Shard | undefined): readonly TestCase[] {
  return shard ? tests.filter(({ index }) => index % shard.count === shard.index - 1) : tests;
}
