// The public part of the device layer.
export { FLASH_METHODS, type FlashingSettings, type FlashMethod } from '../board/flashing.ts';
export { type RunResult, runFirmware, type SessionOptions } from './console/session.ts';
export { WireDecoder, type WireEvent } from './console/wire.ts';
export type { Board, Listener, Pins, Progress, Route } from './device.ts';
export type { ServeOptions, VirtualBoard } from './emulators/virtual-port.ts';
export { linkFor } from './flashers/placement.ts';
export { openBoard } from './open.ts';
export { fitsBoard, listPorts, type PortInfo } from './ports/list.ts';
