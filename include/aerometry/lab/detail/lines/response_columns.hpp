#pragma once
// Tells from their headings what the columns of a response table hold.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/record.hpp>
#include <aerometry/lab/detail/job/errors.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

/// The words of a heading and its unit, in lower case.
class heading_words {
 public:
  explicit heading_words(const channel& column);

  [[nodiscard]] bool has(std::initializer_list<std::string_view> wanted) const {
    return std::ranges::any_of(words_, [&](const auto& word) { return is_one_of(word, wanted); });
  }
  [[nodiscard]] bool has_start(std::initializer_list<std::string_view> starts) const;
  [[nodiscard]] const std::string& first() const { return words_[0]; }

 private:
  std::vector<std::string> words_;
};

/// The columns of the amplitude or of the phase.
struct part_columns {
  std::optional<std::size_t> value{};
  std::optional<std::size_t> uncertainty{};
  std::optional<std::size_t> bias{};
  std::optional<std::size_t> precision{};
};

struct response_layout {
  std::optional<std::size_t> frequency{};
  part_columns amplitude{};
  part_columns phase{};
  bool from_theory = false;  ///< whether run_tube wrote it
  diagnostic_list warnings{};

  explicit response_layout(const record& data);

 private:
  [[nodiscard]] std::optional<std::size_t>* role_of(const heading_words& words,
                                                    const std::string& unit);
};

/// The coverage factor that a heading states, by "95", "k=2", or the GUM's U against u.
[[nodiscard]] std::optional<double> coverage_in(const channel& column);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/response_columns.inl>
#endif
