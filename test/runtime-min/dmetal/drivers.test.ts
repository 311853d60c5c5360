// The drivers on every board: they run where an emulator starts at once, and build elsewhere.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { listBoards } from '../../../sdk/index.ts';
import { buildProgram, checkProgram, EMULATED_BOARDS, runProgram } from '../../support/firmware.ts';

/** The queue is shorter than the input, so the port has to hold bytes back. */
const EVERY_DRIVER = `
import dmetal.format, dmetal.gpio, dmetal.time, dmetal.uart;
alias serial = BufferedUart!(ConsoleUart, 4);
void main()
{
    led.initialize();
    led.toggle();
    serial.start();
    const start = microseconds;
    sleepMilliseconds(20);
    const woken = microseconds;
    delayMicroseconds(1500);
    println!"slept %s, counted %s, moved on %s"(woken - start >= 20_000, milliseconds >= 20, microseconds > woken);
    for (ubyte value; (value = serial.get()) != '.';)
        serial.put(value);
}`;

for (const board of EMULATED_BOARDS) {
  test(`${board}: the console prints, and the timer's and the UART's interrupts fire`, async () => {
    const { text, status } = await runProgram(EVERY_DRIVER, { board, input: [Buffer.from('by interrupt.')] });
    assert.deepEqual([text, status], ['slept true, counted true, moved on true\nby interrupt', 0]);
  });
}

for (const board of ['pc-i686', 'pc-x86_64']) {
  test(`${board}: the timer's count does not start over before its tick has come`, async () => {
    // Polling the interrupt controller takes a tick away, which looks the same as a tick that is late.
    const source = `
      import dmetal.cpu, dmetal.format, dmetal.interrupt, dmetal.time, dmetal.timer.pit;
      void main()
      {
          enum controller = 0x20, poll = 0x0C, endOfInterrupt = 0x20;
          maskInterrupts();
          uint stepsBack, previous;
          for (uint ticksTaken; ticksTaken < 20;)
          {
              const count = timerCount;
              if (isInterruptPending!"Timer")
              {
                  writePort(controller, poll);
                  readPort(controller);
                  writePort(controller, endOfInterrupt);
                  ticksTaken++;
                  continue;
              }
              stepsBack += count < previous;
              previous = count;
          }
          print!"%d steps back"(stepsBack);
      }`;
    assert.equal((await runProgram(source, { board })).text, '0 steps back');
  });
}

function busProgram(spi: string, i2c: string, pin: string): string {
  return `
    import dmetal.gpio, dmetal.i2c, dmetal.spi;
    alias spi = Spi!(${spi});
    alias i2c = I2c!(${i2c});
    pragma(crt_constructor) extern (C) void useBuses()
    {
        ubyte[3] bytes;
        Pin!"${pin}".makeInput(Pull.up);
        spi.initialize!(2_000_000, 3);
        spi.transfer(bytes[]);
        i2c.initialize!400_000;
        i2c.transfer(0x48, bytes[0 .. Pin!"${pin}".read], bytes[]);
    }`;
}

const STM32_BUSES = busProgram('"SPI1", "PA5", "PA7", "PA6"', '"I2C1", "PB8", "PB9"', 'PA0');

for (const { name, chipModule } of listBoards().flatMap((board) =>
  EMULATED_BOARDS.includes(board.name) ? [] : { name: board.name, chipModule: board['chip-module'] ?? '' },
)) {
  test(`${name}: the drivers build, with their handlers in the vector table`, async () => {
    const nrfBuses = busProgram('"SPI0", "P1.15", "P1.13", "P1.14"', '"TWI1", "P0.27", "P0.26"', 'P0.11');
    const buses = chipModule.includes('stm32') ? STM32_BUSES : chipModule.includes('nrf') ? nrfBuses : '';
    const { elf, profile } = await buildProgram(EVERY_DRIVER + buses, { board: name });
    const interrupt = Object.values(profile.peripherals).find(({ base }) => base === profile.console?.base)?.interrupt;
    const table = elf.sections.find((section) => section.name === '.isr_vector')?.offset ?? 0;
    const vector = (index: number): number => Buffer.from(elf.bytes).readUInt32LE(table + 4 * index);
    assert.notEqual(vector(16 + profile.interrupts[interrupt ?? '']), vector(16));
  });
}

for (const [board, pin] of [
  ['microbit', 'P0.03'],
  ['lm3s6965evb', 'PG1'],
]) {
  test(`${board}: an output pin reads back what is written`, async () => {
    const source = `
      import dmetal.format, dmetal.gpio;
      alias pin = Pin!"${pin}";
      void main()
      {
          pin.makeOutput(true); print!"%d"(pin.read);
          pin.toggle(); print!"%d"(pin.read);
          pin.toggle(); print!"%d"(pin.read);
          pin.low(); print!"%d"(pin.read);
      }`;
    assert.equal((await runProgram(source, { board })).text, '1010');
  });
}

test('a line from the console ends at CR, LF or both, and what does not fit is dropped', async () => {
  const source = `
    import dmetal.console, dmetal.format;
    void main() { char[3] buffer; foreach (_; 0 .. 4) print!"[%s]"(consoleReadLine(buffer[])); }`;
  assert.equal((await runProgram(source, { input: [Buffer.from('a\r\nlonger\n\nb\r')] })).text, '[a][lon][][b]');
});

for (const [board, statement, message] of [
  ['pico', 'Pin!"GP30".high();', /has no pin "GP30"/],
  ['pico', 'Pin!"LED".high();', /has no pin "LED"/],
  ['pc-i686', 'Pin!1.high();', /has no pins/],
  ['pico', 'Uart!("UART2", 0, 1).initialize;', /no peripheral UART2; its profile lists: UART0 UART1/],
  ['pico', 'Uart!("SPI0", 0, 1).initialize;', /SPI0 is no UartPort/],
  ['pico', 'Uart!("UART1", 0, 1).initialize;', /UART1 on GP4/],
  ['pico', 'Spi!("SPI0", 2, 3, 4).initialize!100;', /cannot be this slow/],
  ['bluepill', 'Uart!("USART1", "PA9", "PB7").initialize;', /are PA9, PA10; or PB6, PB7/],
  ['nucleo-f401re', 'Spi!("SPI1", "PA4", "PA7", "PA6").initialize;', /only be on one of: PA5 PB3/],
] as const) {
  test(`${board}: ${statement} does not compile`, async () => {
    const source = `import dmetal.gpio, dmetal.spi, dmetal.uart; void main() { ${statement} }`;
    await assert.rejects(buildProgram(source, { board }), message);
  });
}

test('a pin costs what the register write does', async () => {
  const sizeOf = async (statement: string): Promise<number | undefined> => {
    const { elf } = await buildProgram(`import dmetal.gpio, dmetal.mmio; void main() { ${statement} }`);
    return elf.sections.find(({ name }) => name === '.text')?.size;
  };
  assert.equal(await sizeOf('led.toggle();'), await sizeOf('writeRegister(0xD000_001C, 1 << 25);'));
});

test('the drivers can be used from @safe @nogc nothrow code', async () => {
  const { messages } = await checkProgram(EVERY_DRIVER.replace('main()', 'main() @safe @nogc nothrow'));
  assert.deepEqual(messages, []);
});
