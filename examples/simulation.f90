! How a simulation in Fortran tests its own isotropy, without writing a snapshot. A sum of random
! Fourier modes stands in for the solver, and a loop over slabs for the ranks of MPI.
!
!     gfortran $(pkg-config --variable=fortran vgm) simulation.f90 $(pkg-config --libs vgm)
program simulation
  use, intrinsic :: iso_fortran_env, only: int8, real64
  use vgm, only: vgm_accumulator
  implicit none

  integer, parameter :: N = 16, RANKS = 2, OUTPUTS = 16, MODES = 24, ORDER = 4
  real(real64), parameter :: PI = acos(-1.0_real64)
  real(real64) :: wave(3, MODES), amplitude(3, MODES), phase(MODES)
  real(real64) :: a(3, 3, N) ! a(i, j, k) is du_i/dx_j at point k of a line
  type(vgm_accumulator) :: own, total
  integer(int8), allocatable :: bytes(:)
  integer :: output, rank, iy, iz

  call seed_random_numbers()
  call total%init(ORDER)
  do output = 1, OUTPUTS ! at least a turnover time apart
    call advance()
    do rank = 0, RANKS - 1
      call own%init(ORDER)
      do iz = rank*N/RANKS + 1, (rank + 1)*N/RANKS
        do iy = 1, N
          call differentiate(iy, iz)
          call own%add(a)
        end do
      end do
      ! With MPI, each rank sends these as MPI_BYTE, and rank 0 merges them in the order of ranks.
      bytes = own%pack()
      call total%merge(bytes)
    end do
  end do
  write (*, '(a)', advance='no') total%report('text')
  call own%free()
  call total%free()

contains

  subroutine seed_random_numbers()
    integer :: count, k
    call random_seed(size=count)
    call random_seed(put=[(k, k=1, count)])
  end subroutine

  function direction() result(e)
    real(real64) :: e(3), r(2)
    call random_number(r)
    e(3) = 2*r(1) - 1
    e(1:2) = sqrt(1 - e(3)**2)*[cos(2*PI*r(2)), sin(2*PI*r(2))]
  end function

  ! Each amplitude is across its wave vector, so the flow is incompressible.
  subroutine advance()
    real(real64) :: e(3), f(3)
    integer :: m
    call random_number(phase)
    do m = 1, MODES
      e = direction()
      f = direction()
      wave(:, m) = 4*e
      amplitude(:, m) = f - dot_product(f, e)*e
    end do
  end subroutine

  subroutine differentiate(iy, iz)
    integer, intent(in) :: iy, iz
    real(real64) :: slope(MODES)
    integer :: ix, j
    do ix = 1, N
      slope = cos(2*PI*(matmul(real([ix, iy, iz], real64)/N, wave) + phase))
      do j = 1, 3
        a(:, j, ix) = matmul(amplitude, wave(j, :)*slope)
      end do
    end do
  end subroutine

end program
