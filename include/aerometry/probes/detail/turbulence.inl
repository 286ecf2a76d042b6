#pragma once
// The bodies of probes/turbulence.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/fft.hpp>
#include <aerometry/probes/turbulence.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <complex>

namespace aerometry::detail {

/// The mean of term(i) for i below `count`.
template <std::invocable<std::size_t> Term>
[[nodiscard]] double average_of(std::size_t count, const Term& term) {
  double sum = 0;
  for (std::size_t i = 0; i < count; ++i) {
    sum += term(i);
  }
  return sum / static_cast<double>(count);
}

/// The samples less their mean.
class fluctuation {
 public:
  explicit fluctuation(std::span<const double> samples) : samples_(samples) {
    require(!samples.empty(), "a statistic needs samples");
    // Sums from the first sample keep the digits of a large mean.
    const auto count = static_cast<double>(samples.size());
    const auto [sum, squares] = moments_about(samples, samples[0], 1.0);
    mean_ = samples[0] + sum / count;
    variance_ = std::max(squares / count - square(sum / count), 0.0);
    require(std::isfinite(variance_),
            "the samples are not finite, or too large for their variance");
  }

  [[nodiscard]] double operator()(std::size_t i) const { return samples_[i] - mean_; }
  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double variance() const { return variance_; }

 private:
  std::span<const double> samples_;
  double mean_ = 0;
  double variance_ = 0;
};

AEROMETRY_INLINE series_statistic moment_of(moment_kind kind, std::span<const double> samples) {
  const std::size_t count = samples.size();
  const fluctuation u(samples);
  const double share = 1 / static_cast<double>(count);
  if (kind == moment_kind::mean) {
    return {u.mean(), by_rows(u), {by_rows([share](auto) { return share; })}};
  }
  const double rms = std::sqrt(u.variance());
  require(rms > 0 || kind == moment_kind::rms,
          "samples that do not vary have no skewness or flatness");
  const double scale = rms > 0 ? 1 / rms : 0;
  const auto z = [u, scale](std::size_t i) { return u(i) * scale; };
  if (kind == moment_kind::rms) {
    return {rms,
            by_rows([=](auto i) { return rms / 2 * (square(z(i)) - 1); }),
            {by_rows([=](auto i) { return share * z(i); })}};
  }

  // The standard moment S_k, with S_{k-1} for the error of the mean.
  const double order = kind == moment_kind::skewness ? 3 : 4;
  const auto lower_power = [=](std::size_t i) { return square(z(i)) * (order == 3 ? 1 : z(i)); };
  const double lower = average_of(count, lower_power);
  const double moment = average_of(count, [&](auto i) { return lower_power(i) * z(i); });
  return {moment,
          by_rows([=](auto i) {
            return (lower_power(i) - order * lower) * z(i) - moment -
                   order / 2 * moment * (square(z(i)) - 1);
          }),
          {by_rows([=](auto i) {
            return share * order * scale * (lower_power(i) - lower - moment * z(i));
          })}};
}

AEROMETRY_INLINE series_statistic covariance_of(std::span<const double> first,
                                                std::span<const double> second) {
  const std::size_t count = first.size();
  require(second.size() == count, "a covariance needs two series that are equally long");
  const std::array u{fluctuation(first), fluctuation(second)};
  const double product = average_of(count, [&](auto i) { return u[0](i) * u[1](i); });
  const auto slope_by = [count](const fluctuation& other) {
    return by_rows([=](auto i) { return other(i) / static_cast<double>(count); });
  };
  return {product,
          by_rows([=](auto i) { return u[0](i) * u[1](i) - product; }),
          {slope_by(u[1]), slope_by(u[0])}};
}

AEROMETRY_INLINE series_statistic integral_time_of(std::span<const double> samples, double rate) {
  require_positive(rate, "the sample rate");
  const std::size_t count = samples.size();
  const fluctuation u(samples);
  require(u.variance() > 0, "samples that do not vary have no integral time");

  // The transform of the power of the padded record is its autocovariance.
  spectrum_bins bins(std::bit_ceil(2 * count));
  for (std::size_t i = 0; i < count; ++i) {
    bins[i] = u(i);
  }
  const fourier_transform transform(bins.size(), false);
  bins = transform(bins);
  std::ranges::for_each(bins, [](auto& each) { each = std::norm(each); });
  bins = transform(bins);
  const auto rho = [&](std::size_t lag) { return bins[lag].real() / bins[0].real(); };

  // The correlations about a record's own mean sum to zero, so one is negative.
  std::size_t lag = 0;
  double lags = 0;
  for (; lag + 1 < count && rho(lag + 1) > 0; ++lag) {
    lags += (rho(lag) + rho(lag + 1)) / 2;
  }
  lags += square(rho(lag)) / (rho(lag) - rho(lag + 1)) / 2;

  // The first zero is random too, so the correlations up to twice as far count in the error.
  const std::size_t reach = 2 * lag;
  std::vector<double> sums(count + 1);
  for (std::size_t i = 0; i < count; ++i) {
    sums[i + 1] = sums[i] + u(i);
  }
  return {lags / rate, by_rows([=, sums = std::move(sums)](auto i) {
            const double nearby =
                sums[std::min(i + reach + 1, count)] - sums[i - std::min(i, reach)];
            return u(i) * (nearby / 2 - lags * u(i)) / (u.variance() * rate);
          })};
}

[[nodiscard]] inline measured<double> with_sampling_error(const std::string& label,
                                                          const series_statistic& found,
                                                          std::size_t count) {
  return as_input(
      label, found.value + variation(from_record(label, condensed(count, found.influence)).mean));
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured<double> record_skewness(const std::string& label,
                                                  const numbers& samples) {
  return detail::with_sampling_error(
      label, detail::moment_of(detail::moment_kind::skewness, samples.span()), samples.size());
}

AEROMETRY_INLINE measured<double> record_flatness(const std::string& label,
                                                  const numbers& samples) {
  return detail::with_sampling_error(
      label, detail::moment_of(detail::moment_kind::flatness, samples.span()), samples.size());
}

AEROMETRY_INLINE measured<double> record_covariance(const std::string& label, const numbers& first,
                                                    const numbers& second) {
  return detail::with_sampling_error(label, detail::covariance_of(first.span(), second.span()),
                                     first.size());
}

AEROMETRY_INLINE measured<double> record_integral_time(const std::string& label,
                                                       const numbers& samples, double rate) {
  return detail::with_sampling_error(label, detail::integral_time_of(samples.span(), rate),
                                     samples.size());
}

}  // namespace aerometry
