! The jacketed reactor of projects/jacketed-reactor for AUTO-07p, with its exact Jacobian.
! The unknowns are CA and T/100, so that both weigh alike in AUTO's step length. PAR(1) is Tc.
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
    implicit none
    integer, intent(in) :: ndim, icp(*), ijac
    double precision, intent(in) :: u(ndim), par(*)
    double precision, intent(out) :: f(ndim)
    double precision, intent(inout) :: dfdu(ndim, ndim), dfdp(ndim, *)
    double precision, parameter :: heat = 5d4/239d0, jacket = 5d4/23900d0
    double precision :: t, k, slope

    t = 100*u(2)
    k = 7.2d10*exp(-8750/t)
    f(1) = 1 - u(1) - k*u(1)
    f(2) = (350 - t + heat*k*u(1) - jacket*(t - par(1)))/100
    if (ijac == 0) return
    slope = k*u(1)*8750/t**2
    dfdu(1, :) = [-1 - k, -100*slope]
    dfdu(2, :) = [heat*k/100, heat*slope - 1 - jacket]
    if (ijac == 2) dfdp(:, 1) = [0d0, jacket/100]
end subroutine

! The cold steady state at Tc = 280.
subroutine stpnt(ndim, u, par, t)
    implicit none
    integer, intent(in) :: ndim
    double precision, intent(inout) :: u(ndim), par(*)
    double precision, intent(in) :: t

    par(1) = 280
    u = [0.977d0, 3.04d0]
end subroutine
