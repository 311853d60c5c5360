// Lists a board's exceptions and interrupts with the names of their handlers.
import { type Handler, handlersAmong } from '../platform/parts/vectors.ts';
import { platformOf } from '../platform/table.ts';
import type { Profile } from './profile.ts';

export type { Handler };

export function handlersOf(profile: Pick<Profile, 'family' | 'target' | 'interrupts' | 'handler-suffix'>): Handler[] {
  return handlersAmong(platformOf(profile).vectors, profile);
}
