// Writes a LaTeX document whose table holds every character that needs care.

#include <aerometry/io/write_table.hpp>

#include <iostream>

int main() {
  aerometry::table data{{"Δp_∞ ± 3 µm, 20 °C, m², Düse", "Πίεση"}};
  const auto add = [&data](const auto& entries, const std::string& before) {
    for (const auto& entry : entries) {
      data.add_row({before + std::string(entry.first), "ρ" + std::string(entry.first) + "x"});
    }
  };
  add(aerometry::detail::latex_math, "");
  add(aerometry::detail::latex_special, "");
  add(aerometry::detail::latex_accents, "x");
  std::cout << "\\documentclass{article}\n\\begin{document}\n";
  aerometry::write_latex(std::cout, data);
  std::cout << "\\end{document}\n";
}
