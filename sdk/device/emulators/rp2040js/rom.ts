// What the boot ROM does (RP2040 datasheet, 2.8). rp2040js has none, so each function is a breakpoint that ends up here.
import type { RP2040 } from 'rp2040js';
import { BOOT2_SIZE, isSealed } from '../../../image/boot2.ts';
import { bufferOf } from '../../../image/elf.ts';
import { FLASH_BASE, FLASH_SIZE, type Flash } from './flash.ts';
import { afterWrite } from './repairs.ts';

export const RAM_BASE = 0x2000_0000;
const BOOT2_COPY = 0x2004_2000 - BOOT2_SIZE;
const USED_STACK = 64;
const SSI_BASE = 0x1800_0000;
const SSI_ENABLE = 0x08;

const MAGIC = 0x10;
const POINTERS = 0x14;
const FUNCTION_TABLE = 0x100;
const EMPTY_TABLE = 0x1fc;
const STUBS = 0x200;
/** `bkpt; bx lr` */
const STUB = 0x4770_be00;
const STUB_SIZE = 4;
/** `udf`, for a call through a null pointer. */
const UNDEFINED = 0xde00;

/** It takes r0 to r2, and gives r0. */
type RomFunction = (first: number, second: number, third: number) => unknown;

export class Rom {
  /** False from `flash_exit_xip` until the flash is mapped again. Code in flash cannot run then. */
  isFlashMapped = false;
  private readonly stubs: readonly RomFunction[];

  constructor(
    private readonly chip: RP2040,
    private readonly flash: Flash,
    private readonly onUsbBoot: () => void,
  ) {
    const functions = this.functions();
    this.stubs = [(table, code) => this.lookUp(table, code), ...Object.values(functions)];
    this.layOut(Object.keys(functions));
    afterWrite(chip.findPeripheral(SSI_BASE), SSI_ENABLE, (value) => {
      this.isFlashMapped = (value & 1) !== 0;
    });
  }

  /** Copies the second stage to the top of RAM, above the ROM's own stack, and enters it. False if it is not sealed. */
  boot(): boolean {
    const { core, flash, sram } = this.chip;
    const start = this.flash.image.address - FLASH_BASE;
    const secondStage = flash.subarray(start, start + BOOT2_SIZE);
    sram.set(secondStage, BOOT2_COPY - RAM_BASE);
    sram.fill(0xb7, BOOT2_COPY - RAM_BASE - USED_STACK, BOOT2_COPY - RAM_BASE);
    Object.assign(core, { VTOR: 0, SP: BOOT2_COPY, PC: BOOT2_COPY, LR: 0, interruptNMIMask: 0 });
    this.isFlashMapped = false;
    return isSealed(bufferOf(secondStage));
  }

  /** For a breakpoint at this address. Returns whether it is one of the ROM's functions. */
  call(address: number): boolean {
    const called = this.stubs[(address - STUBS) / STUB_SIZE];
    const { registers } = this.chip.core;
    const result = called?.(registers[0], registers[1], registers[2]);
    if (typeof result === 'number') registers[0] = result;
    return called !== undefined;
  }

  private functions(): Record<string, RomFunction> {
    const { chip, flash } = this;
    const bits = (value: number): string[] => [...value.toString(2).padStart(32, '0')];
    const fill: RomFunction = (target, value, length) => this.store(target, this.bytesOf(length).fill(value));
    const copy: RomFunction = (target, source, length) => this.store(target, this.load(source, length));
    const map = (isMapped: boolean) => (): void => {
      this.isFlashMapped = isMapped;
    };
    // While the flash is mapped, it does not take commands.
    return {
      P3: (value) => bits(value).filter((bit) => bit === '1').length,
      R3: (value) => Number.parseInt(bits(value).reverse().join(''), 2),
      L3: Math.clz32,
      T3: (value) => 31 - bits(value).lastIndexOf('1'),
      MS: fill,
      S4: fill,
      MC: copy,
      C4: copy,
      UB: this.onUsbBoot,
      IF: () => {},
      EX: map(false),
      RE: (offset, length) => this.isFlashMapped || flash.erase(chip, offset, length),
      RP: (offset, source, length) => this.isFlashMapped || flash.program(chip, offset, this.load(source, length)),
      FC: () => {},
      CX: map(true),
    };
  }

  private layOut(codes: readonly string[]): void {
    const rom = Buffer.from(this.chip.bootrom.buffer);
    const entryOf = (stub: number): number => (STUBS + STUB_SIZE * stub) | 1;
    rom.writeUInt16LE(UNDEFINED, 0);
    rom.write('Mu\x01\x03', MAGIC, 'latin1');
    for (const [index, pointer] of [FUNCTION_TABLE, EMPTY_TABLE, entryOf(0)].entries()) {
      rom.writeUInt16LE(pointer, POINTERS + 2 * index);
    }
    for (const [index, code] of codes.entries()) {
      rom.write(code, FUNCTION_TABLE + 4 * index, 'latin1');
      rom.writeUInt16LE(entryOf(index + 1), FUNCTION_TABLE + 4 * index + 2);
    }
    for (const index of this.stubs.keys()) rom.writeUInt32LE(STUB, STUBS + STUB_SIZE * index);
  }

  private lookUp(table: number, code: number): number {
    const { chip } = this;
    for (let entry = table; entry < STUBS && chip.readUint16(entry) !== 0; entry += 4) {
      if (chip.readUint16(entry) === code) return chip.readUint16(entry + 2);
    }
    return 0;
  }

  /** A length beyond any memory faults long before its end. */
  private bytesOf(length: number): Uint8Array {
    return new Uint8Array(Math.min(length, FLASH_SIZE));
  }

  private load(source: number, length: number): Uint8Array {
    return this.bytesOf(length).map((_, index) => this.chip.readUint8(source + index));
  }

  private store(target: number, bytes: Uint8Array): number {
    for (const [index, byte] of bytes.entries()) this.chip.writeUint8(target + index, byte);
    return target;
  }
}
