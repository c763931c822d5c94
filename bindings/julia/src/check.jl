"""
    check(costs, plan; weights, copies, row_of_agent, pins, history, certificate = true, time_limit, progress, stop_requested, rules...)

Judges an allocation from anywhere. The instance, the time limit and the callbacks are as for [`solve`](@ref). The plan is
a result of `solve`, a vector of shares `(agent, chore, copies)` in any order, or a vector of the agent of each chore.
Shares that ignore a pin or break a rule are an error; [`breaches`](@ref) lists the broken rules.

Returns a named tuple with the properties, `costs`, `loads`, `rates` and `payments` of `solve`, and:

- `envy`, `nothing` if wEF1 holds. Otherwise `agent`, without its costliest chore, bears `own` per unit of
  weight, which is more than `other`, its cost for the bundle of `envied` per unit of that agent's weight.
- `improvement`, empty if fPO holds. Otherwise hand-overs (`from`, `to`, `chore`, `amount` of one copy)
  that together help the first giver, hurt nobody and keep the rules. Under constraints it is also empty where fPO is
  undecided.
- `justified_wef1` and `justified_envy`, as for `solve`. Here the witness is `nothing` exactly when the property holds.
- `efficiency_gap`, `unfilled`, `extra` and `total_costs`, as for `solve`.
"""
check(costs::AbstractMatrix, plan::Plan; keywords...) = judge(c_check, costs, plan; keywords...)

"""
    check_goods(values, plan; keywords...)

[`check`](@ref) for goods; see [`solve_goods`](@ref). In `envy`, `own` is the agent's whole bundle, and is less than `other`,
which leaves out the best good. It is the witness for every kind of wEF1.
"""
check_goods(values::AbstractMatrix, plan::Plan; keywords...) = judge(c_check_goods, values, plan; keywords...)

function judge(
    c_judge,
    costs::AbstractMatrix,
    plan::Plan;
    certificate::Bool = true,
    time_limit = nothing,
    progress = identity,
    stop_requested = () -> false,
    description...,
)
    watcher = Watcher(progress, stop_requested, time_limit)
    raw = to_shares(plan)
    return with_instance(costs; description...) do instance, agents, chores
        with_handle(COptions, c_options_new) do options
            run = watched(c_judge, watcher, options, instance, raw, length(raw))
            with_handle(CReport, run) do report
                verdict = read_verdict(report, agents, chores, certificate)
                envy = verdict.wef1 ? nothing : read_envy(report)
                reasons = (envy = envy, improvement = read_improvement(report))
                merge(verdict, reasons, read_justified(report), read_cover(report, chores), read_totals(report, agents))
            end
        end
    end
end

function read_envy(report)
    pair = Ref{CEnvy}()
    call(c_report_envy, report, pair)
    return (
        agent = one_based(pair[].agent),
        envied = one_based(pair[].envied),
        own = read_exact(c_report_envy_own_text, report),
        other = read_exact(c_report_envy_other_text, report),
    )
end

function read_improvement(report)
    handovers = read_list(CHandover, c_report_handovers, report, c_report_handover_count(report))
    return map(enumerate(handovers)) do (index, handover)
        (
            from = one_based(handover.from),
            to = one_based(handover.to),
            chore = one_based(handover.chore),
            amount = read_exact(c_report_handover_amount_text, report, index - 1),
        )
    end
end
