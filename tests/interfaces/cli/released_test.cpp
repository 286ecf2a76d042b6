// What release 0.1.0 wrote still opens, and its command lines still run. The expected numbers are
// those in its files, their statistics by NumPy, or what that release printed for them.

#include "workspace.hpp"

#include <array>

namespace {

/// New columns may only follow the released ones.
void check_columns(const workspace& here, const std::string& arguments,
                   const std::string& columns) {
  const auto result = here.run(arguments + " --csv - --html report.html");
  CHECK_MESSAGE((result.columns() + ",").starts_with(columns + ","), arguments, ": ",
                result.errors);
}

}  // namespace

TEST_CASE("released records open with the same numbers") {
  const workspace here("tests/released/saved");
  for (const auto& [file, first, second] :
       {std::array{"corrected.csv", "tap1", "tap2"},
        {"corrected.mat", "tap1", "tap2"},
        {"corrected.npy --rate 2500", "channel 1", "channel 2"}}) {
    const auto read = here.run(std::string("inspect --csv - ") + file);
    CHECK(read.errors.empty());
    CHECK(read.cell("samples", first) == 1200);
    CHECK(read.cell("rate_hz", first) == 2500);
    CHECK(read.cell("first", first) == 111.34690474887968);
    CHECK(read.cell("last", second) == 1.2980169125559664);
    CHECK(read.cell("mean", first) == near(100.02431583333333));
    CHECK(read.cell("rms", first) == near(13.007714272092255));
    CHECK(read.cell("rms", second) == near(2.4084742562840225));
  }
}

TEST_CASE("a released rig opens with its covariance, and corrects as it did") {
  const workspace here("tests/released/saved");
  const auto line = here.run("tube fitted.toml --frequencies 250,1000 --csv -");
  CHECK(line.cell("amplitude", "250") == near(0.8962343202057031, 1e-10));
  CHECK(line.cell("phase_deg", "1000") == near(-618.5494906191602, 1e-10));
  CHECK(line.cell("amplitude_u95", "250") == near(0.023094364971611173, 1e-8));
  CHECK(line.cell("phase_u95_deg", "1000") == near(2.975698938326917, 1e-8));
  const auto corrected = here.run("correct fitted.toml run.csv --csv -");
  CHECK(corrected.cell("rms_out", "tap1") == near(13.007714272092255, 1e-9));
  CHECK(corrected.cell("rms_u95", "tap1") == near(0.05371524838595275, 1e-7));
}

TEST_CASE("a released response table gives back the line that it was made from") {
  const workspace here("tests/released/saved");
  const auto fit = here.run("fit rig.toml response.csv --free radius:2,length:2 --csv -");
  CHECK(fit.cell("value", "radius_2") == near(0.43e-3, 1e-8));
  CHECK(fit.cell("value", "length_2") == near(0.4, 1e-8));
  CHECK(fit.cell("u95", "radius_2") == near(2 * std::sqrt(2.9622170622715385e-10), 1e-6));
}

TEST_CASE("a released transducer compensates as it did") {
  const auto result =
      workspace("tests/released/saved").run("compensate transducer.toml step.csv --csv -");
  CHECK(result.cell("value", "cutoff") == near(2 * 30003.410784497846));
  CHECK(result.cell("value", "peak") == near(1.0145138626820005, 1e-9));
  CHECK(result.cell("u95", "peak") == near(0.027559734844969246, 1e-7));
}

TEST_CASE("the released command lines run, and keep their columns") {
  const workspace here("tests/released/saved");
  here.add("tests/released/examples/inputs");
  const auto noise = draws(31).noise(12'001);
  here.write("bench.csv", csv_of("time,ref,tap", 12'000, [&](int i) {
               const auto k = static_cast<std::size_t>(i);
               return std::array{i / 2500.0, noise[k + 1], 0.9 * noise[k + 1] + 0.1 * noise[k]};
             }));
  here.write("sine.csv", "100 1.01 -1.2\n500 1.32 -7.6\n1000 5 -90\n1500 0.78 -166.5\n");
  here.write("shots.txt", "title\n1;0,5;7\n2;;8\n3;1,5;9\nend of the run\n");
  here.edit("t4_shot.toml", "value = \"3785 m/s\"", "column = \"speed\"", "campaign.toml");
  here.edit("campaign.toml", "finite-rate", "frozen", "campaign.toml");
  here.write("campaign.csv", "shot,speed (km/s)\n1,3.7\n");

  const std::string quantities = "quantity,value,unit,u95";
  const std::string response =
      "frequency_hz,real,imag,amplitude,amplitude_u95,phase_deg,phase_u95_deg";
  const std::string corrected = "channel,mean,rms_in,rms_out,rms_u95,cutoff_hz,edge_samples,unit";
  const std::string conditions =
      "quantity,value,u95,s_fill_pressure,s_fill_temperature,s_shock_speed,s_supply_pressure,"
      "s_pitot_pressure,unit";
  const std::vector<std::array<std::string, 2>> lines{
      {"tube hemisphere.toml --max-frequency 900 --points 10 --budget-at 250 --mat line.mat",
       response + ",amplitude_bias,amplitude_precision,phase_bias_deg,phase_precision_deg"},
      {"tube hemisphere.toml --frequencies 250,500 --monte-carlo 200 --seed 3 --threads 1",
       response + ",amplitude_mc_low,amplitude_mc_high,phase_mc_low_deg,phase_mc_high_deg"},
      {"inspect shots.txt --skip-lines 1 --last-line 4 --delimiter semicolon --decimal comma "
       "--missing interpolate --time-column 1 --time-unit ms",
       "channel,unit,samples,rate_hz,first,last,mean,rms"},
      {"correct fitted.toml run.csv --out new.csv --transient --cutoff 900 --threads 1", corrected},
      {"correct rig.toml corrected.npy --rate 2500 --channels-in rows --predict --out new.npy",
       corrected},
      {"correct rig.toml corrected.mat --channels tap2 --response response.csv --wiener 0.01 "
       "--transducer-range 500 --out new.mat",
       corrected},
      {"response bench.csv --reference ref --channel tap --segment 256 --min-coherence 0.6",
       "frequency_hz,amplitude,amplitude_u95,phase_deg,phase_u95_deg,coherence"},
      {"fit rig.toml response.csv --free radius:2,length:2 --amplitude-only --save new.toml",
       quantities},
      {"velocity velocity.toml velocity_log.csv",
       "velocity_m_s,velocity_u95_m_s,density_kg_m3,velocity_bias_m_s,velocity_precision_m_s,"
       "status"},
      {"calibrate shots.csv --pressure-column pressure --output-column output", quantities},
      {"step step.csv --arrivals", quantities},
      {"step step.csv --channel p --window 0,0.001 --save new.toml", quantities},
      {"sine sine.csv --save sine.toml", quantities},
      {"compensate new.toml step.csv --out new.csv --cutoff 50000 --noise 0.005", quantities},
      {"tunnel t4_shot.toml", conditions},
      {"tunnel campaign.toml campaign.csv", "shot," + conditions}};
  for (const auto& [arguments, columns] : lines) {
    check_columns(here, arguments, columns);
  }
}

TEST_CASE("the TOML files of the released manual run") {
  check_toml_blocks("tests/released/manual/command.md");
}
