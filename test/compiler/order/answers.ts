// Analyses a module's declarations in a chosen order, and writes down every answer that a later stage could ask for.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findPhobos } from '../../../sdk/build/phobos.ts';
import { CompileTimeEvaluator } from '../../../sdk/compiler/ctfe/evaluator.ts';
import { Compilation } from '../../../sdk/compiler/model/compilation.ts';
import { attempt } from '../../../sdk/compiler/model/memo.ts';
import { printType, qualifiedName, quoted } from '../../../sdk/compiler/model/print.ts';
import type { Sym } from '../../../sdk/compiler/model/symbols.ts';
import { walkAllExpressions } from '../../../sdk/compiler/model/walk.ts';
import { checkModule, checkPending, checkSymbol } from '../../../sdk/compiler/semantic/declarations/check.ts';
import { allMembers, innerScope, searchTable } from '../../../sdk/compiler/semantic/names/members.ts';
import * as queries from '../../../sdk/compiler/semantic/queries.ts';
import { CompileError } from '../../../sdk/compiler/source/diagnostic.ts';
import { positionOf } from '../../../sdk/compiler/source/source-file.ts';
import { packageRoot } from '../../../sdk/support/package-root.ts';
import type { Random } from '../../fuzz/random.ts';
import { X86_64 } from '../extensions/support.ts';

const libraryPaths = [join(packageRoot, 'runtime-min'), findPhobos() ?? []].flat();

function startCompilation(path: string, importPaths: readonly string[]): Compilation {
  const read = (name: string) => (existsSync(name) ? readFileSync(name) : undefined);
  const options = {
    files: { read, absolute: (name: string) => name },
    target: X86_64,
    sources: [path],
    runtimeModules: [],
    importPaths,
    libraryPaths,
    generatedModules: new Map(),
    stringImportPaths: importPaths,
    versions: [],
    release: false,
    optimization: 'O0',
    entrySymbols: [],
    foreignObjects: false,
  } as const;
  return new Compilation(options, (owner) => new CompileTimeEvaluator(owner));
}

/** The members of an aggregate join the queue when it is met, so they too are asked for before it, and among others. */
function analyseShuffled(module: Sym & { kind: 'module' }, random: Random): void {
  const queue: (() => void)[] = [];
  const enqueue = (symbol: Sym): void => {
    if (symbol.kind === 'overloads') symbol.members.forEach(enqueue);
    else if (symbol.kind !== 'module') queue.push(() => checkSymbol(symbol));
    if (symbol.kind !== 'module' && symbol.kind !== 'aggregate') return;
    const { table } = innerScope(symbol);
    for (const name of new Set([
      ...table.symbols.keys(),
      ...table.pending.flatMap(({ names }) => [...(names ?? [])]),
    ])) {
      queue.push(() => {
        const found = searchTable(table, name);
        if (found && found.kind !== 'package') enqueue(found);
      });
    }
  };
  enqueue(module);
  while (queue.length > 0) module.scope.compilation.reporting(queue.splice(random.below(queue.length), 1)[0]);
}

function answersOn(symbol: Sym): string[] {
  if (symbol.kind === 'aggregate' && symbol.syntax.members) {
    const { size, fields } = queries.layoutOf(symbol);
    const methods = symbol.keyword === 'class' ? queries.vtableOf(symbol).map(queries.mangleSymbol) : [];
    return [`${size} bytes`, ...fields.map(({ variable, offset }) => `${variable.name}@${offset}`), ...methods];
  }
  if (symbol.kind === 'variable') {
    return queries.variableParts(symbol).map((part) => {
      const value = part.initializer.peek();
      return `${printType(queries.variableType(part))} = ${value && quoted(value)}`;
    });
  }
  if (symbol.kind !== 'function') return [];
  const answers = [queries.mangleSymbol(symbol)];
  const body = symbol.body.peek();
  if (body) {
    walkAllExpressions(body.statement, (e) => {
      const detail = e.kind === 'integer' ? e.value : 'fn' in e && e.fn ? queries.mangleSymbol(e.fn) : '';
      answers.push(`${e.kind} ${printType(e.type)} ${detail}`);
    });
  }
  return answers;
}

function describe(container: Parameters<typeof allMembers>[0]): string[] {
  return allMembers(container).flatMap((symbol) => {
    const answers = attempt(() => answersOn(symbol));
    const own = answers instanceof CompileError ? ['an error'] : answers;
    const inner = symbol.kind === 'aggregate' ? describe(symbol) : [];
    return [...own.map((answer) => `${qualifiedName(symbol)}: ${answer}`), ...inner];
  });
}

/** Without `random`, in the order of the text. */
export function answersOf(path: string, importPaths: readonly string[], random?: Random): string[] {
  const compilation = startCompilation(path, importPaths);
  const module = queries.loadSourceModule(compilation, path);
  if (random) analyseShuffled(module, random);
  checkModule(module);
  checkPending(compilation);
  const errors = [...compilation.diagnostics].filter(({ severity }) => severity === 'error');
  const reported = errors.map(({ loc, message }) => `${loc && positionOf(loc).line}: ${message}`);
  return [...new Set(reported.toSorted()), ...describe(module)];
}
