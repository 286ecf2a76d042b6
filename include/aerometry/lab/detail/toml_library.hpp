#pragma once
// Includes toml++, whose headers have two spellings.

// Its parser asserts things of the text, such as that a name follows "[", and then checks them
// properly. Left on, such a typing error aborts a debug build and is undefined behaviour in an
// optimised one. A program that has included toml++ already keeps it as it is.
#ifndef TOML_LIB_MAJOR
#if __has_include(<toml++/impl/preprocessor.hpp>)
#include <toml++/impl/preprocessor.hpp>
#elif __has_include(<toml++/impl/preprocessor.h>)
#include <toml++/impl/preprocessor.h>
#endif
#ifdef TOML_ASSERT_ASSUME
#undef TOML_ASSERT_ASSUME
#define TOML_ASSERT_ASSUME(condition) static_assert(true)
#endif
#endif

#if __has_include(<toml++/toml.hpp>)
#include <toml++/toml.hpp>
#elif __has_include(<toml++/toml.h>)
#include <toml++/toml.h>
#else
#error "aerometry::lab needs toml++ (libtomlplusplus-dev)."
#endif
