#pragma once
// Gathers the warnings of test points, so that one cause makes one warning however many it strikes.

#include <aerometry/lab/detail/expression/expression_parser.hpp>

#include <map>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

class point_warnings {
 public:
  void add(std::size_t point, const std::string& warning) {
    const auto [found, is_new] = index_.emplace(without_numbers(warning), groups_.size());
    if (is_new) {
      groups_.push_back({warning, {}});
    }
    auto& same = groups_[found->second];
    same.differ = same.differ || warning != same.first;
    if (same.points.empty() || same.points.back() != point) {
      same.points.push_back(point);
    }
  }

  /// "Points 2, 5–9: ...", with the figures of the first. `verdict` follows the numbers.
  [[nodiscard]] warning_list list(const std::string& verdict = "") const {
    constexpr std::size_t most = 200;
    warning_list all;
    for (const auto& [first, points, differ] : groups_) {
      if (all.size() == most) {
        all.push_back(text(groups_.size() - most, " further warnings of points are not listed."));
        break;
      }
      const bool several = points.size() > 1;
      all.push_back(text(several ? "Points " : "Point ", numbers_of(points),
                         verdict.empty() ? ""
                         : several       ? " are "
                                         : " is ",
                         verdict, several && differ ? text(", such as ", points[0]) : "", ": ",
                         first));
    }
    return all;
  }

 private:
  struct group {
    std::string first;
    std::vector<std::size_t> points;
    bool differ = false;
  };

  /// Digits that are part of a name stay.
  [[nodiscard]] static std::string without_numbers(const std::string& warning) {
    std::string kept;
    for (auto rest = std::string_view(warning); !rest.empty();) {
      const bool in_name = !kept.empty() && (is_name_byte(kept.back()) || kept.back() == '\'' ||
                                             kept.ends_with("Tap ") || kept.ends_with("ube "));
      if (in_name || !(is_digit(rest[0]) || rest[0] == '-') || !take_number(rest)) {
        kept += rest[0];
        rest.remove_prefix(1);
      }
    }
    return kept;
  }

  [[nodiscard]] static std::string numbers_of(const std::vector<std::size_t>& points) {
    std::string listed;
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (listed.size() > 80) {
        return text(listed, " and ", points.size() - k, " more");
      }
      const std::size_t first = points[k];
      while (k + 1 < points.size() && points[k + 1] == points[k] + 1) {
        ++k;
      }
      listed +=
          text(listed.empty() ? "" : ", ", first, points[k] > first ? text("–", points[k]) : "");
    }
    return listed;
  }

  std::vector<group> groups_;
  std::map<std::string, std::size_t> index_;
};

}  // namespace aerometry::lab::detail
