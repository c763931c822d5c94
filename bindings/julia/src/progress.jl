mutable struct Watcher
    should_stop::Any # called with the steps so far
    thrown::Union{Nothing, Some{Any}}
end

# No exception may unwind through the library, so it waits in the watcher until the solver has returned.
# That goes for Ctrl-C too, which `solve` holds back everywhere but here.
function on_progress(user_data::Ptr{Cvoid}, steps::UInt64)::Int32
    watcher = unsafe_pointer_to_objref(user_data)::Watcher
    try
        return reenable_sigint(() -> watcher.should_stop(steps)) ? 1 : 0
    catch exception
        watcher.thrown = Some{Any}(exception)
        return 1
    end
end
