const SOLVERS = (
    auto = c_solve,
    makespan = c_solve_makespan,
    even_loads = c_solve_even_loads,
    three_agent_types = c_solve_three_agent_types,
    two_chore_types = c_solve_two_chore_types,
    picking_sequence = c_solve_picking_sequence,
    bivalued = c_solve_bivalued,
    goods = c_solve_goods,
)

const SOLVER_NAMES = Dict(
    SOLVER_THREE_AGENT_TYPES => :three_agent_types,
    SOLVER_TWO_CHORE_TYPES => :two_chore_types,
    SOLVER_PICKING_SEQUENCE => :picking_sequence,
    SOLVER_MARKET_SEARCH => :market_search,
    SOLVER_EVEN_LOADS => :even_loads,
    SOLVER_MAKESPAN => :makespan,
    SOLVER_FLOW_SEARCH => :flow_search,
    SOLVER_ANNEALING => :annealing,
    SOLVER_GOODS => :goods,
    SOLVER_BIVALUED => :bivalued,
)

"""
    solve(costs; weights, copies, row_of_agent, pins, history, previous, solver = :auto, certificate = true, rules..., options...)

Allocates chores, where `costs[agent, chore]` is an integer, a float or a `Rational`, taken exactly.
A forbidden pair is `Inf`, `1//0`, or `Fairchore.FORBIDDEN` among integers.

- `weights` has one entry per agent and `copies` one per chore; both default to ones.
- Where most pairs are forbidden, list the others as [`SparseCosts`](@ref).
- With `row_of_agent`, agent `i` has the costs `costs[row_of_agent[i], :]`.
- `pins` are copies that stay with their agents, and count in their loads.
- `history` has the copies that were done before, in the form of `pins`; repeated pairs add up. They count for envy and for
  loads, at today's costs, and the properties are claimed for these totals. They do not count for rules, and cannot move.
- `previous` is a plan to stay close to. It may be partial, over-full, unfair, inefficient, on forbidden pairs or
  against the rules. Like `pins`, it is an earlier result, a vector of shares `(agent, chore, copies)`, or a vector of
  the agent of each chore, with `nothing` for a chore that has none.
- `solver = :auto` gives wEF1 and fPO; with forbidden pairs or pins, feasible wEF1 and fPO.
- `solver = :makespan` gives as small a largest load as the search finds, and fPO or wEF1 only by chance. Here
  the scale of a row matters: an agent with twice the costs is half as fast. `effort` is its work, as a multiple
  of the default. It lets `previous` stay within `tolerance` of a fresh plan's largest load, and moves at most
  `max_moves` copies by choice. With `move_costs`, one for each chore, it seeks the least total, and `max_moves` is in their
  units. With `balance_all`, the tolerance applies to the loads below the largest too.
- `solver = :even_loads` has the same aim among the allocations that are fPO.
- `:three_agent_types`, `:two_chore_types`, `:picking_sequence` and `:bivalued` are the published algorithms. They take
  no forbidden pairs, `pins`, `history` or `previous`.
- `progress(steps)` is called now and then. What it throws stops the solver, and is thrown again.
- `stop_requested()` is asked as often. `true` ends the call with the status `:CANCELLED`, or has `:makespan`
  return its best plan so far, as `step_limit` does.
- `time_limit` does the same after so many seconds, with the status `:TIME_LIMIT`.
- `seed` decides between agents that tie, and seeds the restarts.
- `step_limit`, `warm_start`, `search_budget` and `max_restarts` are as in fairchore.h.

Each rule is one count for all, or a vector in which `nothing` is no limit, as is a most or a cap of `Inf`.
Pinned and free copies count.

- `least` and `most` are the copies that each agent holds in all.
- `copy_caps` is the most copies of each chore that one agent holds.
- `groups` has each chore's group, counted from 1, or `nothing`. `group_caps` is the most copies from each group that
  one agent holds.

`:auto` and `:makespan` keep the rules, and the other solvers refuse them. `:auto` is then always fPO, but wEF1 may be
impossible, so test `justified_wef1`. Rules that cannot hold give the status `:INFEASIBLE`; see [`conflict`](@ref).

The same two solvers take constraints and cover.

- `constraints` is a vector of [`Constraint`](@ref)s. `:auto` then proves an `efficiency_gap` in place of fPO, takes an
  `effort`, and when stopped returns its best plan that keeps the rules, if it has one. The status `:UNSOLVED` says that
  the search found neither a plan nor a proof that there is none; its message names what the nearest plan breaks.
- `least_cover` and `most_cover` are the least and the most copies of each chore to assign, as one count or a vector.
  `copies` is then the number wanted, which `nothing` stands for. A most of `Inf` is no limit.

Returns a named tuple:

- `shares`, each with `agent`, `chore` and `copies`; and `owners`, the agent of each chore, or `nothing`
  unless every chore has one copy;
- `wef1`, `fpo` and `feasible_wef1`, the properties proven. The last excuses envy that forbidden pairs or
  pins force, and envy of a bundle whose size is outside the envious agent's quota. fPO is among the allocations
  that keep the pins and the rules;
- `costs` and `loads` (cost with the history, per unit of weight) of each agent, rounded;
- `rates` and `payments`, the `Rational{BigInt}` proof of fPO; `nothing` without fPO or `certificate`. Under rules
  the proof is the rates alone: no allocation that keeps the rules has a smaller sum of cost / rate. `payments` is an
  `AbstractVector` that may work each entry out when it is read; `collect` makes a `Vector` of it;
- `solver` and `statistics`;
- `moved`, the copies that have another holder than in `previous`, not counting those that are new or gone;
- `load_bound`, a `Rational{BigInt}` that no allocation's largest load is below; `nothing` unless the solver
  is `:makespan` or `:even_loads`;
- `bound_rates`, one for each agent, from which the bound can be worked out again by the formula in fairchore.h;
  `nothing` without a bound or `certificate`;
- `stopped`, which is `:CANCELLED`, `:TIME_LIMIT` or `:STEP_LIMIT` if `:makespan`, or `:auto` under constraints, ended
  early, and otherwise `nothing`;
- `justified_wef1`, whether nobody has justified envy: the measure of fairness under forbidden pairs, pins and rules;
- `justified_envy`, its witness, or `nothing`. Even without its costliest chore, `agent` bears `own` per unit of weight,
  which is more than `other`, what the bundle of `envied` counts as. `transfers` (`from`, `to`, `chore`) each move one
  copy. They are a chain from `agent` to `envied`, or with `is_swap` a swap that lowers the cost of `agent`. In a large
  table a result may have neither the property nor a witness; [`check`](@ref) always decides;
- `move_cost`, what the moves cost by `move_costs`;
- `efficiency_gap`: no allocation that keeps the rules, even a fractional one, lowers everybody's cost by more than this
  part. It is 0 for fPO. `:auto` proves one under constraints; elsewhere it is 1, which claims nothing;
- `unfilled` and `extra`: for each chore, the wanted copies that nobody holds, and those that are held beyond them;
- `total_costs`, each agent's cost with its history.
"""
function solve(
    costs::AbstractMatrix;
    previous = nothing,
    solver::Symbol = :auto,
    certificate::Bool = true,
    progress = identity,
    stop_requested = () -> false,
    time_limit = nothing,
    step_limit = nothing,
    warm_start = nothing,
    seed = nothing,
    search_budget = nothing,
    max_restarts = nothing,
    effort = nothing,
    tolerance = nothing,
    max_moves = nothing,
    move_costs = nothing,
    balance_all::Bool = false,
    description...,
)
    haskey(SOLVERS, solver) || throw(ArgumentError("solver must be one of $(keys(SOLVERS))"))
    watcher = Watcher(progress, stop_requested, time_limit)
    settings = (
        c_options_set_step_limit => step_limit,
        c_options_set_warm_start => warm_start,
        c_options_set_seed => seed,
        c_options_set_search_budget => search_budget,
        c_options_set_max_restarts => max_restarts,
        c_options_set_effort => effort,
        c_options_set_tolerance => tolerance,
        c_options_set_max_moves => max_moves,
        c_options_set_balance_all => (balance_all ? 1 : nothing),
    )
    return with_instance(costs; description...) do instance, agents, chores
        with_handle(COptions, c_options_new) do options
            for (set, value) in settings
                value === nothing || call(set, options, value)
            end
            if move_costs !== nothing
                each = UInt64[to_u64(x) for x in sized(move_costs, chores, "move costs")]
                call(c_options_set_move_costs, options, each, chores)
            end
            set_shares(c_options_set_previous, options, previous)
            run = watched(SOLVERS[solver], watcher, options, instance)
            with_handle(CResult, run) do result
                shares = read_shares(result)
                payments_at(rates) = attained_payments(costs, shares, rates; description...)
                verdict = read_verdict(result, agents, chores, certificate, payments_at)
                read_result(result, shares, verdict, agents, chores, certificate, watcher)
            end
        end
    end
end

"""
    solve_goods(values; weights, copies, row_of_agent, certificate = true, options...)

Allocates goods, where `values[agent, good]` is what a good is worth. The answer is always wEF1 and fPO: nobody would rather
have another's bundle, per unit of weight, once its best good is left out. It is [`solve`](@ref) with `solver = :goods`,
which takes no pins, history, previous plan or rules. The result's `costs` are values, and its `payments` are prices.
"""
solve_goods(values::AbstractMatrix; keywords...) = solve(values; keywords..., solver = :goods)

to_tuples(::Type{T}, shares) where {T} =
    [(agent = one_based(s.agent), chore = one_based(s.chore), copies = T(s.copies)) for s in shares]

function read_shares(result)
    raw = read_list(CShare, c_result_shares, result, c_result_share_count(result))
    return to_tuples(count_type(maximum(share -> share.copies, raw; init = UInt64(0))), raw)
end

function read_result(result, shares, verdict, agents, chores, certificate, watcher)
    owners = Vector{UInt32}(undef, chores)
    has_owners = c_result_owners(result, owners, chores, C_NULL) == OK
    allocation = (
        shares = shares,
        owners = has_owners ? Int[one_based(agent) for agent in owners] : nothing,
        solver = get(SOLVER_NAMES, c_result_solver(result), :unknown),
        statistics = (
            steps = signed_count(c_result_steps(result)),
            transfers = signed_count(c_result_transfers(result)),
            payment_drops = signed_count(c_result_payment_drops(result)),
            restarts = signed_count(c_result_restarts(result)),
        ),
    )
    has_bound = c_result_solver(result) in (SOLVER_MAKESPAN, SOLVER_EVEN_LOADS)
    stop = c_result_stopped(result)
    planning = (
        moved = signed_count(c_result_moved(result)),
        load_bound = has_bound ? read_exact(c_result_load_bound_text, result) : nothing,
        bound_rates = has_bound && certificate ? read_all(c_result_bound_rate_text, result, agents) : nothing,
        stopped = stop == OK ? nothing : watcher.is_late ? :TIME_LIMIT : status_symbol(stop),
    )
    # A named tuple can be taken apart by position, so new fields go last.
    paid = (move_cost = signed_count(c_result_move_cost(result)),)
    later = merge(read_justified(result), paid, read_cover(result, chores), read_totals(result, agents))
    return merge(allocation, verdict, planning, later)
end

read_totals(handle, agents) = (total_costs = read_list(Float64, c_total_costs, handle, agents),)
