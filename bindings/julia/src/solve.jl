const SOLVERS = (
    auto = c_solve,
    three_agent_types = c_solve_three_agent_types,
    two_chore_types = c_solve_two_chore_types,
    picking_sequence = c_solve_picking_sequence,
)

const SOLVER_NAMES = Dict(
    SOLVER_THREE_AGENT_TYPES => :three_agent_types,
    SOLVER_TWO_CHORE_TYPES => :two_chore_types,
    SOLVER_PICKING_SEQUENCE => :picking_sequence,
    SOLVER_MARKET_SEARCH => :market_search,
)

"""
    solve(costs; weights, copies, row_of_agent, solver = :auto, certificate = true, progress, options...)

Allocates chores, where `costs[agent, chore]` is an integer, a float or a `Rational`, taken exactly.
A forbidden pair is `Inf`, `1//0`, or `Fairchore.FORBIDDEN` among integers.

- `weights` has one entry per agent and `copies` one per chore; both default to ones.
- With `row_of_agent`, agent `i` has the costs `costs[row_of_agent[i], :]`.
- `solver` is `:auto`, `:three_agent_types`, `:two_chore_types` or `:picking_sequence`.
- `progress(steps)` is called now and then. To stop the solver, throw from it.
- `step_limit`, `warm_start`, `seed`, `search_budget` and `max_restarts` are as in fairchore.h.

Returns a named tuple:

- `shares`, each with `agent`, `chore` and `copies`; and `owners`, the agent of each chore, or `nothing`
  unless every chore has one copy;
- `wef1`, `fpo` and `feasible_wef1`, the properties proven;
- `costs` and `loads` (cost per unit of weight) of each agent, rounded;
- `rates` and `payments`, the `Rational{BigInt}` proof of fPO; `nothing` without fPO or `certificate`;
- `solver` and `statistics`.
"""
function solve(
    costs::AbstractMatrix;
    weights = nothing,
    copies = nothing,
    row_of_agent = nothing,
    solver::Symbol = :auto,
    certificate::Bool = true,
    progress = identity,
    step_limit = nothing,
    warm_start = nothing,
    seed = nothing,
    search_budget = nothing,
    max_restarts = nothing,
)
    haskey(SOLVERS, solver) || throw(ArgumentError("solver must be one of $(keys(SOLVERS))"))
    settings = (
        c_options_set_step_limit => step_limit,
        c_options_set_warm_start => warm_start,
        c_options_set_seed => seed,
        c_options_set_search_budget => search_budget,
        c_options_set_max_restarts => max_restarts,
    )
    return with_instance(costs, weights, copies, row_of_agent) do instance, agents, chores
        with_handle(COptions, c_options_new) do options
            for (set, value) in settings
                value === nothing || call(set, options, value)
            end
            with_handle(CResult, run_solver, SOLVERS[solver], instance, options, progress) do result
                read_result(result, agents, chores, certificate)
            end
        end
    end
end

function run_solver(c_solver, instance, options, progress, out, failure)
    watcher = Watcher(progress, nothing)
    status = GC.@preserve watcher begin
        call(c_options_set_progress, options, c_progress_fn(), pointer_from_objref(watcher))
        disable_sigint(() -> c_solver(instance, options, out, failure))
    end
    watcher.thrown === nothing || throw(something(watcher.thrown))
    return status
end

function read_result(result, agents, chores, certificate)
    raw_shares = read_list(CShare, c_result_shares, result, c_result_share_count(result))
    shares = [(agent = one_based(s.agent), chore = one_based(s.chore), copies = s.copies) for s in raw_shares]
    owners = Vector{UInt32}(undef, chores)
    has_owners = c_result_owners(result, owners, chores, C_NULL) == OK
    allocation = (
        shares = shares,
        owners = has_owners ? Int[one_based(agent) for agent in owners] : nothing,
        solver = get(SOLVER_NAMES, c_result_solver(result), :unknown),
        statistics = (
            steps = c_result_steps(result),
            transfers = c_result_transfers(result),
            payment_drops = c_result_payment_drops(result),
            restarts = c_result_restarts(result),
        ),
    )
    return merge(allocation, read_verdict(result, agents, chores, certificate))
end
