#pragma once
// What the analyses of a shock tube and a tunnel share: their inputs, and the checks of first
// order.

#include <aerometry/lab/detail/shots/tube_setup.hpp>
#include <aerometry/lab/job_writer.hpp>

#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

[[nodiscard]] const named_quantity* find_result(const std::vector<named_quantity>& results,
                                                const std::string& name);

class shot_analysis {
 public:
  shot_analysis(const shot_analysis&) = delete;
  shot_analysis& operator=(const shot_analysis&) = delete;
  virtual ~shot_analysis() = default;

  /// What a row of the campaign needs to read its inputs.
  [[nodiscard]] shot_so_far start(std::size_t row) const {
    return {{campaign_, row, root_.find("test_window"), load_}};
  }

  [[nodiscard]] analysed_shot analyse(shot_so_far& so_far) const;

  /// Solves the shot for each draw of its inputs. Its other errors, such as those of the codes and
  /// of a body's size, are drawn as factors on the results. `pulse` is called after each draw, so
  /// that a front can stop the run.
  void simulate_shot(analysed_shot& shot, const monte_carlo_options& options,
                     const std::function<void()>& pulse) const;

  /// Whether the shots are repeats of one condition: as the settings say, or else if no input that
  /// sets the condition spans over 10 % of its mean.
  [[nodiscard]] bool are_repeats(const std::vector<analysed_shot>& shots) const;

  [[nodiscard]] std::optional<plot> wave_diagram(const analysed_shot& shot) const {
    return tube.wave_diagram(values_of(shot.inputs));
  }

  [[nodiscard]] const std::vector<std::string>& keys() const { return inputs.keys; }

  [[nodiscard]] stated_units units() const { return inputs.read.units(); }

  /// Whether the shots of a campaign can differ.
  [[nodiscard]] bool varies() const { return inputs.varies; }

  std::vector<std::string> main_results;  ///< which get sensitivities, and a campaign's plots
  std::vector<std::string> budgets;       ///< the first is also in the summary
  bool compares_models = false;
  bool is_wide;
  std::optional<monte_carlo_options> simulation;

 protected:
  shot_analysis(const setting& root, const record* campaign, const shot_options& options,
                job_writer& out)
      : is_wide(options.wide),
        simulation(out.monte_carlo(options.trials, options.seed)),
        inputs(root, campaign),
        tube(root, inputs, out),
        root_(root),
        campaign_(campaign),
        load_([this, &options, &out](const input_file& named, const read_options& reading) {
          const std::scoped_lock lock(loading_);
          return options.load(out.file_named(named.path()), reading);
        }) {}

  /// To be called once all inputs are added.
  void check_window(job_writer& out) const;

  shot_inputs inputs;
  tube_setup tube;

 private:
  /// Fills in all that follows from the shot's inputs.
  virtual void solve(analysed_shot& shot) const = 0;
  /// The results that must be linear, for other values of the inputs of a shot.
  [[nodiscard]] virtual std::vector<double> checked_results(const std::vector<double>& x,
                                                            const analysed_shot& shot) const = 0;

  /// All results for such values, with only the errors that do not come from them.
  [[nodiscard]] virtual std::vector<named_quantity> results_at(
      const std::vector<double>& x) const = 0;

  const setting& root_;
  const record* campaign_;
  std::mutex loading_;  ///< shots run on threads, and a front's loader need not be safe for that
  trace_loader load_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/shot_analysis.inl>
#endif
