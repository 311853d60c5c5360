// Writes the tables that a D runtime reads, such as TypeInfo and ModuleInfo, word after word.

import { DataWriter, stringGlobal } from '../../lower/static-data.ts';
import type { Unit } from '../../lower/unit.ts';
import type { MirSymbol, StaticData } from '../../mir/ir.ts';
import { stringLiteral } from '../../model/strings.ts';
import type { Location } from '../../source/source-file.ts';

/** A number, an address, or null. */
export type Word = number | MirSymbol | undefined;

export function writeWords(unit: Unit, writer: DataWriter, words: readonly Word[], offset: number): void {
  const { pointerSize } = unit.target;
  for (const [i, word] of words.entries()) {
    if (typeof word === 'number') writer.integer(BigInt(word), offset + i * pointerSize, pointerSize);
    else if (word) writer.pointer(word, offset + i * pointerSize);
  }
}

export function recordOf(unit: Unit, words: readonly Word[]): StaticData {
  const writer = new DataWriter(unit, words.length * unit.target.pointerSize);
  writeWords(unit, writer, words, 0);
  return writer.finish();
}

/** The two words of a `string`. */
export function stringWords(unit: Unit, text: string, loc: Location): Word[] {
  const literal = stringLiteral(text, loc);
  return [literal.bytes.length, stringGlobal(unit, literal)];
}
