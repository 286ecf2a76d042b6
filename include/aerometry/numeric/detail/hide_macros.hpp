// <windows.h> defines min and max as macros, which break std::min here and in the libraries that
// this one includes. Each public header opens with this file and closes with restore_macros.hpp, so
// neither has an include guard.

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max
