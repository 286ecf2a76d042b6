// Array, the flat measured_array behind a MeasuredArray of any shape, and what is done with whole
// arrays.

#include "common.hpp"

#include <aerometry/uncertainty/correlated.hpp>
#include <aerometry/uncertainty/linear_algebra.hpp>
#include <aerometry/uncertainty/readings.hpp>
#include <aerometry/uncertainty/series.hpp>

namespace python {
namespace {

using am::measured_array;
using without_gil = nb::call_guard<nb::gil_scoped_release>;

[[nodiscard]] am::measured_matrix to_matrix(const am::measured_list& elements, std::size_t rows) {
  return am::detail::array_of<am::measured_matrix>(
      elements, {rows, elements.size() / std::max<std::size_t>(rows, 1)});
}

}  // namespace

void bind_arrays(nb::module_& core) {
  using positions = nb::ndarray<const std::size_t, nb::c_contig, nb::device::cpu>;
  using read_only = nb::ndarray<nb::numpy, const double, nb::ndim<1>>;
  nb::class_<measured_array>(core, "Array")
      .def("__init__", [](measured_array* self,
                          const borrowed& values) { new (self) measured_array(span_of(values)); })
      .def_static("of", am::to_measured_array)
      .def("__len__", &measured_array::size)
      .def("at", &measured_array::operator[])
      .def("elements", am::to_measured_list, without_gil())
      .def(
          "values",
          [](const measured_array& a) { return read_only(a.values().data(), {a.size()}); },
          nb::rv_policy::reference_internal)
      .def("is_plain", [](const measured_array& a) { return a.inputs().empty(); })
      .def("bias", [](const measured_array& a) { return to_numpy(a.limits().bias); })
      .def("precision", [](const measured_array& a) { return to_numpy(a.limits().precision); })
      .def("u95",
           [](const measured_array& a) {
             return to_numpy([&] {
               const nb::gil_scoped_release unlocked;
               return a.expanded_uncertainties();
             }());
           })
      .def("contributions",
           [](const measured_array& a) {
             std::vector<std::pair<std::string, numpy_array>> parts;
             for (auto& [label, sizes] : a.contributions()) {
               parts.emplace_back(label, to_numpy(std::move(sizes)));
             }
             return parts;
           })
      .def("warnings", [](const measured_array& a) { return am::warnings_of(a).diagnostics(); })
      .def("sensitivity", [](const measured_array& a,
                             const measured& input) { return to_numpy(am::sensitivity(a, input)); })
      .def(
          "take",
          [](const measured_array& a, const positions& at) {
            return am::take(a, {at.data(), at.data() + at.size()});
          },
          without_gil())
      .def(
          "weighted_sum",
          [](const measured_array& a, const borrowed& weights) {
            return am::weighted_sum(a, span_of(weights));
          },
          without_gil())
      .def(
          "mean", [](const measured_array& a) { return am::mean(a); }, without_gil())
      .def(
          "time_average",
          [](const measured_array& a, const std::string& label) {
            return am::time_average(label, a);
          },
          without_gil())
      .def("cumulative_sum", am::cumulative_sum, without_gil())
      .def("__reduce__", pickled_by<measured_array>("unpack_array"));
  core.attr("coverage_factor") = am::default_coverage_factor;
  core.def("unpack_array",
           [](const nb::bytes& bytes) { return am::lab::unpack_array(view_of(bytes)); });
  core.def("concatenate", am::concatenate, without_gil());
  core.def(
      "interpolate",
      [](const measured_array& x, const measured_array& y, const measured_array& places) {
        return am::interpolate(x, y, am::measured_numbers(places));
      },
      without_gil());
  core.def(
      "trapezoid",
      [](const measured_array& x, const measured_array& y) { return am::path_trapezoid(x, y); },
      without_gil());
  core.def("simultaneous_means", am::simultaneous_means, without_gil());
  core.def("weighted_mean", am::weighted_mean);
  core.def("covariance_matrix",
           [](const am::measured_list& all) { return to_numpy(am::covariance_matrix(all)); });
  core.def("correlation_matrix",
           [](const am::measured_list& all) { return to_numpy(am::correlation_matrix(all)); });
  core.def(
      "solve",
      [](const am::measured_list& a, const am::measured_list& b, std::size_t rows) {
        return am::detail::elements_of(am::solve(to_matrix(a, rows), to_matrix(b, rows)));
      },
      without_gil());
  core.def(
      "determinant",
      [](const am::measured_list& a, std::size_t rows) {
        return am::determinant(to_matrix(a, rows));
      },
      without_gil());
}

}  // namespace python
