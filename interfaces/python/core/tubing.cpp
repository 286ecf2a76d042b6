// Pressure lines, their responses, and filters that work on NumPy's own memory.

#include "common.hpp"

#include <aerometry/lab/rig_file.hpp>
#include <aerometry/signal/block_filter.hpp>
#include <aerometry/signal/correction.hpp>
#include <aerometry/tubing/transfer_function.hpp>

#include <mutex>

namespace python {
namespace {

using given_tube = std::tuple<measured, measured, measured, measured, measured>;

[[nodiscard]] am::measured_line make_line(const std::vector<given_tube>& tubes,
                                          const measured& pressure, const measured& temperature,
                                          const std::string& gas,
                                          const measured& filter_time_constant) {
  using enum am::gas;
  const auto kind = chosen<am::gas>(gas, {{"air", air},
                                          {"nitrogen", nitrogen},
                                          {"argon", argon},
                                          {"helium", helium},
                                          {"carbon_dioxide", carbon_dioxide}});
  am::measured_line line{{pressure, temperature, kind}, {}, filter_time_constant};
  for (const auto& [length, radius, volume, index, diaphragm] : tubes) {
    line.tubes.push_back({length, radius, {volume, index, diaphragm}});
  }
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
  nb::class_<am::measured_line>(core, "Line")
      .def(nb::new_(&make_line))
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
          [](const record_filter& filter, std::size_t channels, const borrowed& samples,
             const buffer& out) {
            std::vector<std::pair<measured, measured>> levels;
            for (const auto& each :
                 am::filter_channels({filter}, channels, span_of(samples), span_of(out),
                                     {.progress = interruptible()})) {
              levels.emplace_back(each.statistics.mean, each.statistics.rms);
            }
            return levels;
          },
          nb::arg(), nb::arg(), nb::arg().noconvert(), without_gil);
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
