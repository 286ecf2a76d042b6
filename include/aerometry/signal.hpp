#pragma once
// Records, spectra and uncertain frequency responses.

#include <aerometry/signal/block_filter.hpp>
#include <aerometry/signal/correction.hpp>
#include <aerometry/signal/filter_design.hpp>
#include <aerometry/signal/frequency_response.hpp>
#include <aerometry/signal/low_pass.hpp>
#include <aerometry/signal/measured_response.hpp>
#include <aerometry/signal/minimum_phase.hpp>
#include <aerometry/signal/model_error.hpp>
#include <aerometry/signal/record_filter.hpp>
#include <aerometry/signal/response_estimate.hpp>
#include <aerometry/signal/response_model.hpp>
#include <aerometry/signal/sample_limits.hpp>
#include <aerometry/signal/screen.hpp>
#include <aerometry/signal/static_gain.hpp>
#include <aerometry/signal/statistics.hpp>
#include <aerometry/signal/welch.hpp>
