// The public part of the device layer.
export { FLASH_METHODS, type FlashingSettings, type FlashMethod } from '../board/flashing.ts';
export { type RunResult, runFirmware, type SessionOptions } from './console/session.ts';
export { WireDecoder, type WireEvent } from './console/wire.ts';
// Earlier names, which stay.
export type { Device, Device as Board, Listener, Pins, Progress, Route } from './device.ts';
export { describeEmulator } from './emulators/table.ts';
export type { ServeOptions, VirtualPort, VirtualPort as VirtualBoard } from './emulators/virtual-port.ts';
export { linkFor, openDevice } from './open.ts';
export { fitsBoard, listPorts, type PortInfo } from './ports/list.ts';
