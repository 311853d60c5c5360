// Reads sizes and addresses as people write them.

const UNITS: Readonly<Record<string, number>> = { k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };

/** Takes what the schemas' `size` admits, such as `16K`, `16 KiB` or `0x0000_4000`. K is always 1024. */
export function parseSize(size: number | string): number {
  if (typeof size === 'number') return size;
  const text = size.replaceAll('_', '').toLowerCase();
  return text.startsWith('0x') ? Number(text) : Number.parseInt(text, 10) * (UNITS[/[kmg]/.exec(text)?.[0] ?? ''] ?? 1);
}
