// The standard input, as the firmware's console takes it.

let reader: AsyncIterator<Uint8Array> | undefined;
let pending: Promise<IteratorResult<Uint8Array>> | undefined;

/** It may be taken up again after `stale` is aborted, and loses nothing in between. */
export async function* standardInput(stale?: AbortSignal): AsyncIterable<Uint8Array> {
  try {
    while (true) {
      reader ??= process.stdin[Symbol.asyncIterator]();
      pending ??= reader.next();
      const { done, value } = await pending;
      if (done || stale?.aborted) return;
      pending = undefined;
      yield value;
    }
  } catch {
    // An input that cannot be read, as under nohup, is an empty one.
  }
}
