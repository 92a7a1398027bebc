! AUTO-07p links against these, and calls none of them for steady states and cycles but pvls.
subroutine bcnd
end subroutine
subroutine icnd
end subroutine
subroutine fopt
end subroutine
subroutine pvls
end subroutine
