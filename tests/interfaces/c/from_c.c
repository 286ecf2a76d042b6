/* The C interface, from C. Each expected value is a closed form, which its test names. */

#include <aerometry.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

static int failures = 0;

#define CHECK(condition) \
  ((condition) ? (void)0 : (void)(++failures, printf("line %d: %s\n", __LINE__, #condition)))

static const double pi = 3.14159265358979323846;
static const char* const one_tube =
    "ambient = { pressure = 101325, temperature = 288.15 }\n"
    "tube = [{ length = '1 m', radius = { value = '0.5 mm', bias = '1 %' } }]";

static int is_near(double found, double expected, double relative) {
  return fabs(found - expected) <= relative * fabs(expected);
}

static double number(aerometry_handle* lab, int part, const char* name) {
  double found = NAN;
  size_t count = 0;
  CHECK(aerometry_get_numbers(lab, part, name, &found, 1, &count) == AEROMETRY_OK && count == 1);
  return found;
}

static int says(aerometry_handle* lab, int part, const char* words) {
  static char text[1 << 20];
  size_t count = 0;
  size_t size = 0;
  int found = 0;
  CHECK(aerometry_count_texts(lab, part, &count) == AEROMETRY_OK);
  for (size_t i = 0; i < count; ++i) {
    CHECK(aerometry_get_text(lab, part, i, text, sizeof text, &size) == AEROMETRY_OK);
    found = found || strstr(text, words) != NULL;
  }
  return found;
}

/* Hwang 2019: C_D = 8 F / (pi rho V^2 D^2), whose relative limits add in quadrature. */
static void a_job_runs_on_a_file(aerometry_handle* lab) {
  const double drag = 8 * 0.5 / (pi * 998 * 25 * 1e-4);
  const double bias = drag * sqrt(0.04 * 0.04 + 0.002 * 0.002 + 0.04 * 0.04 + 0.02 * 0.02);
  const double precision = drag * sqrt(0.064 * 0.064 + 0.072 * 0.072 + 0.01 * 0.01);
  aerometry_add_file(lab, "sphere.toml");
  CHECK(aerometry_run(lab, "reduce") == AEROMETRY_OK);
  CHECK(is_near(number(lab, AEROMETRY_VALUE, "CD"), drag, 1e-12));
  CHECK(is_near(number(lab, AEROMETRY_BIAS, "CD"), bias, 1e-12));
  CHECK(is_near(number(lab, AEROMETRY_PRECISION, "CD"), precision, 1e-12));
  CHECK(is_near(number(lab, AEROMETRY_U95, "CD"), hypot(bias, precision), 1e-12));
  CHECK(is_near(number(lab, AEROMETRY_COLUMN, "CD"), drag, 1e-12));
  CHECK(isinf(number(lab, AEROMETRY_DOF, "CD")));
  CHECK(says(lab, AEROMETRY_RESULT_NAME, "CD") && says(lab, AEROMETRY_REPORT, "</html>"));
}

/* Bernoulli: V = sqrt(2 dp / rho), with 1.2046 kg/m3 for dry air at 20 degC (CIPM-2007). */
static void a_job_runs_on_arrays(aerometry_handle* lab) {
  const double kilopascals[] = {0.05, 0.1, 0.2};
  double speeds[3];
  double limits[3];
  size_t count = 0;
  aerometry_set_settings(
      lab,
      "atmospheric_pressure = 101325\ntemperature = '20 degC'\n"
      "relative_humidity = 0\ndynamic_pressure = { column = 'dp', bias = '2 %' }");
  aerometry_add_column(lab, "dp [kPa]", kilopascals, 3);
  CHECK(aerometry_run(lab, "velocity") == AEROMETRY_OK);
  CHECK(aerometry_get_numbers(lab, AEROMETRY_VALUE, "velocity", NULL, 0, &count) ==
        AEROMETRY_SHORT_BUFFER);
  CHECK(count == 3);
  CHECK(aerometry_get_numbers(lab, AEROMETRY_VALUE, "velocity", speeds, 3, &count) == AEROMETRY_OK);
  CHECK(aerometry_get_numbers(lab, AEROMETRY_U95, "velocity", limits, 3, &count) == AEROMETRY_OK);
  for (size_t i = 0; i < 3; ++i) {
    CHECK(is_near(speeds[i], sqrt(2e3 * kilopascals[i] / 1.2046), 1e-3));
    CHECK(is_near(limits[i], 0.01 * speeds[i], 1e-2));
  }
}

static void a_warning_has_its_code(aerometry_handle* lab) {
  double samples[200];
  for (size_t i = 0; i < 200; ++i) {
    samples[i] = i == 90 ? -9999 : sin((double)(i * i));
  }
  aerometry_add_column(lab, "p [Pa]", samples, 200);
  aerometry_set_option(lab, "rate", "1000");
  CHECK(aerometry_run(lab, "inspect") == AEROMETRY_OK);
  CHECK(says(lab, AEROMETRY_WARNING_CODE, "sentinel") && says(lab, AEROMETRY_WARNING, "row 91"));
}

/* Poiseuille: at low frequency a closed tube lags by 4 mu L^2 / (R^2 p). */
static void a_line_lags_as_poiseuille_says(aerometry_handle* lab) {
  const double frequency = 0.05;
  const double lag = 4 * 1.7894e-5 / (0.25e-6 * 101325);
  double amplitude = 0;
  double phase = 0;
  double limit = 0;
  aerometry_set_settings(lab, one_tube);
  CHECK(aerometry_line_response(lab, &frequency, 1, &amplitude, NULL, &phase, &limit) ==
        AEROMETRY_OK);
  CHECK(is_near(amplitude, 1, 1e-4) && is_near(phase, -2 * pi * frequency * lag, 1e-3));
  CHECK(is_near(limit, -0.02 * phase, 1e-3));
}

/* A tone through the line, by the line's own H, comes back as it was. */
static void a_stream_restores_a_tone(aerometry_handle* lab) {
  enum { total = 20000, block = 250 };
  static double out[total];
  const double frequency = 60;
  double gain = 0;
  double phase = 0;
  size_t latency = 0;
  size_t done = 0;
  size_t written = 0;
  aerometry_set_settings(lab, one_tube);
  aerometry_line_response(lab, &frequency, 1, &gain, NULL, &phase, NULL);
  CHECK(aerometry_stream_start(lab, 2000, 200, &latency) == AEROMETRY_OK);
  for (size_t first = 0; first < total; first += block) {
    double samples[block];
    for (size_t i = 0; i < block; ++i) {
      samples[i] = gain * sin(2 * pi * frequency * (double)(first + i) / 2000 + phase);
    }
    CHECK(aerometry_stream_push(lab, samples, block, out + done, &written) == AEROMETRY_OK);
    done += written;
  }
  CHECK(done + latency == total);
  CHECK(aerometry_stream_finish(lab, out + done, 1, &written) == AEROMETRY_SHORT_BUFFER);
  CHECK(aerometry_stream_finish(lab, out + done, latency, &written) == AEROMETRY_OK &&
        written == latency);
  for (size_t i = 9000; i < 9100; ++i) {
    CHECK(fabs(out[i] - sin(2 * pi * frequency * (double)i / 2000)) < 1e-4);
  }
  CHECK(is_near(number(lab, AEROMETRY_VALUE, "rms"), sqrt(0.5), 1e-2));
}

static void mistakes_are_statuses(aerometry_handle* lab) {
  double x = 1;
  size_t count = 0;
  CHECK(aerometry_create(NULL) == AEROMETRY_BAD_CALL);
  CHECK(aerometry_run(NULL, "tube") == AEROMETRY_BAD_CALL);
  CHECK(aerometry_run(lab, NULL) == AEROMETRY_BAD_CALL &&
        says(lab, AEROMETRY_ERROR, "'job' is null"));
  CHECK(aerometry_add_column(lab, "p", NULL, 3) == AEROMETRY_BAD_CALL);
  CHECK(aerometry_add_column(lab, "p", &x, (size_t)-1) == AEROMETRY_BAD_CALL);
  CHECK(aerometry_get_numbers(lab, AEROMETRY_VALUE, "p", &x, 1, &count) == AEROMETRY_BAD_CALL);
  CHECK(aerometry_count_texts(lab, 99, &count) == AEROMETRY_BAD_CALL);
  CHECK(aerometry_get_text(lab, AEROMETRY_WARNING, 5, NULL, 0, &count) == AEROMETRY_BAD_CALL);
  CHECK(aerometry_stream_push(lab, &x, 1, &x, &count) == AEROMETRY_BAD_CALL);
  CHECK(aerometry_line_response(lab, &x, 1, &x, NULL, NULL, NULL) == AEROMETRY_BAD_CALL);
  CHECK(aerometry_run(lab, "tubing") == AEROMETRY_INPUT_ERROR &&
        says(lab, AEROMETRY_ERROR, " tube "));
  aerometry_set_settings(lab, "tube = [");
  CHECK(aerometry_run(lab, "tube") == AEROMETRY_FILE_ERROR &&
        says(lab, AEROMETRY_ERROR_CODE, "toml_syntax"));
  aerometry_set_settings(lab, one_tube);
  CHECK(aerometry_stream_start(lab, -1, 0, &count) == AEROMETRY_INPUT_ERROR);
  aerometry_destroy(NULL);
}

int main(void) {
  void (*const tests[])(aerometry_handle*) = {
      a_job_runs_on_a_file,           a_job_runs_on_arrays,     a_warning_has_its_code,
      a_line_lags_as_poiseuille_says, a_stream_restores_a_tone, mistakes_are_statuses};
  for (size_t k = 0; k < sizeof tests / sizeof *tests; ++k) {
    aerometry_handle* lab = NULL;
    CHECK(aerometry_create(&lab) == AEROMETRY_OK);
    tests[k](lab);
    aerometry_destroy(lab);
  }
  printf("aerometry %s: %d failure(s)\n", aerometry_version(), failures);
  return failures > 0;
}
