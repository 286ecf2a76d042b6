#pragma once
// Test conditions of a reflected-shock tunnel.

#include <aerometry/shock_tunnel/conditions.hpp>
#include <aerometry/shock_tunnel/cone_drag.hpp>
#include <aerometry/shock_tunnel/nozzle_contour.hpp>
#include <aerometry/shock_tunnel/results.hpp>
#include <aerometry/shock_tunnel/shocks.hpp>
#include <aerometry/shock_tunnel/shot_inputs.hpp>
