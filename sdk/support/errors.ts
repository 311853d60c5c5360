// The failures that the SDK reports, each with the exit status of its kind.

export const ExitStatus = {
  /** A compile or link error. */
  program: 1,
  /** Wrong usage, or a bad profile or image. */
  usage: 2,
  /** The device, port, emulator or toolchain failed. */
  environment: 3,
  /** A bug in dmetal. */
  internal: 70,
  timeout: 124,
  /** A failed check or a CPU fault. */
  abort: 134,
} as const;

export type FailureKind = 'program' | 'usage' | 'environment' | 'internal';

export class DmetalError extends Error {
  override readonly name: string = 'DmetalError';
  readonly exitStatus: number;

  /** The message's first line says what went wrong and what to do. `position` is `file(line,column)`. */
  constructor(
    readonly kind: FailureKind,
    message: string,
    readonly position?: string,
  ) {
    super(message);
    this.exitStatus = ExitStatus[kind];
  }
}

const SYSTEM_REASONS: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EEXIST: 'a file is in the way',
  EFBIG: 'the file would be larger than the system allows',
  EISDIR: 'it is a folder',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of the path is not a folder',
  EROFS: 'the file system is read-only',
};

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function isOutOfSpace(error: unknown): boolean {
  return ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(codeOf(error) ?? '');
}

/** Why something was thrown, in words fit to end a sentence. */
export function reasonOf(error: unknown): string {
  return SYSTEM_REASONS[codeOf(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}
