#pragma once
// Bodies that are no templates stand in .inl files. By default each header ends by including its
// own, and they are inline. With AEROMETRY_COMPILED, which the target aerometry::compiled sets, the
// headers leave them out, and that library holds them.

#ifdef AEROMETRY_COMPILED
#define AEROMETRY_INLINE
#else
#define AEROMETRY_INLINE inline
#endif
