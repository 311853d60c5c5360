/// What a program may ask of its USB console.
module dmetal.usb;

import dmetal.board : consoleDriver;
import dmetal.interrupt : critical;

/// As `critical`, but the USB console's NMI waits too, as it must while the flash is being written.
auto ref withUsbPaused(alias action)()
{
    return critical!(() {
        version (DmetalUsbConsole)
        {
            mixin("import " ~ consoleDriver ~ " : pauseUsb, resumeUsb;");
            pauseUsb();
            scope (exit)
                resumeUsb();
        }
        return action();
    });
}
