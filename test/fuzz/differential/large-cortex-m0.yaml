description: Code for Cortex-M0, run by a Cortex-M3 that has room for many programs and faults on unaligned access
extends: cortex-m0
memory:
  flash: { origin: 0x00000000, length: 4M }
  ram: { origin: 0x20000000, length: 4M }
stack: 256K
clock: 25000000
console: { driver: dmetal.uart.cmsdk, base: 0x40004000 }
versions: [TrapUnaligned]
emulator: { kind: qemu, machine: mps2-an385 }
