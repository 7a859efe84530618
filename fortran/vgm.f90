! The accumulator of libvgm for Fortran 2008: a simulation adds its velocity gradients as it runs,
! and gets the report on isotropy without writing them.
!
! Compile this file with your own, for no two compilers share a format of modules, and link -lvgm.
!
! Failure is handled as by `allocate`. With the argument `stat`, that is 0 or 1, and `error()` says
! why. Without it, the program stops with that message. A call that fails changes no samples.
module vgm
  use, intrinsic :: ieee_arithmetic, only: ieee_is_finite
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  implicit none
  private

  ! An assignment makes a second name for the same sums, so call `free` on only one.
  type, public :: vgm_accumulator
    private
    type(c_ptr) :: sums = c_null_ptr
    character(:), allocatable :: message
  contains
    procedure :: init, free, pack => pack_sums, report, error
    procedure, private :: add_double, add_single, merge_sums, merge_packed
    generic :: add => add_double, add_single
    generic :: merge => merge_sums, merge_packed
  end type

  ! The samples that are put in the order of C at a time.
  integer(c_size_t), parameter :: CHUNK = 256

  interface
    type(c_ptr) function vgm_accumulator_new(order) bind(c)
      import
      integer(c_int), value :: order
    end function
    subroutine vgm_accumulator_free(sums) bind(c)
      import
      type(c_ptr), value :: sums
    end subroutine
    integer(c_int) function vgm_accumulator_add(sums, gradients, count) bind(c)
      import
      type(c_ptr), value :: sums
      real(c_double), intent(in) :: gradients(*)
      integer(c_size_t), value :: count
    end function
    integer(c_int) function vgm_accumulator_merge(sums, other) bind(c)
      import
      type(c_ptr), value :: sums, other
    end function
    type(c_ptr) function vgm_accumulator_pack(sums, count) bind(c)
      import
      type(c_ptr), value :: sums
      integer(c_size_t), intent(out) :: count
    end function
    integer(c_int) function vgm_accumulator_merge_packed(sums, bytes, count) bind(c)
      import
      type(c_ptr), value :: sums
      integer(c_int8_t), intent(in) :: bytes(*)
      integer(c_size_t), value :: count
    end function
    type(c_ptr) function vgm_accumulator_report(sums, form) bind(c)
      import
      type(c_ptr), value :: sums
      character(kind=c_char), intent(in) :: form(*)
    end function
    type(c_ptr) function vgm_accumulator_error(sums) bind(c)
      import
      type(c_ptr), value :: sums
    end function
    integer(c_size_t) function strlen(string) bind(c)
      import
      type(c_ptr), value :: string
    end function
  end interface

contains

  ! Starts anew, for moments up to an order from 2 to 24. Without one, it is for longitudinal
  ! moments to 8 and transverse ones to 6.
  subroutine init(self, order, stat)
    class(vgm_accumulator), intent(inout) :: self
    integer, intent(in), optional :: order
    integer, intent(out), optional :: stat
    integer(c_int) :: chosen
    chosen = 0
    if (present(order)) chosen = int(order, c_int)
    call self%free()
    self%sums = vgm_accumulator_new(chosen)
    call conclude(self, stat)
    if (len(self%message) > 0) call self%free()
  end subroutine

  subroutine free(self)
    class(vgm_accumulator), intent(inout) :: self
    call vgm_accumulator_free(self%sums)
    self%sums = c_null_ptr
  end subroutine

  ! Appends samples, where a(i, j, k) is du_i/dx_j of sample k. Any section of an array will do.
  subroutine add_double(self, a, stat)
    class(vgm_accumulator), intent(inout) :: self
    real(c_double), intent(in) :: a(:, :, :)
    integer, intent(out), optional :: stat
    integer(c_size_t) :: k, count
    if (.not. takes(self, shape(a), stat)) return
    count = size(a, 3, c_size_t)
    do k = 1, count
      if (all(ieee_is_finite(a(:, :, k)))) cycle
      call refuse_sample(self, k, stat)
      return
    end do
    do k = 1, count, CHUNK
      call add_chunk(self, a(:, :, k:min(count, k + CHUNK - 1)), stat)
    end do
  end subroutine

  subroutine add_single(self, a, stat)
    class(vgm_accumulator), intent(inout) :: self
    real(c_float), intent(in) :: a(:, :, :)
    integer, intent(out), optional :: stat
    integer(c_size_t) :: k, count
    if (.not. takes(self, shape(a), stat)) return
    count = size(a, 3, c_size_t)
    do k = 1, count
      if (all(ieee_is_finite(a(:, :, k)))) cycle
      call refuse_sample(self, k, stat)
      return
    end do
    do k = 1, count, CHUNK
      call add_chunk(self, real(a(:, :, k:min(count, k + CHUNK - 1)), c_double), stat)
    end do
  end subroutine

  ! Appends the series of another accumulator of the same order, as samples of their own.
  subroutine merge_sums(self, other, stat)
    class(vgm_accumulator), intent(inout) :: self
    type(vgm_accumulator), intent(in) :: other
    integer, intent(out), optional :: stat
    if (.not. is_ready(self, stat)) return
    if (.not. c_associated(other%sums)) then
      call settle(self, 'the other accumulator has not had its init', stat)
    else if (vgm_accumulator_merge(self%sums, other%sums) /= 0) then
      call conclude(self, stat)
    end if
  end subroutine

  ! The same from the bytes that `pack` gave.
  subroutine merge_packed(self, bytes, stat)
    class(vgm_accumulator), intent(inout) :: self
    integer(c_int8_t), intent(in) :: bytes(:)
    integer, intent(out), optional :: stat
    if (.not. is_ready(self, stat)) return
    if (vgm_accumulator_merge_packed(self%sums, bytes, size(bytes, kind=c_size_t)) /= 0) &
      call conclude(self, stat)
  end subroutine

  ! The sums as bytes, to send to another process as MPI_BYTE, and not to store.
  function pack_sums(self, stat) result(bytes)
    class(vgm_accumulator), intent(inout) :: self
    integer, intent(out), optional :: stat
    integer(c_int8_t), allocatable :: bytes(:)
    integer(c_int8_t), pointer :: packed(:)
    integer(c_size_t) :: count
    type(c_ptr) :: start
    allocate (bytes(0))
    if (.not. is_ready(self, stat)) return
    start = vgm_accumulator_pack(self%sums, count)
    call c_f_pointer(start, packed, [count])
    bytes = packed
  end function

  ! The report on the samples so far, as lines that each end in a newline. The form is "text", as by
  ! default, or "pretty", "latex", "csv", "json" or "html".
  function report(self, form, stat) result(text)
    class(vgm_accumulator), intent(inout) :: self
    character(*), intent(in), optional :: form
    integer, intent(out), optional :: stat
    character(:), allocatable :: text, chosen
    text = ''
    chosen = 'text'
    if (present(form)) chosen = trim(form)
    if (.not. is_ready(self, stat)) return
    call copy_string(text, vgm_accumulator_report(self%sums, chosen // c_null_char))
    call conclude(self, stat)
  end function

  ! Why the last call failed, or '' if it did not.
  function error(self) result(message)
    class(vgm_accumulator), intent(in) :: self
    character(:), allocatable :: message
    message = ''
    if (allocated(self%message)) message = self%message
  end function

  subroutine add_chunk(self, a, stat)
    type(vgm_accumulator), intent(inout) :: self
    real(c_double), intent(in) :: a(:, :, :)
    integer, intent(out), optional :: stat
    real(c_double) :: rows(3, 3, CHUNK)
    integer :: k
    do k = 1, size(a, 3)
      rows(:, :, k) = transpose(a(:, :, k))
    end do
    if (present(stat)) stat = 0
    if (vgm_accumulator_add(self%sums, rows, size(a, 3, c_size_t)) /= 0) call conclude(self, stat)
  end subroutine

  logical function takes(self, sides, stat)
    type(vgm_accumulator), intent(inout) :: self
    integer, intent(in) :: sides(3)
    integer, intent(out), optional :: stat
    takes = is_ready(self, stat)
    if (.not. takes .or. all(sides(1:2) == 3)) return
    takes = .false.
    call settle(self, 'the gradients must have the shape (3, 3, samples)', stat)
  end function

  subroutine refuse_sample(self, sample, stat)
    type(vgm_accumulator), intent(inout) :: self
    integer(c_size_t), intent(in) :: sample
    integer, intent(out), optional :: stat
    character(80) :: message
    write (message, '(a, i0, a)') 'sample ', sample, ' has a NaN or an infinity, so none was added'
    call settle(self, trim(message), stat)
  end subroutine

  logical function is_ready(self, stat)
    type(vgm_accumulator), intent(inout) :: self
    integer, intent(out), optional :: stat
    is_ready = c_associated(self%sums)
    if (is_ready) then
      call settle(self, '', stat)
    else
      call settle(self, 'the accumulator has not had its init', stat)
    end if
  end function

  ! Takes the outcome of the last call from the library.
  subroutine conclude(self, stat)
    type(vgm_accumulator), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(:), allocatable :: message
    call copy_string(message, vgm_accumulator_error(self%sums))
    call settle(self, message, stat)
  end subroutine

  subroutine settle(self, message, stat)
    type(vgm_accumulator), intent(inout) :: self
    character(*), intent(in) :: message
    integer, intent(out), optional :: stat
    self%message = message
    if (present(stat)) then
      stat = merge(1, 0, len(message) > 0)
    else if (len(message) > 0) then
      write (error_unit, '(2a)') 'vgm: ', message
      flush (error_unit)
      error stop 1
    end if
  end subroutine

  ! As a function, gfortran would keep the length where threads share it.
  subroutine copy_string(copy, string)
    character(:), allocatable, intent(out) :: copy
    type(c_ptr), intent(in) :: string
    character(kind=c_char), pointer :: characters(:)
    copy = ''
    if (.not. c_associated(string)) return
    call c_f_pointer(string, characters, [strlen(string)])
    copy = transfer(characters, repeat(' ', size(characters)))
  end subroutine

end module
