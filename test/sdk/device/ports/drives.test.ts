// Finding drives on each system, for which a description stands in.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { type Computer, drivePath, isDrive, listDrives } from '../../../../sdk/device/ports/drives.ts';

const computer = (platform: NodeJS.Platform, own: Partial<Computer>): Computer => ({
  platform,
  namedDrives: undefined,
  mountTable: () => '',
  usbDisks: () => new Map(),
  isFolder: () => false,
  fileSystemOf: () => 1,
  ...own,
});

test('Linux: FAT mounts, with their USB names', () => {
  const linux = computer('linux', {
    mountTable: () => '/dev/sda1 / ext4 rw 0 0\n/dev/sdb /media/a\\040b/NOD_F401RE vfat rw 0 0\n',
    usbDisks: () => new Map([['/dev/sdb', 'usb-MBED_microcontroller_066EFF-0:0']]),
    fileSystemOf: (path) => (path === '/media/a b/NOD_F401RE' ? 2 : 1),
  });
  assert.deepEqual(listDrives(linux), [
    { path: '/media/a b/NOD_F401RE', usbName: 'usb-MBED_microcontroller_066EFF-0:0' },
  ]);
  assert.deepEqual([isDrive('/media/a b/NOD_F401RE', linux), isDrive('/media', linux)], [true, false]);
});

test('macOS: FAT volumes, and no shares', () => {
  const table = [
    '/dev/disk3s1s1 on / (apfs, sealed, local)',
    '/dev/disk4 on /Volumes/MICROBIT 1 (msdos, local, nodev)',
    'msdos://disk5s1/RPI-RP2 on /Volumes/RPI-RP2 (lifs, local)',
    '//server/share on /Volumes/share (smbfs, nodev)',
  ];
  assert.deepEqual(listDrives(computer('darwin', { mountTable: () => table.join('\n') })), [
    { path: '/Volumes/MICROBIT 1' },
    { path: '/Volumes/RPI-RP2' },
  ]);
});

test('Windows: the top of a drive is no plain folder, though it is its own parent', () => {
  const windows = computer('win32', { isFolder: (path) => /^[CEG]:\\$/.test(path) });
  assert.deepEqual(listDrives(windows), [{ path: 'E:\\' }, { path: 'G:\\' }]);
  assert.equal(drivePath('e:', windows), 'e:\\');
  assert.deepEqual(
    ['E:\\', 'E:/', 'e:', 'E:\\out'].map((path) => isDrive(path, windows)),
    [true, true, true, false],
  );
});

test('DMETAL_DRIVES replaces the search', () => {
  const windows = computer('win32', { namedDrives: 'F:;C:\\mounts\\board', isFolder: () => true });
  assert.deepEqual(listDrives(windows), [{ path: 'F:\\' }, { path: 'C:\\mounts\\board' }]);
  assert.equal(isDrive('C:\\mounts\\board', windows), true);
});
