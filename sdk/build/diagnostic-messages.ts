// Turns the compiler's diagnostics into messages, whose paths are those on disk.
import type { Diagnostic } from '../compiler/source/diagnostic.ts';
import { renderDiagnostic } from '../compiler/source/render.ts';
import {
  type Location,
  type Position,
  positionOf,
  SourceFile,
  writtenLocation,
} from '../compiler/source/source-file.ts';
import { type Naming, pathOnDisk } from './file-names.ts';
import type { Message, SourceRange } from './messages.ts';

/** A source file whose positions an editor can open. */
class FileOnDisk extends SourceFile {
  constructor(
    private readonly named: SourceFile,
    private readonly naming: Naming,
  ) {
    super(named.path, named.text);
  }

  override positionAt(offset: number): Position {
    const position = this.named.positionAt(offset);
    return { ...position, path: pathOnDisk(position.path, this.naming) };
  }
}

function withPathsOnDisk(diagnostic: Diagnostic, naming: Naming): Diagnostic {
  const moved = (loc: Location | undefined): Location | undefined =>
    loc && pathOnDisk(loc.file.path, naming) !== loc.file.path
      ? { ...loc, file: new FileOnDisk(loc.file, naming) }
      : loc;
  const notes = diagnostic.notes.map((note) => ({ ...note, loc: moved(note.loc) }));
  return { ...diagnostic, loc: moved(diagnostic.loc), notes };
}

function rangeOf(loc: Location, naming: Naming): SourceRange {
  const { file, start, end } = writtenLocation(loc);
  const { path, line, column } = file.positionAt(start);
  const last = file.positionAt(end);
  return { path: pathOnDisk(path, naming), line, column, endLine: last.line, endColumn: last.column };
}

export function messageOf(diagnostic: Diagnostic, naming: Naming): Message {
  const { severity, deprecation, code, loc, message, notes } = diagnostic;
  const shown = withPathsOnDisk(diagnostic, naming);
  return {
    severity,
    ...(deprecation && { deprecation: true }),
    position: shown.loc && positionOf(shown.loc),
    range: loc && rangeOf(loc, naming),
    code,
    message,
    notes: notes.map((note) => ({ message: note.message, range: note.loc && rangeOf(note.loc, naming) })),
    text: renderDiagnostic(shown, { color: false }),
    coloredText: renderDiagnostic(shown, { color: true }),
  };
}
