#pragma once
// What a model of a response gets wrong, as an error that is smooth in frequency.
//
// Its size runs straight between knots. Half its variance is common to all frequencies, so that it
// cannot average out over a broad band, and half belongs to the two nearest knots, so that it does
// not cancel between distant frequencies.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/frequency_response.hpp>

#include <array>
#include <memory>
#include <vector>

namespace aerometry {

/// The error of a model in amplitude and phase. Budgets show it as one row, "model". Copies are the
/// same error. It is empty for a model that was never compared with a measurement.
class model_error {
 public:
  /// The most knots.
  static constexpr std::size_t max_knots = 200;

  /// The standard uncertainties at one frequency. They are 0 at 0 Hz. Beyond the last knot, they
  /// grow by 2 % for each 1 % of its frequency.
  struct knot {
    double frequency = 0;  ///< Hz
    double amplitude = 0;  ///< relative
    double phase = 0;      ///< rad
  };

  model_error() = default;

  /// `gain_mismatch` is a further relative standard uncertainty, the same from 0 Hz up.
  explicit model_error(const std::vector<knot>& knots, double gain_mismatch = 0)
      : model_error(knots, gain_mismatch, {}) {}

  /// Whether nothing is known of the error.
  [[nodiscard]] bool empty() const { return !held_; }
  /// The knots, in rising order.
  [[nodiscard]] std::vector<knot> knots() const {
    return held_ ? held_->knots : std::vector<knot>();
  }
  /// The relative standard uncertainty that two sensors' disagreement gives the gain.
  [[nodiscard]] double gain_mismatch() const { return held_ ? held_->gain_mismatch : 0.0; }

  /// A response of 1 that has this error, to multiply a model's by.
  [[nodiscard]] frequency_response factor(const numbers& frequencies) const;

  /// For the library's own use.
  /// `sources` are those of a saved error, or empty for a new one.
  model_error(const std::vector<knot>& knots, double gain_mismatch,
              std::vector<detail::identity> sources);
  [[nodiscard]] std::vector<detail::identity> sources() const;

 private:
  struct content {
    std::vector<knot> knots;
    double gain_mismatch = 0;
    bool has_size = false;
    /// Amplitude and phase in turn: the common pair, then each knot's. The gain comes last.
    std::vector<detail::array_input> inputs{};
  };

  void set_weights(double frequency, std::size_t i,
                   std::array<detail::jacobian_rows, 2>& rows) const;

  std::shared_ptr<const content> held_;
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/model_error.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
