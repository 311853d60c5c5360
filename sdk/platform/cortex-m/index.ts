// Cortex-M.
import type { Platform } from '../platform.ts';
import { emulation } from './emulation.ts';
import { linking } from './linking.ts';
import { loader } from './loader.ts';
import { thumb } from './processor.ts';
import { profiles } from './profiles.ts';
import { targets } from './targets.ts';
import { vectors } from './vectors.ts';

export const cortexM: Platform = { profiles, targets, vectors, linking, processors: [thumb], loader, emulation };
