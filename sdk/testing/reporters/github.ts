// Annotations on D source lines, and the job summary, made by node-test-github-reporter.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { devNull } from 'node:os';
import { join, relative, resolve, sep } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { DmetalError, reasonOf } from '../../support/errors.ts';
import { packageRoot } from '../../support/package-root.ts';
import { failureText, type Position, type TestResult, type TestRun } from '../results.ts';
import { escapeMarkup, flakyNote, oneLine, titleOf, visible } from './text.ts';

interface Entry {
  /** HTML. */
  readonly name: string;
  readonly skip?: boolean;
  /** `summary` goes into a fenced block of Markdown. */
  readonly error?: { readonly annotation: string; readonly summary: string; readonly stack: string };
}

/**
 * The package prints to the standard output and reads the environment, and leaves its last write unawaited. A thread
 * gives it an output and an environment of its own, and ends when that write has.
 */
const THREAD = `
const { workerData: { url, entries, milliseconds } } = require('node:worker_threads');
function* events() {
  for (const [line, { name, skip, error: given }] of entries.entries()) {
    const error = given && Object.assign(new Error(given.summary), { cause: { stack: given.stack }, toString: () => given.annotation });
    yield { type: 'test:start', data: { name, line } };
    yield { type: error ? 'test:fail' : 'test:pass', data: { name, skip, details: { duration_ms: 0, error } } };
  }
  yield { type: 'test:diagnostic', data: { message: 'duration_ms ' + milliseconds } };
}
import(url).then(({ default: report }) => report(events()).next());
`;

function escapeData(text: string): string {
  return text.replace(/[%\r\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return text.replace(/[%\r\n:,]/g, encodeURIComponent);
}

/** From the repository's root, as GitHub wants it. */
function workspacePath({ path }: Position): string {
  return relative(process.env.GITHUB_WORKSPACE ?? '', resolve(path)).replaceAll(sep, '/');
}

/** The package takes a position only from a stack trace, by way of a URL that would lose brackets and leading dots. */
function stackAt(position: Position): string {
  const path = encodeURIComponent(workspacePath(position)).replaceAll('(', '%28').replaceAll(')', '%29');
  return `    at file:///${path.startsWith('..') ? path : path.replaceAll('%2F', '/')}:${position.line}:1`;
}

function entryOf(result: TestResult, boards: readonly string[]): Entry {
  const { verdict, failure, output } = result;
  const title = titleOf(result, boards);
  const name = escapeMarkup(verdict === 'flaky' ? `${title} (${flakyNote(result)})` : title);
  if (!failure) return { name, skip: verdict === 'skipped' || undefined };
  // No line that is indented so far can close the fence.
  const summary = visible(output + (/(^|\n)$/.test(output) ? '' : '\n') + failureText(failure)).replace(/^/gm, '    ');
  return {
    name,
    error: { annotation: `${title}: ${visible(failure.message)}`, summary, stack: stackAt(failure.position) },
  };
}

async function runPackage(entries: readonly Entry[], milliseconds: number): Promise<string> {
  try {
    const url = pathToFileURL(
      createRequire(join(packageRoot, 'package.json')).resolve('node-test-github-reporter'),
    ).href;
    const env = { GITHUB_WORKSPACE: '', GITHUB_STEP_SUMMARY: process.env.GITHUB_STEP_SUMMARY || devNull };
    const workerData = { url, entries, milliseconds: Math.round(milliseconds) };
    const thread = new Worker(THREAD, { eval: true, execArgv: [], env, stdout: true, workerData });
    const [printed] = await Promise.all([textOf(thread.stdout), once(thread, 'exit')]);
    return printed;
  } catch (error) {
    throw new DmetalError('environment', `the GitHub reporter failed: ${reasonOf(error).split('\n')[0]}`);
  }
}

/** Gives the workflow commands, and appends to the file that GITHUB_STEP_SUMMARY names, if it is set. */
export async function formatGithub({ results, boards, errors, milliseconds }: TestRun): Promise<string> {
  const problems = errors.map(({ board, message }) => oneLine(`${board}: ${message}`));
  const entries = [
    ...results.map((result) => entryOf(result, boards)),
    ...problems.map((text) => ({
      name: escapeMarkup(text),
      error: { annotation: text, summary: `    ${text}`, stack: '' },
    })),
  ];
  const printed = entries.length > 0 ? await runPackage(entries, milliseconds) : '';
  // The package leaves the path as it stood in the URL.
  const annotations = printed.replace(
    /^::error file=([^,]*)/gm,
    (_, path: string) => `::error file=${escapeProperty(decodeURIComponent(decodeURIComponent(path)))}`,
  );
  const warnings = results.flatMap((result) => {
    const failure = result.verdict === 'flaky' ? result.earlier[0].failure : undefined;
    if (!failure) return [];
    const place = `file=${escapeProperty(workspacePath(failure.position))},line=${failure.position.line}`;
    return `::warning ${place}::${escapeData(`${titleOf(result, boards)}: ${flakyNote(result)}, after: ${visible(failure.message)}`)}\n`;
  });
  return [annotations, ...warnings, ...problems.map((text) => `::error::${escapeData(text)}\n`)].join('');
}
