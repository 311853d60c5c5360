deprecated("use drivers") module retired;

deprecated int oldSetting;
