#pragma once
// Aerodynamic coefficients.

#include <aerometry/coefficients/aerodynamic.hpp>
