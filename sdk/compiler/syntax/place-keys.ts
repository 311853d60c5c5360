// For walks over any syntax node: the fields that say where it is, and not what it is.

export const PLACE_KEYS: ReadonlySet<string> = new Set(['loc', 'end', 'extent']);
