// Table 1 of Babin et al. 2018, from the equations. Exits with 1 if a predicted column is missed.

#include <aerometry/numeric/roots.hpp>
#include <aerometry/uncertainty/budget.hpp>
#include <aerometry/velocity/pneumometric.hpp>

#include <iomanip>
#include <iostream>
#include <sstream>

namespace am = aerometry;
using namespace am::literals;

namespace {

/// Contributions |c| u in m/s, as printed.
struct printed_row {
  double speed, field_factor, dynamic_pressure, atmospheric_pressure, depression, temperature,
      humidity, total;
};

// clang-format off
constexpr auto printed = std::to_array<printed_row>({
  { 3.4652, 0.0076, 0.0055, 0.0030, 3.84e-7, 0.0007, 0.0002, 0.0099},
  { 5.8666, 0.0047, 0.0040, 0.0050, 8.06e-7, 0.0012, 0.0003, 0.0080},
  {11.7551, 0.0030, 0.0084, 0.0100, 6.93e-6, 0.0025, 0.0006, 0.0136},
  {17.7891, 0.0260, 0.0186, 0.0151, 3.52e-5, 0.0037, 0.0010, 0.0356},
  {23.8448, 0.0228, 0.0197, 0.0203, 6.64e-5, 0.0050, 0.0013, 0.0367},
  {29.8574, 0.0163, 0.0198, 0.0255, 1.04e-4, 0.0063, 0.0016, 0.0367},
  {35.9301, 0.0130, 0.0184, 0.0307, 1.40e-4, 0.0076, 0.0019, 0.0389},
  {41.9444, 0.0150, 0.0177, 0.0359, 1.83e-4, 0.0088, 0.0023, 0.0437},
  {47.9443, 0.0152, 0.0184, 0.0411, 2.48e-4, 0.0101, 0.0026, 0.0487},
  {53.9371, 0.0148, 0.0175, 0.0464, 2.97e-4, 0.0114, 0.0029, 0.0531},
  {59.8809, 0.0128, 0.0218, 0.0516, 4.58e-4, 0.0126, 0.0033, 0.0590}});
// clang-format on

constexpr am::velocity_model model{.density = am::density_model::tsagi};

}  // namespace

int main() {
  std::cout << "Inferred from the table, since the paper does not print them: the ambient state "
               "(102.2 kPa,\n"
               "21 °C, humidity 0.4), ΔP = P at each speed, u(μ) and u(ΔP) = u(P). The columns of "
               "P_a, t and ψ\n"
               "are predictions from the passport errors. Contributions in m/s; the paper's are in "
               "brackets.\n\n";
  const auto atmosphere = am::measure("P_a", 102.2_kPa, am::rectangular(3_hPa));
  const auto temperature = am::measure("t", 21_degC, am::rectangular(0.2_K));
  const auto humidity = am::measure("psi", 0.4, am::rectangular(0.02));

  am::table table{{"V", "μ", "ΔP", "P_a", "P", "t", "ψ", "u(V)"}};
  double worst = 0;
  for (const auto& row : printed) {
    const double pressure = am::find_root(
        [&]<class T>(T dp) {
          return am::air_velocity<T>(
                     {dp, atmosphere.value(), temperature.value(), humidity.value(), 1.0, dp},
                     model) -
                 row.speed;
        },
        {1, 5000});
    const auto pressure_error = am::standard(2 * pressure * row.dynamic_pressure / row.speed);
    const am::flow_readings<am::measured<double>> flow{
        .dynamic_pressure = am::measure("dP", pressure, pressure_error),
        .atmospheric_pressure = atmosphere,
        .temperature = temperature,
        .relative_humidity = humidity,
        .field_factor = am::measure("mu", 1.0, am::standard(2 * row.field_factor / row.speed)),
        .static_depression = am::measure("P", pressure, pressure_error)};
    const auto velocity = am::air_velocity(flow, model);

    const auto part = [&](const am::measured<double>& input) {
      return std::abs(am::sensitivity(velocity, input)) * input.standard_uncertainty();
    };
    const auto beside = [](double ours, double theirs) {
      std::ostringstream cell;
      cell << std::setprecision(3) << ours << " (" << theirs << ')';
      return cell.str();
    };
    table.add_row({velocity.value(), beside(part(flow.field_factor), row.field_factor),
                   beside(part(flow.dynamic_pressure), row.dynamic_pressure),
                   beside(part(atmosphere), row.atmospheric_pressure),
                   beside(part(flow.static_depression), row.depression),
                   beside(part(temperature), row.temperature), beside(part(humidity), row.humidity),
                   beside(velocity.standard_uncertainty(), row.total)});
    worst = std::max({worst, std::abs(part(atmosphere) - row.atmospheric_pressure),
                      std::abs(part(temperature) - row.temperature),
                      std::abs(part(humidity) - row.humidity)});
  }
  std::cout << table << "\nThe largest miss in a predicted column is " << worst << " m/s.\n";
  return worst <= 1e-4 ? 0 : 1;
}
