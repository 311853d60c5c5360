/// The few processor instructions that D cannot express.
module dmetal.cpu;

import dmetal.arch : archPackage;

mixin("public import ", archPackage, ".cpu;");
