"""
Shares indivisible chores among agents of unequal weight, and proves the allocation fair (wEF1) and
efficient (fPO), or finishes them as early as it can and proves how near the best that comes.
See [`solve`](@ref) and [`check`](@ref), and for rules also [`conflict`](@ref) and [`breaches`](@ref).
For hours, capacities and rest, see [`Constraint`](@ref); for goods, [`solve_goods`](@ref).

Results are plain Julia values that count from 1. The library's handles are freed before each call returns.
The shared library is the file named by the variable `FAIRCHORE_LIBRARY`, or else the system's loader looks
for `libfairchore.so.0`, on macOS for `libfairchore.0.dylib`, and on Windows for `fairchore.dll`.
"""
module Fairchore

export FairchoreError, SparseCosts, check, check_goods, solve, solve_goods

function library_name(kernel::Symbol)
    Sys.iswindows(kernel) && return "fairchore.dll"
    Sys.isapple(kernel) && return "libfairchore.0.dylib"
    return "libfairchore.so.0"
end

library = library_name(Sys.KERNEL)

function __init__()
    global library = get(ENV, "FAIRCHORE_LIBRARY", library)
    return nothing
end

include("progress.jl")
include("c.jl")
include("calls.jl")
include("exact.jl")
include("payments.jl")
include("numbers.jl")
include("instance.jl")
include("sparse.jl")
include("rules.jl")
include("constraints.jl")
include("justified.jl")
include("solve.jl")
include("check.jl")

"The version of the C library."
version() = VersionNumber(unsafe_string(c_version()))

end
