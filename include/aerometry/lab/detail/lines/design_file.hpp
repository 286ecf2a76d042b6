#pragma once
// A rig file with a table [design], in which some dimensions are ranges or stock sizes.

#include <aerometry/lab/detail/lines/tube_settings.hpp>
#include <aerometry/lab/detail/settings/setting_editor.hpp>
#include <aerometry/lab/quantity_kind.hpp>
#include <aerometry/tubing/design_settings.hpp>

#include <string>
#include <vector>

namespace aerometry::lab::detail {

[[nodiscard]] std::vector<std::pair<std::string, design_goal>> goal_names();

class design_file {
 public:
  design_options options;
  std::vector<design_choice> choices;
  measured_line line;  ///< with some allowed size for each choice

  /// The settings must outlive this.
  explicit design_file(const setting& root);

  /// The ordinary rig that has these sizes, in SI.
  [[nodiscard]] setting with_sizes(const std::vector<double>& sizes) const;

  /// A size in the unit of its choice.
  [[nodiscard]] std::string written(std::size_t k, double size) const;

 private:
  [[nodiscard]] static quantity_kind kind_of(const design_choice& choice) {
    return choice.dimension == tube_dimension::volume ? dimension::volume : dimension::length;
  }
  [[nodiscard]] const setting& sizes_of(std::size_t k) const {
    return *given_[k]->one_of({"between", "one_of"});
  }
  [[nodiscard]] written_unit unit_of(std::size_t k, const setting& size) const;
  [[nodiscard]] double in_si(std::size_t k, const setting& size) const;

  void read_options(const setting& given);

  void read_choice(const setting& given, design_choice choice);

  /// The settings without the design, and with choose(k, its list) as the value of each choice.
  template <std::invocable<std::size_t, const setting&> Choose>
  [[nodiscard]] setting settled(const Choose& choose) const {
    using editor = setting_editor;
    auto rig = root_;
    editor::erase(rig, "design");
    editor::erase(rig, "version");
    for (std::size_t k = 0; k < choices.size(); ++k) {
      auto& tube =
          const_cast<setting&>(*tube_settings(rig["tube"])[choices[k].tube]);  // of the copy
      editor::settle(editor::entry(tube, given_[k]->key()), sizes_of(k).key(),
                     choose(k, sizes_of(k)));
    }
    return rig;
  }

  const setting& root_;
  std::vector<const setting*> given_;  ///< the quantity of each choice
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/design_file.inl>
#endif
