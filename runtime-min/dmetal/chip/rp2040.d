/// Brings up the RP2040: execution from flash, 125 MHz from a 12 MHz crystal, the peripherals' pins, and its resets.
module dmetal.chip.rp2040;

import core.volatile : volatileLoad;
import dmetal.board : clockFrequency, consoleBase, consoleRxPin, consoleTxPin;
import dmetal.mmio : awaitClock, readRegister, writeRegister;
import dmetal.peripheral : isAmong;
import ldc.attributes : assumeUsed, naked, section;
import ldc.llvmasm : __asm;

@nogc nothrow:

private
{
    // Added to a register's address, these set or clear only the bits that are written.
    enum setAlias = 0x2000;
    enum clearAlias = 0x3000;

    enum reset = 0x4000_C000;
    enum resetDone = 0x4000_C008;
    enum systemPllBlock = 1 << 12;
    enum usbPllBlock = 1 << 13;
    enum usbBlock = 1 << 24;
    /// All but the flash's pins, the PLLs, and those that need a clock of their own: ADC, RTC, SPI, UART and USB.
    enum plainBlocks = 0x3C_4DBE;
    enum i2c0Block = 1 << 3;
    enum spi0Block = 1 << 16;
    enum uart0Block = 1 << 22;

    enum crystalControl = 0x4002_4000;
    enum crystalStatus = 0x4002_4004;
    enum crystalStartup = 0x4002_400C;
    enum crystalEnabled = 0xFAB << 12 | 0xAA0;
    enum crystalStable = 1u << 31;

    enum systemPll = 0x4002_8000;
    enum usbPll = 0x4002_C000;
    enum pllStatus = 0x0;
    enum pllPower = 0x4;
    enum pllFeedbackDivider = 0x8;
    enum pllPostDividers = 0xC;
    enum pllLocked = 1u << 31;
    enum pllAndOscillatorOff = 1 << 0 | 1 << 5;
    enum postDividersOff = 1 << 3;

    enum referenceClock = 0x4000_8030;
    enum systemClock = 0x4000_803C;
    enum peripheralClockControl = 0x4000_8048;
    enum usbClockControl = 0x4000_8054;
    enum selectedOffset = 8;
    enum fromReference = 0;
    enum fromPll = 1;
    enum fromCrystal = 2;
    enum clockEnabled = 1 << 11;

    enum watchdogControl = 0x4005_8000;
    enum watchdogLoad = 0x4005_8004;
    enum watchdogBootMagic = 0x4005_801C;
    enum watchdogTick = 0x4005_802C;
    enum watchdogEnabled = 1 << 30;
    enum tickEachMicrosecond = 1 << 9 | 12;
    enum watchdogSelect = 0x4001_0008;
    enum allButOscillators = 0x1_FFFC;

    enum timerLow = 0x4005_4028;
    enum nmiMask = 0x4000_4000;

    /// The ROM has 16-bit pointers here.
    enum romFunctionTable = 0x14;
    enum romLookup = 0x18;

    enum pinControl = 0x4001_4004;
    enum spiFunction = 1;
    enum uartFunction = 2;
    enum i2cFunction = 3;
    enum pinCount = 30;

    enum padControl = 0x4001_C004;
    /// Input enabled, 4 mA, pulled up, Schmitt trigger.
    enum padPulledUp = 0x5A;

    /// Each kind has two units, this far apart.
    enum unitStride = 0x4000;
    enum uart0Base = 0x4003_4000;
    enum spi0Base = 0x4003_C000;
    enum i2c0Base = 0x4004_4000;

    static assert(clockFrequency == 125_000_000, "the RP2040's clock must be 125000000");
}

void initializeChip()
{
    // In units of 256 cycles of the crystal: about 6 ms.
    writeRegister(crystalStartup, 282);
    writeRegister(crystalControl, crystalEnabled);
    // Without its crystal, the chip stays on its slow ring oscillator.
    if (awaitClock(crystalStatus, crystalStable))
        selectSource(referenceClock, fromCrystal);

    // After a warm start the processor may be running from the PLL that is about to be reset.
    selectSource(systemClock, fromReference);
    restart(systemPllBlock | plainBlocks);
    if (startPll!(systemPll, 125, 6, 2))
        selectSource(systemClock, fromPll);
    writeRegister(peripheralClockControl, clockEnabled);
    writeRegister(watchdogTick, tickEachMicrosecond);

    static if (consoleBase != 0)
        connectUart!(consoleBase, consoleTxPin, consoleRxPin);
}

/// It gives 12 MHz * `factor` / `first` / `second`. False if it does not lock.
private bool startPll(size_t pll, uint factor, uint first, uint second)()
{
    writeRegister(pll + pllFeedbackDivider, factor);
    writeRegister(pll + pllPower + clearAlias, pllAndOscillatorOff);
    const isLocked = awaitClock(pll + pllStatus, pllLocked);
    writeRegister(pll + pllPostDividers, first << 16 | second << 12);
    writeRegister(pll + pllPower + clearAlias, postDividersOff);
    return isLocked;
}

/// The controller leaves its reset only while it has its 48 MHz.
void startUsbController()
{
    writeRegister(usbClockControl, 0);
    restart(usbPllBlock);
    startPll!(usbPll, 100, 5, 5);
    writeRegister(usbClockControl, clockEnabled);
    restart(usbBlock);
}

/// Since start-up. It wraps after 71 minutes.
uint microseconds()
{
    return readRegister(timerLow);
}

/// These interrupts, one bit each, raise the NMI of core 0, and no others.
void routeToNmi(uint lines)
{
    writeRegister(nmiMask, lines);
    readRegister(nmiMask);
}

/// Resets both cores and every peripheral, through the watchdog. SYSRESETREQ resets only the core that asks.
noreturn resetChip(uint delayMicroseconds = 1)
{
    writeRegister(watchdogControl, 0);
    writeRegister(watchdogBootMagic, 0);
    writeRegister(watchdogSelect, allButOscillators);
    // It counts down twice in a tick (RP2040-E1).
    writeRegister(watchdogLoad, 2 * delayMicroseconds);
    writeRegister(watchdogControl, watchdogEnabled);
    while (true)
        __asm("", "~{memory}");
}

/// The ROM's function with this two-letter code (RP2040 datasheet, 2.8.3), or null.
void* romFunction(char first, char second)
{
    alias Lookup = extern (C) void* function(uint table, uint code) @nogc nothrow;
    const lookup = cast(Lookup) cast(size_t) volatileLoad(cast(ushort*) romLookup);
    return lookup(volatileLoad(cast(ushort*) romFunctionTable), first | second << 8);
}

/// As if BOOTSEL were held: the ROM shows its drive.
noreturn resetIntoRom()
{
    alias Reset = extern (C) void function(uint activityPins, uint disabledInterfaces) @nogc nothrow;
    while (true)
        (cast(Reset) romFunction('U', 'B'))(0, 0);
}

void connectUart(size_t base, uint tx, uint rx)()
{
    enum unit = (base - uart0Base) / unitStride;
    static assert(unit == 0 ? isAmong(tx, "0 12 16 28") && isAmong(rx, "1 13 17 29")
        : isAmong(tx, "4 8 20 24") && isAmong(rx, "5 9 21 25"),
        "UART0 sends on GP0, 12, 16 or 28 and UART1 on GP4, 8, 20 or 24; each receives on the pin after one of those");
    restart(uart0Block << unit);
    writeRegister(padControl + 4 * rx, padPulledUp);
    route(tx, uartFunction);
    route(rx, uartFunction);
}

void connectSpi(size_t base, uint sck, uint mosi, uint miso)()
{
    enum unit = (base - spi0Base) / unitStride;
    static assert((sck & 11) == 8 * unit + 2 && (mosi & 11) == 8 * unit + 3 && (miso & 11) == 8 * unit
        && sck < pinCount && mosi < pinCount && miso < pinCount,
        "SPI0 is on GP0-7 and GP16-23, SPI1 on the rest; each four pins from GP0 are MISO, select, SCK and MOSI");
    restart(spi0Block << unit);
    route(sck, spiFunction);
    route(mosi, spiFunction);
    route(miso, spiFunction);
}

void connectI2c(size_t base, uint scl, uint sda)()
{
    enum unit = (base - i2c0Base) / unitStride;
    static assert(sda % 4 == 2 * unit && scl % 4 == 2 * unit + 1 && scl < pinCount && sda < pinCount,
        "in each four pins from GP0, the first two are SDA and SCL of I2C0, and the last two those of I2C1");
    restart(i2c0Block << unit);
    writeRegister(padControl + 4 * scl, padPulledUp);
    writeRegister(padControl + 4 * sda, padPulledUp);
    route(scl, i2cFunction);
    route(sda, i2cFunction);
}

private void route(uint pin, uint peripheral)
{
    writeRegister(pinControl + 8 * pin, peripheral);
}

private void selectSource(size_t clock, uint source)
{
    writeRegister(clock, source);
    awaitClock(clock + selectedOffset, 1u << source);
}

private void restart(uint blocks)
{
    writeRegister(reset + setAlias, blocks);
    writeRegister(reset + clearAlias, blocks);
    awaitClock(resetDone, blocks);
}

/**
 * The second-stage loader, which the boot ROM copies to RAM and runs. It maps the flash with the plain read
 * command that every serial flash has, and enters the program. The build adds the checksum that the ROM wants.
 *
 * Its 256 bytes have room to spare, and it runs before the variables get their values. So it also stops the
 * peripherals that a reset of the core has left running, and guards the addresses below RAM. Those belong to the flash
 * interface, where the datasheet promises no fault.
 */
@assumeUsed @naked @section(".boot2") extern (C) void _dmetal_boot2()
{
    __asm(`
        ldr r0, =0x18000000     @ the flash interface
        movs r1, #0
        str r1, [r0, #0x08]     @ off while it is set up
        str r1, [r0, #0x04]     @ one frame a read
        movs r1, #4
        str r1, [r0, #0x14]     @ a quarter of the system clock
        ldr r1, =0x001F0300
        str r1, [r0]            @ 32-bit frames, each after a command and an address
        ldr r1, =0x03000218
        movs r2, #0xF4
        str r1, [r0, r2]        @ the command is the byte 0x03, the address has 24 bits
        movs r1, #1
        str r1, [r0, #0x08]

        ldr r0, =0x4000E000     @ RESETS, the bits that are written
        ldr r1, =0x01FBCDBF     @ all but the flash's pins, the PLLs and SYSCFG
        str r1, [r0]

        ldr r0, =0xE000ED94     @ the MPU
        ldr r1, =0x1F000017     @ region 7 is the 16 MiB below RAM
        str r1, [r0, #8]
        movs r1, #0x2F          @ with no access
        str r1, [r0, #12]
        movs r1, #5             @ over the default map
        str r1, [r0]

        ldr r0, =__vector_table
        ldr r1, =0xE000ED08     @ VTOR
        str r0, [r1]
        ldr r1, [r0]
        mov sp, r1
        ldr r1, [r0, #4]
        bx r1
        .ltorg
    `, "");
}
