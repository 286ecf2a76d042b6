#include "../support.hpp"
#include "bench_experiments.hpp"
#include "engine_experiments.hpp"

TEST_CASE("every interval that is estimated from data covers, and is not padded") {
  // At 120 trials a true 93 % scatters by 2.3 %, and the ratio by 7 %.
  unsigned seed = 100;
  for (const auto& group : {coverage::engine_experiments(), coverage::bench_experiments()}) {
    for (const auto& experiment : group) {
      for (const auto& found : coverage::repeat(experiment, 120, ++seed)) {
        INFO(found.estimate, ": ", found.data);
        CHECK(found.covered > 0.85);
        // These two add a bound on what the trace cannot show.
        const bool bounded =
            found.estimate == "arrival_times" || mentions(found.estimate, "compensate");
        CHECK(found.ratio < (bounded ? 2.1 : 1.5));
        CHECK(found.warned < 0.12);
      }
    }
  }
}
