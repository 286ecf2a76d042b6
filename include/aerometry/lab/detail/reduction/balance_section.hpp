#pragma once
// The table `[balance]`.

#include <aerometry/lab/detail/reduction/balance_coefficients.hpp>
#include <aerometry/lab/detail/reduction/balance_step.hpp>
#include <aerometry/lab/detail/reduction/calibration_settings.hpp>

#include <string>
#include <vector>

namespace aerometry::lab::detail {

class balance_reader {
 public:
  balance_reader(const setting& given, test_setup& setup, test_points& points);

  [[nodiscard]] slot angle_of_attack() const { return angles_[0]; }

 private:
  [[nodiscard]] slot_list constants(const measured_list& values);

  [[nodiscard]] const char* unit_of_load(std::size_t i) const {
    return frame_.axes[i].axis <= body_axis::z ? "N" : "N m";
  }

  void read_names();

  void read_components();

  /// On a sting, α and β follow from pitch and roll. Otherwise the pitch is α.
  void read_angles();

  /// The column of the input that a key of the angles names; null if it names none.
  [[nodiscard]] const log_column* column_of(const setting* angle) const;

  void read_zeros(test_points& points);

  [[nodiscard]] std::vector<wind_off_sweep> read_wind_off(const zero_reader& reader) const;

  void read_drift(const measured_list& before, const zero_reader::zero& after);

  /// A zero beside the table tells how the balance has moved since. Without one, `before` becomes
  /// the table's.
  void interpolate(const std::vector<wind_off_sweep>& sweeps, measured_list& before);

  /// Fitted to the sweep if there is one, or as stated, or none.
  void read_weight(std::vector<wind_off_point> sweep);

  void read_stated_weight();

  const setting& given_;
  test_setup& setup_;
  balance_frame frame_;
  balance_names names_;
  balance_step step_;
  const setting* pitch_ = nullptr;
  slot_list angles_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/balance_section.inl>
#endif
