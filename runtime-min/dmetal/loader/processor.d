/// What the loader and the recall need of the processor.
module dmetal.loader.processor;

import dmetal.arch : archPackage;

mixin("public import ", archPackage, ".loader;");
