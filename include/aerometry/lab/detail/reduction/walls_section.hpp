#pragma once
// The table `[walls]`: corrected results, beside those that they come from.

#include <aerometry/lab/detail/reduction/reduction_setup.hpp>
#include <aerometry/wind_tunnel/walls.hpp>

#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

class walls_reader {
 public:
  /// `angle_of_attack` is that of the taps or the balance, if there are any.
  walls_reader(const setting& given, std::optional<slot> angle_of_attack, test_setup& setup)
      : given_(given), setup_(setup), flat_(given.has("height")) {
    if (given.one_of({"height", "cross_section"}) == nullptr) {
      given.fail("give the tunnel's 'height' for a section, or its 'cross_section' for a model");
    }
    auto keys =
        flat_ ? std::vector<std::string_view>{"height",       "chord",
                                              "shape_factor", "thickness_ratio",
                                              "mach",         "drag_from",
                                              "wake"}
              : std::vector<std::string_view>{
                    "cross_section",       "area",          "bodies",           "zero_lift_drag",
                    "induced_drag_factor", "upwash_factor", "curvature_factor", "lift_slope",
                    "pressure_gradient"};
    keys.insert(keys.end(), {"angle_of_attack", "lift", "drag", "moment", "dynamic_pressure",
                             "speed", "reynolds"});
    given.allow(keys);
    reads_.push_back(given.has("angle_of_attack") ? setup.operand(given["angle_of_attack"], "rad")
                     : angle_of_attack            ? *angle_of_attack
                                                  : setup.add_constant(0.0));
    writes_.push_back(output("alpha", "rad", given.has("angle_of_attack") || angle_of_attack));
    add_coefficient("lift", flat_ ? "cl" : "CL", {"cl_wake", "cl", "CL"});
    add_coefficient("drag", flat_ ? "cd" : "CD", {"cd_wake", "CD", "cd_pressure"});
    add_coefficient("moment", flat_ ? "cm" : "Cm", {"cm", "Cm"});
    writes_.push_back(setup.model.add_result("blockage", "", given));
    add_stream();
    flat_ ? read_section() : read_model();
  }

 private:
  /// A quantity that the correction only multiplies by a ratio of the stream.
  struct scaled_result {
    slot from;
    slot to;
    enum { pressure, speed, reynolds, mach, coefficient } by;
  };

  slot output(const std::string& name, std::string_view unit_text, bool shown = true) {
    return shown ? setup_.model.add_result(name + "_corrected", unit_text, given_)
                 : setup_.model.add_unnamed(1, slot_role::working)[0];
  }

  /// As given, or the first of the usual results that there is. Without either, it is 0.
  void add_coefficient(const char* key, const char* name,
                       std::initializer_list<const char*> usual) {
    std::optional<slot> found;
    for (const auto* each : usual) {
      found = found ? found : setup_.model.find(each);
    }
    found = given_.has(key) ? setup_.operand(given_[key], "") : found;
    if (!found && key[0] != 'm') {
      given_.fail(text("the key '", key, "' is missing; if there is none, give it as 0"));
    }
    reads_.push_back(found ? *found : setup_.add_constant(0.0));
    writes_.push_back(output(name, "", found.has_value()));
  }

  void add_stream() {
    const auto add = [&](const char* key, const char* name, const char* unit_text, auto by) {
      if (const auto from =
              given_.has(key) ? setup_.operand(given_[key], unit_text) : from_flow(key)) {
        scaled_.push_back({*from, output(name, unit_text), by});
      }
    };
    add("dynamic_pressure", "q", "Pa", scaled_result::pressure);
    add("speed", "speed", "m/s", scaled_result::speed);
    add("reynolds", "reynolds", "", scaled_result::reynolds);
    add("mach", "mach", "", scaled_result::mach);
    for (const auto* name : {"CY", "C_roll", "C_yaw"}) {
      if (const auto from = flat_ ? std::nullopt : setup_.model.find(name)) {
        scaled_.push_back({*from, output(name, ""), scaled_result::coefficient});
      }
    }
  }

  /// The result of `[flow]` under this name.
  [[nodiscard]] std::optional<slot> from_flow(const char* name) const {
    return setup_.model.find("static_temperature") ? setup_.model.find(name) : std::nullopt;
  }

  /// `tunnel_at` makes the tunnel of either kind from a frame, in which it reads `operands`.
  template <class TunnelAt>
  void add_step(slot_list operands, TunnelAt tunnel_at) {
    operands.insert(operands.end(), reads_.begin(), reads_.end());
    auto all_writes = writes_;
    for (const auto& each : scaled_) {
      operands.push_back(each.from);
      all_writes.push_back(each.to);
    }
    setup_.model.add_step(
        given_, operands, all_writes,
        [tunnel_at, reads = reads_, writes = writes_, scaled = scaled_]<class T>(frame<T>& at) {
          const polar_point<T> read{at[reads[0]], at[reads[1]], at[reads[2]], at[reads[3]]};
          const auto tunnel = tunnel_at(at);
          const auto found = correct_for_walls(read, tunnel);
          const auto& [alpha, lift, drag, moment] = found.corrected;
          at.set(writes, {alpha, lift, drag, moment, found.speed_ratio - 1.0});
          const std::array<T, 5> factors{found.dynamic_pressure_ratio, found.speed_ratio,
                                         found.reynolds_ratio, found.mach_ratio,
                                         1.0 / found.dynamic_pressure_ratio};
          for (const auto& each : scaled) {
            at[each.to] = at[each.from] * factors.at(each.by);
          }
          if constexpr (frame<T>::estimates) {
            merge_warnings(at.warnings, check_walls(read, tunnel));
          }
        });
  }

  void read_section() {
    const auto flow_mach = given_.has("mach") ? std::nullopt : from_flow("mach");
    const slot_list x{setup_.operand(given_["chord"], "m"), setup_.operand(given_["height"], "m"),
                      setup_.operand(given_["shape_factor"], ""),
                      flow_mach ? *flow_mach : setup_.operand_or(given_, "mach", "", 0),
                      setup_.operand_or(given_, "thickness_ratio", "", 0)};
    const auto rake = setup_.model.find("cd_wake");
    const bool of_rake = rake && (!given_.has("drag") || (given_["drag"].is(setting::kind::text) &&
                                                          given_["drag"].word() == "cd_wake"));
    if (given_.has("drag") && !of_rake) {
      std::ignore = given_["drag_from"];
    }
    const auto source =
        !given_.has("drag_from")
            ? (of_rake ? drag_source::wake_rake : drag_source::force)
            : given_.choose<drag_source>(
                  "drag_from", {{"rake", drag_source::wake_rake}, {"force", drag_source::force}});
    const bool separated = given_.choose<bool>("wake", {{"attached", false}, {"separated", true}});
    add_step(x, [=, thick = given_.has("thickness_ratio")]<class T>(frame<T>& at) {
      return section_in_tunnel<T>{
          at[x[0]], at[x[1]], at[x[2]], at[x[3]], thick ? std::optional(at[x[4]]) : std::nullopt,
          source,   separated};
    });
  }

  void read_model() {
    const bool maskell = given_.has("zero_lift_drag") || given_.has("induced_drag_factor");
    const auto operand_if = [&](bool needed, const char* key) {
      return needed ? setup_.operand(given_[key], "") : setup_.operand_or(given_, key, "", 0);
    };
    slot_list x{setup_.operand(given_["area"], "m2"),
                setup_.operand(given_["cross_section"], "m2"),
                operand_if(maskell, "zero_lift_drag"),
                operand_if(maskell, "induced_drag_factor"),
                operand_if(true, "upwash_factor"),
                operand_if(false, "curvature_factor"),
                operand_if(given_.has("curvature_factor"), "lift_slope"),
                setup_.operand_or(given_, "pressure_gradient", "1/m", 0)};
    const std::size_t first_body = x.size();
    for (const auto& body : one_or_more(given_["bodies"])) {
      body.allow({"shape_factor", "tunnel_factor", "volume"});
      x.insert(x.end(),
               {setup_.operand(body["shape_factor"], ""), setup_.operand(body["tunnel_factor"], ""),
                setup_.operand(body["volume"], "m3")});
    }
    add_step(x, [=]<class T>(frame<T>& at) {
      model_in_tunnel<T> tunnel{at[x[0]], at[x[1]], {}, {}, at[x[4]], at[x[5]], at[x[6]], at[x[7]]};
      for (std::size_t k = first_body; k < x.size(); k += 3) {
        tunnel.bodies.push_back({at[x[k]], at[x[k + 1]], at[x[k + 2]]});
      }
      if (maskell) {
        tunnel.attached = attached_polar<T>{at[x[2]], at[x[3]]};
      }
      return tunnel;
    });
  }

  const setting& given_;
  test_setup& setup_;
  bool flat_;        ///< whether it is a section, in two dimensions
  slot_list reads_;  ///< of a polar_point
  slot_list writes_;
  std::vector<scaled_result> scaled_;
};

}  // namespace aerometry::lab::detail
