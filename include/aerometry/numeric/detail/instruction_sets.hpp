#pragma once
// Chooses SIMD instructions when the program runs, so that one build is fast on every CPU.
//
// A kernel is a generic lambda that takes a set. with_best_set inlines all of it into one function
// for each set, and only those functions are compiled for their instructions. Whatever is not
// inlined stays portable, so the linker cannot pick a copy that an old CPU cannot run. The packs
// are not xsimd's, since it needs a translation unit for each set, which a header cannot have.
// xsimd is required only for `batch`, the scalar that users' own equations may take.
//
// A set holds what the compilers' vector extensions cannot say for all of them at once. Registers
// go by reference, since passing them by value depends on the set.

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#if defined(__GNUC__) && defined(__SSE2__)
#include <immintrin.h>
#endif

namespace aerometry::detail {

/// One number at a time, for compilers without vector extensions.
struct scalar_set {
  static constexpr std::size_t width = 1;
  using reals = double;
  using words = std::uint64_t;

  static void fill(reals& x, double each) { x = each; }
  static void fill(words& x, std::uint64_t each) { x = each; }
  static void load(reals& x, const double* from) { x = *from; }
  static void store(const reals& x, double* to) { *to = x; }
  static void less(words& mask, const reals& a, const reals& b) { mask = a < b ? ~words{} : 0; }
  static void equal(words& mask, const reals& a, const reals& b) { mask = a == b ? ~words{} : 0; }
  static void root(reals& x) { x = std::sqrt(x); }
  static void hide(reals& /*x*/) {}
  static unsigned lanes_of(const words& mask) { return mask != 0 ? 1 : 0; }
};

#if defined(__GNUC__)

#if defined(__clang__)
#define AEROMETRY_SHUFFLE(a, b, lane) __builtin_shufflevector(a, b, (lane)...)
#else
#define AEROMETRY_SHUFFLE(a, b, lane) __builtin_shuffle(a, b, words{(lane)...})
#endif

// `lanes_of` has a bit for each lane of a mask that is set. `hide` makes the optimiser forget where
// a value came from. `trade` swaps the odd runs of Step lanes of a with the even ones of b.
#define AEROMETRY_VECTORS(lanes, ...)                                                          \
  static constexpr std::size_t width = lanes;                                                  \
  using reals [[gnu::vector_size(8 * (lanes))]] = double;                                      \
  using words [[gnu::vector_size(8 * (lanes))]] = std::uint64_t;                               \
  using unaligned [[gnu::vector_size(8 * (lanes)), gnu::aligned(8), gnu::may_alias]] = double; \
  static void load(reals& x, const double* from) {                                             \
    x = *reinterpret_cast<const unaligned*>(from);                                             \
  }                                                                                            \
  static void store(const reals& x, double* to) { *reinterpret_cast<unaligned*>(to) = x; }     \
  __VA_ARGS__ static void fill(reals& x, double each) { x = each - reals{}; }                  \
  __VA_ARGS__ static void fill(words& x, std::uint64_t each) { x = each + words{}; }           \
  template <std::size_t Step, std::size_t... J>                                                \
  __VA_ARGS__ static void trade(reals& a, reals& b, std::index_sequence<J...>) {               \
    const reals first = AEROMETRY_SHUFFLE(a, b, (J & Step) != 0 ? (lanes) + J - Step : J);     \
    b = AEROMETRY_SHUFFLE(a, b, (J & Step) != 0 ? (lanes) + J : J + Step);                     \
    a = first;                                                                                 \
  }                                                                                            \
  __VA_ARGS__ static void less(words& mask, const reals& a, const reals& b) {                  \
    mask = (words)(a < b);                                                                     \
  }                                                                                            \
  __VA_ARGS__ static void equal(words& mask, const reals& a, const reals& b) {                 \
    mask = (words)(a == b);                                                                    \
  }

/// SSE2 or NEON.
struct baseline_set {
  AEROMETRY_VECTORS(2, )
#if defined(__SSE2__)
  static void root(reals& x) { x = _mm_sqrt_pd(x); }
  static void hide(reals& x) { asm("" : "+x"(x)); }
  static unsigned lanes_of(const words& mask) {
    return static_cast<unsigned>(_mm_movemask_pd((reals)mask));
  }
#else
  static void root(reals& x) { x = reals{std::sqrt(x[0]), std::sqrt(x[1])}; }
  static void hide(reals& /*x*/) {}
  static unsigned lanes_of(const words& mask) { return (mask[0] & 1U) | (mask[1] & 2U); }
#endif
};

#else
using baseline_set = scalar_set;
#endif

// GCC on Windows cannot align the stack for wide registers.
#if defined(__GNUC__) && defined(__x86_64__) && !defined(_WIN32)
#define AEROMETRY_AVX2 gnu::target("avx2,fma")
#define AEROMETRY_AVX512 gnu::target("avx2,fma,avx512f,avx512dq,avx512vl")

struct avx2_set {
  AEROMETRY_VECTORS(4, [[AEROMETRY_AVX2]])
  [[AEROMETRY_AVX2]] static void root(reals& x) { x = _mm256_sqrt_pd(x); }
  /// One instruction, where the bitwise way takes three.
  [[AEROMETRY_AVX2]] static void blend(reals& x, const reals& masked, const words& mask) {
    x = _mm256_blendv_pd(x, masked, (reals)mask);
  }
  [[AEROMETRY_AVX2]] static void hide(reals& x) { asm("" : "+x"(x)); }
  [[AEROMETRY_AVX2]] static unsigned lanes_of(const words& mask) {
    return static_cast<unsigned>(_mm256_movemask_pd((reals)mask));
  }

  [[nodiscard]] static bool runs_here() {
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  }
  template <class Kernel>
  [[AEROMETRY_AVX2, gnu::flatten, gnu::noinline]] static void run(const Kernel& kernel) {
    kernel(avx2_set{});
  }
};

struct avx512_set {
  AEROMETRY_VECTORS(8, [[AEROMETRY_AVX512]])
  [[AEROMETRY_AVX512]] static void hide(reals& x) { asm("" : "+v"(x)); }
  // The intrinsics of these draw a false warning of an unset value from g++ 12.
  [[AEROMETRY_AVX512]] static void root(reals& x) { asm("vsqrtpd %0, %0" : "+v"(x)); }
  /// 1/x and 1/√x to 14 bits.
  [[AEROMETRY_AVX512]] static void guess_inverse(reals& to, const reals& x) {
    asm("vrcp14pd %1, %0" : "=v"(to) : "v"(x));
  }
  [[AEROMETRY_AVX512]] static void guess_inverse_root(reals& to, const reals& x) {
    asm("vrsqrt14pd %1, %0" : "=v"(to) : "v"(x));
  }
  [[AEROMETRY_AVX512]] static unsigned lanes_of(const words& mask) {
    return _mm512_movepi64_mask((__m512i)mask);
  }

  [[nodiscard]] static bool runs_here() {
    return avx2_set::runs_here() && __builtin_cpu_supports("avx512dq") &&
           __builtin_cpu_supports("avx512vl");
  }
  template <class Kernel>
  [[AEROMETRY_AVX512, gnu::flatten, gnu::noinline]] static void run(const Kernel& kernel) {
    kernel(avx512_set{});
  }
};

#undef AEROMETRY_AVX2
#undef AEROMETRY_AVX512
#define AEROMETRY_HAS_WIDE_SETS
#endif
#undef AEROMETRY_VECTORS
#undef AEROMETRY_SHUFFLE

/// The widest set that the compiler's flags allow everywhere.
#if defined(AEROMETRY_HAS_WIDE_SETS) && defined(__AVX512DQ__) && defined(__AVX512VL__)
using compiled_set = avx512_set;
#elif defined(AEROMETRY_HAS_WIDE_SETS) && defined(__AVX2__) && defined(__FMA__)
using compiled_set = avx2_set;
#else
using compiled_set = baseline_set;
#endif

template <class Set>
concept instruction_set = requires { typename Set::words; };

/// Runs a kernel, or a part of one that must be a function of its own, on this set.
template <instruction_set Set, class Kernel>
[[gnu::flatten]] void with_set(const Kernel& kernel) {
  if constexpr (requires { Set::run(kernel); }) {
    Set::run(kernel);
  } else {
    kernel(Set{});
  }
}

/// Runs a kernel on the widest set of this CPU. An unoptimised build keeps to the set of its flags,
/// and so does clang, whose `flatten` inlines only one level.
template <class Kernel>
void with_best_set(const Kernel& kernel) {
#if defined(AEROMETRY_HAS_WIDE_SETS) && defined(__OPTIMIZE__) && !defined(__clang__)
  if constexpr (compiled_set::width < avx512_set::width) {
    if (avx512_set::runs_here()) {
      return with_set<avx512_set>(kernel);
    }
  }
  if constexpr (compiled_set::width < avx2_set::width) {
    if (avx2_set::runs_here()) {
      return with_set<avx2_set>(kernel);
    }
  }
#endif
  with_set<compiled_set>(kernel);
}

}  // namespace aerometry::detail
