// Reads a mangled type back, for `__traits(toType)`.

import { qualify } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { Sym } from '../../model/symbols.ts';
import {
  aggregateType,
  arrayOf,
  assocOf,
  basic,
  CONST,
  IMMUTABLE,
  INOUT,
  NORETURN,
  NULL,
  pointerTo,
  SHARED,
  sliceOf,
  type Type,
} from '../../model/types.ts';
import { notImplemented } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type { BasicTypeName } from '../../syntax/tree.ts';
import { searchMember } from '../names/members.ts';
import { BASIC_CODES, mangleType } from '../types/mangle.ts';

class Reader {
  constructor(
    private readonly text: string,
    private at: number,
    private readonly scope: Scope,
    private readonly loc: Location,
  ) {}

  private take(code: string): boolean {
    const found = this.text.startsWith(code, this.at);
    if (found) this.at += code.length;
    return found;
  }

  private number(): number {
    const digits = /^\d*/.exec(this.text.slice(this.at))?.[0] ?? '';
    this.at += digits.length;
    return Number(digits);
  }

  /** The back reference that stands here: a reader at its target, and its own length. */
  private reference(): [Reader, number] | undefined {
    const digits = /^Q([A-Z]*[a-z])/.exec(this.text.slice(this.at))?.[1];
    if (digits === undefined) return undefined;
    const distance = [...digits.toUpperCase()].reduce((sum, digit) => sum * 26 + digit.charCodeAt(0) - 65, 0);
    if (distance === 0 || distance > this.at) return undefined;
    return [new Reader(this.text.slice(0, this.at), this.at - distance, this.scope, this.loc), digits.length + 1];
  }

  private identifier(): string | undefined {
    const [source, skipped] = this.reference() ?? [this, 0];
    const length = source.number();
    if (length === 0) return undefined;
    const name = source.text.slice(source.at, source.at + length);
    this.at += source === this ? length : skipped;
    return name;
  }

  private namedType(): Type | undefined {
    const path: string[] = [];
    for (let name = this.identifier(); name !== undefined; name = this.identifier()) path.push(name);
    if (/^(__T|M?[FU])/.test(this.text.slice(this.at))) this.unsupported();
    // Only a reserved class has no module in its name.
    if (path.length === 1) path.unshift('object');
    let symbol: Sym | undefined;
    for (const [i, name] of path.entries()) {
      symbol = this.scope.compilation.modules.get(path.slice(0, i + 1).join('.')) ?? this.member(symbol, name);
    }
    if (symbol?.kind === 'enum') return { kind: 'enum', mod: 0, symbol };
    return symbol?.kind === 'aggregate' ? aggregateType(symbol) : undefined;
  }

  private member(parent: Sym | undefined, name: string): Sym | undefined {
    return parent?.kind === 'module' || parent?.kind === 'aggregate'
      ? searchMember(parent, name, parent.scope)
      : undefined;
  }

  private unsupported(): never {
    return notImplemented(this.loc, '`__traits(toType)` of functions, vectors, local types and template instances');
  }

  type(): Type | undefined {
    const mod = this.take('y')
      ? IMMUTABLE
      : (this.take('O') ? SHARED : 0) | (this.take('Ng') ? INOUT : 0) | (this.take('x') ? CONST : 0);
    const type = this.unqualifiedType();
    return type && qualify(type, mod);
  }

  private unqualifiedType(): Type | undefined {
    const [source, skipped] = this.reference() ?? [];
    this.at += skipped ?? 0;
    if (source) return source.unqualifiedType();
    const around = (wrap: (next: Type) => Type): Type | undefined => {
      const next = this.type();
      return next && wrap(next);
    };
    if (this.take('P')) return around(pointerTo);
    if (this.take('A')) return around(sliceOf);
    if (this.take('G')) {
      const length = this.number();
      return around((next) => arrayOf(next, length));
    }
    if (this.take('H')) {
      const key = this.type();
      return key && around((next) => assocOf(key, next));
    }
    if (this.take('S') || this.take('C') || this.take('E')) return this.namedType();
    if (this.take('n')) return NULL;
    if (this.take('Nn')) return NORETURN;
    if (['F', 'U', 'R', 'D', 'Nh'].some((code) => this.take(code))) this.unsupported();
    const name = (Object.keys(BASIC_CODES) as BasicTypeName[]).find((candidate) => this.take(BASIC_CODES[candidate]));
    return name && basic(name);
  }
}

export function demangleType(text: string, scope: Scope, loc: Location): Type | undefined {
  const type = new Reader(text, 0, scope, loc).type();
  return type && mangleType(type) === text ? type : undefined;
}
