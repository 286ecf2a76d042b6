// Pressure lines, their responses, and filters that work on NumPy's own memory.

#include "common.hpp"

#include <aerometry/lab/rig_file.hpp>
#include <aerometry/signal/block_filter.hpp>
#include <aerometry/signal/correction.hpp>
#include <aerometry/tubing/end_corrections.hpp>
#include <aerometry/tubing/large_changes.hpp>

#include <mutex>

namespace python {
namespace {

using given_tube = am::tube<measured>;

[[nodiscard]] given_tube make_tube(const std::array<measured, 8>& x, std::size_t count,
                                   const std::vector<std::vector<given_tube>>& branches,
                                   bool matched) {
  const auto& [length, radius, volume, index, diaphragm, wall_area, inlet, outlet] = x;
  return {length, radius,   {volume, index, diaphragm, wall_area},
          count,  branches, matched ? am::tube_end::matched : am::tube_end::closed,
          inlet,  outlet};
}

[[nodiscard]] am::measured_line make_line(const std::vector<given_tube>& tubes,
                                          const measured& pressure, const measured& temperature,
                                          const std::string& gas,
                                          const measured& filter_time_constant,
                                          bool end_corrections) {
  using enum am::gas;
  const auto kind = chosen<am::gas>(gas, {{"air", air},
                                          {"nitrogen", nitrogen},
                                          {"argon", argon},
                                          {"helium", helium},
                                          {"carbon_dioxide", carbon_dioxide}});
  am::measured_line line{{pressure, temperature, kind}, tubes, filter_time_constant};
  line.end_corrections = end_corrections;
  line.validate();
  return line;
}

[[nodiscard]] am::record_filter make_filter(const am::measured_line& line, double rate,
                                            std::optional<double> cutoff, bool predict,
                                            const std::string& low_pass, int order,
                                            double regularisation) {
  using enum am::roll_off;
  const auto shape = chosen<am::roll_off>(low_pass, {{"steep", steep},
                                                     {"gaussian", gaussian},
                                                     {"critically_damped", critically_damped},
                                                     {"butterworth", butterworth},
                                                     {"bessel", bessel}});
  return {am::response_of(line),
          rate,
          {.action = predict ? am::filter_action::apply : am::filter_action::remove,
           .cutoff = cutoff,
           .shape = shape,
           .regularisation = regularisation,
           .order = order}};
}

/// Two threads may hold it, once the GIL is released.
struct guarded_stream {
  explicit guarded_stream(const am::record_filter& filter) : stream(filter) { stream.reserve(); }

  am::block_filter stream;
  std::mutex turn;
};

}  // namespace

void bind_tubing(nb::module_& core) {
  const nb::call_guard<nb::gil_scoped_release> without_gil;
  nb::class_<given_tube>(core, "Tube").def(nb::new_(&make_tube));
  nb::class_<am::measured_line>(core, "Line")
      .def(nb::new_(&make_line))
      .def("end_errors",
           [](const am::measured_line& line) {
             const auto corrected = am::with_end_corrections(line);
             std::vector<std::pair<measured, measured>> errors;
             for (std::size_t j = 0; j < am::tube_count(line); ++j) {
               errors.emplace_back(am::tube_at(corrected, j).inlet_correction,
                                   am::tube_at(corrected, j).outlet_correction);
             }
             return errors;
           })
      .def("set_end_errors",
           [](am::measured_line& line, const std::vector<std::pair<measured, measured>>& errors) {
             for (std::size_t j = 0; j < errors.size(); ++j) {
               std::tie(am::tube_at(line, j).inlet_correction,
                        am::tube_at(line, j).outlet_correction) = errors[j];
             }
           })
      .def(
          "settling_time",
          [](const am::measured_line& line, const measured& from, const measured& to,
             const measured& within) {
            return am::settling_time(line, {from, to, within});
          },
          without_gil)
      .def("slow_response",
           [](const am::measured_line& line, const borrowed& tap, double rate) {
             const auto found = am::slow_response(am::nominal(line), span_of(tap), rate);
             return to_numpy(std::vector(found.begin(), found.end()));
           })
      .def(
          "slow_correction",
          [](const am::measured_line& line, const borrowed& samples, double rate, bool gauge,
             std::optional<double> cutoff) {
            return am::slow_correction(
                       line, rate,
                       {.zero = gauge ? am::pressure_zero::gauge : am::pressure_zero::absolute,
                        .cutoff = cutoff})
                .trace(span_of(samples));
          },
          without_gil)
      .def(
          "response",
          [](const am::measured_line& line, const borrowed& frequencies) {
            const auto h = am::transfer_function(line, span_of(frequencies));
            return std::pair(h.amplitude, h.phase);
          },
          without_gil)
      .def(
          "check_linearity",
          [](const am::measured_line& line, const borrowed& frequencies) {
            return am::check_linearity(line, span_of(frequencies)).warnings.diagnostics();
          },
          without_gil);
  core.def("load_line", [](const std::filesystem::path& path) {
    const auto rig = am::lab::load_rig(path);
    return std::pair(rig.only_line(), am::lab::transducer_left_out(rig).diagnostics());
  });
  using am::record_filter;
  nb::class_<record_filter>(core, "Filter")
      .def("__init__",
           [](record_filter* self, const am::measured_line& line, double rate,
              std::optional<double> cutoff, bool predict, const std::string& low_pass, int order,
              double regularisation) {
             const nb::gil_scoped_release unlocked;
             new (self) record_filter(
                 make_filter(line, rate, cutoff, predict, low_pass, order, regularisation));
           })
      .def_prop_ro("cutoff", &record_filter::cutoff)
      .def_prop_ro("edge_samples", &record_filter::edge_samples)
      .def_prop_ro("latency", &record_filter::latency)
      .def_prop_ro("warnings",
                   [](const record_filter& filter) { return filter.warnings().diagnostics(); })
      .def(
          "trace",
          [](const record_filter& filter, const borrowed& samples) {
            return filter.trace(span_of(samples));
          },
          without_gil)
      .def(
          "apply",
          [](const record_filter& filter, const am::measured_line& line, std::size_t channels,
             const borrowed& samples, const buffer& out) {
            std::vector<std::pair<measured, measured>> levels;
            const std::size_t length = span_of(out).size() / std::max<std::size_t>(channels, 1);
            for (const auto& each :
                 am::filter_channels({filter}, channels, span_of(samples), span_of(out),
                                     {.progress = interruptible()})) {
              const auto part = [&](std::span<const double> all) {
                return am::sample_source(all.subspan(levels.size() * length, length));
              };
              am::line_records sides{part(span_of(out)), part(span_of(samples)), filter.rate()};
              if (filter.kernel().options.action == am::filter_action::apply) {
                std::swap(sides.tap, sides.transducer);
              }
              const auto doubts = am::linear_range_warnings(line, sides, each);
              levels.emplace_back(am::with_warnings(each.statistics.mean, doubts),
                                  am::with_warnings(each.statistics.rms, doubts));
            }
            return levels;
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg().noconvert(), without_gil);

  nb::class_<guarded_stream>(core, "Stream")
      .def(nb::init<const record_filter&>())
      .def(
          "push",
          [](guarded_stream& self, const borrowed& samples, const buffer& out) {
            const std::scoped_lock lock(self.turn);
            return self.stream.push(span_of(samples), span_of(out));
          },
          nb::arg(), nb::arg().noconvert(), without_gil)
      .def("finish",
           [](guarded_stream& self) {
             const std::scoped_lock lock(self.turn);
             return to_numpy(self.stream.finish());
           })
      .def("statistics", [](guarded_stream& self) {
        const std::scoped_lock lock(self.turn);
        return self.stream.statistics();
      });
}

}  // namespace python
