// Completes the part of a profile that the drivers read: the console, the pins, the LED and the peripherals.
import { parseSize } from '../support/input/sizes.ts';
import { suggestion } from '../support/input/suggest.ts';
import type { KeyPath } from './layer.ts';
import type { ConsoleSettings, LedSettings, Peripheral, Pin, Profile, Settings } from './profile.ts';
import { pinNumber, type Reject, required } from './values.ts';

type Devices = Pick<Profile, 'console' | 'timer' | 'gpio' | 'led' | 'peripherals'>;
type ReadPin = (pin: Pin | undefined, keys: KeyPath) => number | undefined;

const DEFAULT_BAUD = 115_200;

export function completeDevices(settings: Settings, defaultTimer: string, reject: Reject): Devices {
  const gpio = settings.gpio && {
    ...addressed(settings.gpio, ['gpio'], reject),
    pins: required(settings.gpio.pins, ['gpio', 'pins'], reject),
  };
  const readPin: ReadPin = (pin, keys) => {
    if (pin === undefined) return undefined;
    if (gpio && pinNumber(pin) >= gpio.pins) reject(keys, `the chip has no pin ${pin}`);
    return pinNumber(pin);
  };
  return {
    console: completeConsole(settings, readPin, reject),
    timer: settings.timer ?? defaultTimer,
    gpio,
    led: completeLed(settings, readPin, reject),
    peripherals: completePeripherals(settings, reject),
  };
}

function addressed({ driver, base }: NonNullable<Settings['gpio']>, keys: KeyPath, reject: Reject): Peripheral {
  return {
    driver: required(driver, [...keys, 'driver'], reject),
    base: parseSize(required(base, [...keys, 'base'], reject)),
  };
}

function completeConsole({ console }: Settings, readPin: ReadPin, reject: Reject): ConsoleSettings | undefined {
  return (
    console && {
      ...addressed(console, ['console'], reject),
      baud: console.baud ?? DEFAULT_BAUD,
      'tx-pin': readPin(console['tx-pin'], ['console', 'tx-pin']),
      'rx-pin': readPin(console['rx-pin'], ['console', 'rx-pin']),
    }
  );
}

function completeLed({ led, gpio }: Settings, readPin: ReadPin, reject: Reject): LedSettings | undefined {
  if (!led) return undefined;
  const polarity = { 'active-low': led['active-low'] ?? false };
  const pin = readPin(led.pin, ['led', 'pin']);
  if (pin === undefined) return { register: parseSize(required(led.register, ['led', 'pin'], reject)), ...polarity };
  if (!gpio) reject(['led', 'pin'], "an LED on a pin needs a driver for the pins; add 'gpio'");
  return { pin, ...polarity, 'ground-pin': readPin(led['ground-pin'], ['led', 'ground-pin']) };
}

function completePeripherals({ peripherals = {}, interrupts = {} }: Settings, reject: Reject): Devices['peripherals'] {
  const known = Object.keys(interrupts);
  const entries = Object.entries(peripherals).map(([name, stated]) => {
    for (const key of ['interrupt', 'tx-interrupt'] as const) {
      const interrupt = stated[key];
      if (interrupt === undefined || known.includes(interrupt)) continue;
      const message = `'peripherals.${name}.${key}' names '${interrupt}', which is not under 'interrupts'`;
      reject(['peripherals', name, key], message + suggestion(interrupt, known));
    }
    return [name, { ...stated, ...addressed(stated, ['peripherals', name], reject) }] as const;
  });
  return Object.fromEntries(entries);
}
