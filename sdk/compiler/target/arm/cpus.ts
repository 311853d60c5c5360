// The CPUs and features that LLVM 21 knows for 32-bit Arm. Features that only tune a CPU's code are not listed under it.
import type { CpuTable } from '../cpu-table.ts';

export const ARM_TABLE: CpuTable = {
  plainFeatures: `
    32bit 8msecext a12 a15 a17 a32 a35 a5 a53 a55 a57 a7 a72 a73 a75 a76 a77 a78c a8 a9 aapcs-frame-chain aclass
    acquire-release armv4 atomics-32 avoid-movs-shop avoid-muls avoid-partial-cpsr big-endian-instructions
    branch-align-64 cheap-predicable-cpsr clrbhb cortex-a510 cortex-a710 cortex-a78 cortex-a78ae cortex-x1 cortex-x1c
    crc d32 db dfb disable-postra-scheduler dont-widen-vmovs dsp execute-only expand-fp-mlx fix-cmse-cve-2021-35465
    fix-cortex-a57-aes-1742098 fp16 fpao fpregs fuse-aes fuse-literals harden-sls-blr harden-sls-nocomdat
    harden-sls-retbr hwdiv hwdiv-arm krait kryo lob long-calls loop-align m3 m55 m7 m85 mclass mp muxed-units mve1beat
    mve2beat mve4beat nacl-trap neon-fpmovs neonfp neoverse-v1 no-branch-predictor no-bti-at-return-twice no-movt
    no-neg-immediates noarm nonpipelined-vfp pacbti perfmon prefer-ishst prefer-vmovsr prof-unpr r4 r5 r52 r52plus r7
    ras rclass read-tp-tpidrprw read-tp-tpidruro read-tp-tpidrurw reserve-r9 ret-addr-stack sb slow-fp-brcc
    slow-load-D-subreg slow-odd-reg slow-vdup32 slow-vgetlni32 slowfpvfmx slowfpvmlx soft-float strict-align swift
    thumb-mode thumb2 trustzone use-mipipeliner use-misched v4t v7clrex vldn-align vmlx-forwarding vmlx-hazards
    wide-stride-vfp zcz`,
  implications: {
    aes: 'neon',
    armv4t: 'v4t',
    armv5t: 'v5t',
    armv5te: 'v5te',
    armv5tej: 'v5te',
    armv6: 'dsp v6',
    'armv6-m': 'db mclass noarm strict-align thumb-mode v6m',
    armv6j: 'armv6',
    armv6k: 'v6k',
    armv6kz: 'trustzone v6k',
    'armv6s-m': 'db mclass noarm strict-align thumb-mode v6m',
    armv6t2: 'dsp v6t2',
    'armv7-a': 'aclass db dsp neon perfmon v7',
    'armv7-m': 'db hwdiv mclass noarm thumb-mode v7',
    'armv7-r': 'db dsp hwdiv perfmon rclass v7',
    'armv7e-m': 'db dsp hwdiv mclass noarm thumb-mode v7',
    armv7k: 'armv7-a',
    armv7s: 'armv7-a',
    armv7ve: 'aclass db dsp mp neon perfmon trustzone v7 virtualization',
    'armv8-a': 'aclass crc crypto db dsp fp-armv8 mp trustzone v8 virtualization',
    'armv8-m.base': `
      8msecext acquire-release db hwdiv mclass noarm strict-align thumb-mode v7clrex v8m`,
    'armv8-m.main': '8msecext acquire-release db hwdiv mclass noarm thumb-mode v8m.main',
    'armv8-r': 'crc db dfb dsp fp-armv8d16sp mp rclass v8 virtualization',
    'armv8.1-a': 'aclass crc crypto db dsp fp-armv8 mp trustzone v8.1a virtualization',
    'armv8.1-m.main': '8msecext acquire-release db hwdiv lob mclass noarm ras thumb-mode v8.1m.main',
    'armv8.2-a': 'aclass crc crypto db dsp fp-armv8 mp ras trustzone v8.2a virtualization',
    'armv8.3-a': 'aclass crc crypto db dsp fp-armv8 mp ras trustzone v8.3a virtualization',
    'armv8.4-a': 'aclass crc crypto db dsp fp-armv8 mp ras trustzone v8.4a virtualization',
    'armv8.5-a': 'aclass crc crypto db dsp fp-armv8 mp ras trustzone v8.5a virtualization',
    'armv8.6-a': 'aclass crc crypto db dsp fp-armv8 mp ras trustzone v8.6a virtualization',
    'armv8.7-a': 'aclass crc crypto db dsp fp-armv8 mp ras trustzone v8.7a virtualization',
    'armv8.8-a': 'aclass crc crypto db dsp fp-armv8 mp ras trustzone v8.8a virtualization',
    'armv8.9-a': 'aclass crc crypto db dsp fp-armv8 mp ras trustzone v8.9a virtualization',
    'armv9-a': 'aclass crc db dsp fp-armv8 mp ras trustzone v9a virtualization',
    'armv9.1-a': 'aclass crc db dsp fp-armv8 mp ras trustzone v9.1a virtualization',
    'armv9.2-a': 'aclass crc db dsp fp-armv8 mp ras trustzone v9.2a virtualization',
    'armv9.3-a': 'aclass crc crypto db dsp fp-armv8 mp ras trustzone v9.3a virtualization',
    'armv9.4-a': 'aclass crc db dsp fp-armv8 mp ras trustzone v9.4a virtualization',
    'armv9.5-a': 'aclass crc db dsp fp-armv8 mp ras trustzone v9.5a virtualization',
    'armv9.6-a': 'aclass crc db dsp fp-armv8 mp ras trustzone v9.6a virtualization',
    bf16: 'neon',
    cde: 'v8m.main',
    cdecp0: 'cde',
    cdecp1: 'cde',
    cdecp2: 'cde',
    cdecp3: 'cde',
    cdecp4: 'cde',
    cdecp5: 'cde',
    cdecp6: 'cde',
    cdecp7: 'cde',
    crypto: 'aes sha2',
    dotprod: 'neon',
    exynos: `
      crc crypto expand-fp-mlx fuse-aes fuse-literals hwdiv hwdiv-arm prof-unpr ret-addr-stack slow-fp-brcc
      slow-vdup32 slow-vgetlni32 slowfpvfmx slowfpvmlx splat-vfp-neon wide-stride-vfp zcz`,
    'fp-armv8': 'fp-armv8d16 fp-armv8sp vfp4',
    'fp-armv8d16': 'fp-armv8d16sp vfp4d16',
    'fp-armv8d16sp': 'vfp4d16sp',
    'fp-armv8sp': 'fp-armv8d16sp vfp4sp',
    fp16fml: 'fullfp16',
    fp64: 'fpregs64',
    fpregs16: 'fpregs',
    fpregs64: 'fpregs',
    fullfp16: 'fp-armv8d16sp fpregs16',
    i8mm: 'neon',
    iwmmxt: 'armv5te',
    iwmmxt2: 'armv5te',
    mve: 'dsp fpregs16 fpregs64 v8.1m.main',
    'mve.fp': 'fullfp16 mve',
    neon: 'vfp3',
    sha2: 'neon',
    'splat-vfp-neon': 'dont-widen-vmovs',
    v5t: 'v4t',
    v5te: 'v5t',
    v6: 'v5te',
    v6k: 'v6',
    v6m: 'v6',
    v6t2: 'thumb2 v6k v8m',
    v7: 'v6t2 v7clrex',
    v8: 'acquire-release perfmon v7',
    'v8.1a': 'v8',
    'v8.1m.main': 'v8m.main',
    'v8.2a': 'v8.1a',
    'v8.3a': 'v8.2a',
    'v8.4a': 'dotprod v8.3a',
    'v8.5a': 'sb v8.4a',
    'v8.6a': 'bf16 i8mm v8.5a',
    'v8.7a': 'v8.6a',
    'v8.8a': 'v8.7a',
    'v8.9a': 'clrbhb v8.8a',
    v8m: 'v6m',
    'v8m.main': 'v7',
    'v9.1a': 'v8.6a v9a',
    'v9.2a': 'v8.7a v9.1a',
    'v9.3a': 'v8.8a v9.2a',
    'v9.4a': 'v8.9a v9.3a',
    'v9.5a': 'v9.4a',
    'v9.6a': 'v9.5a',
    v9a: 'v8.5a',
    vfp2: 'fp64 vfp2sp',
    vfp2sp: 'fpregs',
    vfp3: 'vfp3d16 vfp3sp',
    vfp3d16: 'vfp2 vfp3d16sp',
    vfp3d16sp: 'vfp2sp',
    vfp3sp: 'd32 vfp3d16sp',
    vfp4: 'vfp3 vfp4d16 vfp4sp',
    vfp4d16: 'vfp3d16 vfp4d16sp',
    vfp4d16sp: 'fp16 vfp3d16sp',
    vfp4sp: 'vfp3sp vfp4d16sp',
    virtualization: 'hwdiv hwdiv-arm',
    xscale: 'armv5te',
  },
  cpus: {
    arm1020e: 'armv5te',
    arm1020t: 'armv5t',
    arm1022e: 'armv5te',
    arm10e: 'armv5te',
    arm10tdmi: 'armv5t',
    'arm1136j-s': 'armv6',
    'arm1136jf-s': 'armv6 slowfpvmlx vfp2',
    'arm1156t2-s': 'armv6t2',
    'arm1156t2f-s': 'armv6t2 slowfpvmlx vfp2',
    'arm1176jz-s': 'armv6kz',
    'arm1176jzf-s': 'armv6kz slowfpvmlx vfp2',
    arm710t: 'armv4t',
    arm720t: 'armv4t',
    arm7tdmi: 'armv4t',
    'arm7tdmi-s': 'armv4t',
    arm8: 'armv4',
    arm810: 'armv4',
    arm9: 'armv4t',
    arm920: 'armv4t',
    arm920t: 'armv4t',
    arm922t: 'armv4t',
    'arm926ej-s': 'armv5te',
    arm940t: 'armv4t',
    'arm946e-s': 'armv5te',
    'arm966e-s': 'armv5te',
    'arm968e-s': 'armv5te',
    arm9e: 'armv5te',
    arm9tdmi: 'armv4t',
    'cortex-a12': `
      a12 armv7-a avoid-partial-cpsr mp ret-addr-stack trustzone vfp4 virtualization vmlx-forwarding`,
    'cortex-a15': `
      a15 armv7-a avoid-partial-cpsr mp muxed-units ret-addr-stack splat-vfp-neon trustzone vfp4 virtualization
      vldn-align`,
    'cortex-a17': `
      a17 armv7-a avoid-partial-cpsr mp ret-addr-stack trustzone vfp4 virtualization vmlx-forwarding`,
    'cortex-a32': 'armv8-a',
    'cortex-a35': 'a35 armv8-a',
    'cortex-a5': `
      a5 armv7-a mp ret-addr-stack slow-fp-brcc slowfpvfmx slowfpvmlx trustzone vfp4 vmlx-forwarding`,
    'cortex-a510': 'armv9-a bf16 cortex-a710 fp16fml i8mm',
    'cortex-a53': 'a53 armv8-a fpao',
    'cortex-a55': 'a55 armv8.2-a dotprod',
    'cortex-a57': `
      a57 armv8-a avoid-partial-cpsr cheap-predicable-cpsr fix-cortex-a57-aes-1742098 fpao`,
    'cortex-a7': `
      a7 armv7-a mp ret-addr-stack slow-fp-brcc slowfpvfmx slowfpvmlx trustzone vfp4 virtualization vmlx-forwarding
      vmlx-hazards`,
    'cortex-a710': 'armv9-a bf16 cortex-a710 fp16fml i8mm',
    'cortex-a72': 'a72 armv8-a fix-cortex-a57-aes-1742098',
    'cortex-a73': 'a73 armv8-a',
    'cortex-a75': 'a75 armv8.2-a dotprod',
    'cortex-a76': 'a76 armv8.2-a dotprod fullfp16',
    'cortex-a76ae': 'a76 armv8.2-a dotprod fullfp16',
    'cortex-a77': 'a77 armv8.2-a dotprod fullfp16',
    'cortex-a78': 'armv8.2-a cortex-a78 dotprod fullfp16',
    'cortex-a78ae': 'armv8.2-a cortex-a78ae dotprod fullfp16',
    'cortex-a78c': 'a78c armv8.2-a dotprod fullfp16',
    'cortex-a8': `
      a8 armv7-a nonpipelined-vfp ret-addr-stack slow-fp-brcc slowfpvfmx slowfpvmlx trustzone vmlx-forwarding
      vmlx-hazards`,
    'cortex-a9': `
      a9 armv7-a avoid-partial-cpsr expand-fp-mlx fp16 mp muxed-units neon-fpmovs prefer-vmovsr ret-addr-stack
      trustzone vldn-align vmlx-forwarding vmlx-hazards`,
    'cortex-m0': 'armv6-m no-branch-predictor',
    'cortex-m0plus': 'armv6-m no-branch-predictor',
    'cortex-m1': 'armv6-m no-branch-predictor',
    'cortex-m23': 'armv8-m.base no-branch-predictor no-movt',
    'cortex-m3': 'armv7-m loop-align m3 no-branch-predictor use-misched',
    'cortex-m33': `
      armv8-m.main avoid-muls dsp fix-cmse-cve-2021-35465 fp-armv8d16sp loop-align no-branch-predictor slowfpvfmx
      slowfpvmlx use-misched`,
    'cortex-m35p': `
      armv8-m.main dsp fix-cmse-cve-2021-35465 fp-armv8d16sp loop-align no-branch-predictor slowfpvfmx slowfpvmlx
      use-misched`,
    'cortex-m4': `
      armv7e-m loop-align no-branch-predictor slowfpvfmx slowfpvmlx use-misched vfp4d16sp`,
    'cortex-m52': `
      armv8.1-m.main fp-armv8d16 loop-align mve.fp mve1beat no-branch-predictor pacbti slowfpvmlx use-misched`,
    'cortex-m55': `
      armv8.1-m.main fix-cmse-cve-2021-35465 fp-armv8d16 loop-align m55 mve.fp no-branch-predictor slowfpvmlx
      use-misched`,
    'cortex-m7': 'armv7e-m branch-align-64 fp-armv8d16 m7 use-mipipeliner use-misched',
    'cortex-m85': 'armv8.1-m.main branch-align-64 fp-armv8d16 m85 mve.fp pacbti use-misched',
    'cortex-r4': 'armv7-r avoid-partial-cpsr r4 ret-addr-stack',
    'cortex-r4f': `
      armv7-r avoid-partial-cpsr r4 ret-addr-stack slow-fp-brcc slowfpvfmx slowfpvmlx vfp3d16`,
    'cortex-r5': `
      armv7-r avoid-partial-cpsr hwdiv-arm r5 ret-addr-stack slow-fp-brcc slowfpvfmx slowfpvmlx vfp3d16`,
    'cortex-r52': 'armv8-r fp-armv8 fpao neon r52 use-misched',
    'cortex-r52plus': 'armv8-r fp-armv8 fpao neon r52plus use-misched',
    'cortex-r7': `
      armv7-r avoid-partial-cpsr fp16 hwdiv-arm mp r7 ret-addr-stack slow-fp-brcc slowfpvfmx slowfpvmlx vfp3d16`,
    'cortex-r8': `
      armv7-r avoid-partial-cpsr fp16 hwdiv-arm mp ret-addr-stack slow-fp-brcc slowfpvfmx slowfpvmlx vfp3d16`,
    'cortex-x1': 'armv8.2-a cortex-x1 dotprod fullfp16',
    'cortex-x1c': 'armv8.2-a cortex-x1c dotprod fullfp16',
    cyclone: `
      armv8-a avoid-movs-shop avoid-partial-cpsr disable-postra-scheduler neonfp ret-addr-stack slowfpvfmx slowfpvmlx
      swift use-misched zcz`,
    ep9312: 'armv4t',
    'exynos-m3': 'armv8-a exynos',
    'exynos-m4': 'armv8.2-a dotprod exynos fullfp16',
    'exynos-m5': 'armv8.2-a dotprod exynos fullfp16',
    generic: '',
    iwmmxt: 'armv5te',
    krait: `
      armv7-a avoid-partial-cpsr hwdiv hwdiv-arm krait muxed-units ret-addr-stack vfp4 vldn-align vmlx-forwarding`,
    kryo: 'armv8-a kryo',
    mpcore: 'armv6k slowfpvmlx vfp2',
    mpcorenovfp: 'armv6k',
    'neoverse-n1': 'armv8.2-a dotprod',
    'neoverse-n2': 'armv9-a bf16 fp16fml i8mm',
    'neoverse-v1': 'armv8.4-a bf16 fullfp16 i8mm',
    sc000: 'armv6-m no-branch-predictor',
    sc300: 'armv7-m m3 no-branch-predictor use-misched',
    'star-mc1': `
      armv8-m.main avoid-muls dsp fix-cmse-cve-2021-35465 fp-armv8d16sp loop-align no-branch-predictor slowfpvfmx
      slowfpvmlx use-misched`,
    strongarm: 'armv4',
    strongarm110: 'armv4',
    strongarm1100: 'armv4',
    strongarm1110: 'armv4',
    swift: `
      armv7-a avoid-movs-shop avoid-partial-cpsr disable-postra-scheduler hwdiv hwdiv-arm mp neonfp prefer-ishst
      prof-unpr ret-addr-stack slow-load-D-subreg slow-odd-reg slow-vdup32 slow-vgetlni32 slowfpvfmx slowfpvmlx swift
      use-misched vfp4 vmlx-hazards wide-stride-vfp`,
    xscale: 'armv5te',
  },
};
