#pragma once
// The tubes of a rig file, with their branches.

#include <aerometry/lab/quantity_reader.hpp>
#include <aerometry/tubing/line.hpp>

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// Those of a list and of its branches, in the order of tube_at.
[[nodiscard]] std::vector<const setting*> tube_settings(const setting& chain);

class tube_reader {
 public:
  /// With a table of `taps`, a quantity may be one of its columns.
  explicit tube_reader(const quantity_reader& read, const record* taps = nullptr)
      : read_(read), taps_(taps) {}

  /// `prefix` starts the labels of the inputs.
  [[nodiscard]] std::vector<tube<measured<double>>> read(const setting& chain,
                                                         const std::string& prefix) const;

  std::size_t row = 0;  ///< of the taps

 private:
  using reading = std::function<measured<double>(const std::string&, std::size_t)>;

  /// `prefix` goes only before the label of what differs from tap to tap.
  [[nodiscard]] measured<double> quantity(const setting& given, const std::string& prefix,
                                          const std::string& label,
                                          const quantity_kind& kind) const;

  void fill(tube<measured<double>>& each, const setting& given, const std::string& prefix,
            const std::string& name) const;

  const quantity_reader& read_;
  const record* taps_;
  mutable std::map<const setting*, reading>
      readings_;  ///< so that all taps share what is stated once
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/tube_settings.inl>
#endif
