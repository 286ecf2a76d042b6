#pragma once
// The bodies of lab/job_result.hpp.

#include <aerometry/lab/job_result.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab::detail {

AEROMETRY_INLINE measured<double> quantity_named(const std::vector<named_quantity>& quantities,
                                                 std::string_view name, const std::string& owner) {
  std::string known;
  for (const auto& each : quantities) {
    if (each.name == name) {
      return each.quantity;
    }
    known += known.size() > 1000 ? "" : (known.empty() ? "" : ", ") + each.name;
  }
  fail(owner, " has no quantity '", name, "'; it has ", known.empty() ? "none" : known);
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE measured<double> job_result::at(std::string_view name) const {
  return detail::quantity_named(quantities, name, "the job");
}

AEROMETRY_INLINE void write_csv(std::ostream& out, const job_result& result) {
  aerometry::write_csv(out, result.table, result.provenance);
}

}  // namespace aerometry::lab
