// Questions about the compiler's own TypeScript: what a name refers to, who calls a function, who sets a property.
import { join } from 'node:path';
import * as ts from 'typescript/ast';
import { API, type NodeHandle, type Project, type Symbol as TsSymbol, type Type, TypeFlags } from 'typescript/sync';
import { cached } from '../../../sdk/compiler/model/memo.ts';
import { packageRoot } from '../../../sdk/support/package-root.ts';

export type Call = ts.CallExpression | ts.NewExpression;
export type PropertyWrite = ts.PropertyAssignment | ts.ShorthandPropertyAssignment;

export function descendants(node: ts.Node, enters: (node: ts.Node) => boolean = () => true): ts.Node[] {
  const found: ts.Node[] = [];
  const visit = (child: ts.Node): void => {
    found.push(child);
    if (enters(child)) child.forEachChild(visit);
  };
  node.forEachChild(visit);
  return found;
}

/** The last identifier of `a.b`, or the name that a declaration gives. */
export function nameOf(node: ts.Node): string | undefined {
  if (ts.isIdentifier(node)) return node.text;
  if (ts.isConstructorDeclaration(node) || ts.isArrowFunction(node)) return nameOf(node.parent);
  return 'name' in node && node.name ? nameOf(node.name as ts.Node) : undefined;
}

function groupedByName<T>(nodes: readonly T[], named: (node: T) => ts.Node): Map<string | undefined, T[]> {
  const groups = new Map<string | undefined, T[]>();
  for (const node of nodes) {
    const name = nameOf(named(node));
    if (!groups.get(name)?.push(node)) groups.set(name, [node]);
  }
  return groups;
}

export class SourceIndex {
  private readonly api = new API({ cwd: packageRoot });
  private readonly project: Project;
  private readonly properties = new Map<PropertyWrite, ts.Node[]>();
  private readonly callees = new Map<Call, NodeHandle | undefined>();
  private readonly thunks: { thunk: ts.ArrowFunction; wanted: readonly Type[] }[];
  private readonly calls: Map<string | undefined, Call[]>;
  private readonly writes: Map<string | undefined, PropertyWrite[]>;

  constructor(folder: string) {
    [this.project] = this.api.createSnapshot({ openProjects: [join(packageRoot, 'tsconfig.json')] }).getProjects();
    const { program } = this.project;
    const paths = program.getRootFileNames().filter((path) => path.startsWith(folder));
    const nodes = paths.flatMap((path) => program.getSourceFile(path) ?? []).flatMap((file) => descendants(file));
    const calls = nodes.filter((node) => ts.isCallExpression(node) || ts.isNewExpression(node));
    const writes = nodes.filter((node) => ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node));
    this.thunks = nodes
      .filter(ts.isArrowFunction)
      .filter(({ parameters }) => parameters.length === 0)
      .map((thunk) => ({ thunk, wanted: this.typesWantedFor(thunk) }));
    this.calls = groupedByName(calls, (call) => call.expression);
    this.writes = groupedByName(writes, (write) => write);
  }

  close(): void {
    this.api.close();
  }

  /** Of a variable, a parameter or a property. */
  declarationsOf(use: ts.Node): ts.Node[] {
    const { checker } = this.project;
    if (ts.isShorthandPropertyAssignment(use)) return this.resolved(checker.getShorthandAssignmentValueSymbol(use));
    if (!ts.isBindingElement(use)) return this.resolved(checker.getSymbolAtLocation(use));
    const name = nameOf(use.propertyName ?? use) ?? '';
    return this.resolved(checker.getPropertyOfType(checker.getTypeAtLocation(use.parent), name));
  }

  calleeOf(call: Call): ts.Node | undefined {
    return cached(this.callees, call, () => this.project.checker.getResolvedSignature(call).declaration)?.resolve();
  }

  isText(value: ts.Node): boolean {
    return (this.project.checker.getTypeAtLocation(value).flags & TypeFlags.StringLike) !== 0;
  }

  callsOf(fn: ts.Node): Call[] {
    const name = nameOf(fn);
    return name === undefined ? [] : (this.calls.get(name) ?? []).filter((call) => this.calleeOf(call) === fn);
  }

  writesNamed(name: string): readonly PropertyWrite[] {
    return this.writes.get(name) ?? [];
  }

  /** Where an object literal gives a value to the property that `declaration` declares. */
  writesOf(declaration: ts.Node): PropertyWrite[] {
    const name = nameOf(declaration) ?? '';
    return this.writesNamed(name).filter((write) =>
      cached(this.properties, write, () => this.propertiesSetBy(write, name)).includes(declaration),
    );
  }

  private propertiesSetBy(write: PropertyWrite, name: string): ts.Node[] {
    const types = this.typesWantedFor(write.parent as ts.Expression);
    return [write, ...types.flatMap((type) => this.resolved(this.project.checker.getPropertyOfType(type, name)))];
  }

  /** The functions without parameters that are written where that type is wanted. */
  thunksOf(signature: ts.FunctionTypeNode): ts.ArrowFunction[] {
    const isThat = (type: Type): boolean => this.resolved(type.getSymbol()).includes(signature);
    return this.thunks.filter(({ wanted }) => wanted.some(isThat)).map(({ thunk }) => thunk);
  }

  private typesWantedFor(value: ts.Expression): readonly Type[] {
    const wanted = this.project.checker.getContextualType(value);
    return wanted?.isUnionType() ? wanted.getTypes() : wanted ? [wanted] : [];
  }

  private resolved(symbol: TsSymbol | undefined): ts.Node[] {
    return symbol?.declarations.flatMap((handle) => handle.resolve() ?? []) ?? [];
  }
}
