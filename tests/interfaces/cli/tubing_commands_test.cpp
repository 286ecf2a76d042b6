#include "workspace.hpp"

TEST_CASE("tube gives the hemisphere table, warns of the second radius and writes its report") {
  const workspace here;
  const auto result = here.run(
      "tube hemisphere.toml --frequencies 250,1000 --monte-carlo 20000 --csv - --html line.html");
  CHECK(result.out.starts_with("# aerometry "));
  CHECK(mentions(result.out, "bias = 0.1 mm"));
  CHECK(result.cell("amplitude_u95", "250") == near(0.1025695, 1e-6));
  CHECK(result.cell("phase_deg", "1000") == near(-618.5495, 1e-6));
  CHECK(result.cell("amplitude_mc_low", "1000") == within(0.015, 0.483));
  CHECK(mentions(result.errors, "First order does not hold for tube 2 radius"));
  CHECK(mentions(here.read("line.html"), "Contributions to U95 of the phase"));
  CHECK(here.run("tube hemisphere.toml --points 3 --csv -").cell("amplitude_u95", "0") == 0);
}

TEST_CASE("a rig may use any units, a diameter, a shared source and Windows text") {
  const workspace here;
  const std::string rig =
      "[ambient]\r\npressure = \"1013.25 hPa\"\r\ntemperature = { value = \"59 \xB0"
      "F\", bias = \"1.8 degF\" }\r\n";
  const std::string half =
      "[[tube]]\r\nlength = \"10 in\"\r\ninner_diameter = { value = \"1 mm\", shared = \"batch\" "
      "}\r\n";
  here.write("halves.toml", rig + half + half + "[sources.batch]\r\nbias = \"20 \xB5m\"\r\n");
  here.write("whole.toml",
             "ambient = { pressure = 101325, temperature = { value = 288.15, bias = 1 } }\n"
             "tube = [{ length = 0.508, radius = { value = 5e-4, bias = \"2 %\" } }]");
  const auto halves = here.run("tube halves.toml --frequencies 300 --csv -");
  const auto whole = here.run("tube whole.toml --frequencies 300 --csv -");
  CHECK(halves.cell("amplitude_u95") == near(whole.cell("amplitude_u95"), 1e-9));
  CHECK(halves.cell("phase_u95_deg") == near(whole.cell("phase_u95_deg"), 1e-9));
}

TEST_CASE("a bad rig is refused with its line and key, and leaves the output as it was") {
  const workspace here;
  here.write("old.csv", "kept");
  const std::vector<std::array<std::string, 3>> mistakes{
      {"length =", "lenght =",
       "line 8, tube[1].lenght: unknown key 'lenght' (did you mean 'length'?)"},
      {"\"400 mm\"", "\"-400 mm\"", "tube[2].length: the tube 2 length is -400 mm"},
      {"\"400 mm\"", "nan", "not a finite number"},
      {"\"400 mm\"", "\"400 kPa\"", "expected a unit of length"},
      {"\"0.1 mm\"", "\"-0.1 mm\"", "tube[2].radius.bias: the uncertainty is -0.1"},
      {"\"0.1 mm\"", "0.1", "needs a unit"},
      {"\"288.15 K\"", "15", "temperature is 15 K"},
      {"\"3 mm3\"", std::string(100, '[') + std::string(100, ']'), "depth"},
      {"volume", std::string("a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a"), "nested deeper"}};
  for (const auto& [from, to, cause] : mistakes) {
    here.edit("hemisphere.toml", from, to, "bad.toml");
    here.check_refused("tube bad.toml --csv old.csv", cause);
  }
  here.check_refused("tube hemisphere.toml --frequencies=-5", "--frequencies: it is -5");
  here.check_refused("tube hemisphere.toml --csv old.csv --html absent/report.html",
                     "absent/report.html");
  here.check_refused("tube hemisphere.toml --csv hemisphere.toml", "already an input");
  CHECK(here.read("old.csv") == "kept");
}

TEST_CASE("correct undoes --predict, and inspect reads what it writes") {
  const workspace here;
  const auto tone = [](int i) { return std::sin(2 * am::pi * 250 * i / 2500); };
  here.write("in.csv", csv_of("time (ms),<b>&=1+1 [Pa],other [Pa]", 6000, [&](int i) {
               return std::array{i * 0.4, 7 + tone(i), 0.0};
             }));
  const auto predicted = here.run(
      "correct hemisphere.toml in.csv --predict --out through.csv --csv - --html report.html");
  CHECK(predicted.cell("rms_out") == near(0.8962343 / std::sqrt(2.0), 1e-3));
  CHECK(predicted.cell("rms_u95") == near(0.1025695 / std::sqrt(2.0), 5e-3));
  CHECK(predicted.cell("rms_u95", "other") == 0);
  CHECK_FALSE(mentions(here.read("report.html"), "<b>"));
  CHECK(here.run("correct hemisphere.toml through.csv --channels 1 --out back.csv").succeeded);
  const auto back = here.run("inspect back.csv --csv -");
  CHECK(mentions(back.out, "<b>&=1+1,Pa,6000,2500,"));
  CHECK(back.cell("mean") == near(7, 1e-10));
  CHECK(back.cell("rms") == near(1 / std::sqrt(2.0), 1e-3));
  here.write("bare.csv", "p\n1.5\n2.5\n");
  here.check_refused("correct hemisphere.toml bare.csv", "--rate");
}

TEST_CASE(
    "a response measured from records serves to correct, and to fit a rig that can be read again") {
  const workspace here;
  draws random(24);
  here.write("noise.csv", csv_of("tap", 20'000, [&](int) { return std::array{random.normal()}; }));
  here.edit("hemisphere.toml", "0.43 mm", "0.39 mm", "true.toml");
  REQUIRE(
      here.run("correct true.toml noise.csv --rate 2500 --predict --out through.csv").succeeded);
  std::istringstream through(
      here.read("through.csv").substr(here.read("through.csv").find("time_s")));
  std::istringstream reference(here.read("noise.csv"));
  std::string both;
  for (std::string a, b; std::getline(through, a) && std::getline(reference, b);) {
    both += am::detail::text(a, ',', both.empty() ? "reference" : b, '\n');
  }
  here.write("both.csv", both);
  REQUIRE(here.run("response both.csv --reference reference --channel tap --csv measured.csv")
              .succeeded);
  CHECK(here.run("correct hemisphere.toml through.csv --response measured.csv --csv -")
            .cell("rms_out") == near(1, 0.02));
  const auto fit =
      here.run("fit hemisphere.toml measured.csv --free radius:2 --save fitted.toml --csv -");
  CHECK(fit.cell("value", "radius_2") == near(0.39e-3, 0.002));
  CHECK(here.run("tube fitted.toml --frequencies 500 --csv -").cell("amplitude_u95") < 0.2798 / 3);
}

TEST_CASE("each channel may have its own line") {
  const workspace here;
  here.write("flat.csv", "frequency_hz,amplitude,phase_deg\n1,0.5,0\n50,0.5,0\n");
  here.write("rig.toml", here.read("hemisphere.toml") +
                             "[[line]]\nchannels = [\"B\"]\nresponse = \"flat.csv\"\n");
  here.write("in.csv", csv_of("a,b", 20'000, [](int i) {
               return std::array{std::sin(i * 0.5), std::sin(i * 0.5)};
             }));
  const auto result = here.run("correct rig.toml in.csv --rate 100 --csv -");
  CHECK(result.cell("rms_out", "b") == near(std::sqrt(2.0), 0.005));
  CHECK(result.cell("rms_out", "a") == near(1 / std::sqrt(2.0), 0.005));
}

TEST_CASE("the command has a flag for every option that the library's messages name") {
  const workspace here;
  std::string flags;
  for (const auto* job : {"tube", "correct", "response", "fit", "reduce", "calibrate", "step",
                          "blast", "heat-flux"}) {
    flags += here.run(std::string(job) + " --help").out;
  }
  const auto irregular = here.read(AEROMETRY_SOURCE "/interfaces/cli/subcommand.cpp");
  int named = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(AEROMETRY_SOURCE "/include")) {
    const auto source = entry.is_regular_file() ? here.read(entry.path().string()) : "";
    const std::string mark = "_options::";
    for (auto at = source.find(mark); at != std::string::npos; at = source.find(mark, at + 1)) {
      const auto start = source.find_last_of(" \"(", at);
      const auto name = source.substr(start, source.find('"', at) + 1 - start);
      auto flag = "--" + name.substr(at + mark.size() - start);
      std::ranges::replace(flag, '_', '-');
      if (name[0] == '"' && !mentions(name, " ")) {
        flag.back() = ' ';
        ++named;
        CHECK_MESSAGE((mentions(flags, flag) || mentions(irregular, name)), name);
      }
    }
  }
  CHECK(named > 30);
  here.write("gap.csv", "time,b\n1.5,\n2.5,3\n");
  here.check_refused("inspect gap.csv", "see --missing interpolate");
  here.write("bare.csv", "0.1 1\n0.2 5\n0.3 2\n");
  CHECK(mentions(here.run("inspect bare.csv --csv -").out, "(--time-column none makes it"));
}

TEST_CASE("a frequency flag takes a unit, and design saves a rig that tube reads") {
  const workspace here;
  CHECK(here.run("design restrictor.toml --robust --save best.toml").succeeded);
  const auto flat = here.run("tube best.toml --frequencies 0.15kHz --csv -");
  CHECK(flat.cell("frequency_hz") == 150);
  CHECK(flat.cell("amplitude") == within(0.05, 1));
  here.check_refused("tube best.toml --max-frequency 2mhz", "could mean");
}

TEST_CASE("a closed pipe keeps the files, and SIGTERM leaves no draft") {
  const workspace here;
  CHECK(
      here.script_succeeds("aerometry tube hemisphere.toml --points 20000 --csv - --mat kept.mat "
                           "2>log | true\ntest -s kept.mat"));
  // The table waits for a reader, and by then the MAT file is a draft.
  CHECK(here.script_succeeds(R"(mkfifo pipe
      aerometry tube hemisphere.toml --mat lost.mat --csv pipe 2>log &
      for try in $(seq 600); do ls -A | grep -q part$ && break; sleep 0.1; done
      ls -A | grep -q part$ || exit 1
      kill $!
      wait $! 2>log
      test $? = 143 && ! ls -A | grep -q -e part$ -e lost)"));
}

TEST_CASE("settle gives the time of a separate solution, with its budget") {
  const auto result =
      workspace().run("settle long_line.toml --from 101325 --to 5kPa --within 0.1% --csv -");
  CHECK(result.cell("value", "settling_time") == near(34.4524, 1e-3));
}
