using Fairchore
using Test

function refusal(action)
    try
        action()
    catch exception
        return exception
    end
    return nothing
end

@testset "Fairchore" begin
    # It has a single wEF1 and fPO allocation, which a table read in the wrong order would not give.
    costs = [4 5 7 8; 9 8 6 5]

    @testset "the library's name on each system" begin
        @test Fairchore.library_name(:Linux) == Fairchore.library_name(:FreeBSD) == "libfairchore.so.0"
        @test Fairchore.library_name(:Darwin) == "libfairchore.0.dylib"
        @test Fairchore.library_name(:NT) == "fairchore.dll"
    end

    @testset "costs of type $T" for T in (Int, UInt8, Float32, Float64, Rational{Int})
        result = solve(T.(costs); weights = T[1, 1])
        @test result.owners == [1, 1, 2, 2]
        @test result.costs == [9, 11]
        @test result.wef1 && result.fpo
        @test result.rates isa Vector{Rational{BigInt}}
        @test result.payments == vec(minimum(costs .// result.rates; dims = 1))
        @test all(
            costs[s.agent, s.chore] // result.rates[s.agent] == result.payments[s.chore]
            for s in result.shares
        )
    end

    @testset "payments are the library's" begin
        # Wider than a strip of the transposition. The floats give figures that are longer than the first buffer.
        table = [mod(agent^2 * chore^2, 97) for agent in 1:3, chore in 1:70]
        for (table, description) in (
            (table, (row_of_agent = [3, 1, 2, 1], copies = fill(2, 70))),
            (table, (copies = [0; fill(1, 69)],)),
            (table, (pins = fill(3, 9),)),
            (table, (most = [5, 70, 70],)),
            (table .* [0.1, 1.0e-150, 1.0e150], ()),
        )
            result = solve(table; description...)
            seen = table[get(Dict(pairs(description)), :row_of_agent, 1:3), :]
            @test result.payments == vec(minimum(Rational{BigInt}.(seen) ./ result.rates; dims = 1))
        end
        table = copy(costs)
        result = solve(table)
        expected = collect(result.payments)
        fill!(table, 0)
        fill!(result.rates, 1)
        @test result.payments == expected
    end

    @testset "forbidden pairs" begin
        barred = Fairchore.FORBIDDEN
        for table in ([Inf Inf; 1 2], [1 // 0 1 // 0; 1 2], [barred barred; 1 2])
            result = solve(table)
            @test result.owners == [2, 2]
            @test result.feasible_wef1 && !result.wef1
        end
        for (table, mark) in ([1.5 2; barred 1] => "Inf", Float32[1 2; barred 1] => "Inf", [1 // 2 2; barred 1] => "1//0")
            for failure in (refusal(() -> solve(table)), refusal(() -> check(table, [1, 2])))
                @test (failure.status, failure.agent, failure.chore) == (:INVALID_COST, 2, 1)
                @test occursin("FORBIDDEN", failure.message) && occursin("write $mark", failure.message)
            end
        end
        @test refusal(() -> solve([1.5 2; barred 1]; row_of_agent = [1, 1, 2])).agent == 3
        @test solve(fill(prevfloat(2.0^64), 1, 1)).costs == [prevfloat(2.0^64)]
    end

    @testset "solver $solver" for solver in (:three_agent_types, :two_chore_types, :picking_sequence)
        result = solve(
            [1 4; 3 2];
            solver,
            copies = [5, 7],
            row_of_agent = [1, 2, 2],
            weights = [1, 2, 1 // 2],
        )
        @test result.solver == solver
        @test result.owners === nothing
        @test sum(share.copies for share in result.shares) == 12
    end

    @testset "goods" begin
        result = solve_goods(costs)
        @test (result.solver, result.owners, result.costs) == (:goods, [2, 2, 1, 1], [15, 17])
        @test result.payments == vec(maximum(costs .// result.rates; dims = 1))
        @test check_goods(costs, result).fpo && !check(costs, result).fpo
        @test check_goods(costs, [1, 2, 2, 2]).envy == (agent = 1, envied = 2, own = 4, other = 12)
        @test refusal(() -> solve_goods(costs; pins = [1])).status == :UNSUPPORTED_INSTANCE
    end

    @testset "bivalued chores" begin
        result = solve([1 3 3; 6 2 2]; solver = :bivalued)
        @test (result.solver, result.owners) == (:bivalued, [1, 2, 2])
        refused = refusal(() -> solve([1 3 3; 6 6 3]; solver = :bivalued))
        @test (refused.status, refused.agent, refused.chore) == (:UNSUPPORTED_INSTANCE, 2, 3)
    end

    @testset "even loads" begin
        result = solve(reshape([1, 2], 2, 1); copies = [10], solver = :even_loads)
        @test result.solver == :even_loads
        @test result.loads == [7, 6]
        @test result.load_bound == 20 // 3
        @test result.bound_rates == [1, 2]
        @test solve(costs).load_bound === nothing
        @test solve(costs).bound_rates === nothing
    end

    @testset "makespan" begin
        table = [9 28 12 8 16; 9 29 13 8 17; 10 31 13 9 18]
        result = solve(table; solver = :makespan)
        @test result.solver == :makespan && result.stopped === nothing
        @test maximum(result.loads) == result.load_bound == 28
        @test sum(minimum(table .// result.bound_rates; dims = 1)) / sum(inv, result.bound_rates) <= 28
        @test refusal(() -> solve(table; solver = :makespan, effort = -1)).status == :INVALID_ARGUMENT
        @test refusal(() -> solve(table; solver = :makespan, tolerance = NaN)).status == :INVALID_ARGUMENT

        twins = (solver = :makespan, copies = [100])
        @test solve(ones(2, 1); twins..., previous = [(1, 1, 51), (2, 1, 49)]).moved == 0
        @test solve(ones(2, 1); twins..., previous = [(1, 1, 51), (2, 1, 49)], tolerance = 0).moved == 1
        @test solve(ones(2, 1); twins..., previous = [(1, 1, 60), (2, 1, 40)], max_moves = 0).moved == 0
        @test solve(ones(2, 1); twins..., previous = [(1, 1, 60), (2, 1, 40)], max_moves = 3).moved == 3
        lopsided = (solver = :makespan, copies = [1, 12], previous = [(1, 1, 1), (2, 2, 10), (3, 2, 2)], move_costs = [1000, 3])
        @test solve([100 1; 100 1; 100 1]; lopsided...).moved == 0
        @test solve([100 1; 100 1; 100 1]; lopsided..., max_moves = 10, balance_all = true).move_cost == 9
    end

    @testset "planning again with $solver" for solver in (:auto, :even_loads)
        @test solve(ones(2, 1); solver, copies = [10], previous = [(1, 1, 2), (2, 1, 8)]).moved == 3
        fresh = solve(costs; solver)
        @test fresh.moved == 0
        @test solve(costs; solver, previous = fresh.shares).moved == 0
        @test solve(costs; solver, previous = fresh).moved == 0
        @test solve(reverse(costs; dims = 1); solver, previous = fresh).moved == 4
        @test solve(reverse(costs; dims = 1); solver, pins = fresh).owners == fresh.owners
        @test solve(costs; solver, previous = [2, nothing, 2, 2]).moved == 1

        pins = [(2, 1, 1), (1, 4, 1)]
        pinned = solve(costs; solver, pins)
        @test pinned.owners[[1, 4]] == [2, 1]
        @test check(costs, pinned.shares; pins).fpo
        @test !check(costs, pinned.shares).fpo
        @test refusal(() -> check(costs, fresh.shares; pins)).status == :INVALID_ALLOCATION
        failure = refusal(() -> solve(costs; solver, pins = [(2, 3, 2)]))
        @test (failure.status, failure.agent, failure.chore) == (:INVALID_PIN, 2, 3)
    end

    @testset "history" begin
        twins, copies, history = ones(Int, 2, 1), [10], [(2, 1, 3), (2, 1, 1)]
        for solver in (:auto, :makespan, :even_loads)
            plan = solve(twins; solver, copies, history)
            @test (plan.costs, plan.total_costs, plan.loads, plan.wef1) == ([7, 3], [7, 7], [7, 7], true)
        end
        report = check(twins, [(1, 1, 5), (2, 1, 5)]; copies, history)
        @test (report.total_costs, report.wef1) == ([5, 9], false)
        @test refusal(() -> solve(twins; solver = :two_chore_types, history)).status == :UNSUPPORTED_INSTANCE
    end

    @testset "rules" begin
        # Two days of an early and a late shift. Unruled, agent 1 takes the first day and agent 2 the second.
        shifts = [1 2 8 9; 9 8 2 1]
        daily = (groups = [1, 1, 2, 2], group_caps = 1)
        result = solve(shifts; daily...)
        @test result.solver == :flow_search && result.fpo && result.wef1
        paid(owners) = sum(shifts[agent, chore] // result.rates[agent] for (chore, agent) in enumerate(owners))
        @test result.owners == [1, 2, 1, 2]
        @test paid(result.owners) == minimum(paid, ([1, 2, 1, 2], [1, 2, 2, 1], [2, 1, 1, 2], [2, 1, 2, 1]))
        @test solve(shifts; daily..., solver = :makespan).loads == [9, 9]
        @test solve(shifts; least = [3, 0], most = [Inf, 1]).owners == [1, 1, 1, 2]
        @test solve(shifts; copies = [2, 2, 2, 2], copy_caps = 1).costs == [20, 20]
        @test solve(shifts; groups = [2, 2, nothing, nothing], group_caps = [0, nothing]).owners == [1, 1, 2, 2]
        @test !check(shifts, [2, 1, 2, 1]; daily...).fpo
        @test refusal(() -> solve(shifts; daily..., solver = :even_loads)).status == :UNSUPPORTED_INSTANCE

        @test isempty(Fairchore.breaches(shifts, result.shares; daily...))
        @test refusal(() -> check(shifts, [1, 2, 2, 2]; daily...)).status == :INVALID_ALLOCATION
        broken = Fairchore.breaches(shifts, [1, 2, 2, 2]; daily..., least = 2, most = 2, copy_caps = [1, 1, 0, 1])
        @test broken == merge.([
            (agent = 1, rule = :least, chore = nothing, group = nothing, held = 1, limit = 2),
            (agent = 2, rule = :most, chore = nothing, group = nothing, held = 3, limit = 2),
            (agent = 2, rule = :copy_cap, chore = 3, group = nothing, held = 1, limit = 0),
            (agent = 2, rule = :group_cap, chore = nothing, group = 2, held = 2, limit = 1),
        ], Ref((constraint = nothing, day = nothing)))

        @test Fairchore.conflict(shifts; daily...) === nothing
        @test refusal(() -> solve(shifts; daily..., copies = [1, 1, 2, 1])).status == :INFEASIBLE
        @test Fairchore.conflict(shifts; daily..., copies = [1, 1, 2, 1]) ==
              (kind = :takers, rule = nothing, group = 2, agents = [1, 2], chores = [3, 4], needed = 3, possible = 2,
               constraint = nothing)
        @test Fairchore.conflict(shifts; daily..., pins = [nothing, nothing, 2, 2]) ==
              (kind = :pins, rule = :group_cap, group = 2, agents = [2], chores = [3, 4], needed = 2, possible = 1,
               constraint = nothing)
        short = Fairchore.conflict(shifts; least = [0, 5])
        @test (short.kind, short.agents, short.needed, short.possible) == (:copies, [2], 5, 4)

        failure = refusal(() -> solve(shifts; least = [0, 3], most = 2))
        @test (failure.status, failure.agent) == (:INVALID_ARGUMENT, 2)
        failure = refusal(() -> solve(shifts; groups = [1, 1, 2, 1], group_caps = [1]))
        @test (failure.status, failure.chore) == (:INVALID_ARGUMENT, 3)
        @test_throws DimensionMismatch solve(shifts; most = [2])
        @test_throws DomainError solve(shifts; groups = [0, 0, 1, 1], group_caps = 1)
        @test_throws DomainError solve(shifts; most = 2.5)
        @test_throws ArgumentError solve(shifts; groups = daily.groups)
        @test_throws ArgumentError solve(shifts; group_caps = 1)
        @test_throws MethodError solve(shifts; mots = 2)
    end

    @testset "constraints" begin
        # Unconstrained, agent 1 takes the first job and agent 2 the others.
        jobs = [1 4 5; 9 1 1]
        for (constraint, owners) in (
            Fairchore.Total([6, 5, 3]; most = [8, 6]) => [2, 1, 1],
            Fairchore.Total(1; least = [2, nothing], most = Inf) => [1, 1, 2],
            Fairchore.Sum([1 => 1, 3 => -1]; least = 0, most = 0) => [1, 2, 1],
            Fairchore.Sum(Dict(2 => -1); least = [-Inf, 0]) => [1, 1, 2],
            Fairchore.Sum([1 => 1, 2:3 => 1]; least = [2, nothing]) => [1, 1, 2],
            Fairchore.Together([1, 3]) => [1, 2, 1],
            Fairchore.Apart(2:3) => [1, 1, 2],
            Fairchore.EvenShare([2, 3]) => [1, 1, 2],
        )
            constraints = [constraint]
            @test solve(jobs; constraints, solver = :makespan).owners == owners
            @test isempty(Fairchore.breaches(jobs, solve(jobs; constraints).shares; constraints))
            @test refusal(() -> check(jobs, [1, 2, 2]; constraints)).status == :INVALID_ALLOCATION
        end

        week, days = ones(1, 7), (groups = 1:7, group_caps = 1, least_cover = 0)
        constraints = [Fairchore.WeekendCap(6, 0)]
        result = solve(week; days..., constraints)
        @test result.solver == :annealing
        for verdict in (result, check(week, result.shares; days..., constraints))
            @test verdict.unfilled == [0, 0, 0, 0, 0, 1, 1] && iszero(verdict.extra) && verdict.efficiency_gap == 0
            @test keys(verdict)[(end - 3):end] == (:efficiency_gap, :unfilled, :extra, :total_costs)
        end
        @test solve(ones(1, 2); copies = [2, 1], least = 5, most_cover = [nothing, Inf]).extra == [0, 2]

        constraints = [
            Fairchore.Total(-1; days = 4, least = -2),
            Fairchore.SuccessionBan([2], [3]),
            Fairchore.Runs(longest_run = 2, shortest_run = 2, shortest_rest = [2]),
        ]
        broken = Fairchore.breaches(week, [1, 1, 1, nothing, 1]; days..., constraints)
        @test broken[1] ==
              (agent = 1, rule = :constraint, chore = nothing, group = nothing, held = -3, limit = -2, constraint = 1, day = 1)
        @test [(b.rule, b.constraint, b.day) for b in broken[2:end]] ==
              [(:constraint, 2, 2), (:longest_run, 3, 1), (:shortest_run, 3, 5), (:shortest_rest, 3, 4)]

        constraints = [Fairchore.Apart([]), Fairchore.Total(-1; least = -1)]
        failure = refusal(() -> solve(jobs; constraints))
        @test failure.status == :INFEASIBLE && occursin("for constraint 2,", failure.message)
        total = Fairchore.conflict(jobs; constraints)
        @test (total.kind, total.constraint, total.group, total.needed, total.possible) == (:total, 2, nothing, -2, -3)
        bundle = Fairchore.conflict(jobs; constraints = [Fairchore.Total(1; least = [0, 4])])
        @test (bundle.kind, bundle.agents, bundle.needed, bundle.possible) == (:bundle, [2], 4, 3)

        # Two agents cannot keep three chores apart in pairs, but no count shows it.
        constraints = Fairchore.Apart.([[1, 2], [2, 3], [1, 3]])
        @test refusal(() -> solve(jobs; constraints)).status == :UNSOLVED

        table = [mod(agent^2 * chore^2, 97) + 1 for agent in 1:6, chore in 1:40]
        # Two chores must stay unfilled, but the search has no proof of that, and so goes on until it is stopped.
        constraints = [Fairchore.Apart([1, 2]); [Fairchore.Together([chore, chore + 1]) for chore in 1:2:40]]
        @test solve(table; constraints, least_cover = 0, effort = Inf, step_limit = 2000).stopped == :STEP_LIMIT

        under(constraint) = solve(jobs; constraints = [constraint])
        @test refusal(() -> under(Fairchore.Apart([1, 4]))).chore == 4
        @test refusal(() -> under(Fairchore.Total(1; least = 2, most = [3, 1]))).agent == 2
        @test refusal(() -> under(Fairchore.Total(2^62))).status == :TOO_LARGE
        @test refusal(() -> under(Fairchore.Runs(longest_run = 2))).status == :INVALID_ARGUMENT
        @test refusal(() -> solve(jobs; least_cover = [0, 2, 0], most_cover = 3)).chore == 2
        @test_throws DomainError under(Fairchore.Apart([0, 1]))
        @test_throws DomainError under(Fairchore.Total(7.5))
        @test_throws DomainError under(Fairchore.Total(1; least = Inf))
        @test_throws DomainError under(Fairchore.WeekendCap(0, 1))
        @test_throws DimensionMismatch under(Fairchore.Total([1, 2]))
        @test_throws DimensionMismatch under(Fairchore.Runs(shortest_rest = [1]))
        @test_throws ArgumentError under(:apart)
    end

    @testset "no chores" begin
        @test isempty(solve(zeros(2, 0)).shares)
    end

    @testset "checking" begin
        @test check(costs, solve(costs).shares).envy === nothing
        @test check(costs, solve(costs)).costs == [9, 11]
        @test [breach.agent for breach in Fairchore.breaches(costs, solve(costs); most = [2, 1])] == [2]
        @test_throws ArgumentError check(costs, check(costs, [1, 1, 2, 2]))
        @test check(costs, [1, 1, 1, 1]).envy == (agent = 1, envied = 2, own = 16, other = 0)
        wasteful = check([1 7; 3 2], [(1, 2, 1), (2, 1, 1)])
        @test !wasteful.fpo && wasteful.rates === nothing
        @test Set((h.from, h.to, h.chore) for h in wasteful.improvement) == Set([(1, 2, 2), (2, 1, 1)])
    end

    @testset "refusals" begin
        failure = refusal(() -> solve([1 2 3; 4 5 NaN]))
        @test (failure.status, failure.agent, failure.chore) == (:INVALID_COST, 2, 3)
        @test refusal(() -> check(costs, [1, 1, 2])).status == :INVALID_ALLOCATION
        @test refusal(() -> solve(costs; solver = :picking_sequence, pins = [1])).status == :UNSUPPORTED_INSTANCE
        @test_throws DimensionMismatch solve(costs; weights = [1])
        @test_throws DomainError solve([1 -2])
        @test_throws ArgumentError solve(costs; solver = :greedy)
    end

    @testset "messages count from 1" begin
        days = (groups = 1:4, group_caps = 1)
        for (action, text) in (
            (() -> solve([1 2 3; 4 5 NaN])) => "the cost of chore 3 for agent 2 is NaN",
            (() -> solve([1 2; 4 NaN]; row_of_agent = [2, 1])) => "chore 2 for agent 1 (row 2) is",
            (() -> solve(costs; row_of_agent = [1, 3])) => "agent 2 uses cost row 3, but there are 2 rows",
            (() -> solve(costs; weights = [1, 0])) => "the weight of agent 2 is zero",
            (() -> solve(costs; pins = [(10, 1, 1)])) => "there is no agent 10: the instance has 2 agents",
            (() -> check(costs, [1, 1, 2])) => "chore 4 is missing: the allocation gives out 0 of its 1 copies",
            (() -> solve(costs; groups = [1, 1, 2, 1], group_caps = [1])) =>
                "chore 3 is in group 2, but the number of groups is 1",
            (() -> check(costs, [1, 2, 2, 2]; days..., constraints = [Fairchore.Runs(longest_run = 2)])) =>
                "agent 2 works more than 2 days in a row from group 2 (constraint 1)",
            (() -> solve([1 2 3; 4 5 -6])) => "the cost of chore 3 for agent 2 must be",
            (() -> solve([1 // 2 big(1) // big(2)^64])) => "the cost of chore 2 for agent 1 must be",
            (() -> solve(costs; weights = [1, -1])) => "the weight of agent 2 must be",
            (() -> solve(costs; row_of_agent = [0, 1])) => "rows count from 1",
            (() -> check(costs, [0, 0, 1, 1])) => "agents count from 1",
            (() -> solve(costs; previous = [(1, 0, 1)])) => "chores count from 1",
        )
            @test occursin(text, sprint(showerror, refusal(action)))
        end
    end

    @testset "counts print in decimal" begin
        steps = []
        result = solve(ones(1, 1); copies = [26], progress = n -> push!(steps, n))
        @test repr(result.shares[1]) == "(agent = 1, chore = 1, copies = 26)"
        report, breaches = check(costs, [1, 1, 1, 1]), Fairchore.breaches(costs, [1, 1, 1, 1]; most = 2)
        for answer in (result, steps, report, breaches, Fairchore.conflict(costs; most = 1))
            @test !occursin(r"0x|UInt", repr(answer))
        end
        many = solve(ones(1, 1); copies = [typemax(UInt64)])
        @test repr(many.shares[1].copies) == "18446744073709551615"
        @test check(ones(1, 1), many; copies = [typemax(UInt64)]).fpo
    end

    @testset "justified envy" begin
        # The work of agent 1 can reach agent 3 only through agent 2.
        line, sizes = [1 Inf; 1 1; Inf 1], (weights = [2, 2, 2], copies = [4, 5])
        report = check(line, [(1, 1, 4), (2, 2, 3), (3, 2, 2)]; sizes...)
        chain = [(from = 1, to = 2, chore = 1), (from = 2, to = 3, chore = 2)]
        @test report.wef1 && !report.justified_wef1
        @test report.justified_envy ==
              (agent = 1, envied = 3, own = 3 // 2, other = 1, transfers = chain, is_swap = false)
        level = check(line, [(1, 1, 3), (2, 1, 1), (2, 2, 2), (3, 2, 3)]; sizes...)
        @test level.justified_wef1 && level.justified_envy === nothing

        swap = check([5 1; 5 1], [(1, 1, 2), (2, 2, 2)]; copies = [2, 2], most = 2).justified_envy
        @test swap.is_swap && swap.transfers == [(from = 1, to = 2, chore = 1), (from = 2, to = 1, chore = 2)]

        # The earliest finish gives the fast agent every copy.
        speeds = reshape([1, 10], 2, 1)
        early, fair = solve(speeds; copies = [6], solver = :makespan), solve(speeds; copies = [6])
        transfers = [(from = 1, to = 2, chore = 1)]
        @test !early.justified_wef1
        @test early.justified_envy == (agent = 1, envied = 2, own = 5, other = 0, transfers = transfers, is_swap = false)
        @test fair.justified_wef1 && fair.justified_envy === nothing

        # Programs may take the earlier fields by position.
        @test keys(report)[9:11] == (:improvement, :justified_wef1, :justified_envy)
        @test keys(fair)[15:17] == (:stopped, :justified_wef1, :justified_envy)
    end

    @testset "sparse costs" begin
        for listed in ([6, 4, 5], [6.0, 4.0, 5.0], [12 // 2, 4 // 1, 5 // 1])
            table = SparseCosts([2, 2, 1], [2, 1, 2], listed, 2, 2)
            result = solve(table)
            @test result.owners == [2, 1] && result.costs == [5, 4] && check(table, result).fpo
            @test result.payments .* result.rates[[2, 1]] == [4, 5]
            @test table[2, 2] == 6 && table[1, 1] in (Fairchore.FORBIDDEN, Inf)
        end
        line = 1:50_000
        @test solve(SparseCosts(line, line, line, 50_000, 50_000); solver = :makespan).owners == line
        twice = refusal(() -> solve(SparseCosts([2, 2], [1, 1], [4, 5], 2, 1)))
        @test (twice.status, twice.agent, twice.chore) == (:INVALID_ARGUMENT, 2, 1)
        @test_throws DomainError SparseCosts([1], [1], [-1], 1, 1)
        @test_throws DimensionMismatch SparseCosts([1], [1, 2], [1, 1], 1, 2)
        @test_throws ArgumentError solve(SparseCosts([1], [1], [1], 1, 1); row_of_agent = [1, 1])
    end

    @testset "stopping" begin
        @test_throws InterruptException solve(costs; progress = _ -> throw(InterruptException()))
        table = [mod(agent^2 * chore^2, 97) + 1 for agent in 1:4, chore in 1:90]
        @test refusal(() -> solve(table; step_limit = 1, warm_start = false)).status == :STEP_LIMIT
        @test refusal(() -> solve(table; stop_requested = () -> true)).status == :CANCELLED
        @test solve(costs; progress = _ -> true).wef1

        result = solve(table; solver = :makespan, effort = Inf, stop_requested = () -> true)
        @test result.stopped == :CANCELLED
        @test check(table, result.shares).loads == result.loads
        @test refusal(() -> check(table, result.shares; stop_requested = () -> true)).status == :CANCELLED
        @test solve(table; solver = :makespan, step_limit = 1).stopped == :STEP_LIMIT

        @test refusal(() -> solve(table; time_limit = 0)).status == :TIME_LIMIT
        @test refusal(() -> check(table, result; time_limit = 0)).status == :TIME_LIMIT
        @test solve(table; solver = :makespan, effort = Inf, time_limit = 0).stopped == :TIME_LIMIT
        @test refusal(() -> solve(table; time_limit = 0.01, progress = _ -> Libc.systemsleep(0.02))).status == :TIME_LIMIT
        @test solve(table; solver = :makespan, time_limit = 3600).stopped === nothing
        for time_limit in (-1, NaN, "1")
            @test_throws DomainError solve(table; time_limit)
        end
        @test_throws ErrorException solve(table; solver = :makespan, progress = _ -> error("mine"))
    end
end
