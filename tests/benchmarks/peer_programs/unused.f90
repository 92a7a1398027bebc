! AUTO-07p links against these, but for steady states and cycles it calls only pvls.
subroutine bcnd
end subroutine
subroutine icnd
end subroutine
subroutine fopt
end subroutine
subroutine pvls
end subroutine
