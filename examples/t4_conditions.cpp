// The four T4 conditions of Mee 1993 beside his Tables 2, 3, 5, 6 and 7 and the totals of his
// section 9: equilibrium for conditions 1 and 2, finite rate for 3 and 4. His two codes differ from
// each other by up to 10 %, which sets the tolerances. Exits with 1 if one is exceeded.

#include <aerometry/shock_tunnel/cone_drag.hpp>
#include <aerometry/shock_tunnel/results.hpp>

#include <iostream>
#include <sstream>

namespace am = aerometry;

namespace {

using by_condition = std::array<double, 4>;
using by_input = std::array<by_condition, 5>;

// clang-format off
constexpr std::array input_names{"P1", "T1", "Uis", "Ps", "Ppitot"};
constexpr std::array input_limits{8.0, 2.0, 5.0, 5.0, 8.0};  // %
constexpr by_input table_1{{{100e3, 256e3, 62e3, 40e3}, {297, 297, 297, 297}, {1676, 1819, 3348, 3785},
                            {12.3e6, 35.9e6, 39.0e6, 38.2e6}, {171e3, 517e3, 591e3, 562e3}}};

// In the order of named_results. The tolerances, in %, are for conditions 1-2 and 3-4.
constexpr std::array result_names{"H0", "Ts", "Te", "Pe", "rho", "u", "M", "gamma"};
constexpr std::array<by_condition, 8> table_2{{
  {2.81e6, 3.23e6, 10.9e6, 14.2e6}, {2440, 2720, 6380, 7540}, {295, 358, 1520, 1900}, {3120, 10100, 15700, 15600},
  {0.0370, 0.0980, 0.0353, 0.0270}, {2240, 2400, 4090, 4560}, {6.52, 6.32, 5.37, 5.28}, {1.40, 1.39, 1.32, 1.32}}};
constexpr std::array<std::array<double, 2>, 8> table_2_tolerances{{{5, 1}, {2.5, 1}, {6, 5}, {7, 6}, {8, 5}, {3, 3}, {2, 2}, {1, 1}}};

// For Ts to M. The row dM/dT1 is printed without its minus signs.
constexpr std::array<by_input, 6> table_3{{
  {{{-0.20, -0.17, -0.13, -0.10}, {0.28, 0.26, 0.15, 0.11}, {1.00, 0.96, 1.03, 0.86}, {0.20, 0.19, 0.17, 0.15}, {0, 0, 0, 0}}},
  {{{-0.31, -0.29, -0.18, -0.15}, {0.45, 0.44, 0.23, 0.17}, {1.59, 1.61, 1.57, 1.23}, {-0.12, -0.12, -0.09, -0.04}, {0.44, 0.44, 0.33, 0.32}}},
  {{{-0.10, -0.09, -0.04, -0.03}, {0.15, 0.12, 0.06, 0.03}, {0.52, 0.47, 0.49, 0.25}, {-0.40, -0.41, -0.37, -0.33}, {1.50, 1.49, 1.41, 1.40}}},
  {{{0.21, 0.20, 0.16, 0.14}, {-0.31, -0.31, -0.18, -0.17}, {-1.10, -1.13, -1.22, -1.25}, {-0.28, -0.28, -0.27, -0.28}, {1.05, 1.06, 1.08, 1.09}}},
  {{{-0.11, -0.10, -0.08, -0.07}, {0.17, 0.15, 0.09, 0.09}, {0.55, 0.57, 0.60, 0.62}, {0.14, 0.14, 0.13, 0.14}, {-0.02, -0.02, -0.04, -0.04}}},
  {{{0.05, 0.04, 0.02, 0.01}, {-0.08, -0.08, -0.03, -0.01}, {-0.25, -0.23, -0.21, -0.09}, {0.19, 0.20, 0.18, 0.16}, {-0.24, -0.26, -0.19, -0.18}}}}};
constexpr std::array shock_speed_tolerances{0.11, 0.23, 0.30, 0.15, 0.07, 0.12};

constexpr std::array<by_input, 6> table_5{{
  {{{1.6, 1.4, 1.0, 0.8}, {0.6, 0.5, 0.3, 0.2}, {5.0, 4.8, 5.2, 4.3}, {1.0, 1.0, 0.9, 0.8}, {0, 0, 0, 0}}},
  {{{2.5, 2.3, 1.4, 1.2}, {0.9, 0.9, 0.5, 0.3}, {8.0, 8.1, 7.9, 6.2}, {0.6, 0.6, 0.5, 0.2}, {3.5, 3.5, 2.6, 2.6}}},
  {{{0.8, 0.7, 0.3, 0.2}, {0.3, 0.2, 0.1, 0.1}, {2.6, 2.4, 2.5, 1.3}, {2.0, 2.1, 1.9, 1.7}, {12.0, 11.9, 11.3, 11.2}}},
  {{{1.7, 1.6, 1.3, 1.1}, {0.6, 0.6, 0.4, 0.3}, {5.5, 5.7, 6.1, 6.3}, {1.4, 1.4, 1.4, 1.4}, {8.4, 8.5, 8.6, 8.7}}},
  {{{0.9, 0.8, 0.6, 0.6}, {0.3, 0.3, 0.2, 0.2}, {2.8, 2.9, 3.0, 3.1}, {0.7, 0.7, 0.7, 0.7}, {0.2, 0.2, 0.3, 0.3}}},
  {{{0.4, 0.3, 0.2, 0.1}, {0.2, 0.2, 0.1, 0.0}, {1.3, 1.2, 1.1, 0.5}, {1.0, 1.0, 0.9, 0.8}, {1.9, 2.1, 1.5, 1.4}}}}};
constexpr std::array<by_condition, 6> table_5_totals{{{5, 5, 5, 4}, {9, 9, 8, 7}, {12, 12, 12, 11}, {10, 10, 11, 11}, {3, 3, 3, 3}, {3, 3, 2, 2}}};

constexpr std::array<by_condition, 2> table_6_estc{{{2.93e6, 3.35e6, 10.9e6, 14.2e6}, {2490, 2780, 6380, 7530}}};
constexpr by_input table_7{{{-0.09, -0.07, -0.05, -0.05}, {0.13, 0.10, 0.07, 0.06}, {0.44, 0.37, 0.50, 0.44},
                            {-0.22, -0.25, -0.23, -0.20}, {1.22, 1.26, 1.18, 1.15}}};
constexpr std::array section_9{6.0, 12.0, 15.0, 13.0, 5.0, 5.0};
// clang-format on

struct condition {
  am::measured_list inputs;
  std::vector<am::named_quantity> results;
  std::vector<am::named_quantity> with_codes;
  am::measured<double> drag;

  explicit condition(std::size_t c) {
    for (std::size_t i = 0; i < input_names.size(); ++i) {
      inputs.push_back(
          am::measure(input_names[i], table_1[i][c], am::bias(am::percent(input_limits[i]))));
    }
    const auto states = am::test_conditions(
        am::measured_shot{inputs[0], inputs[1], inputs[2], inputs[3], inputs[4]},
        {.nozzle = c < 2 ? am::nozzle_model::equilibrium : am::nozzle_model::finite_rate});
    results = am::named_results(states);
    with_codes = am::named_results(states, true);
    drag = am::cone_drag(states.exit).drag();
  }
};

double per_cent(const am::measured<double>& x) {
  return 100 * x.expanded_uncertainty() / x.value();
}

/// One table, with our figure and then the report's for each condition.
class comparison {
 public:
  /// Each function takes the index of a condition.
  template <class Ours, class Tolerance>
  void add(const std::string& name, const by_condition& theirs, const Ours& ours,
           const Tolerance& tolerance) {
    std::vector<am::cell> row{name};
    for (std::size_t c = 0; c < theirs.size(); ++c) {
      const bool missed = !(std::abs(ours(c) - theirs[c]) <= tolerance(c));
      misses += missed ? 1 : 0;
      std::ostringstream cell;
      cell.precision(4);
      cell << std::round(1e4 * ours(c)) / 1e4 + 0.0 << " (" << theirs[c]
           << (missed ? ") MISSED" : ")");
      row.emplace_back(cell.str());
    }
    table_.add_row(row);
  }

  void print(const char* title) {
    std::cout << title << "; the report's figures are in brackets\n" << table_ << '\n';
    table_.rows.clear();
  }

  int misses = 0;

 private:
  am::table table_{{"", "condition 1", "condition 2", "condition 3", "condition 4"}};
};

auto fixed(double tolerance) {
  return [tolerance](std::size_t /*condition*/) { return tolerance; };
}

}  // namespace

int main() {
  const std::array shots{condition(0), condition(1), condition(2), condition(3)};
  const auto result = [&](std::size_t c, std::size_t r) { return shots[c].results[r].quantity; };
  const auto slope = [&](std::size_t c, std::size_t r, std::size_t i) {
    return am::relative_sensitivity(result(c, r), shots[c].inputs[i]);
  };
  const auto name = [](std::size_t r, std::size_t i) {
    return std::string(result_names[r]) + " by " + input_names[i];
  };
  comparison table;

  for (std::size_t r = 0; r < table_2.size(); ++r) {
    table.add(
        result_names[r], table_2[r], [&](auto c) { return result(c, r).value(); },
        [&](auto c) { return table_2[r][c] * table_2_tolerances[r][c / 2] / 100; });
  }
  table.print("Table 2: conditions, in SI");
  for (std::size_t r = 1; r <= table_3.size(); ++r) {
    for (std::size_t i = 0; i < input_names.size(); ++i) {
      table.add(
          name(r, i), table_3[r - 1][i], [&](auto c) { return slope(c, r, i); },
          fixed(i == 2 ? shock_speed_tolerances[r - 1] : 0.08));
    }
  }
  table.print("Table 3: sensitivities");
  for (std::size_t r = 1; r <= table_5.size(); ++r) {
    for (std::size_t i = 0; i < input_names.size(); ++i) {
      table.add(
          name(r, i), table_5[r - 1][i],
          [&](auto c) { return std::abs(slope(c, r, i)) * input_limits[i]; }, fixed(1.5));
    }
    table.add(
        std::string(result_names[r]) + " total", table_5_totals[r - 1],
        [&](auto c) { return per_cent(result(c, r)); }, fixed(1));
  }
  table.print("Table 5: uncertainties in %");
  for (std::size_t r = 0; r < table_6_estc.size(); ++r) {
    table.add(
        result_names[r], table_6_estc[r], [&](auto c) { return result(c, r).value(); },
        [&](auto c) { return table_6_estc[r][c] * (r == 0 ? 0.005 : 0.01); });
  }
  table.print("Table 6: against ESTC");
  for (std::size_t i = 0; i < input_names.size(); ++i) {
    table.add(
        std::string("drag by ") + input_names[i], table_7[i],
        [&](auto c) { return am::relative_sensitivity(shots[c].drag, shots[c].inputs[i]); },
        [&](auto c) { return i != 2  ? 0.06
                             : c < 2 ? 0.15
                                     : 0.36; });
  }
  table.print("Table 7: drag of a 5° cone");
  // The report gives one typical figure for all conditions.
  for (std::size_t r = 1; r <= section_9.size(); ++r) {
    const double typical = section_9[r - 1];
    table.add(
        result_names[r], {typical, typical, typical, typical},
        [&](auto c) { return per_cent(shots[c].with_codes[r].quantity); }, fixed(2));
  }
  table.add(
      "drag", {12, 12, 12, 12},
      [&](auto c) {
        return per_cent(shots[c].drag * am::code_error("drag", am::momentum_flux_code_limit));
      },
      fixed(2));
  table.print("Sections 8 and 9: totals with the codes' own uncertainty, in %");
  return table.misses == 0 ? 0 : 1;
}
