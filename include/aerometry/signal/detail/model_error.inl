#pragma once
// The bodies of signal/model_error.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/interpolation.hpp>
#include <aerometry/signal/model_error.hpp>

#include <cmath>
#include <string>
#include <utility>

namespace aerometry {

AEROMETRY_INLINE frequency_response model_error::factor(const numbers& frequencies) const {
  const std::size_t count = frequencies.size();
  const auto& inputs = held_ ? held_->inputs : std::vector<detail::array_input>();
  std::array rows{detail::jacobian_rows::filled(inputs.size(), count, 0),
                  detail::jacobian_rows::filled(inputs.size(), count, 0)};
  for (std::size_t i = 0; i < count && !inputs.empty(); ++i) {
    set_weights(frequencies[i], i, rows);
  }
  const auto level = [count](double x) { return tabulate(count, [x](std::size_t) { return x; }); };
  auto response =
      detail::make_response(to_array(frequencies), {level(1), inputs, std::move(rows[0])},
                            {level(0), inputs, std::move(rows[1])});
  if (held_ && detail::highest_of(frequencies) > 1.25 * held_->knots.back().frequency) {
    response.warnings.add(detail::warning("model_error_extrapolated", detail::about("above"),
                                          "The model was compared with a measurement only up to ",
                                          held_->knots.back().frequency,
                                          " Hz; above that its error is extrapolated."));
    detail::attach_warnings(response);
  }
  return response;
}

AEROMETRY_INLINE model_error::model_error(const std::vector<knot>& knots, double gain_mismatch,
                                          std::vector<detail::identity> sources) {
  detail::require(!knots.empty() && knots.size() <= max_knots, "a model's error has ", knots.size(),
                  " knots; it must have from 1 to ", max_knots);
  detail::require_non_negative(gain_mismatch, "the gain mismatch");
  content made{knots, gain_mismatch};
  for (std::size_t j = 0; j < knots.size(); ++j) {
    const auto& [frequency, amplitude, phase] = knots[j];
    detail::require_frequency(frequency);
    detail::require(frequency > (j > 0 ? knots[j - 1].frequency : 0.0),
                    "the frequencies of a model's error must rise from above 0 Hz, but one is ",
                    frequency, " Hz");
    detail::require_non_negative(amplitude, "the model's error of amplitude at ", frequency, " Hz");
    detail::require_non_negative(phase, "the model's error of phase at ", frequency, " Hz");
    made.has_size = made.has_size || amplitude > 0 || phase > 0;
  }
  const std::size_t count =
      (made.has_size ? 2 * knots.size() + 2 : 0) + (gain_mismatch > 0 ? 1 : 0);
  sources.resize(sources.size() == count ? count : 0);
  for (std::size_t k = 0; k < count; ++k) {
    const bool is_gain = gain_mismatch > 0 && k + 1 == count;
    const std::string label = is_gain ? "gain mismatch" : "model";
    const auto source = k < sources.size() ? sources[k] : detail::new_identities();
    const auto made_input = detail::make_input(
        label, is_gain ? 1 : 0,
        {standard(is_gain ? gain_mismatch : 1.0).named(label).at(0, label, source)}, true);
    made.inputs.push_back({is_gain ? made_input : detail::in_group(made_input, "model")});
  }
  held_ = std::make_shared<const content>(std::move(made));
}

AEROMETRY_INLINE std::vector<detail::identity> model_error::sources() const {
  std::vector<detail::identity> all;
  for (std::size_t k = 0; held_ && k < held_->inputs.size(); ++k) {
    all.push_back(held_->inputs[k].common->components()[0].source);
  }
  return all;
}

AEROMETRY_INLINE void model_error::set_weights(double frequency, std::size_t i,
                                               std::array<detail::jacobian_rows, 2>& rows) const {
  const auto& [knots, gain, has_size, inputs] = *held_;
  if (gain > 0) {
    rows[0][inputs.size() - 1][i] = 1;
  }
  // The error is 0 at 0 Hz, and beyond the last knot grows twice as fast as the frequency.
  const auto knot_at = [this](std::size_t k) { return k > 0 ? held_->knots[k - 1] : knot{}; };
  const auto segment = detail::segment_at(frequency, knots.size() + 1,
                                          [&](std::size_t k) { return knot_at(k).frequency; });
  const std::size_t above = segment.end - 1;
  const knot& high = knots[above];
  const bool between = above > 0 && frequency <= high.frequency;
  const knot low = between ? knots[above - 1] : knot{};
  const double way = frequency > high.frequency ? 2 * frequency / high.frequency - 1 : segment.way;
  for (std::size_t part = 0; part < 2 && has_size; ++part) {
    const double size = (part == 0 ? detail::between(low.amplitude, high.amplitude, way)
                                   : detail::between(low.phase, high.phase, way)) /
                        std::sqrt(2.0);
    rows[part][part][i] = size;
    rows[part][2 * above + 2 + part][i] = between ? size * std::sin(pi / 2 * way) : size;
    if (between) {
      rows[part][2 * above + part][i] = size * std::cos(pi / 2 * way);
    }
  }
}

}  // namespace aerometry
