// Serves gdb's remote protocol for the emulated RP2040: registers, memory, breakpoints and single steps.
import type { Socket } from 'node:net';
import type { Chip } from './device.ts';

const REGISTER_NAMES = [...Array.from({ length: 13 }, (_, index) => `r${index}`), 'sp', 'lr', 'pc', 'xpsr'];
const STATUS_REGISTER = 16;
const TARGET_DESCRIPTION = `<target><architecture>arm</architecture><feature name="org.gnu.gdb.arm.m-profile">${REGISTER_NAMES.map(
  (name) => `<reg name="${name}" bitsize="32"/>`,
).join('')}</feature></target>`;

const PACKET_SIZE = 0x1000;
const INTERRUPT = '\x03';
const Stop = { interrupted: 'S02', trapped: 'S05' } as const;
const REFUSED = 'E01';
/** The boot ROM, the flash and the RAM. Reading anything else could fault, or change a peripheral. */
const MEMORY = [
  [0, 0x4000],
  [0x1000_0000, 0x1100_0000],
  [0x2000_0000, 0x2004_2000],
] as const;

function isMemory(address: number, length: number): boolean {
  return length <= PACKET_SIZE && MEMORY.some(([start, end]) => address >= start && address + length <= end);
}

function wordText(value: number): string {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value >>> 0);
  return bytes.toString('hex');
}

export class Rp2040Debugger {
  /** Resolves when the processor has come out of reset and is held. */
  readonly ready: Promise<void>;
  private onReady = (): void => {};
  private chip: Chip | undefined;
  private socket: Socket | undefined;
  private state: 'held' | 'running' | 'stepping' = 'held';
  /** The instruction that it was held at runs even if it has a breakpoint. */
  private isResuming = false;
  private readonly breakpoints = new Set<number>();

  constructor() {
    this.ready = new Promise((resolve) => {
      this.onReady = resolve;
    });
  }

  /** The emulator asks this before each instruction. */
  readonly holds = (chip: Chip): boolean => {
    if (!this.chip) this.onReady();
    this.chip = chip;
    if (this.state === 'held') return true;
    const stops = !this.isResuming && (this.state === 'stepping' || this.breakpoints.has(chip.core.PC));
    this.isResuming = false;
    if (stops) this.stop(Stop.trapped);
    return stops;
  };

  attach(socket: Socket): void {
    this.socket?.destroy();
    this.socket = socket;
    this.state = 'held';
    let pending = '';
    socket.setNoDelay().setEncoding('latin1');
    // A gdb that has gone is no failure of the board's.
    socket.on('error', () => socket.destroy());
    socket.on('data', (text: string) => {
      if (text.includes(INTERRUPT) && this.state !== 'held') this.stop(Stop.interrupted);
      pending = (pending + text).replace(/[^$]*\$([^#]*)#../gs, (_, packet: string) => {
        socket.write('+');
        const reply = this.chip ? this.answer(packet, this.chip) : REFUSED;
        if (reply !== undefined) this.send(reply);
        return '';
      });
      pending = pending.slice(-4 * PACKET_SIZE);
    });
  }

  close(): void {
    this.socket?.destroy();
  }

  private stop(reason: string): void {
    this.state = 'held';
    this.send(reason);
  }

  private send(packet: string): void {
    const checksum = Buffer.from(packet).reduce((sum, byte) => (sum + byte) % 256, 0);
    this.socket?.write(`$${packet}#${checksum.toString(16).padStart(2, '0')}`);
  }

  private resume(state: 'running' | 'stepping'): undefined {
    [this.state, this.isResuming] = [state, true];
  }

  /** Empty for what is not supported, and undefined when the answer comes at the next stop. */
  private answer(packet: string, chip: Chip): string | undefined {
    const { core } = chip;
    const fields = packet.slice(1).split(/[,:=]/);
    const [first, second] = fields.map((field) => Number.parseInt(field, 16));
    switch (packet[0]) {
      case '?':
        return Stop.trapped;
      case 'g':
        return [...core.registers, core.xPSR].map(wordText).join('');
      case 'P': {
        const bytes = Buffer.from(fields[1] ?? '', 'hex');
        if (bytes.length !== 4 || !(first <= STATUS_REGISTER)) return REFUSED;
        if (first === STATUS_REGISTER) core.xPSR = bytes.readUInt32LE();
        else core.registers[first] = bytes.readUInt32LE();
        return 'OK';
      }
      case 'm':
        if (!isMemory(first, second)) return REFUSED;
        return Buffer.from(Array.from({ length: second }, (_, index) => chip.readUint8(first + index))).toString('hex');
      case 'M':
        if (!isMemory(first, second)) return REFUSED;
        for (const [index, byte] of Buffer.from(fields[2] ?? '', 'hex')
          .subarray(0, second)
          .entries())
          chip.writeUint8(first + index, byte);
        return 'OK';
      case 'Z':
      case 'z':
        // Kinds 0 and 1 are breakpoints; gdb does watchpoints by stepping.
        if (first > 1) return '';
        this.breakpoints[packet[0] === 'Z' ? 'add' : 'delete'](second);
        return 'OK';
      case 'c':
      case 's':
        return this.resume(packet[0] === 'c' ? 'running' : 'stepping');
      case 'D':
        this.breakpoints.clear();
        this.resume('running');
        return 'OK';
      default:
        if (packet.startsWith('qSupported')) return `PacketSize=${PACKET_SIZE.toString(16)};qXfer:features:read+`;
        return packet.startsWith('qXfer:features:read:target.xml:0,') ? `l${TARGET_DESCRIPTION}` : '';
    }
  }
}
