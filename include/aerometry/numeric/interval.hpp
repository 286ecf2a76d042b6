#pragma once

namespace aerometry {

/// A closed range of numbers.
struct interval {
  double low = 0;
  double high = 0;
};

}  // namespace aerometry
