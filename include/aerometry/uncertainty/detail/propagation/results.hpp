#pragma once
// Walks whatever an equation returns: a number, a complex number, or a tuple, pair, array or
// vector of those.

#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/scalar.hpp>

#include <array>
#include <tuple>
#include <utility>
#include <vector>

namespace aerometry::detail {

template <class R>
concept complex_result = !scalar_or_constant<R> && requires(const R& z) {
  z.real();
  z.imag();
};

template <class R>
concept fixed_results = requires { std::tuple_size<R>::value; };

template <class R>
concept listed_results = requires(const R& results) {
  results.begin();
  results.end();
};

/// The same structure with convert(x) in place of each number x, converted in order.
template <class R, class Convert>
[[nodiscard]] auto map_results(const R& results, Convert&& convert) {
  static_assert(scalar_or_constant<R> || complex_result<R> || fixed_results<R> || listed_results<R>,
                "An equation must return a number, a complex number, or a std::array, std::tuple, "
                "std::pair or std::vector of those.");
  if constexpr (scalar_or_constant<R>) {
    return convert(results);
  } else if constexpr (complex_result<R>) {
    using part = decltype(convert(results.real()));
    if constexpr (real_scalar<part>) {
      return complex<part>{convert(results.real()), convert(results.imag())};
    } else {
      return std::array{convert(results.real()), convert(results.imag())};
    }
  } else if constexpr (fixed_results<R>) {
    return std::apply(
        [&](const auto&... each) {
          if constexpr (listed_results<R>) {
            using element = decltype(map_results(results[0], convert));
            return std::array<element, sizeof...(each)>{map_results(each, convert)...};
          } else {
            return std::tuple<decltype(map_results(each, convert))...>{
                map_results(each, convert)...};
          }
        },
        results);
  } else {
    std::vector<decltype(map_results(*results.begin(), convert))> mapped;
    mapped.reserve(static_cast<std::size_t>(std::distance(results.begin(), results.end())));
    for (const auto& each : results) {
      mapped.push_back(map_results(each, convert));
    }
    return mapped;
  }
}

/// Calls visit(x) for each number, in the order of map_results.
template <class R, class Visit>
void for_each_result(const R& results, Visit&& visit) {
  if constexpr (scalar_or_constant<R>) {
    visit(results);
  } else if constexpr (complex_result<R>) {
    visit(results.real());
    visit(results.imag());
  } else if constexpr (fixed_results<R>) {
    std::apply([&](const auto&... each) { (for_each_result(each, visit), ...); }, results);
  } else {
    for (const auto& each : results) {
      for_each_result(each, visit);
    }
  }
}

template <class T, class R>
[[nodiscard]] std::vector<T> flatten_results(const R& results) {
  std::vector<T> flat;
  for_each_result(results, [&flat](const auto& x) { flat.push_back(T(x)); });
  return flat;
}

/// An equation of N arguments as an equation of one sequence.
template <std::size_t N, class Equation>
[[nodiscard]] auto taking_sequence(const Equation& equation) {
  return [&equation](const auto& x) {
    return [&]<std::size_t... I>(std::index_sequence<I...>) {
      return equation(x[I]...);
    }(std::make_index_sequence<N>{});
  };
}

}  // namespace aerometry::detail
