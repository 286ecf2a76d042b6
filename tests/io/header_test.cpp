// Headers, time columns and omissions of delimited text. Each file is written by hand.

#include "../support.hpp"

#include <aerometry/io.hpp>

#include <sstream>

namespace {

am::record parsed(const std::string& text, const am::read_options& options = {}) {
  std::istringstream in(text);
  return am::read_text(in, "log", options);
}

/// "name[unit] " for each channel, and the number of rows.
std::string outline(const am::record& data) {
  std::string result;
  for (const auto& each : data.channels) {
    result += each.name + "[" + each.unit + "] ";
  }
  return result + std::to_string(data.length());
}

std::string omitted(const am::record& data) {
  std::string result;
  for (const auto& each : data.left_out) {
    result += each.name + ": " + each.reason + "; ";
  }
  return result;
}

std::string labview_segment(const std::string& start, const std::string& names = "a\tb") {
  return "\t\nChannels\t2\t\nSamples\t2\t2\t\nY_Unit_Label\tPa\tV\t\nX0\t" + start + "\t" + start +
         "\t\nDelta_X\t0.5\t0.5\t\n***End_of_Header***\nX_Value\t" + names +
         "\tComment\n\t1.5\t2\n\t2.5\t3\n";
}

}  // namespace

TEST_CASE("names and units are found among other rows, in any order") {
  std::vector<std::string> rows{",Avg,Avg,Avg\n", "alpha,Fx,Fy,Re\n", "deg,mV/V,N.m,/\n",
                                "Angle of attack,Axial force,Side moment,Reynolds number\n"};
  std::sort(rows.begin(), rows.end());
  do {
    const auto text = "Run 7\n" + rows[0] + rows[1] + rows[2] + rows[3] +
                      "1.5,0.1,0.2,7e5\n3,0.3,0.4,7e5\n4,0.5,0.6,7e5\n";
    INFO(text);
    CHECK(outline(parsed(text)) == "alpha[deg] Fx[mV/V] Fy[N.m] Re[] 3");
  } while (std::next_permutation(rows.begin(), rows.end()));
}

TEST_CASE("each kind of header gives its names and units") {
  const auto check = [](const std::string& text, const std::string& expected) {
    INFO(text);
    CHECK(outline(parsed(text)) == expected);
  };
  const std::string three = "0,1.5,2\n0.5,2.5,3\n1,3.5,5\n";
  check("time,a,b\ns,kg/m^3,-\n" + three, "a[kg/m^3] b[] 3");
  check("# time,a,b\n# s,Pa,rpm\n" + three, "a[Pa] b[rpm] 3");
  check("time,a,b\n[s],[Pa],[-]\n[Data]\n" + three, "a[Pa] b[] 3");
  check("time,a,b\ns,95.2,90.1\n" + three, "a[] b[] 3");
  check("time,a,b\n0,0.25,0.5\ns,Pa,Pa\n" + three, "a[Pa] b[Pa] 3");
  check("time,a,b\nUnit,V,mV\nGain,10,20\n" + three, "a[V] b[mV] 3");
  check("Horizontal Units,S\nVertical Units,V,A\nTIME,a,b\n" + three, "a[V] b[A] 3");
  check("Units: kPa\ntime,a,b (K)\n" + three, "a[kPa] b[K] 3");
  check("in s,a in V,b mV/V\n" + three, "a[V] b mV/V[mV/V] 3");
  check("time,Lift,,Drag,\n,mean,rms,mean,rms\n0,1,2,3,4.5\n1,2,3,4,5.5\n",
        "Lift mean[] Lift rms[] Drag mean[] Drag rms[] 2");
  check("Pamb,1013,hPa\nn,a,b\n" + three, "n[] a[] b[] 3");
  check("x/L,y/h,T_in\n" + three, "x/L[] y/h[] T_in[] 3");
  check("Fx,Fy,Fz\nAI0,AI1,AI2\nN,N,N\n" + three, "Fx[N] Fy[N] Fz[N] 3");
  check("time,a,b\ns,V,V\n,12345,12346\n" + three, "a[V] b[V] 3");
  check("alpha   CL   V\n[deg]      [m/s]\n 3.5   1.5  2\n 1.5   2.5  3\n",
        "alpha[deg] CL[] V[m/s] 2");
  check("\"a\" \"b\"\n\"x\" 1.5 2\n\"y\" 2.5 1\n", "a[] b[] 2");
  check("Operator,Bob\nx,y\n3,1.5\n1,2.5\n", "x[] y[] 2");
  check("Position,Cp\nmm,-\n3,1.5\n1,2.5\n", "Position[mm] Cp[] 2");
  check("Config,alpha,CL\nA,0,0.1\n,2,0.3\n,4,0.5\n", "alpha[] CL[] 3");
}

TEST_CASE("a header of labelled rows gives the names, the units and the rate") {
  const std::string head = "Model,X1,\nTraceName,a,b\nBlockSize,3,3\nVUnit,V,A\nHUnit,s,s\n";
  const std::string data = "Shift,1,1\n,0.11,0.21\n,0.12,0.22\n,0.13,0.23\n";
  const auto found = parsed(head + "SampleRate,200,200\n" + data);
  CHECK(outline(found) == "a[V] b[A] 3");
  CHECK(found.rate == 200.0);
  CHECK(found.warnings.empty());
  CHECK_REFUSED(file_error, "not the same for all",
                parsed(head + "SampleRate,200,400\n" + data).required_rate());
}

TEST_CASE("units in the cells are used, and converted where they change") {
  const auto data = parsed("time (s),p,u,\n0,1.5 kPa,2,V\n1,900 Pa,500,mV\n2,0,3,V\n3,2 kPa,4,V\n");
  CHECK(outline(data) == "p[kPa] u[V] 4");
  CHECK(data["p"][1] == near(0.9));
  CHECK(data["u"][1] == near(0.5));
  CHECK(mentions(data.warnings, "converted to kPa"));
  CHECK(parsed("p;T\n1,5Pa;20,5°C\n2,5Pa;21°C\n")["T"][0] == 20.5);
  CHECK_REFUSED(file_error, "line 3: '2 K' in column 'p' is not in the unit",
                parsed("n,p\n5,1.5 Pa\n3,2 K\n4,3 Pa\n"));
  CHECK(omitted(parsed("tap,p\n1L,1.5\n2L,2.5\n")) == "tap: text; ");
  CHECK_REFUSED(file_error, "'10.4-', not a number",
                parsed("n,phase (deg)\n1,3.5\n2,10.4-\n3,4.5\n"));
}

TEST_CASE("LabVIEW's segments are one record, unless they leave a gap or differ") {
  const auto first = "LabVIEW Measurement\t\n***End_of_Header***\n" + labview_segment("0");
  const auto whole = parsed(first + labview_segment("1") + labview_segment("2"));
  CHECK(outline(whole) == "a[Pa] b[V] 6");
  CHECK((whole.rate == 2.0 && whole.warnings.empty()));
  CHECK_REFUSED(file_error, "gap before this segment",
                parsed(first + labview_segment("1.5")).required_rate());
  CHECK_REFUSED(file_error, "other channels", parsed(first + labview_segment("1", "b\ta")));
  CHECK(mentions(parsed(first + labview_segment("0")).warnings, "same start"));
}

TEST_CASE("one column is the time, and every other is a channel or is listed") {
  const auto data = parsed(
      "rise time (us),time "
      "(s),transit_time,note,date\n5,0,7,a,2024-01-02\n6,0.1,9,b,2024-01-02\n7,0.2,8,c,2024-01-"
      "02\n");
  CHECK(outline(data) == "rise time[us] transit_time[] 3");
  CHECK(data.time_base == "time (s)");
  CHECK(omitted(data) == "note: text; date: dates; ");
  CHECK_REFUSED(file_error, "that is text", data["note"]);
  CHECK(omitted(parsed("0,5.5\n1,3.5\n2,4.5\n")) == "column 1: a counter of the rows; ");
  CHECK(outline(parsed("sample,p\n7,1.5\n3,2.5\n5,3.5\n")) == "sample[] p[] 3");
  CHECK(omitted(parsed("time,a,time,b\n0,1,0,2\n0.5,2,0.5,1\n")) ==
        "time: a copy of the time column; ");
  CHECK(mentions(parsed("time,a,time,b\n0,1,0,2\n0.5,2,0.7,1\n").warnings,
                 "differ from those in column 1"));
}

TEST_CASE("test points with clock times are no irregular record, but a log with a gap is") {
  const auto points = parsed("Time,L\n12:27:32,1.5\n12:29:07,2.5\n12:29:36,3.5\n12:29:59,4.5\n");
  CHECK((points.warnings.empty() && points.irregularity.empty() && !points.rate));
  CHECK(points.irregular_times(1) - points.irregular_times(0) == 95);
  std::string log = "Time,L\n";
  for (const auto* stamp : {"01 22", "01 23", "02 00", "02 01", "03 02", "03 03"}) {
    log.append("2024-03-").append(stamp) += ":00:00,1.5\n";
  }
  CHECK_REFUSED(file_error, "line 6", parsed(log).required_rate());
}

TEST_CASE("no advice drops a row from a time series, or joins two tables") {
  for (const auto* text : {"time,a\n0,1.5\n1,\n2,3.5\n", "fs = 100\na,b\n1.5,2\n2.5,\n3.5,4\n",
                           "a,b\n1.5,2\n2.5,3\nc,d\n7.5,8\n8.5,9\n"}) {
    const auto message = message_of<am::file_error>([&] { std::ignore = parsed(text); });
    CHECK_MESSAGE((mentions(message, "line") && !mentions(message, "drop")), message);
  }
}

TEST_CASE("a binary file is named, with no advice on delimiters") {
  using namespace std::string_literals;
  draws random(8);
  std::string noise(4000, ' ');
  std::generate(noise.begin(), noise.end(), [&] { return static_cast<char>(random.below(256)); });
  for (const auto& [start, name] : {std::pair{"TDSm"s, "TDMS"},
                                    {"\x89HDF\r\n\x1A\n"s, "HDF5"},
                                    {"\xD0\xCF\x11\xE0"s, ".xls"},
                                    {"PAR1\x15"s, "Parquet"},
                                    {"#9000001234WAVEDESC"s, "LeCroy"},
                                    {"\x1F\x8B"s, "gzip"},
                                    {"??"s, "binary"}}) {
    const auto message =
        message_of<am::file_error>([&, bytes = start + noise] { std::ignore = parsed(bytes); });
    CHECK_MESSAGE((mentions(message, name) && !mentions(message, "delimit")), message);
  }
}

TEST_CASE("a rate or a time that could be misread is settled, or the user is told") {
  CHECK(parsed("Time (hrs),p\n0,1.5\n0.25,2\n0.5,1\n").rate.value_or(0) == near(1 / 900.0, 1e-11));
  CHECK(parsed("Filter: 500 Hz, Sample rate: 2 kHz\na,b\n1.5,2\n3,1\n").rate == 2000.0);
  CHECK(parsed("Date,Time,p\n04.03.2021,10:00,1.5\n05.03.2021,10:00,2\n").rate.value_or(0) ==
        near(1 / 86400.0, 1e-11));
  CHECK_REFUSED(file_error, "'48,000 Hz' is ambiguous",
                parsed("Sample rate: 48,000 Hz\na,b\n1.5,2\n3,1\n"));
  CHECK_REFUSED(file_error, "line 2", parsed("time,p\nabout 0,1.5\n0.1,2\n0.2,1\n"));
  CHECK(mentions(parsed("T,U\n20,1.5\n20.5,2\n21,1\n").warnings, "'T' rises evenly"));
  CHECK_REFUSED(file_error, "touch punctuation",
                parsed("10:11:12.0 -> 2.5,101.5\n10:11:12.1 -> 2.8,101.6\n"));
  CHECK(mentions(parsed("n,x\n1,0.1\n2,0.2\n\na,b,c\n1.5,2,3\n1,2,3\n1,2,3\n1,2,3\n").warnings,
                 "do not fit the columns"));
}
