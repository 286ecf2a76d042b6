#pragma once
// The states of a shock tube, and the test conditions of a tunnel.

#include <aerometry/shock_tunnel/conditions.hpp>
#include <aerometry/shock_tunnel/cone_drag.hpp>
#include <aerometry/shock_tunnel/driver.hpp>
#include <aerometry/shock_tunnel/heat_flux.hpp>
#include <aerometry/shock_tunnel/nozzle_contour.hpp>
#include <aerometry/shock_tunnel/results.hpp>
#include <aerometry/shock_tunnel/shock_states.hpp>
#include <aerometry/shock_tunnel/shocks.hpp>
#include <aerometry/shock_tunnel/shot_inputs.hpp>
#include <aerometry/shock_tunnel/test_time.hpp>
#include <aerometry/shock_tunnel/tunnel_model.hpp>
#include <aerometry/shock_tunnel/wanted_state.hpp>
