// Error sources, and the inputs of every kind that are made with them.

#include "common.hpp"

#include <aerometry/signal/screen.hpp>
#include <aerometry/uncertainty/asymmetric.hpp>
#include <aerometry/uncertainty/correlated.hpp>
#include <aerometry/uncertainty/instrument.hpp>
#include <aerometry/uncertainty/parse.hpp>
#include <aerometry/uncertainty/readings.hpp>
#include <aerometry/uncertainty/skewed.hpp>

namespace python {
namespace {

using am::error_source;
using am::tolerance;
using source_list = std::vector<error_source>;
using given_size = std::variant<double, tolerance, am::error_size>;

[[nodiscard]] am::error_size to_size(const given_size& size) {
  return std::visit([](const auto& each) { return am::error_size(each); }, size);
}

[[nodiscard]] am::error_kind kind_of(bool random) {
  return random ? am::error_kind::random : am::error_kind::systematic;
}

[[nodiscard]] am::array_2d to_rows(const borrowed& matrix) {
  if (matrix.ndim() != 2) {
    throw am::input_error("the matrix must have two dimensions");
  }
  am::array_2d rows(am::array_2d::shape_type{matrix.shape(0), matrix.shape(1)});
  std::ranges::copy(span_of(matrix), rows.data());
  return rows;
}

/// The sources, and one more for each keyword such as bias=0.5. `dof` is that of standard=.
[[nodiscard]] source_list with_sizes(source_list sources, const nb::dict& sizes, double dof) {
  if (dof != am::infinite_dof && !sizes.contains("standard")) {
    throw nb::type_error("dof belongs to a standard uncertainty; give standard= too");
  }
  for (const auto& [keyword, given] : sizes) {
    const std::string_view kind = nb::borrow<nb::str>(keyword).c_str();
    given_size size;
    if (!nb::try_cast(given, size)) {
      throw nb::type_error(
          (std::string(kind) + " must be one number, percent() or by_range()").c_str());
    }
    if (kind == "bias" || kind == "precision") {
      sources.push_back((kind == "bias" ? am::bias : am::precision)(to_size(size)));
    } else if (kind == "standard") {
      sources.push_back(am::standard(to_size(size), dof));
    } else if (kind == "resolution" && std::holds_alternative<double>(size)) {
      sources.push_back(am::resolution(std::get<double>(size)));
    } else if (kind == "rectangular" || kind == "triangular" || kind == "arcsine") {
      const auto make = kind == "arcsine"      ? am::arcsine
                        : kind == "triangular" ? am::triangular
                                               : am::rectangular;
      sources.push_back(make(to_size(size), am::infinite_dof));
    } else {
      throw nb::type_error(
          (std::string(kind) + " is no kind of error: see help(aerometry.measure)").c_str());
    }
  }
  return sources;
}

void bind_sizes(nb::module_& core) {
  const auto plus = [](const tolerance& a, const std::variant<tolerance, double>& b) {
    return std::visit([&](const tolerance& more) { return a + more; }, b);
  };
  nb::class_<tolerance>(core, "Tolerance",
                        "The size of an error: a fixed part plus a fraction of the reading.")
      .def(nb::init<double, double>(), "offset"_a = 0, "fraction"_a = 0)
      .def("__add__", plus)
      .def("__radd__", plus)
      .def("__reduce__", [](const tolerance& size) {
        return nb::make_tuple(nb::type<tolerance>(),
                              nb::make_tuple(size.offset(), size.fraction()));
      });
  const nb::class_<am::error_size> ranges(
      core, "Ranges", "A tolerance for each range of readings: see `by_range`.");
  core.def("percent", am::percent, "of_reading"_a,
           "So many per cent of the reading. Add a number for a fixed part.");
  core.def("percent_of", am::percent_of, "percentage"_a, "full_scale"_a,
           "So many per cent of a fixed value.");
  core.def(
      "by_range",
      [](const std::vector<std::pair<double, std::variant<tolerance, double>>>& ranges) {
        std::vector<am::tolerance_range> all;
        all.reserve(ranges.size());
        for (const auto& [up_to, limit] : ranges) {
          all.push_back({up_to, std::visit([](const tolerance& each) { return each; }, limit)});
        }
        return am::by_range(std::move(all));
      },
      "ranges"_a, "Rising pairs of (up to, size). A reading beyond the last is refused.");
}

void bind_sources(nb::module_& core) {
  nb::class_<error_source>(
      core, "Source",
      "An error, for `measure`. Each quantity gets an independent one, unless it is `shared`.")
      .def_prop_ro("label", &error_source::label)
      .def("named", &error_source::named, "label"_a, "A copy with another label.")
      .def("as_random", &error_source::as_random,
           "A copy that counts as precision, and is drawn anew for each row.")
      .def("as_systematic", &error_source::as_systematic,
           "A copy that counts as bias, and is common to all rows.")
      .def(
          "with_size",
          [](const error_source& source, const given_size& size) {
            return source.with_size(to_size(size));
          },
          "size"_a, "The same error with another size. If it is shared, it stays so.")
      .def("__repr__", [](const error_source& source) { return "<Source " + source.label() + ">"; })
      .def("__reduce__", pickled_by<error_source>("unpack_source"));
  core.def("unpack_source",
           [](const nb::bytes& bytes) { return am::lab::unpack_source(view_of(bytes)); });
  core.def("shared", am::shared, "label"_a, "source"_a,
           "One and the same error in every quantity that is measured with it.");
  core.def(
      "bias", [](const given_size& limit) { return am::bias(to_size(limit)); }, "limit"_a,
      "A systematic error, by its 95 % limit.");
  core.def(
      "precision", [](const given_size& limit) { return am::precision(to_size(limit)); }, "limit"_a,
      "A random error, by its 95 % limit.");
  const auto with_dof = [&](const char* name, error_source (*make)(am::error_size, double),
                            const char* help) {
    core.def(
        name, [make](const given_size& size, double dof) { return make(to_size(size), dof); },
        "size"_a, "dof"_a = am::infinite_dof, help);
  };
  with_dof(
      "standard", am::standard,
      "A standard uncertainty: random with finite degrees of freedom, and otherwise systematic.");
  with_dof("student_t", am::student_t,
           "A systematic error with a scaled t distribution, as on a certificate.");
  with_dof("rectangular", am::rectangular,
           "A systematic error that is equally likely anywhere within ± size.");
  with_dof("triangular", am::triangular,
           "A systematic error within ± size that is likeliest at 0.");
  with_dof("arcsine", am::arcsine, "A systematic error that swings like a sine within ± size.");
  core.def("curvilinear_trapezoid", am::curvilinear_trapezoid, "half_width"_a, "inexactness"_a,
           "A rectangular error whose half-width is itself known to ± inexactness.");
  core.def("resolution", am::resolution<double>, "step"_a, "Rounding to a display's last digit.");
  core.def("instrument_sources", [](const std::string& name, const source_list& sources) {
    return am::instrument(name, sources).sources();
  });
}

void bind_readings(nb::module_& core) {
  core.def("from_readings", [](const std::string& label, const borrowed& readings,
                               const source_list& sources, bool of_one, bool by_student) {
    return am::from_readings(
        label, span_of(readings),
        {of_one ? am::scatter_of::one_reading : am::scatter_of::mean,
         by_student ? am::small_sample::student_t : am::small_sample::large_sample_rule, sources});
  });
  core.def("from_simultaneous_readings",
           [](const std::vector<std::string>& labels, const borrowed& rows) {
             return am::from_simultaneous_readings(labels, to_rows(rows));
           });
  using am::record_statistics;
  nb::class_<record_statistics>(core, "RecordStatistics",
                                "A record's steady and fluctuating parts, which are correlated.")
      .def_ro("mean", &record_statistics::mean)
      .def_ro("rms", &record_statistics::rms, "About the mean.")
      .def_ro("effective_samples", &record_statistics::effective_samples,
              "How many independent ones would give as good a mean.")
      .def_ro("integral_time", &record_statistics::integral_time, "In seconds; it needs the rate.")
      .def_prop_ro("warnings",
                   [](const record_statistics& found) { return found.warnings.diagnostics(); })
      .def("__repr__", [](const record_statistics& found) {
        return "mean " + printed(found.mean) + ", RMS " + printed(found.rms);
      });
  core.def(
      "from_record",
      [](const std::string& label, const borrowed& samples, const source_list& sources,
         std::optional<double> rate) {
        return am::from_record(label, span_of(samples), {sources, rate});
      },
      nb::call_guard<nb::gil_scoped_release>());
  core.def(
      "find_faults",
      [](const std::string& label, const borrowed& samples) {
        return am::describe_faults(label, am::find_faults(span_of(samples))).diagnostics();
      },
      nb::call_guard<nb::gil_scoped_release>());
}

}  // namespace

void bind_inputs(nb::module_& core) {
  bind_sizes(core);
  bind_sources(core);
  bind_readings(core);
  core.def("with_sizes", with_sizes);
  core.def("measure", [](std::string label, double value, source_list sources,
                         const nb::dict& sizes, double dof) {
    return am::measure(std::move(label), value, with_sizes(std::move(sources), sizes, dof));
  });
  core.def("measure_rows",
           [](const std::string& label, const borrowed& readings, const source_list& sources) {
             return am::measure_rows(label, span_of(readings), sources);
           });
  core.def("from_covariance", [](const std::vector<std::string>& labels, const borrowed& values,
                                 const borrowed& matrix, double dof, bool random) {
    return am::from_covariance(labels, span_of(values), to_rows(matrix), {dof, kind_of(random)});
  });
  core.def("from_samples", [](const std::string& label, const borrowed& samples, bool random) {
    return am::from_samples(label, span_of(samples), kind_of(random));
  });
  const auto skewed = [&](const char* name, auto* make, const char* help) {
    core.def(
        name,
        [make](const std::string& label, double mean, double u, bool random) {
          return make(label, mean, u, kind_of(random));
        },
        "label"_a, "mean"_a, "u"_a, nb::kw_only(), "random"_a = false, help);
  };
  skewed("from_log_normal", am::from_log_normal,
         "A positive quantity whose logarithm is normal, by its own mean and deviation.");
  skewed("from_gamma", am::from_gamma,
         "A positive quantity with a gamma distribution (JCGM 101, 6.4.11).");
  core.def(
      "from_limits",
      [](const std::string& label, double reading, double below, double above,
         const std::string& shape, bool random) {
        using enum am::distribution;
        const auto found = chosen<am::distribution>(shape, {{"rectangular", rectangular},
                                                            {"normal", normal},
                                                            {"triangular", triangular},
                                                            {"arcsine", arcsine}});
        return am::from_limits(label, reading, {below, above, found, kind_of(random)});
      },
      "label"_a, "reading"_a, nb::kw_only(), "below"_a, "above"_a, "shape"_a = "rectangular",
      "random"_a = false,
      "A reading with unequal limits. Its value is moved to their middle (GUM 4.3.8).");
  core.def(
      "parse",
      [](const std::string& label, const std::string& text, std::optional<double> factor) {
        return am::parse_measured(label, text, factor);
      },
      "label"_a, "text"_a, "coverage_factor"_a = nb::none(),
      "An input from '1.23(4)', a standard uncertainty, or from '1.23 ± 0.04', a 95 % limit.");
}

}  // namespace python
