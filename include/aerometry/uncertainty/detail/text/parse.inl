#pragma once
// The bodies of uncertainty/parse.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/parse.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace aerometry::detail {

class uncertain_text {
 public:
  explicit uncertain_text(std::string_view text) : whole_(text), rest_(text) {
    const bool bracketed = take("(");
    auto centre = number();
    std::string spread;
    if (!bracketed && take("(")) {
      concise = true;
      spread = number();
      expect(take(")") && centre.find_first_of("eE") == std::string::npos &&
             spread.find_first_of("eE") == std::string::npos);
      // Without a point of its own, it counts in the last digit of the value.
      const auto point = centre.find('.');
      spread_exponent_ = point == std::string::npos || spread.find('.') != std::string::npos
                             ? 0
                             : -static_cast<int>(centre.size() - point - 1);
    } else {
      expect(take("±") || take("+/-") || take("+-"));
      spread = number();
      expect(!bracketed || take(")"));
      relative_ = !bracketed && take("%");
      // 1.2 ± 0.3e5 could mean either of two things.
      const auto has_exponent = [](const std::string& written) {
        return written.find('e') != std::string::npos;
      };
      require(relative_ || !has_exponent(spread) || has_exponent(centre) ||
                  converted(spread, 0) <= std::abs(converted(centre, 0)) ||
                  converted(centre, 0) == 0,
              "'", whole_,
              "' is ambiguous; put a common exponent outside brackets, as in (1.2 ± 0.3)e5");
    }
    const int exponent = concise || bracketed ? common_exponent() : 0;
    expect(take("") && rest_.empty() && spread[0] != '-');
    value = converted(centre, exponent);
    uncertainty =
        converted(spread, exponent + spread_exponent_) * (relative_ ? std::abs(value) / 100 : 1.0);
  }

  double value = 0;
  double uncertainty = 0;
  bool concise = false;

 private:
  void expect(bool met) const {
    require(
        met, "'", whole_.substr(0, 80),
        "' is not a value with its uncertainty, such as 1.23(4), 1.23 ± 0.04 or (1.23 ± 0.04)e-5");
  }

  bool take(std::string_view word) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
    for (const std::string_view space : {"\u00A0", "\u2009", "\u202F"}) {
      rest_.remove_prefix(rest_.starts_with(space) ? space.size() : 0);
    }
    const bool found = rest_.starts_with(word);
    rest_.remove_prefix(found ? word.size() : 0);
    return found;
  }

  std::string sign() { return !take("+") && (take("-") || take("\u2212")) ? "-" : ""; }

  std::string run_of(std::string_view characters) {
    const auto run = rest_.substr(0, rest_.find_first_not_of(characters));
    rest_.remove_prefix(run.size());
    expect(!run.empty());
    return std::string(run);
  }

  std::string number() {
    auto written = sign();
    written += run_of("0123456789.");
    if (rest_.starts_with('e') || rest_.starts_with('E')) {
      written += text('e', common_exponent());
    }
    return written;
  }

  int common_exponent() {
    if (take("×") || take("x") || take("*")) {
      expect(take("10^"));
    } else if (!take("e") && !take("E")) {
      return 0;
    }
    auto written = sign();
    written += run_of("0123456789");
    expect(written.size() <= 5);
    return std::stoi(written);
  }

  /// Joining the exponent as text rounds only once.
  [[nodiscard]] double converted(std::string written, int exponent) const {
    written += exponent != 0 ? text('e', exponent) : "";
    double x = 0;
    const auto [end, error] = double_from_chars(written.data(), written.data() + written.size(), x);
    expect(error == std::errc() && end == written.data() + written.size() && std::isfinite(x));
    return x;
  }

  std::string_view whole_;
  std::string_view rest_;
  int spread_exponent_ = 0;
  bool relative_ = false;
};

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured<double> parse_measured(std::string label, std::string_view text,
                                                 std::optional<double> coverage_factor) {
  const detail::uncertain_text read(text);
  const double factor = coverage_factor.value_or(read.concise ? 1 : default_coverage_factor);
  detail::require(factor >= 1 && factor < 50, "the coverage factor is ", factor,
                  "; it must be from 1 to 50");
  return measure(std::move(label), read.value, standard(read.uncertainty / factor));
}

}  // namespace aerometry
