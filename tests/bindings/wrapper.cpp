// fairchore.hpp. Expected figures are worked out by hand, or come from the same call made in C.

#include <fairchore.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <random>

#define EXPECT(...)                                                     \
    do {                                                                \
        if (!(__VA_ARGS__)) {                                           \
            std::fprintf(stderr, "%d: %s\n", __LINE__, #__VA_ARGS__);   \
            std::exit(1);                                               \
        }                                                               \
    } while (false)
#define EXPECT_REFUSED(name, ...) EXPECT(refusal([&] { __VA_ARGS__; }).status() == FAIRCHORE_ERROR_##name)

namespace {

using namespace fairchore;
using Indices = std::vector<std::uint32_t>;
using Integers = std::vector<std::uint64_t>;
using Doubles = std::vector<double>;

template <class T>
constexpr bool move_only = !std::is_copy_constructible_v<T> && !std::is_copy_assignable_v<T> &&
                           std::is_nothrow_move_constructible_v<T> && std::is_nothrow_move_assignable_v<T>;
static_assert(move_only<Instance> && move_only<Result> && move_only<Report>);
static_assert(!std::is_convertible_v<std::vector<int>, View<std::uint64_t>>);

template <class Action> Error refusal(Action action) {
    try {
        action();
    } catch (const Error &error) {
        return error;
    }
    return Error(FAIRCHORE_OK, "nothing was thrown");
}

// Its only wEF1 and fPO allocation gives the first two chores to agent 0.
const Integers table{4, 5, 7, 8, 9, 8, 6, 5};

Instance small() {
    Instance instance(2, 4);
    instance.set_costs_u64(table);
    return instance;
}

Instance seeded(unsigned seed, std::size_t agents, std::size_t chores) {
    std::minstd_rand random(seed);
    Integers costs(agents * chores);
    for (auto &cost : costs) cost = 1 + random() % 1000;
    Instance instance(agents, chores);
    instance.set_costs_u64(costs);
    return instance;
}

void every_form_of_input_arrives() {
    Instance instance = small();
    EXPECT(instance.agents() == 2 && instance.chores() == 4);
    EXPECT(instance.solve().owners() == Indices{0, 0, 1, 1});

    instance.set_costs_f64(std::array<double, 8>{4, 5, 7, 8, 4.5, 4, 3, 2.5}, SharedRows{2, {1, 0}});
    EXPECT(instance.solve().owners() == Indices{1, 1, 0, 0});
    EXPECT(instance.solve().costs() == Doubles{5.5, 9});

    const std::uint64_t sevens[] = {7, 7, 7, 7, 7, 7, 7, 7};
    instance.set_costs_ratio({table.data(), table.size()}, sevens);
    EXPECT(instance.solve().cost_text(1) == "11/7");

    instance.set_weights_u64({2, 2});
    EXPECT(instance.solve().load_text(0) == "9/14");
    instance.set_weights_f64({0.5, 0.5});
    EXPECT(instance.solve().loads() == Doubles{18.0 / 7, 22.0 / 7});
    instance.set_weights_ratio({1, 2}, {7, 14});
    EXPECT(instance.solve().load_text(1) == "11");

    instance.set_costs_u64({forbidden, forbidden, forbidden, forbidden, 1, 2, 3, 4});
    instance.set_copies({0, 0, 1000, 0});
    const Result result = instance.solve();
    const std::vector<Share> shares = result.shares();
    EXPECT(shares.size() == 1 && shares[0].agent == 1 && shares[0].chore == 2 && shares[0].copies == 1000);
    EXPECT(!result.properties().wef1 && result.properties().feasible_wef1 && result.properties().fpo);
    EXPECT_REFUSED(NOT_AVAILABLE, result.owners());

    Instance empty(3, 0);
    empty.set_costs_f64({});
    EXPECT(empty.solve().shares().empty() && empty.solve().payments().empty() && empty.check({}).properties().wef1);
}

void lengths_are_checked() {
    Instance instance = small();
    EXPECT(refusal([&] { instance.set_costs_u64({1, 2, 3}); }).what() == std::string("expected 2 x 4 costs, but got 3"));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_costs_f64(Doubles(9)));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_costs_ratio(table, {1}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_costs_u64(table, SharedRows{2, {0}}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_costs_u64(table, SharedRows{SIZE_MAX / 4 + 3, {0, 1}}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_weights_u64({1}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_weights_f64({1, 2, 3}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_weights_ratio({1, 1}, {}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_copies({1, 1}));
    EXPECT_REFUSED(INVALID_ARGUMENT, Instance(1, 0).set_costs_u64({1}));
    EXPECT(instance.solve().owners() == Indices{0, 0, 1, 1});
}

void exceptions_carry_what_c_reports() {
    Instance instance = small();
    const Doubles costs{1, 1, 1, 1, 1, 1, NAN, 1};
    fairchore_error in_c;
    fairchore_instance_set_costs_f64(instance.get(), costs.data(), 2, nullptr, &in_c);
    const Error error = refusal([&] { instance.set_costs_f64(costs); });
    EXPECT(error.status() == FAIRCHORE_ERROR_INVALID_COST && error.what() == std::string(in_c.message));
    EXPECT(error.agent() == 1u && error.chore() == 2u);
    EXPECT(!refusal([] { Instance(0, 1); }).agent());
    EXPECT_REFUSED(INVALID_ALLOCATION, instance.check({{0, 0, 1}}));

    const Instance moved = std::move(instance);
    EXPECT(moved.agents() == 2 && instance.agents() == 0);
    EXPECT_REFUSED(NULL_POINTER, instance.solve());
}

void each_solver_is_the_one_named() {
    const Instance instance = seeded(1, 3, 2);
    EXPECT(instance.solve_three_agent_types().solver() == Solver::three_agent_types);
    EXPECT(instance.solve_two_chore_types().solver() == Solver::two_chore_types);
    EXPECT(instance.solve_picking_sequence().solver() == Solver::picking_sequence);
    EXPECT(instance.solve_even_loads().solver() == Solver::even_loads);
    EXPECT(instance.solve_makespan().solver() == Solver::makespan);
    EXPECT(seeded(1, 5, 9).solve().solver() == Solver::market_search);
    EXPECT_REFUSED(UNSUPPORTED_INSTANCE, seeded(1, 5, 9).solve_three_agent_types());
}

void goods_and_bivalued_chores_arrive() {
    const Instance instance = small();
    const Result result = instance.solve_goods();
    EXPECT(result.solver() == Solver::goods && result.owners() == Indices{1, 1, 0, 0});
    EXPECT(result.costs() == Doubles{15, 17} && !instance.check_goods(result.shares()).envy());
    const auto envy = instance.check_goods({{0, 0, 1}, {1, 1, 1}, {1, 2, 1}, {1, 3, 1}}).envy();
    EXPECT(envy && envy->agent == 0 && envy->own == 4 && envy->other == 12);

    EXPECT(refusal([&] { instance.solve_bivalued(); }).chore() == 2u);
    EXPECT(seeded(1, 1, 2).solve_bivalued().solver() == Solver::bivalued);
}

double value(const std::string &text) {
    const std::size_t slash = text.find('/');
    return std::stod(text) / (slash == std::string::npos ? 1 : std::stod(text.substr(slash + 1)));
}

template <class Raw> void expect_certificate(const Verdict<Raw> &verdict) {
    const Doubles rates = verdict.rates(), payments = verdict.payments();
    EXPECT(rates.size() == 2 && payments.size() == 4 && verdict.rate_text(0) == "1");
    EXPECT(rates[1] >= 6.0 / 7 && rates[1] <= 8.0 / 5 && value(verdict.rate_text(1)) == rates[1]);
    EXPECT(payments[1] == 5 && verdict.payment_text(1) == "5" && std::abs(payments[3] * rates[1] - 5) < 1e-9);
    EXPECT(verdict.costs() == Doubles{9, 11} && verdict.cost_text(1) == "11");
}

void verdicts_come_with_reasons() {
    const Result result = small().solve();
    expect_certificate(result);
    const Report good = small().check(result.shares());
    expect_certificate(good);
    EXPECT(!good.envy() && good.improvement().empty());

    Instance instance = small();
    instance.set_weights_u64({2, 3});
    const Report bad = instance.check({{1, 0, 1}, {0, 1, 1}, {0, 2, 1}, {0, 3, 1}});
    const Envy envy = bad.envy().value();
    EXPECT(envy.agent == 0 && envy.envied == 1 && envy.own == 6 && envy.other == 4.0 / 3);
    EXPECT(envy.own_text == "6" && envy.other_text == "4/3");
    EXPECT(bad.loads() == Doubles{10, 3} && bad.load_text(0) == "10");
    EXPECT_REFUSED(NOT_AVAILABLE, bad.rates());

    double change[2] = {0, 0};
    const std::vector<Handover> improvement = bad.improvement();
    for (const Handover &step : improvement) {
        EXPECT(value(step.amount_text) == step.amount);
        change[step.from] -= step.amount * table[4 * step.from + step.chore];
        change[step.to] += step.amount * table[4 * step.to + step.chore];
    }
    EXPECT(improvement.size() == 2 && change[improvement[0].from] < -0.1 && change[improvement[0].to] < 1e-9);
}

// Ten copies take 1 and 2 each, so even split copies would finish no sooner than 10 / (1 + 1/2).
void even_loads_come_with_a_bound() {
    Instance instance(2, 1);
    instance.set_costs_u64({1, 2});
    instance.set_copies({10});
    const Result result = instance.solve_even_loads();
    EXPECT(result.loads() == Doubles{7, 6} && result.properties().fpo);
    EXPECT(result.load_bound() == 20.0 / 3 && result.load_bound_text() == "20/3");
    EXPECT_REFUSED(NOT_AVAILABLE, instance.solve().load_bound());
    EXPECT_REFUSED(NOT_AVAILABLE, instance.solve().load_bound_text());
    EXPECT(result.bound_rates() == Doubles{1, 2} && result.bound_rate_text(1) == "2");
    EXPECT_REFUSED(INVALID_ARGUMENT, result.bound_rate_text(2));
    EXPECT_REFUSED(NOT_AVAILABLE, instance.solve().bound_rates());
    EXPECT_REFUSED(NOT_AVAILABLE, instance.solve().bound_rate_text(0));
}

double finish(const Result &result) {
    const Doubles loads = result.loads();
    return *std::max_element(loads.begin(), loads.end());
}

// The longest job takes 28 at best, and the others fit beside it. No fPO plan ends so early.
void the_makespan_comes_with_a_bound() {
    const Doubles costs{9, 28, 12, 8, 16, 9, 29, 13, 8, 17, 10, 31, 13, 9, 18};
    Instance instance(3, 5);
    instance.set_costs_f64(costs);
    const Result result = instance.solve_makespan();
    EXPECT(finish(result) == 28 && result.load_bound_text() == "28" && !result.stopped());
    EXPECT(result.properties().fpo == instance.check(result.shares()).properties().fpo);
    const Doubles rates = result.bound_rates();
    EXPECT(rates.size() == 3 && rates[0] == 1 && std::abs(value(result.bound_rate_text(2)) - rates[2]) < 1e-12);
}

// Beside one long job, a machine holds ten short ones and another holds two.
void move_costs_and_balance_reach_the_solver() {
    Instance instance(3, 2);
    instance.set_costs_u64({100, 1, 100, 1, 100, 1});
    instance.set_copies({1, 12});
    Options options;
    options.previous = {{0, 0, 1}, {1, 1, 10}, {2, 1, 2}};
    options.move_costs = {1000, 3};
    options.max_moves = 10;
    EXPECT(instance.solve_makespan(options).moved() == 0);
    options.balance_all = true;
    const auto result = instance.solve_makespan(options);
    EXPECT(result.moved() == 3 && result.move_cost() == 9);
}

// Twins hold 51 and 49 equal jobs, which is 2% late, or else 60 and 40.
void the_makespan_heeds_its_options() {
    Instance instance(2, 1);
    instance.set_costs_u64({1, 1});
    instance.set_copies({100});
    Options options;
    options.previous = {{0, 0, 51}, {1, 0, 49}};
    EXPECT(instance.solve_makespan(options).moved() == 0);
    options.tolerance = 0;
    EXPECT(instance.solve_makespan(options).moved() == 1);
    options.previous = {{0, 0, 60}, {1, 0, 40}};
    for (const std::uint64_t moves : {0, 3}) {
        options.max_moves = moves;
        EXPECT(finish(instance.solve_makespan(options)) == 60 - moves);
    }
    options.tolerance = NAN;
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.solve_makespan(options));

    const Instance large = seeded(2, 8, 60);
    Options hasty;
    hasty.effort = 0;
    EXPECT(large.solve_makespan(hasty).statistics().steps < large.solve_makespan().statistics().steps);
    hasty.effort = -1;
    EXPECT_REFUSED(INVALID_ARGUMENT, large.solve_makespan(hasty));
}

void a_stopped_makespan_has_a_plan() {
    const Instance instance = seeded(2, 8, 60);
    Options limited, cancelled;
    limited.step_limit = 1;
    cancelled.stop_requested = [] { return true; };
    for (const auto &[options, stop] : {std::pair(limited, Stop::step_limit), std::pair(cancelled, Stop::cancelled)}) {
        const Result result = instance.solve_makespan(options);
        EXPECT(result.stopped() == stop && instance.check(result.shares()).loads() == result.loads());
        EXPECT(result.load_bound() <= finish(result));
    }

    // An exception is no request to stop, though the library answers it with a plan.
    cancelled.stop_requested = []() -> bool { throw Error(FAIRCHORE_ERROR_UNSOLVED, "mine"); };
    EXPECT_REFUSED(UNSOLVED, instance.solve_makespan(cancelled));
    limited.progress = [](std::uint64_t) { throw Error(FAIRCHORE_ERROR_UNSOLVED, "mine"); };
    EXPECT_REFUSED(UNSOLVED, instance.solve_makespan(limited));
}

void a_previous_plan_is_followed() {
    Instance instance(2, 1);
    instance.set_costs_u64({1, 1});
    instance.set_copies({10});
    Options options;
    EXPECT(instance.solve(options).moved() == 0);
    options.previous = {{1, 0, 8}, {0, 0, 2}};
    EXPECT(instance.solve(options).moved() == 3 && instance.solve_even_loads(options).moved() == 3);
    EXPECT_REFUSED(UNSUPPORTED_INSTANCE, instance.solve_two_chore_types(options));
    options.previous = {{0, 4, 1}};
    EXPECT(refusal([&] { instance.solve(options); }).chore() == 4u);
}

void pins_hold() {
    Instance instance = small();
    instance.set_pins({{1, 0, 1}, {0, 3, 1}});
    for (const Result &result : {instance.solve(), instance.solve_even_loads()}) {
        EXPECT(result.owners()[0] == 1 && result.owners()[3] == 0);
        EXPECT(instance.check(result.shares()).properties().fpo);
    }
    EXPECT(instance.solve_makespan().owners() == Indices{1, 0, 1, 0});
    EXPECT_REFUSED(INVALID_ALLOCATION, instance.check(small().solve().shares()));
    EXPECT_REFUSED(UNSUPPORTED_INSTANCE, instance.solve_three_agent_types());
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_pins({{2, 0, 1}}));

    instance.set_pins(std::vector<Share>{{1, 2, 2}});
    const Error error = refusal([&] { instance.solve(); });
    EXPECT(error.status() == FAIRCHORE_ERROR_INVALID_PIN && error.agent() == 1u && error.chore() == 2u);
    instance.set_pins({});
    EXPECT(instance.solve().owners() == Indices{0, 0, 1, 1});
}

void unlisted_pairs_are_forbidden() {
    Instance whole(2, 2), doubles(2, 2), ratios(2, 2);
    whole.set_sparse_costs_u64({1, 1, 0}, {1, 0, 1}, {6, 4, 5});
    doubles.set_sparse_costs_f64({1, 1, 0}, {1, 0, 1}, {6.0, 4.0, 5.0});
    ratios.set_sparse_costs_ratio({1, 1, 0}, {1, 0, 1}, {12, 4, 5}, {2, 1, 1});
    EXPECT_REFUSED(INVALID_ARGUMENT, whole.set_sparse_costs_u64({1, 1}, {0, 0}, {4, 5}));
    EXPECT_REFUSED(INVALID_ARGUMENT, whole.set_sparse_costs_u64({1, 1}, {0, 1}, {4, 5, 6}));
    for (const Instance *instance : {&whole, &doubles, &ratios}) {
        const Result result = instance->solve();
        EXPECT(result.owners() == Indices{1, 0} && result.cost_text(0) == "5" && result.cost_text(1) == "4");
    }
}

void history_counts_in_the_totals() {
    Instance instance = small();
    instance.set_history({{0, 0, 20}, {0, 0, 5}});
    for (const Result &result : {instance.solve(), instance.solve_even_loads(), instance.solve_makespan()}) {
        EXPECT(result.owners() == Indices{1, 1, 1, 1} && result.costs()[0] == 0 && !result.properties().wef1);
        EXPECT(result.total_costs()[0] == 100 && result.total_cost_text(0) == "100" && result.loads()[0] == 100);
        EXPECT(instance.check(result.shares()).total_costs() == result.total_costs());
    }
    EXPECT_REFUSED(UNSUPPORTED_INSTANCE, instance.solve_three_agent_types());
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_history({{2, 0, 1}}));
    instance.set_history({});
    EXPECT(instance.solve().owners() == Indices{0, 0, 1, 1});
}

void options_act_as_in_c() {
    int restarted = 0, refused = 0;
    for (unsigned seed = 0; seed < 300; seed++) {
        const Instance instance = seeded(seed + 1, 4, 8);
        const Options options{seed % 7 == 0 ? 3 : 0, seed % 2 == 0, seed, 1 + seed % 23, seed % 5};
        fairchore_options *raw = nullptr;
        fairchore_result *in_c = nullptr;
        fairchore_options_new(&raw, nullptr);
        fairchore_options_set_step_limit(raw, *options.step_limit, nullptr);
        fairchore_options_set_warm_start(raw, *options.warm_start, nullptr);
        fairchore_options_set_seed(raw, *options.seed, nullptr);
        fairchore_options_set_search_budget(raw, *options.search_budget, nullptr);
        fairchore_options_set_max_restarts(raw, *options.max_restarts, nullptr);
        const fairchore_status status = fairchore_solve(instance.get(), raw, &in_c, nullptr);

        Statistics counts{};
        EXPECT(refusal([&] { counts = instance.solve(options).statistics(); }).status() == status);
        EXPECT(counts.steps == fairchore_result_steps(in_c) && counts.restarts == fairchore_result_restarts(in_c));
        EXPECT(counts.transfers == fairchore_result_transfers(in_c));
        EXPECT(counts.payment_drops == fairchore_result_payment_drops(in_c));
        restarted += counts.restarts > 0;
        refused += status != FAIRCHORE_OK;
        fairchore_result_free(in_c);
        fairchore_options_free(raw);
    }
    EXPECT(restarted > 0 && refused > 0);
}

void callbacks_stop_the_solver() {
    const Instance instance = small();
    int reports = 0;
    Options options;
    options.progress = [&](std::uint64_t) { reports++; };
    EXPECT(instance.solve(options).properties().wef1 && reports > 0);

    options.stop_requested = [] { return true; };
    EXPECT_REFUSED(CANCELLED, instance.solve(options));
    EXPECT_REFUSED(CANCELLED, instance.check(instance.solve().shares(), options));

    // Released programs list the fields by position, so new ones go last.
    EXPECT_REFUSED(CANCELLED, instance.solve_even_loads({{}, {}, {}, {}, {}, nullptr, [] { return true; }}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.solve({{}, {}, {}, {}, {}, nullptr, nullptr, {{0, 4, 1}}}));

    options.progress = [](std::uint64_t) { throw 42; };
    int caught = 0;
    try {
        instance.solve_picking_sequence(options);
    } catch (int thrown) {
        caught = thrown;
    }
    EXPECT(caught == 42);

    options.progress = nullptr;
    options.stop_requested = [] { return Instance(1, 1).solve().properties().fpo; };
    EXPECT_REFUSED(COSTS_NOT_SET, instance.solve(options));
}

// Two days of an early and a late shift. Without rules, agent 0 takes the first day and agent 1 the second.
Instance shifts() {
    Instance instance(2, 4);
    instance.set_costs_u64({1, 2, 8, 9, 9, 8, 2, 1});
    return instance;
}

void rules_are_kept_and_cleared() {
    Instance instance = shifts();
    instance.set_groups({0, 0, 1, 1}, {1, 1});
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_groups({}, {1, 1}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_groups({0, 0, 1, 1}, {}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_quotas({1}, {}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_quotas({}, {1, 2, 3}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_copy_caps({1, 1}));
    EXPECT_REFUSED(UNSUPPORTED_INSTANCE, instance.solve_even_loads());
    EXPECT(refusal([&] { instance.set_quotas({0, 3}, {2, 2}); }).agent() == 1u);
    const Result result = instance.solve();
    EXPECT(result.owners() == Indices{0, 1, 0, 1} && result.solver() == Solver::flow_search);
    EXPECT(instance.solve_makespan().loads() == Doubles{9, 9} && instance.check(result.shares()).properties().fpo);

    instance.set_groups({no_group, no_group, 0, 0}, {2});
    EXPECT(instance.solve().owners() == Indices{0, 0, 1, 1});
    instance.set_groups({}, {});
    instance.set_quotas({}, {0, no_limit});
    EXPECT(instance.solve().owners() == Indices{1, 1, 1, 1});
    instance.set_quotas({}, {});
    instance.set_copies({2, 2, 2, 2});
    instance.set_copy_caps(Integers(4, 1));
    EXPECT(instance.solve().costs() == Doubles{20, 20});
    instance.set_copy_caps({});
    EXPECT(instance.solve_even_loads().costs() == Doubles{6, 6});
}

void conflicts_and_breaches_come_whole() {
    Instance instance = shifts();
    instance.set_groups({0, 0, 1, 1}, {1, 1});
    EXPECT(!instance.conflict() && instance.breaches(instance.solve().shares()).empty());

    instance.set_copies({1, 1, 2, 1});
    EXPECT_REFUSED(INFEASIBLE, instance.solve());
    const Conflict takers = instance.conflict().value();
    EXPECT(takers.kind == Conflict::Kind::takers && !takers.rule && takers.group == 1u);
    EXPECT(takers.agents == Indices{0, 1} && takers.chores == Indices{2, 3});
    EXPECT(takers.needed == 3 && takers.possible == 2);

    instance.set_copy_caps({1, 1, 1, 1});
    instance.set_quotas({3, 0}, {});
    const std::vector<Share> shares{{0, 0, 1}, {0, 3, 1}, {1, 1, 1}, {1, 2, 2}};
    EXPECT_REFUSED(INVALID_ALLOCATION, instance.check(shares));
    EXPECT_REFUSED(INVALID_ALLOCATION, instance.breaches({}));
    const std::vector<Breach> broken = instance.breaches(shares);
    EXPECT(broken.size() == 3 && broken[0].agent == 0 && broken[0].held == 2 && broken[0].limit == 3);
    EXPECT(broken[0].rule == Rule::least && !broken[0].chore && !broken[0].group);
    EXPECT(broken[1].rule == Rule::copy_cap && broken[1].agent == 1 && broken[1].chore == 2u && !broken[1].group);
    EXPECT(broken[2].rule == Rule::group_cap && broken[2].agent == 1 && !broken[2].chore && broken[2].group == 1u);

    instance.set_pins({{1, 2, 2}});
    const Conflict pins = instance.conflict().value();
    EXPECT(pins.kind == Conflict::Kind::pins && pins.rule == Rule::copy_cap && !pins.group);
    EXPECT(pins.agents == Indices{1} && pins.chores == Indices{2});
}

bool is_step(const Handover &step, std::uint32_t from, std::uint32_t to, std::uint32_t chore) {
    return step.from == from && step.to == to && step.chore == chore && step.amount == 1 && step.amount_text == "1";
}

void justified_envy_comes_with_a_witness() {
    // Agent 0's work can reach agent 2 only through agent 1.
    Instance line(3, 2);
    line.set_costs_u64({1, forbidden, 1, 1, forbidden, 1});
    line.set_weights_u64({2, 2, 2});
    line.set_copies({4, 5});
    const Report lopsided = line.check({{0, 0, 4}, {1, 1, 3}, {2, 1, 2}});
    const auto [wef1, fpo, feasible_wef1] = lopsided.properties();
    EXPECT(wef1 && fpo && feasible_wef1 && !lopsided.justified_wef1());
    const auto [envy, chain, is_swap] = lopsided.justified_envy().value();
    EXPECT(envy.agent == 0 && envy.envied == 2 && envy.own == 1.5 && envy.other == 1);
    EXPECT(envy.own_text == "3/2" && envy.other_text == "1");
    EXPECT(!is_swap && chain.size() == 2 && is_step(chain[0], 0, 1, 0) && is_step(chain[1], 1, 2, 1));
    const Report level = line.check({{0, 0, 3}, {1, 0, 1}, {1, 1, 2}, {2, 1, 3}});
    EXPECT(level.justified_wef1() && !level.justified_envy());

    Instance full(2, 2);
    full.set_costs_u64({5, 1, 5, 1});
    full.set_copies({2, 2});
    full.set_quotas({}, {2, 2});
    const JustifiedEnvy swap = full.check({{0, 0, 2}, {1, 1, 2}}).justified_envy().value();
    EXPECT(swap.is_swap && swap.transfers.size() == 2);
    EXPECT(is_step(swap.transfers[0], 0, 1, 0) && is_step(swap.transfers[1], 1, 0, 1));

    // The earliest finish gives the fast agent every copy.
    Instance uneven(2, 1);
    uneven.set_costs_u64({1, 10});
    uneven.set_copies({6});
    Result early = uneven.solve_makespan();
    const JustifiedEnvy idle = early.justified_envy().value();
    EXPECT(!early.justified_wef1() && idle.envy.own_text == "5" && idle.envy.other_text == "0");
    EXPECT(idle.transfers.size() == 1 && is_step(idle.transfers[0], 0, 1, 0));
    EXPECT(uneven.solve().justified_wef1() && !uneven.solve().justified_envy());
    const Result moved = std::move(early);
    EXPECT_REFUSED(NULL_POINTER, early.justified_envy());
}

// Without constraints, agent 0 takes the first job and agent 1 the others.
Instance jobs() {
    Instance instance(2, 3);
    instance.set_costs_u64({1, 4, 5, 9, 1, 1});
    return instance;
}

// One agent, and a chore on each day of a week that may stay unfilled.
Instance week() {
    Instance instance(1, 7);
    instance.set_costs_u64(Integers(7, 1));
    instance.set_groups({0, 1, 2, 3, 4, 5, 6}, Integers(7, 1));
    instance.set_cover(Integers(7, 0), {});
    return instance;
}

void constraints_are_kept_and_cleared() {
    Instance instance = jobs();
    const auto gives = [&](const Indices &owners) {
        const bool is_so = instance.solve_makespan().owners() == owners && instance.breaches(instance.solve().shares()).empty();
        instance.clear_constraints();
        return is_so;
    };
    instance.add_total({6, 5, 3}, 0, {}, {8, 6});
    EXPECT_REFUSED(UNSUPPORTED_INSTANCE, instance.solve_even_loads());
    EXPECT(instance.solve().solver() == Solver::annealing && gives({1, 0, 0}));
    instance.add_constraint({{1, no_set, -1}}, {no_least, 0}, {no_most, no_most});
    EXPECT(gives({0, 0, 1}));
    instance.add_constraint({{0, no_set, 1}, {1, 7, 1}, {2, 7, 1}}, {2, no_least}, {});
    EXPECT(gives({0, 0, 1}));
    instance.add_together({0, 2});
    EXPECT(gives({0, 1, 0}));
    instance.add_apart({1, 2});
    EXPECT(gives({0, 0, 1}));
    instance.add_even_share({1, 2});
    EXPECT(gives({0, 0, 1}));

    EXPECT_REFUSED(INVALID_ARGUMENT, instance.add_total({1, 1}, 0, {}, {}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.add_total({1, 1, 1}, 0, {1}, {}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.add_constraint({}, {}, {1, 2, 3}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.add_runs({}, {}, {1}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.add_weekend_cap(5, {}));
    EXPECT_REFUSED(INVALID_ARGUMENT, instance.set_cover({0}, {}));
    EXPECT_REFUSED(TOO_LARGE, instance.add_total({no_most, 1, 1}, 0, {}, {}));
    EXPECT(refusal([&] { instance.add_apart({0, 3}); }).chore() == 3u);
    EXPECT(refusal([&] { instance.add_constraint({}, {0, 2}, {1, 1}); }).agent() == 1u);
    EXPECT(instance.solve_even_loads().owners() == Indices{0, 1, 1});
}

void cover_is_reported() {
    Instance instance = week();
    instance.add_weekend_cap(5, {0});
    const Result result = instance.solve();
    const Report report = instance.check(result.shares());
    EXPECT(result.unfilled() == Integers{0, 0, 0, 0, 0, 1, 1} && report.unfilled() == result.unfilled());
    EXPECT(result.extra() == Integers(7, 0) && result.efficiency_gap() == 0 && report.efficiency_gap() == 0);

    Instance spare(1, 2);
    spare.set_costs_u64({1, 1});
    spare.set_quotas({4}, {});
    spare.set_cover({}, {1, no_limit});
    EXPECT(spare.solve().extra() == Integers{0, 2} && spare.check({{0, 0, 1}, {0, 1, 5}}).extra() == Integers{0, 4});
}

void constraints_name_their_failures() {
    Instance days = week();
    days.add_total({-1, -1, -1, -1, -1, -1, -1}, 4, {-2}, {});
    days.add_succession_ban({1}, {2});
    days.add_runs({2}, {2}, {2});
    const std::vector<Breach> broken = days.breaches({{0, 0, 1}, {0, 1, 1}, {0, 2, 1}, {0, 4, 1}});
    const auto is = [&](std::size_t at, Rule rule, std::uint32_t constraint, std::uint32_t day) {
        return broken[at].rule == rule && broken[at].constraint() == constraint && broken[at].day() == day;
    };
    EXPECT(broken.size() == 5 && is(0, Rule::constraint, 0, 0) && broken[0].sum() == -3 && broken[0].bound() == -2);
    EXPECT(is(1, Rule::constraint, 1, 1) && is(2, Rule::longest_run, 2, 0));
    EXPECT(is(3, Rule::shortest_run, 2, 4) && is(4, Rule::shortest_rest, 2, 3));
    const auto [agent, rule, chore, group, held, limit] = Breach{0, Rule::group_cap, {}, 1, 2, 1};
    EXPECT(!Breach{agent, rule, chore, group, held, limit}.constraint());

    Instance instance = jobs();
    instance.add_apart({});
    instance.add_total({-1, -1, -1}, 0, {-1, -1}, {});
    EXPECT_REFUSED(INFEASIBLE, instance.solve());
    const Conflict total = instance.conflict().value();
    EXPECT(total.kind == Conflict::Kind::total && total.constraint() == 1u && total.bound() == -2 && total.nearest() == -3);
    instance.clear_constraints();
    instance.add_total({1, 1, 1}, 0, {0, 4}, {});
    const Conflict bundle = instance.conflict().value();
    EXPECT(bundle.kind == Conflict::Kind::bundle && bundle.agents == Indices{1} && bundle.nearest() == 3);

    // Two agents cannot keep three chores apart in pairs, but no count shows it.
    instance.clear_constraints();
    for (const std::uint32_t first : {0, 1, 2}) instance.add_apart({first, (first + 1) % 3});
    EXPECT(!instance.conflict());
    EXPECT_REFUSED(UNSOLVED, instance.solve());
}

void a_stopped_fair_solve_has_a_plan_under_constraints() {
    Instance instance = seeded(3, 6, 40);
    instance.set_cover(Integers(40, 0), {});
    for (std::uint32_t chore = 0; chore < 40; chore += 2) instance.add_together({chore, chore + 1});
    // Two chores must stay unfilled, but the search has no proof of that, and so goes on until it is stopped.
    instance.add_apart({0, 1});
    Options options;
    options.effort = INFINITY;
    options.step_limit = 2000;
    const Result result = instance.solve(options);
    EXPECT(result.stopped() == Stop::step_limit && instance.check(result.shares()).loads() == result.loads());
    options.progress = [](std::uint64_t) { throw Error(FAIRCHORE_ERROR_INTERNAL, "mine"); };
    EXPECT_REFUSED(INTERNAL, instance.solve(options));
}

} // namespace

int main() {
    every_form_of_input_arrives();
    lengths_are_checked();
    exceptions_carry_what_c_reports();
    each_solver_is_the_one_named();
    goods_and_bivalued_chores_arrive();
    verdicts_come_with_reasons();
    justified_envy_comes_with_a_witness();
    even_loads_come_with_a_bound();
    the_makespan_comes_with_a_bound();
    the_makespan_heeds_its_options();
    move_costs_and_balance_reach_the_solver();
    a_stopped_makespan_has_a_plan();
    a_previous_plan_is_followed();
    pins_hold();
    unlisted_pairs_are_forbidden();
    history_counts_in_the_totals();
    rules_are_kept_and_cleared();
    conflicts_and_breaches_come_whole();
    constraints_are_kept_and_cleared();
    cover_is_reported();
    constraints_name_their_failures();
    a_stopped_fair_solve_has_a_plan_under_constraints();
    options_act_as_in_c();
    callbacks_stop_the_solver();
    EXPECT(version() == std::string(FAIRCHORE_VERSION_STRING));
}
