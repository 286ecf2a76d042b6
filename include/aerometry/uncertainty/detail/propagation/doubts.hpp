#pragma once
// What travels with a quantity besides its errors. With nothing to carry, it is a null pointer.

#include <aerometry/uncertainty/source.hpp>

#include <algorithm>
#include <vector>

namespace aerometry::detail {

class doubts {
 public:
  /// Past this many different warnings, one more says that there are others.
  static constexpr std::size_t max_warnings = 1000;

  doubts() = default;

  /// `slopeless` are exact inputs to which the quantity has no finite sensitivity.
  explicit doubts(const diagnostic_list& warnings, const std::vector<identity>& slopeless = {}) {
    add_missing({warnings, slopeless});
  }

  void add(const doubts& other) {
    if (other.held_) [[unlikely]] {
      join(other);
    }
  }

  [[nodiscard]] diagnostic_list warnings() const {
    return held_ ? held_->warnings : diagnostic_list{};
  }

  [[nodiscard]] std::vector<identity> slopeless() const {
    return held_ ? held_->slopeless : std::vector<identity>{};
  }

  /// Throws unless the sensitivity to this input is known.
  void require_slope_to(identity id, const std::string& label) const {
    if (held_ && holds(held_->slopeless, id)) {
      fail<domain_error>("the result has no finite sensitivity to ", label,
                         "; its uncertainty is right only because that input is exact");
    }
  }

 private:
  struct content {
    diagnostic_list warnings;
    std::vector<identity> slopeless;
  };

  template <class T>
  [[nodiscard]] static bool holds(const std::vector<T>& list, const T& item) {
    return std::find(list.begin(), list.end(), item) != list.end();
  }

  /// Out of line, so that `add` is one test wherever it is called.
  [[gnu::cold, gnu::noinline]] void join(const doubts& other) {
    if (!held_) {
      held_ = other.held_;
    } else if (other.held_ != held_) {
      add_missing(*other.held_);
    }
  }

  [[gnu::cold]] void add_missing(const content& more) {
    const content none;
    const content& current = held_ ? *held_ : none;
    bool news = false;
    for (const auto& warning : more.warnings) {
      news = news || (current.warnings.size() <= max_warnings && !holds(current.warnings, warning));
    }
    for (const identity id : more.slopeless) {
      news = news || !holds(current.slopeless, id);
    }
    if (!news) {
      return;
    }
    content all = current;
    for (const auto& each : more.warnings.diagnostics()) {
      if (const std::size_t count = all.warnings.size();
          count <= max_warnings && !holds(all.warnings, each.text())) {
        all.warnings.add(count < max_warnings
                             ? each
                             : warning("warnings_left_out", "Further warnings are not listed."));
      }
    }
    for (const identity id : more.slopeless) {
      if (!holds(all.slopeless, id)) {
        all.slopeless.push_back(id);
      }
    }
    held_ = share(std::move(all));
  }

  shared_const<content> held_;
};

}  // namespace aerometry::detail
