#pragma once
// Whole jobs of a laboratory, with their settings files and reports, on top of the whole library.
// It needs further libraries: link the target aerometry::lab.

#include <aerometry/aerometry.hpp>
#include <aerometry/lab/analysed_shot.hpp>
#include <aerometry/lab/arrivals.hpp>
#include <aerometry/lab/calibrate.hpp>
#include <aerometry/lab/compensate.hpp>
#include <aerometry/lab/correct.hpp>
#include <aerometry/lab/correct_options.hpp>
#include <aerometry/lab/fit.hpp>
#include <aerometry/lab/inspect.hpp>
#include <aerometry/lab/job.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/mat_file.hpp>
#include <aerometry/lab/named_response.hpp>
#include <aerometry/lab/npz_file.hpp>
#include <aerometry/lab/quantity_kind.hpp>
#include <aerometry/lab/quantity_reader.hpp>
#include <aerometry/lab/record_files.hpp>
#include <aerometry/lab/response.hpp>
#include <aerometry/lab/response_file.hpp>
#include <aerometry/lab/results_file.hpp>
#include <aerometry/lab/rig.hpp>
#include <aerometry/lab/rig_file.hpp>
#include <aerometry/lab/setting.hpp>
#include <aerometry/lab/settings_file.hpp>
#include <aerometry/lab/sine.hpp>
#include <aerometry/lab/step.hpp>
#include <aerometry/lab/transducer_file.hpp>
#include <aerometry/lab/tube.hpp>
#include <aerometry/lab/tunnel.hpp>
#include <aerometry/lab/velocity.hpp>
#include <aerometry/lab/wav_file.hpp>
#include <aerometry/lab/xlsx_file.hpp>
