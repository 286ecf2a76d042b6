#pragma once
// The bodies of lab/rig_file.hpp.

#include <aerometry/lab/detail/lines/rig_settings.hpp>
#include <aerometry/lab/detail/lines/rig_writer.hpp>
#include <aerometry/lab/rig_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <iterator>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE rig read_rig(const setting& root, const quantity_reader& read) {
  if (root.has("design")) {
    root["design"].fail(
        "this is the plan of a line; design it first, and use the rig that is saved");
  }
  root.allow(quantity_reader::root_keys({"ambient", "tube", "filter", "response", "line",
                                         "transducer", "bench", "model_error", "end_corrections"}));
  line_settings settings(root, read);
  rig setup{.lines = {}, .source = root.source(), .inputs = root.as_given()};
  if (const auto* groups = root.find("line")) {
    for (const auto& group : groups->items()) {
      group.allow(
          {"channels", "tube", "filter", "response", "model_error", "end_corrections", "taps"});
      if (group.one_of({"taps", "channels"}) != nullptr && group.has("taps")) {
        std::ranges::move(settings.lines_of_taps(group), std::back_inserter(setup.lines));
        continue;
      }
      auto line =
          settings.line(group, text("line ", setup.lines.size() + 1, ' '), tube_reader(read));
      for (const auto& name : group["channels"].items()) {
        line.channels.push_back(name.is(setting::kind::text) ? name.word()
                                                             : format_number(name.number()));
      }
      setup.lines.push_back(std::move(line));
    }
  }
  if (root.has("tube") || root.has("response")) {
    setup.lines.push_back(settings.line(root, "", tube_reader(read)));
  }
  if (const auto* bench = root.find("bench")) {
    setup.bench = read_ambient(*bench, read, "bench ");
  }
  if (const auto* transducer = root.find("transducer")) {
    read_rig_transducer(setup, *transducer, read);
  }
  setup.units = read.units();
  return setup;
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE rig read_rig(const setting& root) {
  return detail::read_rig(root, quantity_reader(root));
}

AEROMETRY_INLINE void write_rig(std::ostream& out, const rig& setup, const std::string& comment) {
  out << detail::rig_toml(setup, comment);
}

AEROMETRY_INLINE void save_rig(const std::filesystem::path& path, const rig& setup,
                               const std::string& comment) {
  staged_file file(path);
  write_rig(file.stream(), setup, comment);
  file.commit();
}

}  // namespace aerometry::lab
