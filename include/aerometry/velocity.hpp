#pragma once
// Air velocity by the pneumometric method.

#include <aerometry/velocity/adjustment.hpp>
#include <aerometry/velocity/pneumometric.hpp>
#include <aerometry/velocity/velocity_log.hpp>
