# The C interface, as fairchore.h declares it. tests/bindings/julia.rs compares the two, so every
# constant, struct and ccall is written out here in plain form.

const FORBIDDEN = typemax(UInt64)
const NONE = typemax(UInt32)
const NO_LIMIT = typemax(UInt64)
const OK = 0
const WEF1 = 1
const FPO = 2
const FEASIBLE_WEF1 = 4
const JUSTIFIED_WEF1 = 8
const SOLVER_THREE_AGENT_TYPES = 1
const SOLVER_TWO_CHORE_TYPES = 2
const SOLVER_PICKING_SEQUENCE = 3
const SOLVER_MARKET_SEARCH = 4
const SOLVER_EVEN_LOADS = 5
const SOLVER_MAKESPAN = 6
const SOLVER_FLOW_SEARCH = 7
const SOLVER_ANNEALING = 8
const SOLVER_GOODS = 9
const SOLVER_BIVALUED = 10
const RULE_LEAST = 1
const RULE_MOST = 2
const RULE_COPY_CAP = 3
const RULE_GROUP_CAP = 4
const RULE_CONSTRAINT = 5
const RULE_LONGEST_RUN = 6
const RULE_SHORTEST_RUN = 7
const RULE_SHORTEST_REST = 8
const CONFLICT_NONE = 0
const CONFLICT_TAKERS = 1
const CONFLICT_COPIES = 2
const CONFLICT_PINS = 3
const CONFLICT_BUNDLE = 4
const CONFLICT_TOTAL = 5

abstract type CInstance end
abstract type COptions end
abstract type CResult end
abstract type CReport end

struct CError
    status::Int32
    agent::UInt32
    chore::UInt32
    message::NTuple{244, UInt8}
end

struct CShare
    agent::UInt32
    chore::UInt32
    copies::UInt64
end

struct CEnvy
    agent::UInt32
    envied::UInt32
    own::Float64
    other::Float64
end

struct CJustifiedEnvy
    agent::UInt32
    envied::UInt32
    transfer_count::UInt32
    is_swap::UInt32
    own::Float64
    other::Float64
end

struct CHandover
    from::UInt32
    to::UInt32
    chore::UInt32
    reserved::UInt32
    amount::Float64
end

struct CConflict
    kind::UInt32
    rule::UInt32
    group::UInt32
    agent_count::UInt32
    chore_count::UInt32
    reserved::UInt32
    needed::UInt64
    possible::UInt64
end

struct CBreach
    agent::UInt32
    rule::UInt32
    chore::UInt32
    group::UInt32
    held::UInt64
    limit::UInt64
end

struct CTerm
    chore::UInt32
    set::UInt32
    amount::Int64
end

c_progress_fn() = @cfunction(on_progress, Int32, (Ptr{Cvoid}, UInt64))

c_status_name(status) = ccall((:fairchore_status_name, library), Ptr{UInt8}, (Int32,), status)
c_version() = ccall((:fairchore_version, library), Ptr{UInt8}, ())

c_instance_new(agents, chores, out, err) =
    ccall((:fairchore_instance_new, library), Int32,
          (Csize_t, Csize_t, Ptr{Ptr{CInstance}}, Ptr{CError}), agents, chores, out, err)
c_free(instance::Ptr{CInstance}) =
    ccall((:fairchore_instance_free, library), Cvoid, (Ptr{CInstance},), instance)
c_instance_set_costs_u64(instance, costs, rows, row_of_agent, err) =
    ccall((:fairchore_instance_set_costs_u64, library), Int32,
          (Ptr{CInstance}, Ptr{UInt64}, Csize_t, Ptr{UInt32}, Ptr{CError}),
          instance, costs, rows, row_of_agent, err)
c_instance_set_costs_f64(instance, costs, rows, row_of_agent, err) =
    ccall((:fairchore_instance_set_costs_f64, library), Int32,
          (Ptr{CInstance}, Ptr{Float64}, Csize_t, Ptr{UInt32}, Ptr{CError}),
          instance, costs, rows, row_of_agent, err)
c_instance_set_costs_ratio(instance, numerators, denominators, rows, row_of_agent, err) =
    ccall((:fairchore_instance_set_costs_ratio, library), Int32,
          (Ptr{CInstance}, Ptr{UInt64}, Ptr{UInt64}, Csize_t, Ptr{UInt32}, Ptr{CError}),
          instance, numerators, denominators, rows, row_of_agent, err)
c_instance_set_sparse_costs_u64(instance, agents, chores, costs, count, err) =
    ccall((:fairchore_instance_set_sparse_costs_u64, library), Int32,
          (Ptr{CInstance}, Ptr{UInt32}, Ptr{UInt32}, Ptr{UInt64}, Csize_t, Ptr{CError}),
          instance, agents, chores, costs, count, err)
c_instance_set_sparse_costs_f64(instance, agents, chores, costs, count, err) =
    ccall((:fairchore_instance_set_sparse_costs_f64, library), Int32,
          (Ptr{CInstance}, Ptr{UInt32}, Ptr{UInt32}, Ptr{Float64}, Csize_t, Ptr{CError}),
          instance, agents, chores, costs, count, err)
c_instance_set_sparse_costs_ratio(instance, agents, chores, numerators, denominators, count, err) =
    ccall((:fairchore_instance_set_sparse_costs_ratio, library), Int32,
          (Ptr{CInstance}, Ptr{UInt32}, Ptr{UInt32}, Ptr{UInt64}, Ptr{UInt64}, Csize_t, Ptr{CError}),
          instance, agents, chores, numerators, denominators, count, err)
c_instance_set_weights_u64(instance, weights, err) =
    ccall((:fairchore_instance_set_weights_u64, library), Int32,
          (Ptr{CInstance}, Ptr{UInt64}, Ptr{CError}), instance, weights, err)
c_instance_set_weights_f64(instance, weights, err) =
    ccall((:fairchore_instance_set_weights_f64, library), Int32,
          (Ptr{CInstance}, Ptr{Float64}, Ptr{CError}), instance, weights, err)
c_instance_set_weights_ratio(instance, numerators, denominators, err) =
    ccall((:fairchore_instance_set_weights_ratio, library), Int32,
          (Ptr{CInstance}, Ptr{UInt64}, Ptr{UInt64}, Ptr{CError}), instance, numerators, denominators, err)
c_instance_set_copies(instance, copies, err) =
    ccall((:fairchore_instance_set_copies, library), Int32,
          (Ptr{CInstance}, Ptr{UInt64}, Ptr{CError}), instance, copies, err)
c_instance_set_pins(instance, shares, count, err) =
    ccall((:fairchore_instance_set_pins, library), Int32,
          (Ptr{CInstance}, Ptr{CShare}, Csize_t, Ptr{CError}), instance, shares, count, err)
c_instance_set_history(instance, shares, count, err) =
    ccall((:fairchore_instance_set_history, library), Int32,
          (Ptr{CInstance}, Ptr{CShare}, Csize_t, Ptr{CError}), instance, shares, count, err)

c_instance_set_quotas(instance, least, most, err) =
    ccall((:fairchore_instance_set_quotas, library), Int32,
          (Ptr{CInstance}, Ptr{UInt64}, Ptr{UInt64}, Ptr{CError}), instance, least, most, err)
c_instance_set_copy_caps(instance, most, err) =
    ccall((:fairchore_instance_set_copy_caps, library), Int32,
          (Ptr{CInstance}, Ptr{UInt64}, Ptr{CError}), instance, most, err)
c_instance_set_groups(instance, group_of_chore, most, groups, err) =
    ccall((:fairchore_instance_set_groups, library), Int32,
          (Ptr{CInstance}, Ptr{UInt32}, Ptr{UInt64}, Csize_t, Ptr{CError}),
          instance, group_of_chore, most, groups, err)
c_instance_conflict(instance, out, agents, agent_capacity, chores, chore_capacity, err) =
    ccall((:fairchore_instance_conflict, library), Int32,
          (Ptr{CInstance}, Ptr{CConflict}, Ptr{UInt32}, Csize_t, Ptr{UInt32}, Csize_t, Ptr{CError}),
          instance, out, agents, agent_capacity, chores, chore_capacity, err)
c_instance_breaches(instance, shares, count, out, capacity, found, err) =
    ccall((:fairchore_instance_breaches, library), Int32,
          (Ptr{CInstance}, Ptr{CShare}, Csize_t, Ptr{CBreach}, Csize_t, Ptr{Csize_t}, Ptr{CError}),
          instance, shares, count, out, capacity, found, err)

c_instance_set_cover(instance, least, most, err) =
    ccall((:fairchore_instance_set_cover, library), Int32,
          (Ptr{CInstance}, Ptr{UInt64}, Ptr{UInt64}, Ptr{CError}), instance, least, most, err)
c_instance_add_constraint(instance, terms, count, least, most, err) =
    ccall((:fairchore_instance_add_constraint, library), Int32,
          (Ptr{CInstance}, Ptr{CTerm}, Csize_t, Ptr{Int64}, Ptr{Int64}, Ptr{CError}),
          instance, terms, count, least, most, err)
c_instance_add_total(instance, amounts, days, least, most, err) =
    ccall((:fairchore_instance_add_total, library), Int32,
          (Ptr{CInstance}, Ptr{Int64}, UInt32, Ptr{Int64}, Ptr{Int64}, Ptr{CError}),
          instance, amounts, days, least, most, err)
c_instance_add_together(instance, chores, count, err) =
    ccall((:fairchore_instance_add_together, library), Int32,
          (Ptr{CInstance}, Ptr{UInt32}, Csize_t, Ptr{CError}), instance, chores, count, err)
c_instance_add_apart(instance, chores, count, err) =
    ccall((:fairchore_instance_add_apart, library), Int32,
          (Ptr{CInstance}, Ptr{UInt32}, Csize_t, Ptr{CError}), instance, chores, count, err)
c_instance_add_even_share(instance, chores, count, err) =
    ccall((:fairchore_instance_add_even_share, library), Int32,
          (Ptr{CInstance}, Ptr{UInt32}, Csize_t, Ptr{CError}), instance, chores, count, err)
c_instance_add_succession_ban(instance, first, first_count, next, next_count, err) =
    ccall((:fairchore_instance_add_succession_ban, library), Int32,
          (Ptr{CInstance}, Ptr{UInt32}, Csize_t, Ptr{UInt32}, Csize_t, Ptr{CError}),
          instance, first, first_count, next, next_count, err)
c_instance_add_runs(instance, longest_run, shortest_run, shortest_rest, err) =
    ccall((:fairchore_instance_add_runs, library), Int32,
          (Ptr{CInstance}, Ptr{UInt32}, Ptr{UInt32}, Ptr{UInt32}, Ptr{CError}),
          instance, longest_run, shortest_run, shortest_rest, err)
c_instance_add_weekend_cap(instance, saturday, most, err) =
    ccall((:fairchore_instance_add_weekend_cap, library), Int32,
          (Ptr{CInstance}, UInt32, Ptr{Int64}, Ptr{CError}), instance, saturday, most, err)

c_options_new(out, err) =
    ccall((:fairchore_options_new, library), Int32, (Ptr{Ptr{COptions}}, Ptr{CError}), out, err)
c_free(options::Ptr{COptions}) = ccall((:fairchore_options_free, library), Cvoid, (Ptr{COptions},), options)
c_options_set_step_limit(options, steps, err) =
    ccall((:fairchore_options_set_step_limit, library), Int32,
          (Ptr{COptions}, UInt64, Ptr{CError}), options, steps, err)
c_options_set_progress(options, progress, user_data, err) =
    ccall((:fairchore_options_set_progress, library), Int32,
          (Ptr{COptions}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{CError}), options, progress, user_data, err)
c_options_set_warm_start(options, enabled, err) =
    ccall((:fairchore_options_set_warm_start, library), Int32,
          (Ptr{COptions}, UInt32, Ptr{CError}), options, enabled, err)
c_options_set_seed(options, seed, err) =
    ccall((:fairchore_options_set_seed, library), Int32,
          (Ptr{COptions}, UInt64, Ptr{CError}), options, seed, err)
c_options_set_search_budget(options, steps, err) =
    ccall((:fairchore_options_set_search_budget, library), Int32,
          (Ptr{COptions}, UInt64, Ptr{CError}), options, steps, err)
c_options_set_max_restarts(options, restarts, err) =
    ccall((:fairchore_options_set_max_restarts, library), Int32,
          (Ptr{COptions}, UInt32, Ptr{CError}), options, restarts, err)
c_options_set_previous(options, shares, count, err) =
    ccall((:fairchore_options_set_previous, library), Int32,
          (Ptr{COptions}, Ptr{CShare}, Csize_t, Ptr{CError}), options, shares, count, err)
c_options_set_effort(options, effort, err) =
    ccall((:fairchore_options_set_effort, library), Int32,
          (Ptr{COptions}, Float64, Ptr{CError}), options, effort, err)
c_options_set_tolerance(options, tolerance, err) =
    ccall((:fairchore_options_set_tolerance, library), Int32,
          (Ptr{COptions}, Float64, Ptr{CError}), options, tolerance, err)
c_options_set_move_costs(options, costs, chores, err) =
    ccall((:fairchore_options_set_move_costs, library), Int32,
          (Ptr{COptions}, Ptr{UInt64}, Csize_t, Ptr{CError}), options, costs, chores, err)
c_options_set_balance_all(options, on, err) =
    ccall((:fairchore_options_set_balance_all, library), Int32,
          (Ptr{COptions}, Int32, Ptr{CError}), options, on, err)
c_options_set_max_moves(options, moves, err) =
    ccall((:fairchore_options_set_max_moves, library), Int32,
          (Ptr{COptions}, UInt64, Ptr{CError}), options, moves, err)

c_solve(instance, options, out, err) =
    ccall((:fairchore_solve, library), Int32,
          (Ptr{CInstance}, Ptr{COptions}, Ptr{Ptr{CResult}}, Ptr{CError}), instance, options, out, err)
c_solve_makespan(instance, options, out, err) =
    ccall((:fairchore_solve_makespan, library), Int32,
          (Ptr{CInstance}, Ptr{COptions}, Ptr{Ptr{CResult}}, Ptr{CError}), instance, options, out, err)
c_solve_even_loads(instance, options, out, err) =
    ccall((:fairchore_solve_even_loads, library), Int32,
          (Ptr{CInstance}, Ptr{COptions}, Ptr{Ptr{CResult}}, Ptr{CError}), instance, options, out, err)
c_solve_three_agent_types(instance, options, out, err) =
    ccall((:fairchore_solve_three_agent_types, library), Int32,
          (Ptr{CInstance}, Ptr{COptions}, Ptr{Ptr{CResult}}, Ptr{CError}), instance, options, out, err)
c_solve_two_chore_types(instance, options, out, err) =
    ccall((:fairchore_solve_two_chore_types, library), Int32,
          (Ptr{CInstance}, Ptr{COptions}, Ptr{Ptr{CResult}}, Ptr{CError}), instance, options, out, err)
c_solve_bivalued(instance, options, out, err) =
    ccall((:fairchore_solve_bivalued, library), Int32,
          (Ptr{CInstance}, Ptr{COptions}, Ptr{Ptr{CResult}}, Ptr{CError}), instance, options, out, err)
c_solve_goods(instance, options, out, err) =
    ccall((:fairchore_solve_goods, library), Int32,
          (Ptr{CInstance}, Ptr{COptions}, Ptr{Ptr{CResult}}, Ptr{CError}), instance, options, out, err)
c_solve_picking_sequence(instance, options, out, err) =
    ccall((:fairchore_solve_picking_sequence, library), Int32,
          (Ptr{CInstance}, Ptr{COptions}, Ptr{Ptr{CResult}}, Ptr{CError}), instance, options, out, err)

c_free(result::Ptr{CResult}) = ccall((:fairchore_result_free, library), Cvoid, (Ptr{CResult},), result)
c_properties(result::Ptr{CResult}) =
    ccall((:fairchore_result_properties, library), UInt32, (Ptr{CResult},), result)
c_result_share_count(result) =
    ccall((:fairchore_result_share_count, library), Csize_t, (Ptr{CResult},), result)
c_result_shares(result, out, capacity, err) =
    ccall((:fairchore_result_shares, library), Int32,
          (Ptr{CResult}, Ptr{CShare}, Csize_t, Ptr{CError}), result, out, capacity, err)
c_result_owners(result, out, capacity, err) =
    ccall((:fairchore_result_owners, library), Int32,
          (Ptr{CResult}, Ptr{UInt32}, Csize_t, Ptr{CError}), result, out, capacity, err)
c_costs(result::Ptr{CResult}, out, capacity, err) =
    ccall((:fairchore_result_costs, library), Int32,
          (Ptr{CResult}, Ptr{Float64}, Csize_t, Ptr{CError}), result, out, capacity, err)
c_total_costs(result::Ptr{CResult}, out, capacity, err) =
    ccall((:fairchore_result_total_costs, library), Int32,
          (Ptr{CResult}, Ptr{Float64}, Csize_t, Ptr{CError}), result, out, capacity, err)
c_loads(result::Ptr{CResult}, out, capacity, err) =
    ccall((:fairchore_result_loads, library), Int32,
          (Ptr{CResult}, Ptr{Float64}, Csize_t, Ptr{CError}), result, out, capacity, err)
c_rate_text(result::Ptr{CResult}, agent, out, capacity, length, err) =
    ccall((:fairchore_result_rate_text, library), Int32,
          (Ptr{CResult}, UInt32, Ptr{UInt8}, Csize_t, Ptr{Csize_t}, Ptr{CError}),
          result, agent, out, capacity, length, err)
c_payment_text(result::Ptr{CResult}, chore, out, capacity, length, err) =
    ccall((:fairchore_result_payment_text, library), Int32,
          (Ptr{CResult}, UInt32, Ptr{UInt8}, Csize_t, Ptr{Csize_t}, Ptr{CError}),
          result, chore, out, capacity, length, err)
c_result_load_bound_text(result, out, capacity, length, err) =
    ccall((:fairchore_result_load_bound_text, library), Int32,
          (Ptr{CResult}, Ptr{UInt8}, Csize_t, Ptr{Csize_t}, Ptr{CError}), result, out, capacity, length, err)
c_result_bound_rate_text(result, agent, out, capacity, length, err) =
    ccall((:fairchore_result_bound_rate_text, library), Int32,
          (Ptr{CResult}, UInt32, Ptr{UInt8}, Csize_t, Ptr{Csize_t}, Ptr{CError}),
          result, agent, out, capacity, length, err)
c_result_stopped(result) = ccall((:fairchore_result_stopped, library), Int32, (Ptr{CResult},), result)
c_result_moved(result) = ccall((:fairchore_result_moved, library), UInt64, (Ptr{CResult},), result)
c_result_move_cost(result) = ccall((:fairchore_result_move_cost, library), UInt64, (Ptr{CResult},), result)
c_result_solver(result) = ccall((:fairchore_result_solver, library), UInt32, (Ptr{CResult},), result)
c_result_steps(result) = ccall((:fairchore_result_steps, library), UInt64, (Ptr{CResult},), result)
c_result_transfers(result) = ccall((:fairchore_result_transfers, library), UInt64, (Ptr{CResult},), result)
c_result_payment_drops(result) =
    ccall((:fairchore_result_payment_drops, library), UInt64, (Ptr{CResult},), result)
c_result_restarts(result) = ccall((:fairchore_result_restarts, library), UInt64, (Ptr{CResult},), result)

c_check(instance, shares, count, options, out, err) =
    ccall((:fairchore_check_with_options, library), Int32,
          (Ptr{CInstance}, Ptr{CShare}, Csize_t, Ptr{COptions}, Ptr{Ptr{CReport}}, Ptr{CError}),
          instance, shares, count, options, out, err)
c_check_goods(instance, shares, count, options, out, err) =
    ccall((:fairchore_check_goods_with_options, library), Int32,
          (Ptr{CInstance}, Ptr{CShare}, Csize_t, Ptr{COptions}, Ptr{Ptr{CReport}}, Ptr{CError}),
          instance, shares, count, options, out, err)
c_free(report::Ptr{CReport}) = ccall((:fairchore_report_free, library), Cvoid, (Ptr{CReport},), report)
c_properties(report::Ptr{CReport}) =
    ccall((:fairchore_report_properties, library), UInt32, (Ptr{CReport},), report)
c_report_envy(report, out, err) =
    ccall((:fairchore_report_envy, library), Int32, (Ptr{CReport}, Ptr{CEnvy}, Ptr{CError}), report, out, err)
c_report_envy_own_text(report, out, capacity, length, err) =
    ccall((:fairchore_report_envy_own_text, library), Int32,
          (Ptr{CReport}, Ptr{UInt8}, Csize_t, Ptr{Csize_t}, Ptr{CError}), report, out, capacity, length, err)
c_report_envy_other_text(report, out, capacity, length, err) =
    ccall((:fairchore_report_envy_other_text, library), Int32,
          (Ptr{CReport}, Ptr{UInt8}, Csize_t, Ptr{Csize_t}, Ptr{CError}), report, out, capacity, length, err)
c_report_handover_count(report) =
    ccall((:fairchore_report_handover_count, library), Csize_t, (Ptr{CReport},), report)
c_report_handovers(report, out, capacity, err) =
    ccall((:fairchore_report_handovers, library), Int32,
          (Ptr{CReport}, Ptr{CHandover}, Csize_t, Ptr{CError}), report, out, capacity, err)
c_report_handover_amount_text(report, index, out, capacity, length, err) =
    ccall((:fairchore_report_handover_amount_text, library), Int32,
          (Ptr{CReport}, UInt32, Ptr{UInt8}, Csize_t, Ptr{Csize_t}, Ptr{CError}),
          report, index, out, capacity, length, err)
c_costs(report::Ptr{CReport}, out, capacity, err) =
    ccall((:fairchore_report_costs, library), Int32,
          (Ptr{CReport}, Ptr{Float64}, Csize_t, Ptr{CError}), report, out, capacity, err)
c_total_costs(report::Ptr{CReport}, out, capacity, err) =
    ccall((:fairchore_report_total_costs, library), Int32,
          (Ptr{CReport}, Ptr{Float64}, Csize_t, Ptr{CError}), report, out, capacity, err)
c_loads(report::Ptr{CReport}, out, capacity, err) =
    ccall((:fairchore_report_loads, library), Int32,
          (Ptr{CReport}, Ptr{Float64}, Csize_t, Ptr{CError}), report, out, capacity, err)
c_rate_text(report::Ptr{CReport}, agent, out, capacity, length, err) =
    ccall((:fairchore_report_rate_text, library), Int32,
          (Ptr{CReport}, UInt32, Ptr{UInt8}, Csize_t, Ptr{Csize_t}, Ptr{CError}),
          report, agent, out, capacity, length, err)
c_payment_text(report::Ptr{CReport}, chore, out, capacity, length, err) =
    ccall((:fairchore_report_payment_text, library), Int32,
          (Ptr{CReport}, UInt32, Ptr{UInt8}, Csize_t, Ptr{Csize_t}, Ptr{CError}),
          report, chore, out, capacity, length, err)

c_justified_envy(result::Ptr{CResult}, out, err) =
    ccall((:fairchore_result_justified_envy, library), Int32,
          (Ptr{CResult}, Ptr{CJustifiedEnvy}, Ptr{CError}), result, out, err)
c_justified_transfers(result::Ptr{CResult}, out, capacity, err) =
    ccall((:fairchore_result_justified_transfers, library), Int32,
          (Ptr{CResult}, Ptr{CHandover}, Csize_t, Ptr{CError}), result, out, capacity, err)
c_justified_own_text(result::Ptr{CResult}, out, capacity, length, err) =
    ccall((:fairchore_result_justified_own_text, library), Int32,
          (Ptr{CResult}, Ptr{UInt8}, Csize_t, Ptr{Csize_t}, Ptr{CError}), result, out, capacity, length, err)
c_justified_other_text(result::Ptr{CResult}, out, capacity, length, err) =
    ccall((:fairchore_result_justified_other_text, library), Int32,
          (Ptr{CResult}, Ptr{UInt8}, Csize_t, Ptr{Csize_t}, Ptr{CError}), result, out, capacity, length, err)

c_justified_envy(report::Ptr{CReport}, out, err) =
    ccall((:fairchore_report_justified_envy, library), Int32,
          (Ptr{CReport}, Ptr{CJustifiedEnvy}, Ptr{CError}), report, out, err)
c_justified_transfers(report::Ptr{CReport}, out, capacity, err) =
    ccall((:fairchore_report_justified_transfers, library), Int32,
          (Ptr{CReport}, Ptr{CHandover}, Csize_t, Ptr{CError}), report, out, capacity, err)
c_justified_own_text(report::Ptr{CReport}, out, capacity, length, err) =
    ccall((:fairchore_report_justified_own_text, library), Int32,
          (Ptr{CReport}, Ptr{UInt8}, Csize_t, Ptr{Csize_t}, Ptr{CError}), report, out, capacity, length, err)
c_justified_other_text(report::Ptr{CReport}, out, capacity, length, err) =
    ccall((:fairchore_report_justified_other_text, library), Int32,
          (Ptr{CReport}, Ptr{UInt8}, Csize_t, Ptr{Csize_t}, Ptr{CError}), report, out, capacity, length, err)

c_efficiency_gap(result::Ptr{CResult}, out, err) =
    ccall((:fairchore_result_efficiency_gap, library), Int32,
          (Ptr{CResult}, Ptr{Float64}, Ptr{CError}), result, out, err)
c_unfilled(result::Ptr{CResult}, out, capacity, err) =
    ccall((:fairchore_result_unfilled, library), Int32,
          (Ptr{CResult}, Ptr{UInt64}, Csize_t, Ptr{CError}), result, out, capacity, err)
c_extra(result::Ptr{CResult}, out, capacity, err) =
    ccall((:fairchore_result_extra, library), Int32,
          (Ptr{CResult}, Ptr{UInt64}, Csize_t, Ptr{CError}), result, out, capacity, err)

c_efficiency_gap(report::Ptr{CReport}, out, err) =
    ccall((:fairchore_report_efficiency_gap, library), Int32,
          (Ptr{CReport}, Ptr{Float64}, Ptr{CError}), report, out, err)
c_unfilled(report::Ptr{CReport}, out, capacity, err) =
    ccall((:fairchore_report_unfilled, library), Int32,
          (Ptr{CReport}, Ptr{UInt64}, Csize_t, Ptr{CError}), report, out, capacity, err)
c_extra(report::Ptr{CReport}, out, capacity, err) =
    ccall((:fairchore_report_extra, library), Int32,
          (Ptr{CReport}, Ptr{UInt64}, Csize_t, Ptr{CError}), report, out, capacity, err)
