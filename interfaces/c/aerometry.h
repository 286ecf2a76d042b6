/* The C interface of aerometry, for LabVIEW, MATLAB, Fortran and Julia. Link -laerometry_c.
 *
 *   aerometry_handle* lab;
 *   aerometry_create(&lab);
 *   aerometry_set_settings(lab, toml);
 *   aerometry_add_column(lab, "dp [Pa]", readings, rows);
 *   if (aerometry_run(lab, "velocity") == AEROMETRY_OK) {
 *     aerometry_get_numbers(lab, AEROMETRY_U95, "velocity", limits, rows, &count);
 *   }
 *   aerometry_destroy(lab);
 *
 * Text is UTF-8 and ends in a zero. Whatever is passed in is copied. A handle may be used from any
 * thread, but from one at a time. Handles are independent of each other. */
#ifndef AEROMETRY_H
#define AEROMETRY_H

#include <stddef.h> /* NOLINT(modernize-deprecated-headers): this is C */

#if defined(_WIN32) && defined(aerometry_c_EXPORTS)
#define AEROMETRY_API __declspec(dllexport)
#else
#define AEROMETRY_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Holds the inputs of a job, its results, the diagnostics and a stream. */
typedef struct aerometry_handle aerometry_handle; /* NOLINT(modernize-use-using) */

/* What every function returns. After a failure, AEROMETRY_ERROR has the message. */
enum aerometry_status {
  AEROMETRY_OK = 0,
  AEROMETRY_BAD_CALL = 1,     /* a null pointer, an unknown name or part, or calls out of order */
  AEROMETRY_SHORT_BUFFER = 2, /* nothing was copied, and the count tells what is needed */
  AEROMETRY_INPUT_ERROR = 3,
  AEROMETRY_FILE_ERROR = 4,   /* also of settings and columns that were given in memory */
  AEROMETRY_DOMAIN_ERROR = 5, /* an equation has no value or no slope */
  AEROMETRY_SOLVE_ERROR = 6,
  AEROMETRY_FAILURE = 7 /* anything else, such as a lack of memory */
};

/* For aerometry_get_numbers. The first five take a result's name. */
enum aerometry_numbers {
  AEROMETRY_VALUE = 0,
  AEROMETRY_U95 = 1,       /* K = 2 */
  AEROMETRY_BIAS = 2,      /* B */
  AEROMETRY_PRECISION = 3, /* P */
  AEROMETRY_DOF = 4,
  AEROMETRY_COLUMN = 5, /* of the job's table, by its heading; NaN for a cell with no number */
  AEROMETRY_CHANNEL = 6 /* of a corrected or compensated record, by its name or number from 1 */
};

/* For aerometry_count_texts and aerometry_get_text. */
enum aerometry_texts {
  AEROMETRY_ERROR = 0, /* of the last call that failed */
  AEROMETRY_ERROR_CODE = 1,
  AEROMETRY_WARNING = 2, /* of the last job, response or stream */
  AEROMETRY_WARNING_CODE = 3,
  AEROMETRY_RESULT_NAME = 4,
  AEROMETRY_RESULT_UNIT = 5,
  AEROMETRY_COLUMN_NAME = 6,
  AEROMETRY_SUMMARY = 7,
  AEROMETRY_TABLE = 8, /* as CSV, with the cells of text too */
  AEROMETRY_REPORT = 9 /* as HTML; it has plots if the option "html" was set */
};

/* Such as "0.3.0". */
AEROMETRY_API const char* aerometry_version(void);

/* Sets *handle to a new one. */
AEROMETRY_API int aerometry_create(aerometry_handle** handle);
/* A null handle is passed over. */
AEROMETRY_API void aerometry_destroy(aerometry_handle* handle);

/* Forgets the settings, files, columns and options, so that another job can be set up. */
AEROMETRY_API int aerometry_clear(aerometry_handle* handle);
/* The text of a TOML file. The files that it names are taken from the working directory. */
AEROMETRY_API int aerometry_set_settings(aerometry_handle* handle, const char* toml);
/* The next file on disk, as on the command line. Files follow any settings, and come before the
 * columns. */
AEROMETRY_API int aerometry_add_file(aerometry_handle* handle, const char* path);
/* The next column of the data. Its heading may hold its unit, as "dp [Pa]" does. */
AEROMETRY_API int aerometry_add_column(aerometry_handle* handle, const char* heading,
                                       const double* values, size_t count);
/* A flag of the command without its dashes, and its value: "rate" and "2000". A switch takes "". */
AEROMETRY_API int aerometry_set_option(aerometry_handle* handle, const char* name,
                                       const char* value);

/* Runs any subcommand, such as "tunnel". A failure leaves no results. */
AEROMETRY_API int aerometry_run(aerometry_handle* handle, const char* job);

/* Copies one of aerometry_numbers, and sets *count. A single result has a count of 1. To learn the
 * count alone, pass a capacity of 0 and any pointer, or none. */
AEROMETRY_API int aerometry_get_numbers(aerometry_handle* handle, int part, const char* name,
                                        double* out, size_t capacity, size_t* count);
/* How many there are of one of aerometry_texts. */
AEROMETRY_API int aerometry_count_texts(aerometry_handle* handle, int part, size_t* count);
/* Copies the one with this index, from 0, and sets *size to its bytes with the final zero. */
AEROMETRY_API int aerometry_get_text(aerometry_handle* handle, int part, size_t index, char* out,
                                     size_t capacity, size_t* size);

/* H of the line in the settings, or else in the first file, at frequencies in Hz. The phase is in
 * radians and negative for a lag. Each output has `count` numbers, or is null. */
AEROMETRY_API int aerometry_line_response(aerometry_handle* handle, const double* frequencies,
                                          size_t count, double* amplitude, double* amplitude_u95,
                                          double* phase, double* phase_u95);

/* Starts to remove that line from one channel of `rate` Hz. A cut-off of 0 is the default one. The
 * output trails the input by *latency samples. */
AEROMETRY_API int aerometry_stream_start(aerometry_handle* handle, double rate, double cutoff,
                                         size_t* latency);
/* Takes the next samples, and writes *written of the output. `out` has room for `count`, and is
 * another buffer. It allocates nothing, unless it fails. */
AEROMETRY_API int aerometry_stream_push(aerometry_handle* handle, const double* samples,
                                        size_t count, double* out, size_t* written);
/* Writes the rest, for which the latency is room enough. "mean" and "rms" of the whole output are
 * then results. */
AEROMETRY_API int aerometry_stream_finish(aerometry_handle* handle, double* out, size_t capacity,
                                          size_t* written);

#ifdef __cplusplus
}
#endif

#endif
