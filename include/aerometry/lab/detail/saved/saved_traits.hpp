#pragma once
// What saved files tell of an error besides its identity and size.

#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/uncertainty/source.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <string_view>
#include <tuple>
#include <vector>

namespace aerometry::lab::detail {

/// How files spell the kinds and the distributions, in the order of their enumerators.
inline constexpr std::array<std::string_view, 2> kind_names{"systematic", "random"};
inline constexpr std::array<std::string_view, 8> shape_names{
    "normal",     "rectangular", "triangular", "arcsine", "curvilinear_trapezoid",
    "log_normal", "gamma",       "sampled"};

template <class Enumeration, std::size_t N>
[[nodiscard]] Enumeration named_in(const std::array<std::string_view, N>& names,
                                   const std::string& name) {
  const auto found = std::find(names.begin(), names.end(), name);
  require(found != names.end(), "'", name.substr(0, 40), "' is no kind or distribution of error");
  return static_cast<Enumeration>(found - names.begin());
}

[[nodiscard]] inline bool is_skewed(const source_traits& traits) {
  return traits.shape >= distribution::log_normal;
}

[[nodiscard]] traits_ptr checked_traits(source_traits traits);

/// Numbers the different traits of a file's sources, in order of appearance.
class traits_list {
 public:
  [[nodiscard]] std::size_t place_of(const source_traits& each);

  [[nodiscard]] const std::vector<source_traits>& all() const { return all_; }

 private:
  std::vector<source_traits> all_;
  std::map<std::tuple<std::string, error_kind, distribution, double, double, identity, double,
                      std::vector<double>>,
           std::size_t>
      places_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/saved/saved_traits.inl>
#endif
