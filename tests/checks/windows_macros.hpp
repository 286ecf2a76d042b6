#pragma once
// Macros of <windows.h> that look like ordinary names. The standard headers must come first, since
// libstdc++ would remove min and max.

// NOLINTBEGIN
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#define near
#define far
#define pascal
#define cdecl
#define small char
#define hyper long long
#define interface struct
#define IN
#define OUT
#define OPTIONAL
#define CONST const
#define ERROR 0
#define ABSOLUTE 1
#define RELATIVE 2
#define DELETE 0x10000
#define INFINITE 0xFFFFFFFF
// NOLINTEND
