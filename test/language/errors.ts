// Compiles a test that states its errors, and lists where the compiler says something else.
import type { Message } from '../../sdk/index.ts';
import { buildArtifact, CompileFailure, check } from './bundled-sdk.ts';
import { type Case, type ExpectedError, expectedErrors, IMPORT_PATHS } from './cases.ts';

/** Some errors concern only what reaches the image, so a test with a `main` is built, and any other is checked. */
export async function errorsOf({ path, lines }: Case): Promise<Message[]> {
  const options = { sources: [path], importPaths: IMPORT_PATHS, stringImportPaths: IMPORT_PATHS };
  const outcome = lines.some((line) => /^(void|int) main\(/.test(line))
    ? buildArtifact({ ...options, optimization: 'O0' }, 'll')
    : check(options);
  const { messages } = await outcome.catch((error: unknown) => {
    if (error instanceof CompileFailure) return error;
    throw error;
  });
  return messages.filter(({ severity }) => severity !== 'message');
}

function says({ text }: Message, expected: ExpectedError): boolean {
  // The second and third lines are the source, which holds the expectation itself, and the caret.
  const [heading, , , ...notes] = text.split('\n');
  let rest = notes.join('\n');
  for (const note of expected.notes) {
    if (!rest.includes(note)) return false;
    rest = rest.slice(rest.indexOf(note) + note.length);
  }
  return heading.slice(heading.search(/(Error|Warning|Deprecation): /)).includes(expected.text);
}

export function mismatches(module: Case, errors: readonly Message[]): string[] {
  const unclaimed = new Set(errors);
  const problems = expectedErrors(module).flatMap((expected) => {
    const found = [...unclaimed].find(
      ({ severity, position }) =>
        severity === expected.severity && position?.path === module.path && position.line === expected.line,
    );
    if (!found) return [`line ${expected.line} has no ${expected.severity}: ${module.lines[expected.line - 1].trim()}`];
    unclaimed.delete(found);
    return says(found, expected)
      ? []
      : [`should say '${[expected.text, ...expected.notes].join("', '")}': ${found.text}`];
  });
  return [...problems, ...[...unclaimed].map(({ text }) => `not expected: ${text}`)];
}
