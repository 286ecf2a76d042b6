// Fits NIST's Statistical Reference Datasets, and prints how many digits agree with the certified
// values. The argument is a folder with NIST's .dat files, at any depth.

#include <aerometry/uncertainty.hpp>

#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <set>
#include <sstream>

namespace strd {

namespace am = aerometry;

struct dataset {
  std::vector<std::vector<double>> parameters;  ///< of each: any first guesses, value, deviation
  std::vector<std::vector<double>> columns;     ///< y, then each predictor
};

inline dataset read(const std::filesystem::path& path) {
  dataset data;
  std::ifstream in(path);
  std::size_t number = 0;
  for (std::string line; std::getline(in, line);) {
    std::replace(line.begin(), line.end(), '=', ' ');
    std::istringstream words(line);
    std::string name;
    const bool is_data = ++number > 60;
    if (!is_data) {
      words >> name;
    }
    const std::vector<double> row{std::istream_iterator<double>(words), {}};
    if (name.size() > 1 && (name[0] == 'b' || name[0] == 'B') && std::isdigit(name[1]) != 0 &&
        row.size() >= 2) {
      data.parameters.push_back(row);
    }
    for (std::size_t k = 0; is_data && k < row.size(); ++k) {
      data.columns.resize(row.size());
      data.columns[k].push_back(row[k]);
    }
  }
  return data;
}

template <class T>
T rational(const T& x, const std::vector<T>& b) {
  const auto middle = b.begin() + static_cast<std::ptrdiff_t>((b.size() + 1) / 2);
  const am::polynomial_model polynomial;
  return polynomial(x, {b.begin(), middle}) / (1.0 + x * polynomial(x, {middle, b.end()}));
}

template <class T>
T model(const std::string& name, const std::vector<T>& point, const std::vector<T>& b) {
  using function = T (*)(const T&, const std::vector<T>&);
  static const std::map<std::string, function> models{
      {"Bennett5", [](const T& x, const auto& p) { return p[0] * pow(p[1] + x, -1.0 / p[2]); }},
      {"BoxBOD", [](const T& x, const auto& p) { return p[0] * (1.0 - exp(-p[1] * x)); }},
      {"Chwirut", [](const T& x, const auto& p) { return exp(-p[0] * x) / (p[1] + p[2] * x); }},
      {"DanWood", [](const T& x, const auto& p) { return p[0] * pow(x, p[1]); }},
      {"ENSO",
       [](const T& x, const auto& p) {
         const auto wave = [&](const T& period, std::size_t k) {
           return p[k] * cos(2 * am::pi * x / period) + p[k + 1] * sin(2 * am::pi * x / period);
         };
         return p[0] + wave(12.0, 1) + wave(p[3], 4) + wave(p[6], 7);
       }},
      {"Eckerle4",
       [](const T& x, const auto& p) {
         return p[0] / p[1] * exp(-0.5 * am::square((x - p[2]) / p[1]));
       }},
      {"Gauss",
       [](const T& x, const auto& p) {
         return p[0] * exp(-p[1] * x) + p[2] * exp(-am::square((x - p[3]) / p[4])) +
                p[5] * exp(-am::square((x - p[6]) / p[7]));
       }},
      {"Hahn1", rational<T>},
      {"Kirby2", rational<T>},
      {"Lanczos",
       [](const T& x, const auto& p) {
         return p[0] * exp(-p[1] * x) + p[2] * exp(-p[3] * x) + p[4] * exp(-p[5] * x);
       }},
      {"MGH09",
       [](const T& x, const auto& p) { return p[0] * x * (x + p[1]) / (x * (x + p[2]) + p[3]); }},
      {"MGH10", [](const T& x, const auto& p) { return p[0] * exp(p[1] / (x + p[2])); }},
      {"MGH17", [](const T& x,
                   const auto& p) { return p[0] + p[1] * exp(-x * p[3]) + p[2] * exp(-x * p[4]); }},
      {"Misra1a", [](const T& x, const auto& p) { return p[0] * (1.0 - exp(-p[1] * x)); }},
      {"Misra1b",
       [](const T& x, const auto& p) { return p[0] * (1.0 - pow(1.0 + p[1] * x / 2, -2)); }},
      {"Misra1c",
       [](const T& x, const auto& p) { return p[0] * (1.0 - pow(1.0 + 2 * p[1] * x, -0.5)); }},
      {"Misra1d", [](const T& x, const auto& p) { return p[0] * p[1] * x / (1.0 + p[1] * x); }},
      {"Rat42", [](const T& x, const auto& p) { return p[0] / (1.0 + exp(p[1] - p[2] * x)); }},
      {"Rat43", [](const T& x,
                   const auto& p) { return p[0] / pow(1.0 + exp(p[1] - p[2] * x), 1.0 / p[3]); }},
      {"Roszman1",
       [](const T& x, const auto& p) {
         return p[0] - p[1] * x - atan(p[2] / (x - p[3])) / am::pi;
       }},
      {"Thurber", rational<T>}};
  if (name == "Nelson") {
    return b[0] - b[1] * point[0] * exp(-b[2] * point[1]);
  }
  return std::prev(models.upper_bound(name))->second(point[0], b);
}

inline am::measured_list fit(const std::string& name, const dataset& data, std::size_t start) {
  auto y = data.columns[0];
  const std::vector<am::measured_numbers> x(data.columns.begin() + 1, data.columns.end());
  if (data.parameters[0].size() == 2) {
    return name.starts_with("NoInt") ? am::measured_list{am::fit_line_through({}, x[0], y).slope()}
           : x.size() > 1            ? am::fit_linear(x, y).parameters
                          : am::fit_polynomial(x[0], y, data.parameters.size() - 1).parameters;
  }
  if (name == "Nelson") {
    std::transform(y.begin(), y.end(), y.begin(), [](double each) { return std::log(each); });
  }
  std::vector<double> guess;
  guess.reserve(data.parameters.size());
  for (const auto& each : data.parameters) {
    guess.push_back(each[start]);
  }
  return am::fit_surface([&](const auto& point, const auto& b) { return model(name, point, b); }, x,
                         y, guess)
      .parameters;
}

inline double digits(double found, double certified) {
  return std::min(
      std::floor(-10 * std::log10(std::abs(certified != 0 ? found / certified - 1 : found))) / 10,
      15.0);
}

inline std::vector<am::cell> judge(const std::string& name, const dataset& data,
                                   std::size_t start) try {
  const auto found = fit(name, data, start);
  double values = 15;
  double deviations = 15;
  for (std::size_t j = 0; j < found.size(); ++j) {
    const auto certified = data.parameters[j].end() - 2;
    values = std::min(values, digits(found[j].value(), certified[0]));
    deviations = std::min(deviations, digits(found[j].standard_uncertainty(), certified[1]));
  }
  return {name, static_cast<double>(start + 1), values, deviations};
} catch (const std::exception& error) {
  return {name, static_cast<double>(start + 1), error.what(), ""};
}

}  // namespace strd

int main(int count, char** arguments) try {
  std::set<std::filesystem::path> files;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(count > 1 ? arguments[1] : ".")) {
    if (entry.path().extension() == ".dat") {
      files.insert(entry.path());
    }
  }
  aerometry::table found{{"set", "start", "digits of the values", "of their uncertainties"}};
  for (const auto& file : files) {
    const auto data = strd::read(file);
    for (std::size_t start = 0; start < data.parameters.at(0).size() / 2; ++start) {
      found.add_row(strd::judge(file.stem().string(), data, start));
    }
  }
  std::cout << found;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
