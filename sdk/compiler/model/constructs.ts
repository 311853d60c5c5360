// The constructs that work only at compile time, and the words in which errors speak of them.

export type CollectorConstruct = 'concatenation' | 'appending' | 'settingLength' | 'associativeArray';
export type CompileTimeConstruct = CollectorConstruct | 'throw';

export interface ConstructWords {
  readonly subject: string;
  readonly needs: string;
  readonly advice: string;
}

export const A_COLLECTOR = 'a garbage collector';
const USE_A_BUFFER = 'use a fixed-size buffer and keep a slice of the part in use';

export const CONSTRUCT_WORDS: Readonly<Record<CompileTimeConstruct, ConstructWords>> = {
  concatenation: { subject: 'the `~` operator', needs: A_COLLECTOR, advice: USE_A_BUFFER },
  appending: { subject: 'the `~=` operator', needs: A_COLLECTOR, advice: USE_A_BUFFER },
  settingLength: { subject: 'setting `.length`', needs: A_COLLECTOR, advice: USE_A_BUFFER },
  associativeArray: {
    subject: 'an associative array',
    needs: A_COLLECTOR,
    advice: 'use a sorted array or a `switch`, or turn the table into an array at compile time',
  },
  throw: {
    subject: '`throw`',
    needs: 'stack unwinding',
    advice: 'return an error value, or stop the program with `assert(0, "why")`',
  },
};
