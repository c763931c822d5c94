# C cannot see the length of an array.
function sized(values, expected, name)
    if length(values) != expected
        throw(DimensionMismatch("expected $expected $name, but got $(length(values))"))
    end
    return vec(collect(values))
end

function to_index(number::Integer, what)
    1 <= number <= NONE || throw(DomainError(number, "$what count from 1, up to 2^32 - 1"))
    return UInt32(number - 1)
end

# A result, its shares, or the agent of each chore.
const Plan = Union{NamedTuple, AbstractVector}

to_share(agent, chore, copies) = CShare(to_index(agent, "agents"), to_index(chore, "chores"), to_u64(copies))
to_share(owner::Integer, chore) = to_share(owner, chore, 1)
to_share(share::Tuple, _) = to_share(share[1], share[2], share[3])
to_share(share::NamedTuple, _) = to_share(share.agent, share.chore, share.copies)

to_shares(::Nothing) = CShare[]
to_shares(shares::AbstractVector) =
    CShare[to_share(share, position) for (position, share) in enumerate(shares) if share !== nothing]
function to_shares(result::NamedTuple)
    haskey(result, :shares) || throw(ArgumentError("expected a result of solve, but got the fields $(keys(result))"))
    return to_shares(result.shares)
end

function set_shares(c_setter, handle, shares)
    raw = to_shares(shares)
    return call(c_setter, handle, raw, length(raw))
end

# Runs `use(instance, agents, chores)` on a new instance. Its keywords are those that every public function passes on.
function with_instance(
    use,
    costs::AbstractMatrix;
    weights = nothing,
    copies = nothing,
    row_of_agent = nothing,
    pins = nothing,
    history = nothing,
    least = nothing,
    most = nothing,
    copy_caps = nothing,
    groups = nothing,
    group_caps = nothing,
    constraints = (),
    least_cover = nothing,
    most_cover = nothing,
)
    rows, chores = size(costs)
    agents = row_of_agent === nothing ? rows : length(row_of_agent)
    return with_handle(CInstance, c_instance_new, agents, chores) do instance
        set_costs(instance, costs, row_of_agent)
        weights === nothing || set_weights(instance, sized(weights, agents, "weights"))
        if copies !== nothing
            counts = UInt64[to_u64(x) for x in sized(copies, chores, "copy counts")]
            call(c_instance_set_copies, instance, counts)
        end
        set_shares(c_instance_set_pins, instance, pins)
        set_shares(c_instance_set_history, instance, history)
        lower = to_limits(least, agents, "least counts", UInt64(0))
        call(c_instance_set_quotas, instance, lower, to_limits(most, agents, "most counts", NO_LIMIT))
        call(c_instance_set_copy_caps, instance, to_limits(copy_caps, chores, "caps on copies", NO_LIMIT))
        set_groups(instance, groups, group_caps, chores)
        for constraint in something(constraints, ())
            add_constraint(instance, constraint, agents, chores)
        end
        set_cover(instance, least_cover, most_cover, copies, chores)
        return use(instance, agents, chores)
    end
end
