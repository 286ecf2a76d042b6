#pragma once

#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/units.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <string>
#include <vector>

namespace am = aerometry;
using namespace am::literals;

/// An expected number. Unlike doctest's Approx, it adds no absolute slack of its own.
struct expected_number {
  double value;
  double tolerance;

  friend bool operator==(double actual, const expected_number& expected) {
    return std::abs(actual - expected.value) <= expected.tolerance;
  }
  friend doctest::String toString(const expected_number& expected) {
    return (am::format_number(expected.value, 15) + " within " +
            am::format_number(expected.tolerance))
        .c_str();
  }
};

inline expected_number within(double tolerance, double value) { return {value, tolerance}; }
inline expected_number near(double value, double relative = 1e-12) {
  return {value, relative * std::abs(value)};
}

/// The message of the Error that `action` throws, or "no error".
template <class Error = am::input_error, class Action>
std::string message_of(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

inline bool mentions(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}
inline bool mentions(const am::warning_list& warnings, const std::string& part) {
  return std::any_of(warnings.begin(), warnings.end(),
                     [&](const auto& each) { return mentions(each, part); });
}

#define CHECK_REFUSED(Error, part, ...)                                       \
  do {                                                                        \
    const auto refusal = message_of<am::Error>([&] { (void)(__VA_ARGS__); }); \
    CHECK_MESSAGE(mentions(refusal, part), refusal);                          \
  } while (false)

/// Seeded draws for property tests, the same with every standard library.
class draws {
 public:
  explicit draws(unsigned seed) : engine_(seed) {}
  double uniform(double low, double high) {
    return static_cast<double>(engine_()) * 0x1p-64 * (high - low) + low;
  }
  double log_uniform(double low, double high) {
    return std::exp(uniform(std::log(low), std::log(high)));
  }
  /// By Marsaglia's polar method.
  double normal() {
    while (spare_.empty()) {
      const double x = uniform(-1, 1);
      const double y = uniform(-1, 1);
      if (const double r = x * x + y * y; r > 0 && r <= 1) {
        spare_ = {x * std::sqrt(-2 * std::log(r) / r), y * std::sqrt(-2 * std::log(r) / r)};
      }
    }
    const double draw = spare_.back();
    spare_.pop_back();
    return draw;
  }
  std::size_t below(std::size_t count) { return engine_() % count; }
  std::vector<double> noise(std::size_t count, double deviation = 1) {
    std::vector<double> values(count);
    std::generate(values.begin(), values.end(), [&] { return deviation * normal(); });
    return values;
  }

 private:
  std::mt19937_64 engine_;
  std::vector<double> spare_;
};

template <class Function>
double central_difference(const Function& function, double x, double step) {
  return (function(x + step) - function(x - step)) / (2 * step);
}

/// A CSV of `rows` rows, each made by row(i).
template <class Row>
std::string csv_of(const std::string& header, int rows, const Row& row, int digits = 12) {
  std::string text = header + "\n";
  for (int i = 0; i < rows; ++i) {
    for (const double value : row(i)) {
      text += am::format_number(value, digits) + ",";
    }
    text.back() = '\n';
  }
  return text;
}
