! The C interface, from Fortran: a job on a column, and a job that fails.
program from_fortran
  use, intrinsic :: iso_c_binding
  implicit none

  interface
    integer(c_int) function aerometry_create(handle) bind(c)
      import
      type(c_ptr), intent(out) :: handle
    end function
    subroutine aerometry_destroy(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end subroutine
    integer(c_int) function aerometry_set_settings(handle, toml) bind(c)
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: toml(*)
    end function
    integer(c_int) function aerometry_add_column(handle, heading, values, count) bind(c)
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: heading(*)
      real(c_double), intent(in) :: values(*)
      integer(c_size_t), value :: count
    end function
    integer(c_int) function aerometry_run(handle, job) bind(c)
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: job(*)
    end function
    integer(c_int) function aerometry_get_numbers(handle, part, name, out, capacity, count) bind(c)
      import
      type(c_ptr), value :: handle
      integer(c_int), value :: part
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(out) :: out(*)
      integer(c_size_t), value :: capacity
      integer(c_size_t), intent(out) :: count
    end function
  end interface

  integer(c_int), parameter :: part_value = 0, part_u95 = 1, input_error = 3
  character(*), parameter :: settings = &
    "inputs.F = { column = 'force', bias = '0.3 N' }" // new_line('a') // &
    "inputs.A = { value = '2 m2', bias = '2 %' }" // new_line('a') // &
    "results.p = 'F / A'" // c_null_char
  real(c_double), parameter :: forces(2) = [10.0_c_double, 20.0_c_double]
  real(c_double) :: pressures(2), limits(2)
  integer(c_size_t) :: count
  type(c_ptr) :: lab

  if (aerometry_create(lab) /= 0) error stop "no handle"
  if (aerometry_set_settings(lab, settings) /= 0) error stop "no settings"
  if (aerometry_add_column(lab, "force [N]" // c_null_char, forces, 2_c_size_t) /= 0) error stop "no column"
  if (aerometry_run(lab, "reduce" // c_null_char) /= 0) error stop "the job failed"
  if (aerometry_get_numbers(lab, part_value, "p" // c_null_char, pressures, 2_c_size_t, count) /= 0) error stop "no p"
  if (aerometry_get_numbers(lab, part_u95, "p" // c_null_char, limits, 2_c_size_t, count) /= 0) error stop "no U95"
  ! p = F / A, whose relative limits add in quadrature (GUM 5.1.6).
  if (any(abs(pressures - forces / 2) > 1e-12)) error stop "wrong value"
  if (any(abs(limits / pressures - hypot(0.3_c_double / forces, 0.02_c_double)) > 1e-12)) error stop "wrong U95"
  if (aerometry_run(lab, "none" // c_null_char) /= input_error) error stop "no error"
  call aerometry_destroy(lab)
end program
