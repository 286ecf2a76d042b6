#pragma once
// The table `[walls]`: corrected results, beside those that they come from.

#include <aerometry/lab/detail/reduction/reduction_setup.hpp>
#include <aerometry/wind_tunnel/walls.hpp>

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

class walls_reader {
 public:
  /// `angle_of_attack` is that of the taps or the balance, if there are any.
  walls_reader(const setting& given, std::optional<slot> angle_of_attack, test_setup& setup);

 private:
  struct corrected_result {
    slot from = 0;
    slot to = 0;
  };

  /// A quantity that the correction only multiplies by a ratio of the stream.
  struct scaled_result {
    slot from;
    slot to;
    enum { pressure, speed, reynolds, mach, coefficient } by;
  };

  slot output(const std::string& name, std::string_view unit_text, bool shown = true);

  /// As given, or the first of the usual results that there is. Without either, it is 0.
  [[nodiscard]] corrected_result coefficient(const char* key, const char* name,
                                             std::initializer_list<const char*> usual);

  void add_stream();

  /// The result of `[flow]` under this name.
  [[nodiscard]] std::optional<slot> from_flow(const char* name) const {
    return setup_.model.find("static_temperature") ? setup_.model.find(name) : std::nullopt;
  }

  /// Notes that the step reads this slot.
  [[nodiscard]] slot reading(slot place) { return reads_.emplace_back(place); }

  /// `tunnel_at` makes the tunnel of either kind from a frame.
  template <class TunnelAt>
  void add_step(TunnelAt tunnel_at) {
    slot_list writes{blockage_};
    for (const auto& each : {alpha_, lift_, drag_, moment_}) {
      reads_.push_back(each.from);
      writes.push_back(each.to);
    }
    for (const auto& each : scaled_) {
      reads_.push_back(each.from);
      writes.push_back(each.to);
    }
    setup_.model.add_step(given_, reads_, writes,
                          [tunnel_at, alpha = alpha_, lift = lift_, drag = drag_, moment = moment_,
                           blockage = blockage_, scaled = scaled_]<class T>(frame<T>& at) {
                            const polar_point<T> read{.angle_of_attack = at[alpha.from],
                                                      .lift = at[lift.from],
                                                      .drag = at[drag.from],
                                                      .moment = at[moment.from]};
                            const auto tunnel = tunnel_at(at);
                            const auto found = correct_for_walls(read, tunnel);
                            at[alpha.to] = found.corrected.angle_of_attack;
                            at[lift.to] = found.corrected.lift;
                            at[drag.to] = found.corrected.drag;
                            at[moment.to] = found.corrected.moment;
                            at[blockage] = found.speed_ratio - 1.0;
                            const std::array<T, 5> factors{found.dynamic_pressure_ratio,
                                                           found.speed_ratio, found.reynolds_ratio,
                                                           found.mach_ratio,
                                                           1.0 / found.dynamic_pressure_ratio};
                            for (const auto& each : scaled) {
                              at[each.to] = at[each.from] * factors.at(each.by);
                            }
                            if constexpr (frame<T>::estimates) {
                              at.warnings.merge(check_walls(read, tunnel));
                            }
                          });
  }

  void read_section();

  void read_model();

  const setting& given_;
  test_setup& setup_;
  bool flat_;  ///< whether it is a section, in two dimensions
  slot_list reads_;
  corrected_result alpha_;
  corrected_result lift_;
  corrected_result drag_;
  corrected_result moment_;
  slot blockage_ = 0;
  std::vector<scaled_result> scaled_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/walls_section.inl>
#endif
