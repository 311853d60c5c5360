// What a build takes from runtime-min for a board, and the module through which the runtime reads the profile.
import { join } from 'node:path';
import { flashingDeclarations } from '../board/flashing.ts';
import { handlersOf } from '../board/handlers.ts';
import type { Profile } from '../board/profile.ts';
import { platformOf } from '../platform/table.ts';
import { packageRoot } from '../support/package-root.ts';

export const RUNTIME_FOLDER = join(packageRoot, 'runtime-min');

export function entrySymbol(profile: Profile): string {
  return platformOf(profile).linking.entrySymbol;
}

/** Foreign code may call the C library without any D module importing it. */
export function runtimeModules(profile: Profile, foreignObjects: boolean): string[] {
  const { startUpModule, modulesForForeignCode } = platformOf(profile).linking;
  return [startUpModule, 'dmetal.failure', ...(foreignObjects ? ['dmetal.libc', ...modulesForForeignCode] : [])];
}

export function generatedModules(profile: Profile): Map<string, string> {
  const lines = [
    'module dmetal.board;',
    `enum string boardName = ${stringLiteral(profile.name)};`,
    ...startUpDeclarations(profile),
    ...deviceDeclarations(profile),
    ...usbDeclarations(profile),
    ...interruptDeclarations(profile),
    ...flashingDeclarations(profile),
  ];
  return new Map([['dmetal.board', `${lines.join('\n')}\n`]]);
}

function startUpDeclarations(profile: Profile): string[] {
  const { clock = 0, sections } = profile;
  const guard = platformOf(profile).linking.stackGuard(profile);
  const fillsSections = Object.values(sections).some(({ content }) => content === 'copied' || content === 'zeroed');
  return [
    `enum uint clockFrequency = ${clock};`,
    `enum uint crystalFrequency = ${profile.crystal ?? 0};`,
    `enum uint peripheralFrequency = ${profile['peripheral-clock'] ?? clock};`,
    `enum string chipModule = ${stringLiteral(profile['chip-module'] ?? '')};`,
    `enum bool hasStackLimit = ${profile['stack-guard'] === 'limit'};`,
    `enum uint mpuGuardStart = ${guard?.origin ?? 0};`,
    `enum uint mpuGuardSize = ${guard?.length ?? 0};`,
    `enum bool startsAtAddressZero = ${profile['linker-script'] === undefined && profile.memory.flash?.origin === 0};`,
    `enum bool hasOwnScript = ${profile['linker-script'] !== undefined};`,
    `enum bool hasSectionTable = ${fillsSections};`,
  ];
}

function deviceDeclarations({ console, timer, gpio, led, peripherals }: Profile): string[] {
  const onPin = led && 'pin' in led ? led : undefined;
  const entries = Object.entries(peripherals).map(([name, { driver, base, interrupt = '', ...rest }]) => {
    const texts = [name, driver, interrupt, rest['tx-interrupt'] ?? ''].map(stringLiteral);
    return `Peripheral(${texts.join(', ')}, ${base})`;
  });
  return [
    `enum string consoleDriver = ${stringLiteral(console?.driver ?? 'dmetal.uart.none')};`,
    `enum size_t consoleBase = ${console?.base ?? 0};`,
    `enum uint consoleBaud = ${console?.baud ?? 0};`,
    `enum uint consoleTxPin = ${console?.['tx-pin'] ?? 0};`,
    `enum uint consoleRxPin = ${console?.['rx-pin'] ?? 0};`,
    `enum string timerDriver = ${stringLiteral(timer)};`,
    `enum string gpioDriver = ${stringLiteral(gpio?.driver ?? '')};`,
    `enum size_t gpioBase = ${gpio?.base ?? 0};`,
    `enum uint gpioPins = ${gpio?.pins ?? 0};`,
    `enum int ledPin = ${onPin?.pin ?? -1};`,
    `enum int ledGroundPin = ${onPin?.['ground-pin'] ?? -1};`,
    `enum size_t ledRegister = ${led && 'register' in led ? led.register : 0};`,
    `enum bool ledActiveLow = ${led?.['active-low'] ?? false};`,
    'struct Peripheral { string name, driver, interrupt, txInterrupt; size_t base; }',
    `enum Peripheral[] peripherals = [${entries.join(', ')}];`,
  ];
}

function usbDeclarations(profile: Profile): string[] {
  const [vendor, product] = profile['usb-console']?.id.split(':') ?? [];
  return vendor ? [`enum ushort usbVendor = 0x${vendor}, usbProduct = 0x${product};`] : [];
}

function interruptDeclarations(profile: Profile): string[] {
  const handlers = handlersOf(profile);
  const length = Math.max(...handlers.map(({ vector }) => vector)) + 1;
  const slots = Array.from({ length }, (_, index) => handlers.find(({ vector }) => vector === index));
  const byVector = (key: 'name' | 'symbol'): string => slots.map((slot) => stringLiteral(slot?.[key] ?? '')).join(', ');
  const addresses = slots
    .slice(platformOf(profile).vectors.firstHandler)
    .map((slot) => (slot ? `&${slot.symbol}` : 'null'));
  return [
    `enum uint priorityBits = ${profile['priority-bits']};`,
    `enum string[] vectorNames = [${byVector('name')}];`,
    `enum string[] vectorHandlers = [${byVector('symbol')}];`,
    `enum size_t vectorCount = ${length};`,
    // Start-up could put these together, but CTFE would take its time in every build.
    `enum string handlerDeclarations = "${handlers.map(({ symbol }) => `void ${symbol}();`).join('')}";`,
    `enum string handlerAddresses = "${addresses.join(', ')}";`,
    // The runtime has no use for it, but a program may name it.
    `enum string handlerTable = "${handlers.map(({ name, symbol }) => `${name}=${symbol}`).join(' ')}";`,
  ];
}

function stringLiteral(text: string): string {
  const bytes = Buffer.from(text).toString('latin1');
  return `"${bytes.replace(/[^\w .-]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`)}"`;
}
