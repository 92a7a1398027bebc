! Bratu's problem by central differences for AUTO-07p, with its exact Jacobian. PAR(1) is lam.
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
    implicit none
    integer, intent(in) :: ndim, icp(*), ijac
    double precision, intent(in) :: u(ndim), par(*)
    double precision, intent(out) :: f(ndim)
    double precision, intent(inout) :: dfdu(ndim, ndim), dfdp(ndim, *)
    double precision :: w
    integer :: i

    w = dble(ndim + 1)**2
    f = w*(eoshift(u, -1) - 2*u + eoshift(u, 1)) + par(1)*exp(u)
    if (ijac == 0) return
    dfdu = 0
    do i = 1, ndim
        dfdu(i, i) = par(1)*exp(u(i)) - 2*w
        if (i > 1) dfdu(i, i - 1) = w
        if (i < ndim) dfdu(i, i + 1) = w
    end do
    if (ijac == 2) dfdp(:, 1) = exp(u)
end subroutine

! Near the lower steady state at lam = 0.5.
subroutine stpnt(ndim, u, par, t)
    implicit none
    integer, intent(in) :: ndim
    double precision, intent(inout) :: u(ndim), par(*)
    double precision, intent(in) :: t
    integer :: i

    par(1) = 0.5d0
    u = [(0.26d0*i*(ndim + 1 - i)/dble(ndim + 1)**2, i = 1, ndim)]
end subroutine
