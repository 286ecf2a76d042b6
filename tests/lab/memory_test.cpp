#include "fixtures.hpp"

TEST_CASE("columns in memory read as the same table in a file does") {
  const auto held = lab::input_file::of_columns(
      "held", {{"time [ms]", {0, 2, 4}}, {"p [kPa]", {1, 2, 4}}, {"note", {}, {"a", "b", "c"}}});
  const auto data = lab::load_record(held);
  CHECK(data.required_rate() == near(500, 1e-12));
  CHECK(data.in_si("p", am::dimension::pressure)(2) == 4000);
  CHECK(lab::load_table(held).find_text("note")->cells.at(1) == "b");
  CHECK_REFUSED(file_error, "'b' has 1 rows",
                lab::load_record(lab::input_file::of_columns("held", {{"a", {1, 2}}, {"b", {1}}})));
  CHECK_REFUSED(file_error, "row 2",
                lab::load_record(lab::input_file::of_columns("held", {{"a", {1, NAN}}})));
  CHECK_REFUSED(file_error, "no rows", lab::load_record(lab::input_file::of_columns("held", {})));
}

TEST_CASE("what is packed comes back as the same errors") {
  const auto gauge = am::shared("gauge", am::bias(0.1 + am::percent(1)));
  const auto log = am::measure_rows("p", {-3, 1, 2, 5}, gauge, am::precision(0.2));
  const auto again = lab::unpack_array(lab::pack(am::cumulative_sum(log)));
  CHECK((am::slice(again, 1, 4) - am::slice(again, 0, 3) - am::slice(log, 1, 4))
            .expanded_uncertainties()(2) < 1e-7);
  CHECK(
      (lab::unpack_quantity(lab::pack(log[0] * log[3])) - log[0] * log[3]).expanded_uncertainty() ==
      0);
  const auto here = am::measure("a", -3, lab::unpack_source(lab::pack(gauge)));
  CHECK((here - log[0]).bias_limit() < 1e-15);
  CHECK_REFUSED(input_error, "not those of a packed array", lab::unpack_array(lab::pack(here)));
  CHECK_REFUSED(input_error, "damaged", lab::unpack_quantity(lab::pack(here).substr(1)));
}

TEST_CASE("settings take a saved result in its unit, and only from the files that they may read") {
  const scratch_folder folder;
  const auto heat = am::measure("t", 20, am::bias(0.5));
  lab::save_results(folder / "first.json", {{"t", heat, "degC"}});
  const auto toml = "t = { results = '" + (folder / "first.json").string() + "', name = 't' }";
  const auto read = [](const lab::setting& root, am::dimension measures) {
    return lab::quantity_reader(root).single(root["t"], "t", measures);
  };
  const auto offset = read(lab::parse_settings(toml), am::dimension::temperature) - heat;
  CHECK(offset.value() == near(273.15, 1e-14));
  CHECK(offset.expanded_uncertainty() == 0);
  CHECK_REFUSED(file_error, "length", read(lab::parse_settings(toml), am::dimension::length));
  CHECK_REFUSED(
      file_error, "not among the files",
      read(lab::load_settings(lab::input_file("page.toml", toml)), am::dimension::temperature));
}

TEST_CASE("a test's series keep the errors that its points share") {
  const auto test = lab::run_reduce(
      lab::parse_settings("inputs.F = { column = 'F', bias = '0.1 N' }\nresults.L = '2 * F'"),
      lab::load_table(lab::input_file::of_columns("log", {{"F [N]", {1, 3}}})));
  const auto all = lab::series_of(test);
  const auto& lift = std::ranges::find(all, "L", &lab::named_series::name)->values;
  CHECK((lift[1] - lift[0]).value() == 4);
  CHECK((lift[1] - lift[0]).expanded_uncertainty() == 0);
  CHECK(all.back().values.values() == std::vector{1.0, 2.0});
}
