// The numbered metadata nodes of a module.
import { cached } from '../model/memo.ts';
import { quote } from './spelling.ts';

export class Metadata {
  private readonly nodes: string[] = [];
  private readonly files = new Map<string, string>();
  private readonly shared = new Map<string, string>();

  /** A name for a node that is defined later, so that the node's parts can refer to it. */
  reserve(): string {
    return `!${this.nodes.push('') - 1}`;
  }

  define(name: string, text: string): string {
    this.nodes[Number(name.slice(1))] = text;
    return name;
  }

  add(text: string): string {
    return `!${this.nodes.push(text) - 1}`;
  }

  /** The same node for the same text. */
  intern(text: string): string {
    return cached(this.shared, text, () => this.add(text));
  }

  file(path: string): string {
    return cached(this.files, path, () => this.add(`!DIFile(filename: ${quote(path)}, directory: "")`));
  }

  print(): string[] {
    return this.nodes.map((text, index) => `!${index} = ${text}`);
  }
}

export function tuple(elements: readonly string[]): string {
  return `!{${elements.join(', ')}}`;
}
