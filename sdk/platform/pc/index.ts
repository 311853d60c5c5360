// A PC in 32-bit or 64-bit mode, booted by Multiboot or UEFI.
import type { Platform } from '../platform.ts';
import { emulation } from './emulation.ts';
import { linking } from './linking.ts';
import { loader } from './loader.ts';
import { processors } from './processors.ts';
import { profiles } from './profiles.ts';
import { targets } from './targets.ts';
import { uefi } from './uefi.ts';
import { vectors } from './vectors.ts';

export const pc: Platform = { profiles, targets, vectors, linking, processors, loader, emulation, uefi };
