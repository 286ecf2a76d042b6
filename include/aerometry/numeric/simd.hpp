#pragma once
// Makes xsimd's batches scalars of your equations. The library's own kernels choose their registers
// at run time: see detail/instruction_sets.hpp.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/scalar.hpp>

// GCC 12 warns of the undefined registers that its own AVX-512 header uses on purpose.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <xsimd/xsimd.hpp>
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif

namespace aerometry {

/// As many doubles as the widest instruction set enabled at compile time holds.
#if XSIMD_WITH_AVX512BW && XSIMD_VERSION_MAJOR < 9
using batch = xsimd::batch<double, xsimd::avx512dq>;  // its AVX-512BW shifts do not compile at -O0
#else
using batch = xsimd::batch<double>;
#endif

namespace detail {

template <class T, class Architecture>
inline constexpr bool is_batch<xsimd::batch<T, Architecture>> = true;

}  // namespace detail
}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
