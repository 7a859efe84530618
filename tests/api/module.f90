! Uses every procedure of the Fortran module. It writes its samples and their report, which
! test_install.sh compares with that of the program.
program module_test
  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
  use, intrinsic :: iso_fortran_env, only: int8, real32, real64
  use vgm
  implicit none

  integer, parameter :: SAMPLES = 3000
  real(real32) :: single(3, 3, SAMPLES)
  real(real64) :: spaced(4, 3, 2*SAMPLES)
  type(vgm_accumulator) :: first, second, total, unborn
  integer(int8), allocatable :: bytes(:)
  character(:), allocatable :: text
  integer :: stat, file, i, j, k

  call random_seed(size=k)
  call random_seed(put=[(i, i=1, k)])
  call random_number(single)
  single(1, 2, :) = 5*single(1, 2, :) ! so that a transposition shows
  spaced(2:, :, ::2) = single
  open (newunit=file, file='samples.txt')
  write (file, '(9es26.17)') (((real(single(i, j, k), real64), j=1, 3), i=1, 3), k=1, SAMPLES)
  close (file)

  call first%init(4)
  call first%add(single(:, :, :1000))
  call first%add(single(:, :, 1:0))
  call first%add(spaced(2:, :, 2001::2), stat)
  if (stat /= 0 .or. first%error() /= '') error stop 'a success'

  single(3, 1, 700) = ieee_value(1.0_real32, ieee_quiet_nan)
  call first%add(single, stat)
  call expect(first, 'sample 700')
  call first%add(real(single, real64), stat)
  call expect(first, 'sample 700')
  call first%add(spaced, stat)
  call expect(first, '(3, 3, samples)')
  call first%merge(unborn, stat)
  call expect(first, 'init')
  call unborn%add(single, stat)
  call expect(unborn, 'init')
  call second%init(99, stat)
  call expect(second, '24')
  call second%init()
  call second%merge(first, stat)
  call expect(second, 'order 4')
  text = first%report('verse', stat)
  call expect(first, 'verse')
  bytes = first%pack()
  call first%merge(bytes(:size(bytes) - 1), stat)
  call expect(first, 'cut short')

  call second%init(4)
  call second%merge(bytes)
  call total%init(4)
  call total%merge(second)
  write (*, '(a)', advance='no') total%report()
  call total%free()
  call total%free()
  call total%add(single) ! which has no stat, and so stops the program

contains

  subroutine expect(sums, words)
    type(vgm_accumulator), intent(in) :: sums
    character(*), intent(in) :: words
    if (stat == 1 .and. index(sums%error(), words) > 0) return
    print *, 'no failure with ', words, ': ', sums%error()
    error stop 2
  end subroutine

end program
