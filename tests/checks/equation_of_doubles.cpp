// Must not compile, and must say why in plain words.

#include <aerometry/uncertainty/propagate.hpp>

const auto wrong =
    aerometry::propagate([](double x) { return x * x; }, aerometry::measure("x", 1.0));
