// The entry point of the compiler's thread: answers each job in turn.
import { resolve } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { check, checkSyntax, compile } from '../compiler/index.ts';
import { type CompileResult, type FileReader, InternalCompilerError } from '../compiler/options.ts';
import { DmetalError } from '../support/errors.ts';
import { readLimited } from '../support/input/files.ts';
import type { CompilerBreakdown, CompilerJob, CompilerReply, CompilerSettings, ThreadOutput } from './compiler-job.ts';
import { messageOf } from './diagnostic-messages.ts';
import { imageNameOf, type Naming, pathOnDisk } from './file-names.ts';

function namingOf(job: CompilerJob): Naming {
  return job.action === 'checkSyntax' ? { folders: {} } : job.settings.naming;
}

function resultOf(job: CompilerJob, files: FileReader): CompileResult {
  if (job.action === 'checkSyntax') return checkSyntax(files, job.sources);
  const options = { ...withImageNames(job.settings), files };
  return job.action === 'check' ? check(options, job.rules) : compile(options);
}

function perform(job: CompilerJob): ThreadOutput {
  const contents = new Map<string, Uint8Array | undefined>();
  const naming = namingOf(job);
  const files: FileReader = {
    read(name: string): Uint8Array | undefined {
      const path = pathOnDisk(name, naming);
      const bytes = readLimited(path);
      // A copy, since posting a small Buffer would take Node's whole pool along.
      contents.set(path, bytes && new Uint8Array(bytes));
      return bytes;
    },
    absolute: (name: string): string => resolve(pathOnDisk(name, naming)),
  };
  const { diagnostics, ir, objects } = resultOf(job, files);
  return {
    messages: diagnostics.map((diagnostic) => messageOf(diagnostic, naming)),
    ir,
    objects,
    contents,
  };
}

function withImageNames(settings: CompilerSettings): CompilerSettings {
  const named = (paths: readonly string[]): string[] => paths.map((path) => imageNameOf(path, settings.naming));
  return {
    ...settings,
    sources: named(settings.sources),
    importPaths: named(settings.importPaths),
    libraryPaths: named(settings.libraryPaths),
    stringImportPaths: named(settings.stringImportPaths),
  };
}

function breakdownOf(error: unknown, naming: Naming): CompilerBreakdown {
  const wrapped = error instanceof InternalCompilerError;
  const cause = wrapped ? error.cause : error;
  // An unreadable file is no bug.
  if (cause instanceof DmetalError) return { kind: cause.kind, message: cause.message, position: cause.position };
  const message = cause instanceof Error ? (cause.stack ?? cause.message) : String(cause);
  return {
    kind: 'internal',
    message,
    position: wrapped && error.position ? pathOnDisk(error.position, naming) : undefined,
  };
}

function replyTo(job: CompilerJob): CompilerReply {
  try {
    return { output: perform(job) };
  } catch (error) {
    return { breakdown: breakdownOf(error, namingOf(job)) };
  }
}

parentPort?.on('message', (job: CompilerJob) => parentPort?.postMessage(replyTo(job)));
