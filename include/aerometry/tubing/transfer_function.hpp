#pragma once
// The transfer function of a pressure line, with its sensitivity to every input.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/signal/response_model.hpp>
#include <aerometry/tubing/detail/frequency_sweep.hpp>
#include <aerometry/tubing/features.hpp>
#include <aerometry/tubing/model.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <vector>

namespace aerometry {

/// A line in which any number may be uncertain. A plain number in it is exact.
using measured_line = pressure_line<measured<double>>;

namespace detail {

/// The sparse matrix from the line's constants to the inputs behind them.
class constant_links {
 public:
  explicit constant_links(const line_constants<measured<double>>& line);

  line_constants<double> values{};
  std::vector<array_input> inputs;
  std::vector<constant_link> links;  ///< sorted by input
  doubts doubted;

 private:
  void add(const measured<double>& constant, bool by_logarithm);

  std::vector<std::pair<input_ptr, constant_link>> found_;
  std::size_t next_ = 0;
};

[[nodiscard]] frequency_response swept_response(const constant_links& plan,
                                                const numbers& frequencies);

}  // namespace detail

/// H(f) = p_transducer / p_tap at each frequency [Hz], in any order; an array of several
/// dimensions is taken row by row. Label a number with `measure`, even with no uncertainty, to get
/// the sensitivity to it.
template <real_scalar T>
  requires quantity<T>
[[nodiscard]] frequency_response transfer_function(const pressure_line<T>& line,
                                                   const numbers& frequencies) {
  const double highest = detail::highest_of(frequencies);
  const detail::constant_links plan(detail::constants_of(
      detail::map_line<measured<double>>(line, [](const T& x) { return measured<double>(x); })));
  auto response = detail::swept_response(plan, frequencies);
  response.warnings = model_warnings(nominal(line), highest);
  detail::attach_warnings(response);
  if (!line.unexplained.empty()) {
    return detail::chained(response, line.unexplained.factor(frequencies));
  }
  return response;
}

/// The line as a response to design a record_filter from.
template <real_scalar T>
  requires quantity<T>
[[nodiscard]] response_model response_of(pressure_line<T> line) {
  response_model model;
  model.has_long_tail = detail::has_matched_end(line);
  model.doubts = [plain = nominal(line)](double cutoff) { return notch_warnings(plain, cutoff); };
  model.evaluate = [line = std::move(line)](const numbers& frequencies) {
    return transfer_function(line, frequencies);
  };
  return model;
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/transfer_function.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
