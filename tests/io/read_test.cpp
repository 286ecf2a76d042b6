#include "../support.hpp"

#include <aerometry/io.hpp>
#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/line_reader.hpp>

#include <sstream>

using namespace std::string_literals;

namespace {

am::record read(const std::string& text, const am::read_options& options = {}) {
  std::istringstream in(text);
  return am::read_text(in, "test.csv", options);
}

std::string as_utf16(const std::string& text, bool big_endian) {
  std::string wide;
  for (const char c : text) {
    wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  }
  return wide;
}

/// The same three samples of p in Pa at 100 Hz, as different programs save them.
std::vector<std::string> record_forms() {
  // NOLINTBEGIN(bugprone-suspicious-missing-comma): long texts are split over lines.
  const std::string plain = "time (s),p (Pa)\n0,1.5\n0.01,-2.25\n0.02,1000\n";
  return {plain,
          "\xEF\xBB\xBF" + plain,
          "\xFF\xFE" + as_utf16(plain, false),
          as_utf16(plain, true),
          "time,p （Pa）\n-,-\n0,1.5\n0.01,-2.25\n0.02,1000\n",
          "t [ms];p [Pa];\r\n0;1,5;\r\n10;-2,25;\r\n20;1.000,0;\r\n",
          "Run 7, fan at 50 Hz\r\rZeit\tp\r(s)\t(Pa)\r0\t1,5\r0,01\t-2,25\r0,02\t1000",
          "# made by a logger\n  time_s    p[Pa]\n  0.00   1.5D+00\n\n  0.01  -2.25\n# pause\n  "
          "0.02  +1e3\n",
          "\"when\",\"note\",\" P / Pa \"\n2024-03-01 23:59:59.99,\"a,\nb\",1.5\n2024-03-02 "
          "00:00:00.00,caf\xE9,-2.25\n2024-03-02 00:00:00.01,,\"1,000.0\"\n",
          "Sample rate: 0.1 kHz\np (Pa)\n1,5\n-2,25\n1000\nend of run\n",
          "# timeInterval 1e4\n# timeUnits microseconds\n# dataUnits Pa\n# transducerName "
          "p\n\n1.5\n-2.25\n1000\n",
          "X,p,Start,Increment,\nSequence,Pa,0,1e-2\n0,1.5,\n1,-2.25,\n2,1000,\n",
          "Zeit\tp\r\n\0Sekunden\t( Pa )\r\n\0"s + "0\t1,5\r\n0,01\t-2,25\r\n0,02\t1000\r\n",
          "LabVIEW "
          "Measurement\t\nSeparator\tTab\n***End_of_Header***\t\n\t\nChannels\t1\t\nY_Unit_"
          "Label\tPa\t\nDelta_X\t1,0E-2\t\n***End_of_Header***\t\t\nX_Value\tp\tComment\n\t1,5\n\t-"
          "2,25\n\t1000\n",
          "Record Length,3,Points,0,1.5,\nSource,p,,10E-3,-2.25,\nVertical Units,Pa,,20E-3,1000,\n",
          "TITLE = \"run 1\"\nVARIABLES = \"t[s]\"\n\"p[Pa]\"\nZONE T=\"a\"\n I=3, J=1\n "
          "DT=(SINGLE SINGLE )\n 0 1.5\n 0.01 -2.25\n 0.02 1000\n"};
  // NOLINTEND(bugprone-suspicious-missing-comma)
}

}  // namespace

TEST_CASE("every form of a record reads the same") {
  for (const auto& text : record_forms()) {
    INFO(text);
    const auto data = read(text);
    REQUIRE(data.channels.size() == 1);
    CHECK(data.channels[0].unit == "Pa");
    CHECK(data.rate.value_or(0) == near(100, 1e-8));
    CHECK((data.in_si(" p", am::dimension::pressure) == am::array_1d{1.5, -2.25, 1000}));
  }
}

TEST_CASE("a file without a header gets numbered columns") {
  const auto data = read("5 1.5\n3 2.5\n4 3.5\n");
  CHECK(data["column 2"][2] == 3.5);
  CHECK_REFUSED(file_error, "read_options::rate", data.required_rate());
  CHECK(mentions(read("0.1,5.5\n0.2,3.5\n0.3,4.5\n").warnings, "taken as time"));
}

TEST_CASE("what is missing or ambiguous is reported with its line and the flag that settles it") {
  const std::string gap = "a,b\n1.5,1\n2.5,\n3.5,5\n";
  CHECK_REFUSED(file_error, "line 3: column 'b' has a missing cell; see read_options::missing",
                read(gap));
  CHECK(read(gap, {.missing = am::missing_cells::interpolate})["b"][1] == 3);
  CHECK(read(gap, {.missing = am::missing_cells::drop_row}).length() == 2);
  CHECK_REFUSED(file_error, "line 2", read("a,b\n1.5,NaN\n2.5,2\n3.5,5\n"));
  CHECK_REFUSED(file_error, "line 2", read("a,b\n1.5,oops\n2.5,2\n3.5,5\n"));
  CHECK_REFUSED(file_error, "line 3", read("a\n1.5\nerror\n2.5\n3.5\n4.5\n"));
  CHECK_REFUSED(file_error, "line 4", read("a,b\n1.5,1\n2.5,2\n3,5,5\n4.5,1\n5.5,1\n6.5,1\n"));
  const std::string thousands = "a\tb\n1,234\t2,500\n1,300\t2,600\n";
  CHECK_REFUSED(file_error, "line 2: '1,234' may have a decimal comma", read(thousands));
  CHECK(read(thousands, {.decimal = '.'})["a"][0] == 1234);
  CHECK(read(thousands, {.decimal = ','})["a"][0] == 1.234);
  CHECK_REFUSED(file_error, "one number or two", read("1,5\n2,7\n4,1\n"));
  CHECK_REFUSED(file_error, "2 names for 4 columns", read("t,p\n0,1,1,5\n0,2,2,5\n"));
  CHECK_REFUSED(file_error, "line 6",
                read("time,p\n0,1.5\n1,1.5\n\n2,1.5\n4,1.5\n5,1.5\n6,1.5\n").required_rate());
  CHECK_REFUSED(file_error, "line 2", read("a,b\n1.5,(2.5)\n2.5,(3.5)\n3.5,4.5-\n"));
  CHECK_REFUSED(file_error, "read_options::last_line = 3",
                read("run,p\na,1.5\nb,2.5\nTotal,4.0\n"));
  CHECK_REFUSED(file_error, "read_options::time_unit = \"day\"",
                read("time,p\n45356.5,1\n45356.500011574074,2\n45356.500023148148,3\n"));
  CHECK(mentions(read("a,b\n1.5,\n2.5,\n").warnings, "'b' is empty"));
  CHECK_REFUSED(file_error, "both called", read("p,p\n1.5,2\n")["p"]);
  CHECK(read("p (kPa)\n1.5\n").in_si("p", am::dimension::pressure, "Pa")[0] == 1.5);
  CHECK_REFUSED(file_error, "limit of 4 MiB", read(std::string(am::max_line_length + 9, '1')));
  CHECK_REFUSED(file_error, "empty", read(""));
}

TEST_CASE("a written record reads back exactly, across the reader's buffers") {
  draws random(5);
  am::record data{"", {{"p 1", "Pa"}, {"a,\"b\"", ""}}, am::detail::unset_array(2, 40'000), 2560.0};
  std::generate_n(data.samples.data(), data.samples.size(), [&] { return random.normal(); });
  std::ostringstream text;
  am::write_csv(text, data);
  const auto back = read(am::detail::replaced(text.str(), "\n", "\r\n"));
  CHECK((back.samples == data.samples));
  CHECK(back.rate == data.rate);
  CHECK(back.channels[0].unit == "Pa");
  CHECK(back.channels[1].name == "a,\"b\"");
  for (const bool transposed : {false, true}) {
    std::stringstream binary;
    am::write_npy(binary, data.samples, transposed);
    const auto array = am::read_npy(binary, "test.npy");
    CHECK((array.samples == data.samples));
    CHECK(array.stored_by_sample == transposed);
  }
}

TEST_CASE("short decimals give the same double as strtod") {
  draws random(23);
  for (int trial = 0; trial < 5000; ++trial) {
    auto digits = std::to_string(random.below(std::size_t{1} << (1 + random.below(62))));
    digits.insert(1 + random.below(digits.size()), 1, '.');
    REQUIRE(am::split_quantity(digits).number == std::strtod(digits.c_str(), nullptr));
  }
}

TEST_CASE("an npy file of big-endian integers is converted, and a short one refused") {
  const auto file =
      "\x93NUMPY\x01\0\x3A\0{'descr': '>i2', 'fortran_order': False, 'shape': (2,), }\n\x01\x02\xFF\xFE"s;
  std::istringstream whole(file);
  CHECK((am::read_npy(whole, "a.npy").samples == am::array_2d{{258, -2}}));
  std::istringstream cut(file.substr(0, file.size() - 1));
  CHECK_REFUSED(file_error, "ends before", am::read_npy(cut, "a.npy"));
}

TEST_CASE("mutated files are read whole and finite, or refused with a file error") {
  draws random(6);
  const auto forms = record_forms();
  const auto alphabet = ",;\t \n\r\"#.-e019:()\0\xFF"s;
  int accepted = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    auto text = forms[random.below(forms.size())];
    for (std::size_t edits = 1 + random.below(4); edits > 0; --edits) {
      text.replace(random.below(text.size()), random.below(3), random.below(3),
                   alphabet[random.below(alphabet.size())]);
    }
    INFO(text);
    const auto message = message_of<am::file_error>([&] {
      const auto data = read(text);
      REQUIRE(xt::all(xt::isfinite(data.samples)));
      REQUIRE(data.samples.shape(0) == data.channels.size());
      ++accepted;
    });
    REQUIRE((message == "no error" || message.starts_with("test.csv")));
  }
  CHECK(accepted > 500);
}

TEST_CASE("units are read as engineers type them") {
  using am::dimension;
  for (const auto* text : {"3 mm3", "3mm^3", "3 mm³", "3 µL"}) {
    CHECK(am::parse_quantity(text, dimension::volume) == 3e-9);
  }
  CHECK(am::parse_quantity("59 °F", dimension::temperature) == near(288.15));
  CHECK(am::parse_quantity("1 PSI", dimension::pressure) == near(6894.757, 1e-7));
  CHECK_REFUSED(input_error, "expected a unit of length",
                am::parse_quantity("3 kPa", dimension::length));
  CHECK_REFUSED(input_error, "not known", am::parse_quantity("3 kp", dimension::pressure));
  CHECK_REFUSED(input_error, "ambiguous", am::parse_quantity("1,500 mm", dimension::length));
}

TEST_CASE("decimals of every length read as strtod reads them") {
  draws random(31);
  const auto digits = [&](std::size_t count) {
    std::string run(count, '0');
    std::generate(run.begin(), run.end(),
                  [&] { return static_cast<char>('0' + random.below(10)); });
    return run;
  };
  for (int i = 0; i < 3000; ++i) {
    const auto number = digits(1 + random.below(12)).append(".").append(digits(random.below(12)));
    const auto line =
        number + std::array{",12345678", "/0000000", ":99", "µ000000", ""}[random.below(5)];
    double value = -1;
    REQUIRE(am::detail::parse_decimal(line.data(), line.data() + line.size(), value) ==
            line.data() + number.size());
    REQUIRE(value == std::strtod(number.c_str(), nullptr));
  }
}

TEST_CASE("a character of UTF-16 may lie across two reads, and half of one spoils no number") {
  const std::string pair("\x3D\xD8\x00\xDE", 4);  // U+1F600
  for (const std::size_t padding : {32'764U, 32'765U, 32'766U}) {
    std::istringstream in("\xFF\xFE" + as_utf16(std::string(padding, 'x'), false) + pair +
                          as_utf16("\n", false));
    am::detail::line_reader lines(in, "data");
    std::string_view line;
    REQUIRE(lines.next(line));
    CHECK(line == std::string(padding, 'x') + "\xF0\x9F\x98\x80");
  }
  std::istringstream header("\xFF\xFE" + as_utf16("p", false) + pair.substr(0, 2) +
                            as_utf16("\n1\n2\n", false));
  CHECK(am::read_text(header, "data").length() == 2);
  std::istringstream broken("\xFF\xFE" + as_utf16("p\n1\n2\n3", false) + pair.substr(0, 2) +
                            as_utf16("45\n4\n5\n", false));
  CHECK_THROWS_AS(std::ignore = am::read_text(broken, "data"), am::file_error);
}
