// Turns a disagreement into a report with a small program that shows it.
import { FAILED, REFERENCE } from '../../language/machines.ts';
import { type Disagreement, outputsOfSources } from './compare.ts';
import { generateProgram, subjectOf } from './program.ts';
import { shrink } from './shrink.ts';

/** Tells one failure from another without the names and positions, which change as a program shrinks. */
function failureOf(output: string): string | undefined {
  return output
    .split(`${FAILED}\n`)[1]
    ?.split('\n')[0]
    .replace(/`[^`]*`|\S*\/\S*|\d+/g, '');
}

export function summaryOf({ seed, machine, expected, actual }: Disagreement): string {
  const reference = machine === REFERENCE ? '' : `\nldc2: ${expected}`;
  return `seed ${seed} (${subjectOf(seed)})\n${machine.name}: ${actual}${reference}`;
}

export async function reducedReport(disagreement: Disagreement): Promise<string> {
  const { seed, machine, actual } = disagreement;
  const source = await shrink(generateProgram(seed), async (sources) => {
    const outputs = await outputsOfSources(machine, sources);
    if (failureOf(actual) !== undefined) return outputs.map((output) => failureOf(output) === failureOf(actual));
    const expected = await outputsOfSources(REFERENCE, sources);
    return outputs.map(
      (output, index) => output !== expected[index] && !`${output}${expected[index]}`.includes(FAILED),
    );
  });
  const [[expected], [reduced]] = [
    await outputsOfSources(REFERENCE, [source]),
    await outputsOfSources(machine, [source]),
  ];
  return `${summaryOf({ seed, machine, expected, actual: reduced })}\n${source}`;
}
