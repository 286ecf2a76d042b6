#pragma once
// Shock-tube calibration and transient pressure.

#include <aerometry/shock_tube/arrivals.hpp>
#include <aerometry/shock_tube/blast.hpp>
#include <aerometry/shock_tube/compensation.hpp>
#include <aerometry/shock_tube/dynamic_sensitivity.hpp>
#include <aerometry/shock_tube/friedlander.hpp>
#include <aerometry/shock_tube/fronts.hpp>
#include <aerometry/shock_tube/relations.hpp>
#include <aerometry/shock_tube/second_order.hpp>
#include <aerometry/shock_tube/step_analysis.hpp>
#include <aerometry/shock_tube/step_spectrum.hpp>
#include <aerometry/shock_tube/surface_heating.hpp>
#include <aerometry/shock_tube/transient_pressure.hpp>
#include <aerometry/shock_tube/window_mean.hpp>
