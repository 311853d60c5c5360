// What a way of flashing over a serial line must do.
import type { Image } from '../../image/formats.ts';

export interface Flasher {
  /** Resolves once the board holds the image, verified. */
  write(image: Image): Promise<void>;
  /** Resets the board into the image that was written. What the line then holds unread is the firmware's. */
  start(): Promise<void>;
}
