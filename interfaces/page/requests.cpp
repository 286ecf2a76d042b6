// aerometry serve: what the page can ask for. A request and a reply are each a line of JSON, and
// then the bytes of the files that it lists as "files": [{"name", "size"}].

#include "../cli/subcommand.hpp"
#include "server.hpp"

#include <aerometry/lab/rig_file.hpp>
#include <aerometry/lab/settings_errors.hpp>
#include <aerometry/lab/tube.hpp>
#include <aerometry/tubing/line_quality.hpp>
#include <aerometry/version.hpp>

#include <nlohmann/json.hpp>

namespace cli {
namespace {

using json = nlohmann::ordered_json;

/// Adds to the reply what a request asks for. It may throw.
using answer = void (*)(const json& request, memory_run& run, json& reply);

[[nodiscard]] json read_request(std::string_view body, lab::held_files& files) {
  constexpr std::size_t longest_line = 1U << 20U;
  const auto end = body.find('\n');
  if (end > longest_line) {
    throw am::input_error("a request starts with a line of JSON, of at most 1 MiB");
  }
  const auto shallow = [](int depth, json::parse_event_t /*event*/, const json& /*value*/) {
    return depth < 8 ? true : throw am::input_error("the request is nested too deeply");
  };
  auto request = json::parse(body.substr(0, end), shallow);
  body.remove_prefix(end + 1);
  for (const auto& each : request.at("files")) {
    const auto size = each.at("size").get<std::size_t>();
    if (size > body.size()) {
      throw am::input_error("the request is cut short");
    }
    files.add(each.at("name").get<std::string>(), std::string(body.substr(0, size)));
    body.remove_prefix(size);
  }
  return request;
}

/// What the page needs to show an error at its field.
[[nodiscard]] json data_of(const am::diagnostic& cause) {
  auto flags = json::array();
  for (const auto& option : cause.options) {
    if (const auto flag = flag_of(option)) {
      flags.push_back(*flag);
    }
  }
  return {{"code", cause.code},
          {"file", cause.place.file},
          {"line", cause.place.line},
          {"key", cause.place.key},
          {"subject", cause.subject},
          {"flags", flags},
          {"words", am::single_line(cause.words)},
          {"text", am::single_line(cause.text())}};
}

[[nodiscard]] request_handler handler_for(answer work) {
  return [work](std::string_view body) {
    memory_run run;
    json reply{{"files", json::array()}};
    try {
      work(read_request(body, run.inputs), run, reply);
    } catch (const std::exception& error) {
      const auto cause = cause_of(error);
      reply["error"] = am::single_line(cause.text());
      for (const auto& each : run.causes.empty() ? std::vector{cause} : run.causes) {
        reply["causes"].push_back(data_of(each));
      }
      reply["cause"] = cause.options.empty() ? reply["causes"][0] : data_of(cause);
      run.outputs.clear();
    }
    reply["warnings"] = run.warnings;
    std::vector<std::string> contents;
    for (auto& [name, stream] : run.outputs) {
      contents.push_back(std::move(stream).str());
      reply["files"].push_back({{"name", name}, {"size", contents.back().size()}});
    }
    auto bytes = reply.dump(-1, ' ', false, json::error_handler_t::replace) + '\n';
    for (const auto& content : contents) {
      bytes += content;
    }
    return bytes;
  };
}

/// Every subcommand with its files and flags, from which the page makes its forms.
void list_jobs(const json& /*request*/, memory_run& run, json& reply) {
  const program all({}, &run);
  reply["version"] = am::version;
  reply["max_size"] = max_request_size;
  for (const auto* job : all.parser.get_subcommands({})) {
    auto options = json::array();
    for (const auto* each : job->get_options()) {
      options.push_back({{"name", each->get_positional() ? each->get_name(true)
                                                         : "--" + each->get_lnames().at(0)},
                         {"help", each->get_description()},
                         {"group", each->get_group()},
                         {"type", each->get_expected_min() == 0 ? "" : each->get_type_name()},
                         {"default", each->get_default_str()},
                         {"required", each->get_required()}});
    }
    reply["jobs"].push_back({{"name", job->get_name()},
                             {"help", job->get_description()},
                             {"takes_settings", takes_settings(*job)},
                             {"manual", job->get_name() + ".md"},
                             {"options", options}});
  }
}

void run_requested_job(const json& request, memory_run& run, json& reply) {
  run.is_trial = request.value("trial", false);
  run_job(request.at("arguments").get<std::vector<std::string>>(), run);
  reply["unused"] = run.inputs.unused();
}

[[nodiscard]] json tree_of(const lab::setting& given, const lab::setting& parent) {
  using kind = lab::setting::kind;
  if (given.is(kind::number) || given.is(kind::text) || given.is(kind::flag)) {
    return given.is(kind::number) ? json(given.number())
           : given.is(kind::text) ? json(given.word())
                                  : json(parent.flag(given.key()));
  }
  auto tree = given.is(kind::list) ? json::array() : json::object();
  for (const auto* each : given.in_order()) {
    (given.is(kind::list) ? tree.emplace_back() : tree[each->key()]) = tree_of(*each, given);
  }
  return tree;
}

[[nodiscard]] lab::setting settings_in(const json& request, const memory_run& run) {
  return lab::load_settings(run.inputs.open(request.at("name").get<std::string>()));
}

void open_settings(const json& request, memory_run& run, json& reply) {
  const auto settings = settings_in(request, run);
  reply["settings"] = tree_of(settings, settings);
}

[[nodiscard]] json with_limit(const am::measured<double>& x) {
  return {x.value(), x.expanded_uncertainty()};
}

/// For the drawing: how the tubes are joined.
[[nodiscard]] json shape_of(const std::vector<am::tube<am::measured<double>>>& chain) {
  auto shape = json::array();
  for (const auto& each : chain) {
    auto branches = json::array();
    std::ranges::transform(each.branches, std::back_inserter(branches), shape_of);
    shape.push_back({{"count", each.count},
                     {"matched", each.end == am::tube_end::matched},
                     {"branch", branches}});
  }
  return shape;
}

[[nodiscard]] json columns_of(const am::streamed_table& data) {
  std::vector<json> columns(data.columns().size(), json::array());
  data.for_each_row([&](const auto& row) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      std::visit([&](const auto& content) { columns[k].push_back(content); }, row[k]);
    }
  });
  json named;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    named[data.columns()[k]] = std::move(columns[k]);
  }
  return named;
}

/// An error goes to `causes` with the key, so that the page can show it at its field.
[[nodiscard]] double frequency_in(const json& request, const std::string& key,
                                  std::vector<am::diagnostic>& causes) {
  try {
    const double value =
        am::parse_quantity(request.at(key).get<std::string>(), am::dimension::frequency);
    return value > 0 && value <= 1e7
               ? value
               : throw am::input_error("it must be above 0, and at most 10 MHz");
  } catch (const am::input_error& error) {
    causes.push_back({.code = am::diagnostic_of(error).code,
                      .place = {.key = key},
                      .heading = key + ": ",
                      .words = error.what()});
    return 0;
  }
}

/// Adds all errors of the rig before the others, and throws the first, if there are any.
[[nodiscard]] lab::rig rig_in(const lab::setting& given, std::vector<am::diagnostic>& causes) {
  try {
    if (auto rig = lab::read_rig(given); causes.empty()) {
      return rig;
    }
  } catch (const std::exception& error) {
    const auto own = lab::settings_errors(given, cause_of(error), lab::read_rig);
    causes.insert(causes.begin(), own.begin(), own.end());
  }
  throw am::input_error(causes.front());
}

/// All that the line editor shows of a rig, in SI but for the table of run_tube and its budget.
void show_line(const json& request, memory_run& run, json& reply) {
  const double highest = frequency_in(request, "plot_to", run.causes);
  const double flat_to = frequency_in(request, "flat_to", run.causes);
  const double budget_at = frequency_in(request, "budget_at", run.causes);
  const auto rig = rig_in(settings_in(request, run), run.causes);
  const auto& line = rig.only_line();
  const auto result =
      lab::run_tube(rig, {.max_frequency = highest, .points = 601, .budget_at = budget_at},
                    {.plots = false, .threads = 1});
  const auto at = lab::run_tube(rig, {.frequencies = {budget_at}}, {.plots = false, .threads = 1});
  const auto quality = am::assess_line(line, flat_to);
  const auto peaks = am::resonances(line, highest, 1);
  const auto usable = am::amplitude_limit(line, am::usable_amplitude, highest);
  run.warnings = result.warnings;
  run.warnings.merge(quality.warnings);
  reply.update(
      {{"response", columns_of(result.table)},
       {"budget", result.budgets.empty() ? json() : columns_of(result.budgets[0].data)},
       {"at", columns_of(at.table)},
       {"flat_to", flat_to},
       {"budget_at", budget_at},
       {"flatness", {quality.flatness.value(), quality.flatness_with_tolerances}},
       {"delay", with_limit(quality.delay)},
       {"resonance", peaks.empty() ? json() : json{peaks[0].frequency, peaks[0].amplitude}},
       {"usable_to", usable ? json(*usable) : json()},
       {"fitted", !line.unexplained.empty()},
       {"ambient",
        {{"pressure", with_limit(line.ambient.pressure)},
         {"temperature", with_limit(line.ambient.temperature)}}}});
  for (std::size_t j = 0; j < am::tube_count(line); ++j) {
    const auto& [length, radius, end] = am::tube_at(line, j);
    reply["tubes"].push_back({{"length", with_limit(length)},
                              {"radius", with_limit(radius)},
                              {"inner_diameter", with_limit(2 * radius)},
                              {"volume", with_limit(end.size)}});
  }
  reply["shape"] = shape_of(line.tubes);
}

}  // namespace

std::string units_script() {
  using enum am::dimension;
  json menus;
  for (const auto measures : {length, volume, pressure, temperature}) {
    menus[std::string(am::name_of(measures))] = am::usual_units(measures);
  }
  return "export const usualUnits = " + menus.dump() + ";\n";
}

void add_serve_command(program& owner) {
  auto& flags = *owner.parser.add_subcommand("serve", "A line editor, and every job, in a browser");
  const auto options = std::make_shared<server_options>();
  flags
      .add_option("--port", options->port,
                  "Port on 127.0.0.1; 0 is any free one (default: 8095, or any if that is taken)")
      ->check(CLI::Range(0, 65535));
  flags.add_flag("--no-browser", options->no_browser, "Only print the address");
  flags.add_option("--time-limit", options->time_limit, "Time limit of one job [s]")
      ->capture_default_str()
      ->check(CLI::Range(1, 86400));
  flags.callback([options] {
    serve(*options, {{"jobs", handler_for(list_jobs)},
                     {"run", handler_for(run_requested_job)},
                     {"open", handler_for(open_settings)},
                     {"line", handler_for(show_line)}});
  });
}

}  // namespace cli
