/// Brings up an nRF52840: what Nordic asks of its start-up, then what every nRF needs. The numbers are those of its errata.
module dmetal.chip.nrf52840;

import family = dmetal.chip.nrf;
public import dmetal.chip.nrf : connectI2c, connectSpi, connectUart;
import dmetal.mmio : readRegister, writeRegister;

@nogc nothrow:

private
{
    enum chipKind = 0x1000_0130;
    enum chipRevision = 0x1000_0134;
    enum factoryThermometer = 0x1000_0404;
    enum storedProtection = 0x1000_1208;

    enum calibrationDone = 0x4000_010C;
    enum calibrationTimeout = 0x4000_0110;
    enum resetReasons = 0x4000_0400;
    enum calibrationInterval = 0x4000_0538;
    enum disableProtection = 0x4000_0558;
    enum thermometer = 0x4000_C520;

    enum nrf52840 = 8;
    enum firstSelfLockingRevision = 5;
    enum resetByPin = 1;
}

void initializeChip()
{
    applyErrata();
    family.initializeChip();
}

/// Does nothing on another nRF52, whose profile may extend this chip's.
private void applyErrata()
{
    if (readRegister(chipKind) != nrf52840)
        return;
    clearCalibration();
    trimThermometer();
    correctResetReasons();
    // The debug port stays open only if both the UICR and the firmware say so.
    if (readRegister(chipRevision) >= firstSelfLockingRevision)
        writeRegister(disableProtection, readRegister(storedProtection));
}

/// 36: a reset leaves these as they were.
private void clearCalibration()
{
    static foreach (register; [calibrationDone, calibrationTimeout, calibrationInterval])
        writeRegister(register, 0);
}

/// 66: the factory's 17 coefficients are packed, and their registers come in rows of six with room for eight.
private void trimThermometer()
{
    foreach (uint index; 0 .. 17)
        writeRegister(thermometer + 4 * (index + index / 6 * 2), readRegister(factoryThermometer + 4 * index));
}

/// 136: a reset by the pin sets other reasons too. Writing a one clears a reason.
private void correctResetReasons()
{
    if (readRegister(resetReasons) & resetByPin)
        writeRegister(resetReasons, ~resetByPin);
}
