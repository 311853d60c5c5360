/**
 * Picks the folder of the architecture. The rest of the runtime imports a part of it by name, so that a build reads
 * only the parts that it uses: `mixin("import ", archPackage, ".cpu;");`. `dmetal.arch.contract` lists the parts.
 */
module dmetal.arch;

version (ARM)
    enum archPackage = "dmetal.arch.arm";
else version (X86)
    enum archPackage = "dmetal.arch.x86";
else version (X86_64)
    enum archPackage = "dmetal.arch.x86";
else
    static assert(false, "the runtime has no folder for this architecture in dmetal/arch");
