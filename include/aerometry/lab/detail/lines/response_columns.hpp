#pragma once
// Tells from their headings what the columns of a response table hold.

#include <aerometry/io/record.hpp>
#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/uncertainty/source.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// The words of a heading and its unit, in lower case.
class heading_words {
 public:
  explicit heading_words(const channel& column) : words_(1) {
    for (const char c :
         text(column.heading.empty() ? column.name : column.heading, ' ', column.unit)) {
      const bool upper = c >= 'A' && c <= 'Z';
      if (upper || (c >= 'a' && c <= 'z') || is_digit(c)) {
        words_.back() += upper ? static_cast<char>(c - 'A' + 'a') : c;
      } else if (!words_.back().empty()) {
        words_.emplace_back();
      }
    }
  }

  [[nodiscard]] bool has(std::initializer_list<std::string_view> wanted) const {
    return std::ranges::any_of(words_, [&](const auto& word) { return is_one_of(word, wanted); });
  }
  [[nodiscard]] bool has_start(std::initializer_list<std::string_view> starts) const {
    return std::ranges::any_of(words_, [&](const auto& word) {
      return std::ranges::any_of(starts, [&](auto start) { return word.starts_with(start); });
    });
  }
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
  warning_list warnings{};

  explicit response_layout(const record& data) {
    const std::size_t count = data.channels.size();
    if ((count == 2 || count == 3) && data.channels[0].name.ends_with(" 1")) {
      frequency = 0;
      amplitude.value = 1;
      phase.value = count == 3 ? std::optional<std::size_t>(2) : std::nullopt;
      return;
    }
    for (std::size_t k = 0; k < count; ++k) {
      const heading_words words(data.channels[k]);
      from_theory = from_theory || words.has({"real"});
      auto* const role = role_of(words, data.channels[k].unit);
      if (role != nullptr && !*role) {
        *role = k;
      } else if (!words.has({"real", "imag", "coherence", "mc"})) {
        warnings.add(warning("column_unused", file_place(data.source), ": the column '",
                             naming(data.channels[k].name), "' is not used."));
      }
    }
  }

 private:
  [[nodiscard]] std::optional<std::size_t>* role_of(const heading_words& words,
                                                    const std::string& unit) {
    const auto known = find_unit(unit);
    const bool of_phase = words.has_start({"phas"}) ||
                          words.has({"phi", "lag", "angle", "deg", "rad"}) ||
                          (known && known->measures == dimension::angle);
    const bool of_amplitude = words.has_start({"amp", "mag", "gain", "sens", "modul", "db"}) ||
                              words.has({"h", "a", "m", "response", "level", "ratio"});
    if (words.has({"mc"})) {
      return nullptr;
    }
    if (words.has_start({"u95", "unc", "std", "err"}) ||
        words.has({"u", "sd", "sigma", "bias", "precision"})) {
      // One that names neither belongs to the last of them before it.
      auto& part = of_phase || (!of_amplitude && phase.value > amplitude.value) ? phase : amplitude;
      return words.has_start({"freq"})  ? nullptr
             : words.has({"bias"})      ? &part.bias
             : words.has({"precision"}) ? &part.precision
                                        : &part.uncertainty;
    }
    if (!frequency && (words.first().starts_with("freq") || words.first() == "f" ||
                       (known && known->measures == dimension::frequency))) {
      return &frequency;
    }
    return of_phase ? &phase.value : of_amplitude ? &amplitude.value : nullptr;
  }
};

/// The coverage factor that a heading states, by "95", "k=2", or the GUM's U against u.
[[nodiscard]] inline std::optional<double> coverage_in(const channel& column) {
  const heading_words words(column);
  const auto compact = replaced(replaced(column.heading, " ", ""), "K=", "k=");
  if (const auto at = compact.find("k="); at != std::string::npos) {
    auto rest = std::string_view(compact).substr(at + 2);
    if (const auto factor = take_number(rest); factor >= 1) {
      return factor;
    }
  }
  const bool capital = column.name == "U" || column.name.starts_with("U_") ||
                       column.name.starts_with("U ") || column.name.starts_with("U(") ||
                       column.name.ends_with("_U") || column.name.ends_with(" U");
  if (capital || words.has_start({"u95"}) ||
      words.has({"95", "expanded", "bias", "precision", "k2"})) {
    return default_coverage_factor;
  }
  return words.has({"u", "std", "stdev", "sd", "sigma", "standard"}) ? std::optional(1.0)
                                                                     : std::nullopt;
}

}  // namespace aerometry::lab::detail
