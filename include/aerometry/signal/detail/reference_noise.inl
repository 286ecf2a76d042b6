#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/scalar.hpp>
#include <aerometry/signal/detail/reference_noise.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>

#include <numeric>

namespace aerometry::detail {

AEROMETRY_INLINE noise_correction reference_noise::at(std::size_t i) const {
  const auto& bin = bins_[i];
  const std::size_t first = i - std::min<std::size_t>(i, 4);
  const std::size_t end = std::min(i + 5, bins_.size());
  double excess = 0;
  for (std::size_t j = first; j < end && expected(bin) > 0; ++j) {
    excess += (bins_[j].incoherent / std::max(expected(bins_[j]), 1e-300) - 1) /
              static_cast<double>(end - first);
  }
  const double chance = 3 / std::sqrt(averages_ * static_cast<double>(end - first));
  const double coherent = bin.gain * bin.input;
  const double most = std::log1p(std::max(bin.incoherent - bin.blur, 0.0) / coherent);
  const double value = -std::log1p(-share(bin));
  const double unexplained = excess > chance ? excess * expected(bin) / coherent : 0.0;
  const double doubt = std::hypot(uncertainty_ / bin.input, value / 2, unexplained / 2);
  return {value, std::min(doubt, std::max(most, value) / 2)};
}

AEROMETRY_INLINE void reference_noise::fit(bool first) {
  qr_accumulator line(2);
  std::vector<double> misses;
  for (const auto& bin : bins_) {
    const double size =
        std::max(first ? bin.incoherent : expected(bin), 1e-14 * bin.gain * bin.input);
    std::vector row{1 / size, predictor(bin) / size, (bin.incoherent - bin.blur) / size};
    line.add_row(row);
    misses.push_back(row[2]);
  }
  if (line.first_undetermined() < 2) {
    return;
  }
  const auto found = line.solution();
  uncertainty_ = std::abs(line.inverse_factor()(1, 1)) * correlation_widening(misses) *
                 std::sqrt(std::inner_product(misses.begin(), misses.end(), misses.begin(), 0.0) /
                           static_cast<double>(misses.size() - 2));
  of_reference_ = found[1] > 2 * uncertainty_ ? found[1] : 0.0;
  uncertainty_ = std::hypot(uncertainty_, std::max(found[1] - of_reference_, 0.0));
  double weights = 0;
  double rest = 0;
  for (const auto& bin : bins_) {
    const double weight =
        1 / square(std::max(bin.incoherent, 1e-14 * bin.gain * bin.input) / bins_[0].input);
    weights += weight;
    rest += weight * (bin.incoherent - bin.blur);
  }
  of_output_ = std::max(of_reference_ > 0 ? found[0] : rest / weights, 0.0);
}

}  // namespace aerometry::detail
