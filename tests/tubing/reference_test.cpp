// Also built for each instruction set, since the SIMD width changes which branches the lanes share.

#include "../support.hpp"

#include <aerometry/tubing/transfer_function.hpp>

#include <fstream>
#include <sstream>

TEST_CASE("H and its derivatives match the 40-digit reference") {
  std::ifstream file(AEROMETRY_SOURCE "/tests/data/tubing_response.txt");
  am::measured_line line;
  am::measured_list inputs;
  int points = 0;
  for (std::string row; std::getline(file, row);) {
    std::istringstream fields(row);
    const auto word = [&] {
      std::string each;
      fields >> each;
      return each;
    };
    const auto number = [&] { return std::strtod(word().c_str(), nullptr); };
    const auto pair = [&] { return std::complex<double>{number(), number()}; };
    const auto input = [&] { return am::measure("x", number()); };
    const auto kind = word();
    if (kind == "line") {
      word();
      line = {.ambient = {input(), input()}, .tubes = {}};
      line.tubes.resize(std::stoul(word()));
      inputs.clear();
      for (auto& tube : line.tubes) {
        tube = {input(), input(), {input()}};
        inputs.insert(inputs.end(), {tube.length, tube.radius, tube.end_volume.size});
      }
      inputs.insert(inputs.end(), {line.ambient.pressure, line.ambient.temperature});
    } else if (kind == "at") {
      INFO(row.substr(0, 40));
      const double frequency = number();
      const auto expected = pair();
      std::vector<std::complex<double>> slopes;
      double largest = 0;
      for (const auto& each : inputs) {
        slopes.push_back(pair());
        largest = std::max(largest, each.value() * std::abs(slopes.back()));
      }
      // Alone in its batch, and among frequencies that take the other Bessel branches.
      for (const auto& response : {am::transfer_function(line, {frequency}),
                                   am::transfer_function(line, {frequency, 0, 1e6})}) {
        CHECK(std::abs(response.values(0) - expected) <= 1e-10 * std::abs(expected));
        for (std::size_t k = 0; k < inputs.size(); ++k) {
          const double miss = std::abs(am::sensitivity(response, inputs[k])(0) - slopes[k]);
          CHECK(miss <=
                1e-8 * (inputs[k].value() > 0 ? largest / inputs[k].value() : std::abs(slopes[k])));
        }
      }
      ++points;
    }
  }
  CHECK(points == 34);
}
