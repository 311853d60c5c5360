// One reading of a module's tokens, which goes on to their end whatever is wrong with them.
import { errorAt } from '../source/diagnostic.ts';
import type { SourceFile, Span } from '../source/source-file.ts';
import { Cursor, UNMATCHED_BRACE } from './cursor.ts';
import type { Lexed } from './lexer.ts';
import { startsModuleDeclaration } from './lookahead.ts';
import { parseLeadingAttributes } from './parse-attributes.ts';
import { parseMembers } from './parse-declarations.ts';
import { type ListGrammar, recovering } from './recovery.ts';
import type { Damage, Declaration, ModuleSyntax } from './tree.ts';

type Header = Pick<ModuleSyntax, 'loc' | 'name' | 'attributes'>;

const WORD = /[\p{ID_Start}_]\p{ID_Continue}*/gu;

const HEADER: ListGrammar<Header | undefined> = {
  isLocal: false,
  parse: parseHeader,
  standIn: () => undefined,
  parseBraces: () => undefined,
};

function parseHeader(p: Cursor): Header {
  const attributes = parseLeadingAttributes(p, true);
  for (const attribute of attributes) {
    if (attribute.kind === 'storage') p.report(`a module cannot be \`${attribute.name}\``, attribute.loc);
  }
  const { loc } = p.expect('module');
  const name = p.dottedName('the name of the module');
  p.expect(';', 'after the name of the module');
  return p.spanning(loc, { loc, name, attributes });
}

function parseAllMembers(p: Cursor): Declaration[] {
  const members = parseMembers(p);
  while (p.at('}')) {
    p.record(errorAt('unbalanced-brace', p.next().loc, UNMATCHED_BRACE));
    for (const member of parseMembers(p)) members.push(member);
  }
  return members;
}

function damageOf(p: Cursor, file: SourceFile, lexed: Lexed): Damage | undefined {
  if (p.errors.length === 0 && lexed.errors.length === 0) return undefined;
  // An open comment has taken the closing braces along.
  const parsing = p.errors.filter(({ loc }) => !lexed.cutShort || loc !== p.token.loc);
  const errors = [...lexed.errors, ...parsing].sort((a, b) => (a.loc?.offset ?? 0) - (b.loc?.offset ?? 0));
  const wordsOf = ({ start, end }: Span): string[] => file.text.slice(start, end).match(WORD) ?? [];
  return {
    errors,
    guessed: [...p.guessed, ...(lexed.guessed ?? [])],
    skippedNames: new Set(p.skipped.flatMap(wordsOf)),
  };
}

export function readModule(file: SourceFile, lexed: Lexed): ModuleSyntax {
  const p = new Cursor(lexed.tokens, true, lexed.errors);
  p.atModuleLevel = true;
  const header = startsModuleDeclaration(p) ? recovering(p, HEADER) : undefined;
  const members = parseAllMembers(p);
  if (lexed.cutShort) members.push({ kind: 'invalid', loc: p.loc, names: undefined, mayBeField: false });
  return {
    file,
    ...(header ?? { loc: file.locate(0), name: undefined, attributes: [] }),
    members,
    damage: damageOf(p, file, lexed),
  };
}
