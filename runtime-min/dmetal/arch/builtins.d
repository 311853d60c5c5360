/// Lets an architecture add to a file of `dmetal.builtins` what its ABI has in place of libgcc's functions.
module dmetal.arch.builtins;

import dmetal.arch : archPackage;

mixin("public import ", archPackage, ".traits : hasOwnBuiltins;");

/// A mixin template, so that its functions share an object with those that they call.
template OwnBuiltins(string file)
{
    mixin("import own = ", archPackage, ".builtins.", file, ";");
    alias OwnBuiltins = own.Builtins;
}
