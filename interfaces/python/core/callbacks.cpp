// What the engine does with a user's Python function: checks, Monte Carlo, roots and fits.

#include "common.hpp"

#include <aerometry/numeric/roots.hpp>
#include <aerometry/uncertainty/conformity.hpp>
#include <aerometry/uncertainty/line_fit.hpp>
#include <aerometry/uncertainty/linearity.hpp>
#include <aerometry/uncertainty/monte_carlo.hpp>

namespace python {
namespace {

using am::measured_list;

/// A user's function as a generic equation of a list. It gives NaN outside its domain.
struct user_equation {
  std::function<measured_list(const std::vector<double>&)> of_plain;
  std::function<measured_list(const measured_list&)> of_measured;

  std::vector<double> operator()(const std::vector<double>& x) const {
    return am::values_of(of_plain(x));
  }
  measured_list operator()(const measured_list& x) const { return of_measured(x); }

  /// Each direction of the duals goes through Python as an exact input.
  template <std::size_t N>
  std::vector<am::dual<double, N>> operator()(const std::vector<am::dual<double, N>>& x) const {
    measured_list seeds;
    measured_list point;
    std::ranges::for_each(x, [&](const auto& each) { point.emplace_back(each.value()); });
    for (std::size_t k = 0; k < N; ++k) {
      seeds.push_back(am::measure("direction", 0.0));
      for (std::size_t j = 0; j < x.size(); ++j) {
        if (x[j].derivative(k) != 0) {
          point[j].add_multiple(x[j].derivative(k), seeds[k]);
        }
      }
    }
    std::vector<am::dual<double, N>> results;
    for (const auto& y : of_measured(point)) {
      std::array<double, N> slopes{};
      for (std::size_t k = 0; k < N; ++k) {
        slopes[k] = NAN;
        std::ignore =
            am::detail::stays_in_domain([&] { slopes[k] = am::sensitivity(y, seeds[k]); });
      }
      results.emplace_back(y.value(), slopes);
    }
    return results;
  }
};

/// The solvers carry uncertainties only if a parameter has their type. Here the function holds its
/// own.
[[nodiscard]] measured find_root(const user_equation& residual, bounds bracket) {
  return am::find_root(
      [&](const auto& x, const auto& /*type*/) { return residual(std::vector{x}).at(0); },
      to_interval(bracket), measured());
}

[[nodiscard]] measured_list solve_system(const user_equation& residuals,
                                         const std::vector<double>& guess) {
  return am::solve_system([&](const auto& x, const auto& /*type*/) { return residuals(x); }, guess,
                          measured());
}

/// `block` maps arguments × trials to results × trials.
[[nodiscard]] std::vector<am::monte_carlo_result> monte_carlo(
    const std::function<borrowed(numpy_array)>& block, const measured_list& arguments,
    std::size_t count, const measured_list& first_order, std::size_t trials, bool adaptive,
    int digits, double probability, std::uint64_t seed) {
  const auto model = [&](const am::detail::trial_block& some) {
    std::vector<double> draws;
    for (std::size_t j = 0; j < arguments.size(); ++j) {
      draws.insert(draws.end(), some.draws + j * some.stride,
                   some.draws + j * some.stride + some.trials);
    }
    const auto results = block(to_numpy(std::move(draws)));
    if (results.size() != count * some.trials) {
      throw nb::type_error("the function must give as many results for every trial");
    }
    for (std::size_t k = 0; k < count; ++k) {
      std::copy_n(results.data() + k * some.trials, some.trials, some.samples[k]);
    }
  };
  const nb::gil_scoped_release unlocked;
  auto results = am::detail::simulation(arguments, count, model,
                                        {trials, adaptive, digits, probability, seed, 1})
                     .run();
  am::detail::judge_results(results, first_order, arguments, digits);
  return results;
}

void bind_monte_carlo(nb::module_& core) {
  using result = am::monte_carlo_result;
  nb::class_<result>(core, "MonteCarlo",
                     "The distribution of one result (JCGM 101), and whether first order agrees.")
      .def_prop_ro("mean", [](const result& r) { return r.mean; })
      .def_prop_ro("u", [](const result& r) { return r.standard_uncertainty; })
      .def_prop_ro(
          "interval", [](const result& r) { return to_bounds(r.symmetric); },
          "It leaves equal probabilities on both sides.")
      .def_prop_ro(
          "shortest", [](const result& r) { return to_bounds(r.shortest); },
          "The shortest interval of that probability.")
      .def_ro("trials", &result::trials)
      .def_ro("rejected", &result::rejected,
              "Trials outside the function's domain, which the figures leave out.")
      .def_prop_ro(
          "samples", [](const result& r) { return to_numpy(r.sample); }, nb::rv_policy::move,
          "In the order of the trials, so those of several results pair up.")
      .def_prop_ro(
          "first_order_holds",
          [](const result& r) {
            return r.verdict.decided ? std::optional(r.verdict.holds) : std::nullopt;
          },
          "None if the trials are too few to tell.")
      .def_prop_ro("warnings", [](const result& r) { return r.warnings.diagnostics(); })
      .def("__repr__", printed<result>);
  core.def("monte_carlo", monte_carlo);
  const char* const help =
      "The probability that the true value lies within (low, high), by JCGM 106. An end may be "
      "infinite.";
  core.def(
      "conformance_probability",
      [](const measured& x, bounds limits) {
        return am::conformance_probability(x, to_interval(limits));
      },
      "result"_a, "tolerance"_a, help);
  core.def(
      "conformance_probability",
      [](const result& drawn, bounds limits) {
        return am::conformance_probability(drawn, to_interval(limits));
      },
      "result"_a, "tolerance"_a);
  core.def(
      "acceptance_interval",
      [](const measured& typical, bounds limits, double risk) {
        return to_bounds(am::acceptance_interval(typical, to_interval(limits), risk));
      },
      "typical"_a, "tolerance"_a, "risk"_a,
      "The values to accept, so that an accepted item is out of tolerance with at most this risk.");
}

/// A fit of any model.
struct fit : am::fit_result {
  std::function<measured(const measured&)> predict;
  std::function<measured(const measured&)> inverse;

  template <std::derived_from<am::fit_result> Fit>
  explicit fit(const Fit& found)
      : am::fit_result(found),
        predict([found](const measured& x) { return found.predict(x); }),
        inverse([found](const measured& y) { return found.inverse(y); }) {}
};

/// Numbers with no inputs are plain, which makes the parameters the rows of a budget.
[[nodiscard]] am::measured_numbers points_of(const am::measured_array& array) {
  return array.inputs().empty() ? am::measured_numbers(array.values())
                                : am::measured_numbers(array);
}

/// A function of each element, in memory that is linear in their number: its value and its slope at
/// the element's value, and then the chain rule.
[[nodiscard]] am::measured_array at_each(const std::function<measured(const measured&)>& function,
                                         const am::measured_array& x) {
  const auto shift = am::measure("shift", 0.0);
  measured_list at_values;
  std::vector<double> slopes;
  for (const double value : x.values()) {
    at_values.push_back(function(value));
    slopes.push_back(x.inputs().empty() ? 0 : am::sensitivity(function(value + shift), shift));
  }
  return am::propagate_rows(
      [](const auto& y, const auto& slope, const auto& moved) {
        return y + slope * (moved - am::value_of(moved));
      },
      am::to_measured_array(at_values), am::measured_array(slopes), x);
}

void bind_fits(nb::module_& core) {
  using am::fit_options;
  using points = const am::measured_array&;
  nb::class_<fit_options>(core, "FitOptions")
      .def(nb::init<std::vector<double>, bool, std::vector<std::string>>());
  nb::class_<fit>(core, "Fit")
      .def_prop_ro("parameters", [](const fit& f) { return f.parameters; })
      .def("residuals", [](const fit& f) { return to_numpy(f.residuals); })
      .def_prop_ro("dof", [](const fit& f) { return f.dof; })
      .def_prop_ro("deviation", [](const fit& f) { return f.residual_deviation(); })
      .def_prop_ro("warnings", [](const fit& f) { return f.warnings.diagnostics(); })
      .def("reading", [](const fit& f, const std::string& label,
                         const borrowed& readings) { return f.reading(label, span_of(readings)); })
      .def("predict", [](const fit& f, points x) { return at_each(f.predict, x); })
      .def("inverse", [](const fit& f, points y) { return at_each(f.inverse, y); });
  const nb::call_guard<nb::gil_scoped_release> without_gil;
  core.def(
      "fit_line",
      [](points x, points y, const fit_options& options) {
        return fit(am::fit_line(points_of(x), points_of(y), options));
      },
      without_gil);
  core.def(
      "fit_line_through",
      [](bounds fixed, points x, points y, const fit_options& options) {
        return fit(
            am::fit_line_through({fixed.first, fixed.second}, points_of(x), points_of(y), options));
      },
      without_gil);
  core.def(
      "fit_polynomial",
      [](points x, points y, std::size_t degree, const fit_options& options) {
        return fit(am::fit_polynomial(points_of(x), points_of(y), degree, options));
      },
      without_gil);
  core.def("fit_curve", [](const user_equation& function, points x, points y,
                           const std::vector<double>& guess, const fit_options& options) {
    const auto model = [function]<class T>(const T& at, std::vector<T> parameters) -> T {
      parameters.insert(parameters.begin(), at);
      return function(parameters).at(0);
    };
    return fit(am::fit_curve(model, points_of(x), points_of(y), guess, options));
  });
}

}  // namespace

void bind_callbacks(nb::module_& core) {
  nb::class_<user_equation>(core, "UserEquation")
      .def(nb::init<decltype(user_equation::of_plain), decltype(user_equation::of_measured)>());
  core.def("check_linearity",
           [](const user_equation& equation, const measured_list& arguments, bool compares_slopes) {
             return (compares_slopes ? am::check_slopes(equation, arguments)
                                     : am::check_linearity(equation, arguments))
                 .warnings.diagnostics();
           });
  core.attr("black_box_step") = am::black_box_step;
  core.def("black_box",
           [](const user_equation& equation, const measured_list& arguments, double step) {
             return am::propagate(am::black_box(equation, step), arguments);
           });
  core.def("find_root", find_root);
  core.def("solve_system", solve_system);
  bind_monte_carlo(core);
  bind_fits(core);
}

}  // namespace python
