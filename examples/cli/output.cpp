#include "output.hpp"

#include <chrono>
#include <iostream>

namespace cli {

output::output(const common_arguments& common, const std::string& title)
    : common_(common), page_(title) {
  protect(common.settings);
  protect(common.record);
  summary_ << am::single_line(title) << '\n';
}

void output::say(const std::string& sentence) {
  summary_ << '\n' << am::single_line(sentence) << '\n';
  page_.paragraph(sentence);
}

void output::show(const am::table& data) {
  summary_ << '\n' << data;
  page_.add(data);
}

void output::show(const std::string& title, const am::uncertainty_budget& account) {
  auto uncertain = account;
  std::erase_if(uncertain.rows, [](const auto& row) { return row.expanded_uncertainty == 0; });
  if (!uncertain.rows.empty()) {
    summary_ << '\n' << am::single_line(title) << '\n' << uncertain;
    page_.add(title, uncertain);
  }
}

void output::warn(const am::warning_list& warnings, const std::string& prefix) {
  for (const auto& warning : warnings) {
    if (std::find(warnings_.begin(), warnings_.end(), prefix + warning) == warnings_.end()) {
      warnings_.push_back(prefix + warning);
      std::cerr << "warning: " << am::single_line(warnings_.back()) << '\n';
    }
  }
}

void output::note_inputs(const am::table& inputs) {
  inputs_.rows.insert(inputs_.rows.end(), inputs.rows.begin(), inputs.rows.end());
}

std::vector<std::string> output::comments() const {
  std::vector<std::string> lines{text("aerometry ", am::version),
                                 "command: " + common_.command_line};
  for (const auto& row : inputs_.rows) {
    lines.push_back("input " + am::detail::cell_text(row[0]) + " = " +
                    am::detail::cell_text(row[1]));
  }
  for (const auto& warning : warnings_) {
    lines.push_back("warning: " + warning);
  }
  return lines;
}

am::progress_callback output::progress(const std::string& job) {
  using clock = std::chrono::steady_clock;
  return [job, last = std::make_shared<clock::time_point>(clock::now())](double done) {
    if (clock::now() - *last > std::chrono::seconds(1)) {
      *last = clock::now();
      std::cerr << text(job, ": ", std::floor(100 * done), " %\n");
    }
  };
}

void output::protect(const std::string& input) {
  std::error_code error;
  if (std::filesystem::is_regular_file(input, error)) {
    taken_.push_back(std::filesystem::canonical(input));
  }
}

am::staged_file& output::stage(const std::string& path) {
  std::error_code error;
  const auto place = std::filesystem::weakly_canonical(std::filesystem::absolute(path), error);
  if (!std::filesystem::is_character_file(place, error) &&
      std::find(taken_.begin(), taken_.end(), place) != taken_.end()) {
    am::detail::fail<am::file_error>(
        path, ": it is already an input or another output; choose another name");
  }
  taken_.push_back(place);
  return files_.emplace_back(path);
}

void output::finish(const am::table& data, const std::function<void(std::ostream&)>& more_rows) {
  const auto write_table = [&](std::ostream& out) {
    am::write_csv(out, data, comments());
    if (more_rows) {
      more_rows(out);
    }
  };
  if (wants_table() && common_.csv != "-") {
    write_table(stage(common_.csv).stream());
  }
  if (wants_report()) {
    page_.heading("Inputs").paragraph(common_.command_line);
    if (!inputs_.rows.empty()) {
      page_.add(inputs_);
    }
    stage(common_.html).stream() << page_.add(warnings_);
    summary_ << "\nThe report is in " << am::single_line(common_.html) << ".\n";
  }
  for (auto& file : files_) {
    file.close();
  }
  if (common_.csv == "-") {
    write_table(std::cout);
  } else {
    std::cout << summary_.str();
  }
  if (!std::cout.flush()) {
    am::detail::fail<am::file_error>("standard output cannot be written");
  }
  for (auto& file : files_) {
    file.commit();
  }
}

am::table quantity_table(const std::vector<am::named_quantity>& quantities) {
  am::table result{{"quantity", "value", "unit", "u95"}};
  for (const auto& [name, quantity, unit] : quantities) {
    const bool bare = quantity.gradient().terms().empty();
    result.add_row(
        {name, quantity.value(), unit, bare ? am::cell() : quantity.expanded_uncertainty()});
  }
  return result;
}

am::table readable_table(const std::vector<am::named_quantity>& quantities) {
  am::table result{{"quantity", "value ± U95", "unit"}};
  for (const auto& [name, quantity, unit] : quantities) {
    result.add_row(
        {name,
         quantity.standard_uncertainty() > 0 ? am::to_string(quantity) : text(quantity.value()),
         unit});
  }
  return result;
}

am::table column_table(const std::vector<std::pair<std::string, am::array_1d>>& columns) {
  am::table result{{}, std::vector<std::vector<am::cell>>(columns.at(0).second.size())};
  for (const auto& [name, values] : columns) {
    result.columns.push_back(name);
    for (std::size_t i = 0; i < values.size(); ++i) {
      result.rows.at(i).emplace_back(values(i));
    }
  }
  return result;
}

am::plot contribution_plot(am::plot figure, const am::numbers& x,
                           std::vector<am::array_contribution> parts) {
  const auto largest = [](const am::array_contribution& part) {
    return *std::max_element(part.contribution.begin(), part.contribution.end());
  };
  std::erase_if(parts, [&](const auto& part) { return largest(part) == 0; });
  constexpr std::size_t shown = 14;
  if (parts.size() > shown + 1) {  // otherwise an input keeps its colour from plot to plot
    std::stable_sort(parts.begin(), parts.end(),
                     [&](const auto& a, const auto& b) { return largest(a) > largest(b); });
  }
  for (; parts.size() > shown + 1; parts.pop_back()) {
    auto& [label, rest] = parts[shown];
    label = "all others";
    std::transform(rest.begin(), rest.end(), parts.back().contribution.begin(), rest.begin(),
                   [](double a, double b) { return std::hypot(a, b); });
  }
  for (const auto& [label, contribution] : parts) {
    figure.line(label, x, contribution);
  }
  return figure;
}

}  // namespace cli
