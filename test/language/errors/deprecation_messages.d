/// The message of `deprecated` is a string, whether or not the symbol is used.
module deprecation_messages;

deprecated(404) void lost() {} // error: a string constant is expected, not `404`
