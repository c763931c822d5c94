// fairchore for C++17: a header-only layer over fairchore.h, which documents each call in full.
//
// Handles are move-only and free themselves. Input is any contiguous container or a braced list, and is
// copied; its length is checked. Every failure throws fairchore::Error. Threads may share a const handle.
// A handle that was moved from acts as NULL does in C: it counts zero, and other calls throw.
//
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef FAIRCHORE_HPP
#define FAIRCHORE_HPP

#include "fairchore.h"

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace fairchore {

using Share = fairchore_share;
/// What a chore adds to the sum of a constraint: `{chore, set, amount}`.
using Term = fairchore_term;

/// The integer cost of a forbidden pair. Among doubles it is +infinity, and among ratios x/0.
inline constexpr std::uint64_t forbidden = FAIRCHORE_FORBIDDEN;
/// As the most of a quota, or as a cap: there is none.
inline constexpr std::uint64_t no_limit = FAIRCHORE_NO_LIMIT;
/// As a chore's group: it is in none.
inline constexpr std::uint32_t no_group = FAIRCHORE_NONE;
/// As a term's set: its amount counts for each copy.
inline constexpr std::uint32_t no_set = FAIRCHORE_NONE;
/// As an agent's least or most in a constraint: there is none.
inline constexpr std::int64_t no_least = INT64_MIN, no_most = INT64_MAX;

namespace detail {
inline std::optional<std::uint32_t> unless_none(std::uint32_t index) noexcept {
    return index == FAIRCHORE_NONE ? std::nullopt : std::optional<std::uint32_t>(index);
}
} // namespace detail

/// The version of the library that is linked.
inline const char *version() noexcept { return fairchore_version(); }

/// A refused or unfinished call. what() is the library's message.
class Error : public std::runtime_error {
public:
    Error(fairchore_status status, const std::string &message, std::uint32_t agent = FAIRCHORE_NONE,
          std::uint32_t chore = FAIRCHORE_NONE)
        : std::runtime_error(message), status_(status), agent_(agent), chore_(chore) {}

    /// One of FAIRCHORE_ERROR_*.
    fairchore_status status() const noexcept { return status_; }
    /// The agent at fault, if any.
    std::optional<std::uint32_t> agent() const noexcept { return detail::unless_none(agent_); }
    /// The chore at fault, if any.
    std::optional<std::uint32_t> chore() const noexcept { return detail::unless_none(chore_); }

private:
    fairchore_status status_;
    std::uint32_t agent_, chore_;
};

/// A parameter that borrows a contiguous container, an array or a braced list for the length of one call.
template <class T> class View {
public:
    View(const T *data, std::size_t size) noexcept : data_(data), size_(size) {}
    View(const std::initializer_list<T> &list) noexcept : View(list.begin(), list.size()) {}
    template <class Container, class Data = decltype(std::data(std::declval<const Container &>())),
              class = std::enable_if_t<std::is_same_v<const std::remove_pointer_t<Data>, const T>>>
    View(const Container &container) : View(std::data(container), std::size(container)) {}

    const T *data() const noexcept { return data_; }
    std::size_t size() const noexcept { return size_; }

private:
    const T *data_;
    std::size_t size_;
};

/// Cost rows that agents share: the table has `rows` rows, and agent i uses row `row_of_agent[i]`.
struct SharedRows {
    std::size_t rows;
    std::vector<std::uint32_t> row_of_agent;
};

/// How to solve. A field left empty keeps the library's default; see fairchore_options_set_*.
struct Options {
    std::optional<std::uint64_t> step_limit{};
    std::optional<bool> warm_start{};
    /// Decides between agents that tie, and seeds the restarts. 
    std::optional<std::uint64_t> seed{};
    std::optional<std::uint64_t> search_budget{};
    std::optional<std::uint32_t> max_restarts{};
    /// Called on the solving thread with the steps so far. What it throws stops the solver, and is thrown
    /// again once the library has returned.
    std::function<void(std::uint64_t steps)> progress{};
    /// Asked as often, and as safely; true ends the call with FAIRCHORE_ERROR_CANCELLED, or has solve_makespan
    /// return its best plan so far. So does solve under constraints. See Result::stopped.
    std::function<bool()> stop_requested{};
    /// A plan for solve, solve_makespan and solve_even_loads to stay close to, in the indices of the instance that
    /// is solved. It may be partial, over-full, unfair, inefficient, on forbidden pairs or against the rules.
    /// See Result::moved.
    std::vector<Share> previous{};
    /// The work of solve_makespan, and of solve under constraints, as a multiple of the default. Infinity goes on
    /// until it is stopped, or knows that no plan is better.
    std::optional<double> effort{};
    /// How far above a fresh plan's largest load solve_makespan lets `previous` stay, as a part of that load.
    std::optional<double> tolerance{};
    /// The most copies that solve_makespan moves by choice; those that cannot stay do not count.
    std::optional<std::uint64_t> max_moves{};
    /// What moving one copy of each chore costs solve_makespan, and the unit of `max_moves`. Without entries it is 1.
    std::vector<std::uint64_t> move_costs{};
    /// Whether solve_makespan applies the tolerance to the loads below the largest too.
    std::optional<bool> balance_all{};
};

/// What was proven of an allocation. Forbidden pairs and pins can make `wef1` impossible; `feasible_wef1` excuses
/// the envy that they force, and envy of a bundle whose size is outside the envious agent's quota. With pins or rules,
/// `fpo` is among the allocations that keep them. Justified wEF1 is Verdict::justified_wef1, since a member more here
/// would break structured bindings. Under constraints `fpo` may be false only for want of a proof.
struct Properties {
    bool wef1, fpo, feasible_wef1;
};

/// Which algorithm produced a result. Later releases may add to these.
enum class Solver : std::uint32_t {
    three_agent_types = FAIRCHORE_SOLVER_THREE_AGENT_TYPES,
    two_chore_types = FAIRCHORE_SOLVER_TWO_CHORE_TYPES,
    picking_sequence = FAIRCHORE_SOLVER_PICKING_SEQUENCE,
    market_search = FAIRCHORE_SOLVER_MARKET_SEARCH,
    even_loads = FAIRCHORE_SOLVER_EVEN_LOADS,
    makespan = FAIRCHORE_SOLVER_MAKESPAN,
    flow_search = FAIRCHORE_SOLVER_FLOW_SEARCH,
    annealing = FAIRCHORE_SOLVER_ANNEALING,
    goods = FAIRCHORE_SOLVER_GOODS,
    bivalued = FAIRCHORE_SOLVER_BIVALUED,
};

/// What ended a search before its time: Options::stop_requested or Options::step_limit. Later releases may add to these.
enum class Stop : fairchore_status {
    cancelled = FAIRCHORE_ERROR_CANCELLED,
    step_limit = FAIRCHORE_ERROR_STEP_LIMIT,
};

/// The work that a solver did.
struct Statistics {
    std::uint64_t steps, transfers, payment_drops, restarts;
};

/// A wEF1 failure: even without its costliest chore, `agent` bears `own` per unit of weight, which is more
/// than `other`, its cost for the bundle of `envied` per unit of that agent's weight.
struct Envy {
    std::uint32_t agent, envied;
    double own, other;
    std::string own_text, other_text;
};

/// One step of an improvement, or of justified envy: `from` gives `amount` of one copy of `chore` to `to`.
struct Handover {
    std::uint32_t from, to, chore;
    double amount;
    std::string amount_text;
};

/// A failure of justified wEF1: an agent envies another beyond one chore, and could pass work to it.
struct JustifiedEnvy {
    /// A chore that is forbidden to the envious agent counts in `other` at its holder's cost, converted by the ratios
    /// of the two agents' costs.
    Envy envy;
    /// Each moves one whole unpinned copy. They are a chain from the envious agent to the envied one, or the two halves
    /// of a swap that lowers the envious agent's cost.
    std::vector<Handover> transfers;
    bool is_swap;
};

/// A side of an agent's quota, the cap on a chore's copies, the cap on a group, or a constraint. Later releases may add
/// to these.
enum class Rule : std::uint32_t {
    least = FAIRCHORE_RULE_LEAST,
    most = FAIRCHORE_RULE_MOST,
    copy_cap = FAIRCHORE_RULE_COPY_CAP,
    group_cap = FAIRCHORE_RULE_GROUP_CAP,
    /// Any constraint but the three limits of Instance::add_runs, which follow.
    constraint = FAIRCHORE_RULE_CONSTRAINT,
    longest_run = FAIRCHORE_RULE_LONGEST_RUN,
    shortest_run = FAIRCHORE_RULE_SHORTEST_RUN,
    shortest_rest = FAIRCHORE_RULE_SHORTEST_REST,
};

/// Whether a rule comes from one of the Instance::add_ functions.
constexpr bool is_constraint(Rule rule) noexcept { return rule >= Rule::constraint; }

/// A broken rule: `agent` holds `held` of the copies that it counts, and it asks for or allows `limit`.
/// For a constraint the members are as in fairchore_breach, so read it through the functions.
struct Breach {
    std::uint32_t agent;
    Rule rule;
    /// The chore of a Rule::copy_cap, and the group of a Rule::group_cap.
    std::optional<std::uint32_t> chore, group;
    std::uint64_t held, limit;

    /// The number of the broken constraint; empty for the other rules.
    std::optional<std::uint32_t> constraint() const noexcept { return is_constraint(rule) ? group : std::nullopt; }
    /// The day on which the breach begins, if the constraint goes by days.
    std::optional<std::uint32_t> day() const noexcept { return is_constraint(rule) ? chore : std::nullopt; }
    /// The agent's sum in a constraint, and the bound that it passes.
    std::int64_t sum() const noexcept { return static_cast<std::int64_t>(held); }
    std::int64_t bound() const noexcept { return static_cast<std::int64_t>(limit); }
};

/// A proof that no allocation keeps the rules: `needed` exceeds `possible`. For a constraint, read bound() and nearest().
struct Conflict {
    /// Later releases may add to these.
    enum class Kind : std::uint32_t {
        /// The chores have more unpinned copies than can be taken. The agents are those that may take any.
        takers = FAIRCHORE_CONFLICT_TAKERS,
        /// The agents cannot reach their least counts, even with all unpinned copies of the chores.
        copies = FAIRCHORE_CONFLICT_COPIES,
        /// One agent's pins, on the chores, break `rule`.
        pins = FAIRCHORE_CONFLICT_PINS,
        /// No bundle of the one agent keeps a constraint.
        bundle = FAIRCHORE_CONFLICT_BUNDLE,
        /// The bounds of all agents on a constraint, added up, are out of reach.
        total = FAIRCHORE_CONFLICT_TOTAL,
    };
    Kind kind;
    std::optional<Rule> rule;
    /// The group whose cap the pins break, or whose chores with unpinned copies are just `chores`.
    std::optional<std::uint32_t> group;
    /// In ascending order.
    std::vector<std::uint32_t> agents, chores;
    std::uint64_t needed, possible;

    /// The number of the constraint that cannot hold; empty for the other rules.
    std::optional<std::uint32_t> constraint() const noexcept { return rule && is_constraint(*rule) ? group : std::nullopt; }
    /// A constraint's bound, and the nearest that a sum can come to it.
    std::int64_t bound() const noexcept { return static_cast<std::int64_t>(needed); }
    std::int64_t nearest() const noexcept { return static_cast<std::int64_t>(possible); }
};

namespace detail {

struct Free {
    void operator()(fairchore_instance *handle) const noexcept { fairchore_instance_free(handle); }
    void operator()(fairchore_options *handle) const noexcept { fairchore_options_free(handle); }
    void operator()(fairchore_result *handle) const noexcept { fairchore_result_free(handle); }
    void operator()(fairchore_report *handle) const noexcept { fairchore_report_free(handle); }
};
template <class Raw> using Owned = std::unique_ptr<Raw, Free>;

template <class Function, class... Args> void call(Function function, Args... args) {
    fairchore_error error;
    if (function(args..., &error) != FAIRCHORE_OK) {
        throw Error(error.status, error.message, error.agent, error.chore);
    }
}

template <class Raw, class Function, class... Args> Owned<Raw> create(Function function, Args... args) {
    Raw *raw = nullptr;
    detail::call(function, args..., &raw);
    return Owned<Raw>(raw);
}

template <class T, class Function, class Raw> std::vector<T> list(Function function, Raw *raw, std::size_t n) {
    std::vector<T> out(n);
    detail::call(function, raw, out.data(), n);
    return out;
}

template <class Function, class... Args> std::string text(Function function, Args... args) {
    std::size_t length = 0;
    detail::call(function, args..., nullptr, std::size_t{0}, &length);
    std::string out(length, '\0');
    detail::call(function, args..., out.data(), length + 1, nullptr);
    return out;
}

// Divides, since rows * columns may overflow.
template <class T> const T *sized(View<T> view, const char *what, std::size_t rows, std::size_t columns = 1) {
    if (columns == 0 ? view.size() == 0 : view.size() % columns == 0 && view.size() / columns == rows) {
        return view.data();
    }
    const std::string shape = std::to_string(rows) + (columns == 1 ? "" : " x " + std::to_string(columns));
    throw Error(FAIRCHORE_ERROR_INVALID_ARGUMENT,
                "expected " + shape + " " + what + ", but got " + std::to_string(view.size()));
}

// C clears a rule with NULL.
template <class T> const T *sized_or_null(View<T> view, const char *what, std::size_t size) {
    return view.size() == 0 ? nullptr : detail::sized(view, what, size);
}

// An exception must not unwind through the library, so it waits here until the solver has returned.
struct Callbacks {
    const Options &options;
    std::exception_ptr thrown;

    static std::int32_t run(void *user_data, std::uint64_t steps) noexcept {
        auto &self = *static_cast<Callbacks *>(user_data);
        try {
            if (self.options.progress) self.options.progress(steps);
            return self.options.stop_requested && self.options.stop_requested();
        } catch (...) {
            self.thrown = std::current_exception();
            return 1;
        }
    }
};

// The C functions that results and reports have in common.
template <class Raw> struct Getters;
#define FAIRCHORE_GETTERS(kind)                                                               \
    template <> struct Getters<fairchore_##kind> {                                            \
        static constexpr auto agent_count = fairchore_##kind##_agent_count;                   \
        static constexpr auto chore_count = fairchore_##kind##_chore_count;                   \
        static constexpr auto properties = fairchore_##kind##_properties;                     \
        static constexpr auto costs = fairchore_##kind##_costs;                               \
        static constexpr auto total_costs = fairchore_##kind##_total_costs;                   \
        static constexpr auto loads = fairchore_##kind##_loads;                               \
        static constexpr auto rates = fairchore_##kind##_rates;                               \
        static constexpr auto payments = fairchore_##kind##_payments;                         \
        static constexpr auto cost_text = fairchore_##kind##_cost_text;                       \
        static constexpr auto total_cost_text = fairchore_##kind##_total_cost_text;           \
        static constexpr auto load_text = fairchore_##kind##_load_text;                       \
        static constexpr auto rate_text = fairchore_##kind##_rate_text;                       \
        static constexpr auto payment_text = fairchore_##kind##_payment_text;                 \
        static constexpr auto efficiency_gap = fairchore_##kind##_efficiency_gap;             \
        static constexpr auto unfilled = fairchore_##kind##_unfilled;                         \
        static constexpr auto extra = fairchore_##kind##_extra;                               \
        static constexpr auto justified_envy = fairchore_##kind##_justified_envy;             \
        static constexpr auto justified_transfers = fairchore_##kind##_justified_transfers;   \
        static constexpr auto justified_own_text = fairchore_##kind##_justified_own_text;     \
        static constexpr auto justified_other_text = fairchore_##kind##_justified_other_text; \
    }
FAIRCHORE_GETTERS(result);
FAIRCHORE_GETTERS(report);
#undef FAIRCHORE_GETTERS

} // namespace detail

/// What Result and Report both tell. Doubles are rounded; each `_text` is exact, as "7" or "7/2".
template <class Raw> class Verdict {
    using C = detail::Getters<Raw>;

public:
    std::size_t agents() const noexcept { return C::agent_count(get()); }
    std::size_t chores() const noexcept { return C::chore_count(get()); }
    Properties properties() const noexcept {
        const auto has = [bits = C::properties(get())](std::uint32_t bit) { return (bits & bit) != 0; };
        return {has(FAIRCHORE_WEF1), has(FAIRCHORE_FPO), has(FAIRCHORE_FEASIBLE_WEF1)};
    }

    /// Whether nobody has justified envy: the measure of fairness under forbidden pairs, pins and rules.
    bool justified_wef1() const noexcept { return (C::properties(get()) & FAIRCHORE_JUSTIFIED_WEF1) != 0; }
    /// Empty where justified wEF1 holds. A solver may leave the question open in a large table, and its result then
    /// has neither the property nor a witness; Instance::check always decides it.
    std::optional<JustifiedEnvy> justified_envy() const {
        fairchore_justified_envy raw;
        if (C::justified_envy(get(), &raw, nullptr) == FAIRCHORE_ERROR_NOT_AVAILABLE) return std::nullopt;
        detail::call(C::justified_envy, get(), &raw);
        JustifiedEnvy out{{raw.agent, raw.envied, raw.own, raw.other, detail::text(C::justified_own_text, get()),
                           detail::text(C::justified_other_text, get())},
                          {},
                          raw.is_swap != 0};
        for (const auto &step : detail::list<fairchore_handover>(C::justified_transfers, get(), raw.transfer_count)) {
            out.transfers.push_back({step.from, step.to, step.chore, step.amount, "1"});
        }
        return out;
    }

    /// What each agent's bundle costs it; that with its history; and the latter per unit of weight.
    std::vector<double> costs() const { return detail::list<double>(C::costs, get(), agents()); }
    std::vector<double> total_costs() const { return detail::list<double>(C::total_costs, get(), agents()); }
    std::vector<double> loads() const { return detail::list<double>(C::loads, get(), agents()); }
    std::string cost_text(std::uint32_t agent) const { return detail::text(C::cost_text, get(), agent); }
    std::string total_cost_text(std::uint32_t agent) const { return detail::text(C::total_cost_text, get(), agent); }
    std::string load_text(std::uint32_t agent) const { return detail::text(C::load_text, get(), agent); }

    /// No allocation that keeps the rules, even a fractional one, lowers everybody's cost by more than this part. It is
    /// 0 for fPO. solve and check prove one under constraints; elsewhere it is 1, which claims nothing.
    double efficiency_gap() const {
        double gap = 1;
        detail::call(C::efficiency_gap, get(), &gap);
        return gap;
    }
    /// For each chore, the wanted copies that nobody holds, and those held beyond them. See Instance::set_cover.
    std::vector<std::uint64_t> unfilled() const { return detail::list<std::uint64_t>(C::unfilled, get(), chores()); }
    std::vector<std::uint64_t> extra() const { return detail::list<std::uint64_t>(C::extra, get(), chores()); }

    /// The certificate. Where the allocation is not fPO these throw FAIRCHORE_ERROR_NOT_AVAILABLE. Under rules it is
    /// the rates alone: no allocation that keeps the rules has a smaller sum of cost / rate.
    std::vector<double> rates() const { return detail::list<double>(C::rates, get(), agents()); }
    std::vector<double> payments() const { return detail::list<double>(C::payments, get(), chores()); }
    std::string rate_text(std::uint32_t agent) const { return detail::text(C::rate_text, get(), agent); }
    std::string payment_text(std::uint32_t chore) const { return detail::text(C::payment_text, get(), chore); }

    /// The C handle, still owned by this object.
    const Raw *get() const noexcept { return raw_.get(); }

protected:
    explicit Verdict(detail::Owned<Raw> raw) noexcept : raw_(std::move(raw)) {}

private:
    detail::Owned<Raw> raw_;
};

/// A solver's verified allocation. It may outlive its instance.
class Result : public Verdict<fairchore_result> {
public:
    /// Sorted by agent, then chore.
    std::vector<Share> shares() const {
        return detail::list<Share>(fairchore_result_shares, get(), fairchore_result_share_count(get()));
    }
    /// The agent of each chore. Throws unless every chore has exactly one copy.
    std::vector<std::uint32_t> owners() const {
        return detail::list<std::uint32_t>(fairchore_result_owners, get(), chores());
    }
    /// No allocation has a smaller largest load. Unless the result is from solve_makespan or solve_even_loads,
    /// these throw FAIRCHORE_ERROR_NOT_AVAILABLE.
    double load_bound() const {
        double bound = 0;
        detail::call(fairchore_result_load_bound, get(), &bound);
        return bound;
    }
    std::string load_bound_text() const { return detail::text(fairchore_result_load_bound_text, get()); }
    /// One rate for each agent, from which the bound can be worked out again. Without a bound these throw likewise.
    std::vector<double> bound_rates() const {
        return detail::list<double>(fairchore_result_bound_rates, get(), agents());
    }
    std::string bound_rate_text(std::uint32_t agent) const {
        return detail::text(fairchore_result_bound_rate_text, get(), agent);
    }
    /// What stopped solve_makespan, or solve under constraints; empty if it ran to its end. The plan is then the best
    /// so far, and verified.
    std::optional<Stop> stopped() const noexcept {
        const fairchore_status status = fairchore_result_stopped(get());
        return status == FAIRCHORE_OK ? std::nullopt : std::optional<Stop>(static_cast<Stop>(status));
    }
    /// The copies that have another holder than in Options::previous. Those that are new or gone do not count.
    std::uint64_t moved() const noexcept { return fairchore_result_moved(get()); }
    /// What those moves cost, by Options::move_costs.
    std::uint64_t move_cost() const noexcept { return fairchore_result_move_cost(get()); }
    Solver solver() const noexcept { return static_cast<Solver>(fairchore_result_solver(get())); }
    Statistics statistics() const noexcept {
        return {fairchore_result_steps(get()), fairchore_result_transfers(get()),
                fairchore_result_payment_drops(get()), fairchore_result_restarts(get())};
    }

private:
    friend class Instance;
    explicit Result(detail::Owned<fairchore_result> raw) noexcept : Verdict(std::move(raw)) {}
};

/// The judgement of an allocation from anywhere. It may outlive its instance.
class Report : public Verdict<fairchore_report> {
public:
    /// Why the allocation is not wEF1; empty if it is.
    std::optional<Envy> envy() const {
        if (properties().wef1) return std::nullopt;
        fairchore_envy pair;
        detail::call(fairchore_report_envy, get(), &pair);
        return Envy{pair.agent, pair.envied, pair.own, pair.other,
                    detail::text(fairchore_report_envy_own_text, get()),
                    detail::text(fairchore_report_envy_other_text, get())};
    }
    /// Hand-overs that together help the first giver, hurt nobody and keep the rules; empty if the allocation is fPO.
    /// Under constraints it is also empty where fPO is undecided.
    std::vector<Handover> improvement() const {
        std::vector<Handover> out;
        const std::size_t count = fairchore_report_handover_count(get());
        for (const auto &step : detail::list<fairchore_handover>(fairchore_report_handovers, get(), count)) {
            const auto index = static_cast<std::uint32_t>(out.size());
            out.push_back({step.from, step.to, step.chore, step.amount,
                           detail::text(fairchore_report_handover_amount_text, get(), index)});
        }
        return out;
    }

private:
    friend class Instance;
    explicit Report(detail::Owned<fairchore_report> raw) noexcept : Verdict(std::move(raw)) {}
};

/// Agents, chores and their costs. Weights and copies default to 1. A setter that throws changes nothing.
class Instance {
    using Integers = View<std::uint64_t>;
    using Amounts = View<std::int64_t>;
    using Indices = View<std::uint32_t>;
    using Rows = std::optional<SharedRows>;

public:
    Instance(std::size_t agents, std::size_t chores)
        : raw_(detail::create<fairchore_instance>(fairchore_instance_new, agents, chores)) {}

    std::size_t agents() const noexcept { return fairchore_instance_agent_count(get()); }
    std::size_t chores() const noexcept { return fairchore_instance_chore_count(get()); }

    /// A row-major table with one column per chore, and one row per agent unless SharedRows are given.
    void set_costs_u64(Integers costs, const Rows &shared = {}) {
        set_table(fairchore_instance_set_costs_u64, shared, costs);
    }
    void set_costs_f64(View<double> costs, const Rows &shared = {}) {
        set_table(fairchore_instance_set_costs_f64, shared, costs);
    }
    void set_costs_ratio(Integers numerators, Integers denominators, const Rows &shared = {}) {
        set_table(fairchore_instance_set_costs_ratio, shared, numerators, denominators);
    }

    /// A sparse table: an agent, a chore and a cost for each allowed pair. No pair may be listed twice.
    void set_sparse_costs_u64(Indices agents, Indices chores, Integers costs) {
        set_pairs(fairchore_instance_set_sparse_costs_u64, agents, chores, costs);
    }
    void set_sparse_costs_f64(Indices agents, Indices chores, View<double> costs) {
        set_pairs(fairchore_instance_set_sparse_costs_f64, agents, chores, costs);
    }
    void set_sparse_costs_ratio(Indices agents, Indices chores, Integers numerators, Integers denominators) {
        set_pairs(fairchore_instance_set_sparse_costs_ratio, agents, chores, numerators, denominators);
    }

    /// One weight per agent.
    void set_weights_u64(Integers weights) { set_weights(fairchore_instance_set_weights_u64, weights); }
    void set_weights_f64(View<double> weights) { set_weights(fairchore_instance_set_weights_f64, weights); }
    void set_weights_ratio(Integers numerators, Integers denominators) {
        set_weights(fairchore_instance_set_weights_ratio, numerators, denominators);
    }

    /// One count per chore.
    void set_copies(Integers copies) {
        detail::call(fairchore_instance_set_copies, get(), detail::sized(copies, "copy counts", chores()));
    }

    /// Copies that stay with their agents, in any order. They replace earlier pins, so none clears them. Too many
    /// copies, or a forbidden pair, throw FAIRCHORE_ERROR_INVALID_PIN when you solve or check.
    void set_pins(View<Share> pins) { detail::call(fairchore_instance_set_pins, get(), pins.data(), pins.size()); }

    /// Copies that were done before, in any order. They count for envy and for loads, at today's costs, but not for rules;
    /// see fairchore_instance_set_history. They replace an earlier history, so none clears it.
    void set_history(View<Share> history) {
        detail::call(fairchore_instance_set_history, get(), history.data(), history.size());
    }

    /// The least and the most copies that each agent holds in all, pinned and free ones too. An empty list clears that
    /// side. solve, solve_makespan and check honour all rules, and the other solvers refuse them.
    void set_quotas(Integers least, Integers most) {
        detail::call(fairchore_instance_set_quotas, get(), detail::sized_or_null(least, "least counts", agents()),
                     detail::sized_or_null(most, "most counts", agents()));
    }
    /// The most copies of each chore that one agent holds. An empty list clears the caps.
    void set_copy_caps(Integers most) {
        detail::call(fairchore_instance_set_copy_caps, get(), detail::sized_or_null(most, "caps on copies", chores()));
    }
    /// A group, or no_group, for each chore, and for each group the most copies from it that one agent holds. Two
    /// empty lists clear the groups.
    void set_groups(View<std::uint32_t> group_of_chore, Integers most) {
        const bool clears = group_of_chore.size() == 0 && most.size() == 0;
        const auto *groups = clears ? nullptr : detail::sized(group_of_chore, "groups of chores", chores());
        detail::call(fairchore_instance_set_groups, get(), groups, most.data(), most.size());
    }

    /// Bounds a sum over each agent's bundle. `least` and `most` have an entry for each agent, or are empty for no bound.
    ///
    /// Each add_ function adds one constraint, and they are numbered from 0. The days are the groups, in their order. A
    /// solver that finds neither an allocation nor a proof that there is none throws FAIRCHORE_ERROR_UNSOLVED, whose
    /// message names what its nearest allocation breaks. See fairchore_instance_add_constraint.
    void add_constraint(View<Term> terms, Amounts least, Amounts most) {
        detail::call(fairchore_instance_add_constraint, get(), terms.data(), terms.size(),
                     per_agent(least, "least sums"), per_agent(most, "most sums"));
    }
    /// Bounds the total of an amount for each chore, such as its minutes or its memory. With `days` above 0 the bounds
    /// hold for each period of so many days, and a last one that is cut short has no least.
    void add_total(Amounts amounts, std::uint32_t days, Amounts least, Amounts most) {
        detail::call(fairchore_instance_add_total, get(), detail::sized(amounts, "amounts", chores()), days,
                     per_agent(least, "least totals"), per_agent(most, "most totals"));
    }
    /// Each agent holds equally many copies of all these chores. So single jobs run on one machine.
    void add_together(Indices list) { detail::call(fairchore_instance_add_together, get(), list.data(), list.size()); }
    /// No agent holds more than one copy from among these chores.
    void add_apart(Indices list) { detail::call(fairchore_instance_add_apart, get(), list.data(), list.size()); }
    /// Each agent holds its weighted part of these chores' copies, rounded down or up, whatever they cost.
    void add_even_share(Indices list) {
        detail::call(fairchore_instance_add_even_share, get(), list.data(), list.size());
    }
    /// Nobody who holds one of the `first` chores on one day holds one of the `next` on the day after.
    void add_succession_ban(Indices first, Indices next) {
        detail::call(fairchore_instance_add_succession_ban, get(), first.data(), first.size(), next.data(), next.size());
    }
    /// Limits runs of days with a chore, and the rests between them. Each list has a number of days for each agent; an
    /// empty list and 0 are no limit.
    void add_runs(View<std::uint32_t> longest_run, View<std::uint32_t> shortest_run, View<std::uint32_t> shortest_rest) {
        detail::call(fairchore_instance_add_runs, get(), per_agent(longest_run, "longest runs"),
                     per_agent(shortest_run, "shortest runs"), per_agent(shortest_rest, "shortest rests"));
    }
    /// The most weekends on which each agent holds any chore. `saturday` is any day that is one.
    void add_weekend_cap(std::uint32_t saturday, Amounts most) {
        detail::call(fairchore_instance_add_weekend_cap, get(), saturday, detail::sized(most, "caps on weekends", agents()));
    }
    /// Removes all that the add_ functions have added.
    void clear_constraints() { detail::call(fairchore_instance_clear_constraints, get()); }

    /// The least and the most copies of each chore to assign. Its copies are the number wanted, and an empty list means
    /// that number. See Verdict::unfilled and Verdict::extra.
    void set_cover(Integers least, Integers most) {
        detail::call(fairchore_instance_set_cover, get(), detail::sized_or_null(least, "least counts", chores()),
                     detail::sized_or_null(most, "most counts", chores()));
    }

    /// The proof behind a solver's FAIRCHORE_ERROR_INFEASIBLE; empty if some allocation keeps the rules. Under
    /// constraints, empty says only that no proof was found.
    std::optional<Conflict> conflict() const {
        fairchore_conflict raw;
        std::vector<std::uint32_t> who(agents()), what(chores());
        detail::call(fairchore_instance_conflict, get(), &raw, who.data(), who.size(), what.data(), what.size());
        if (raw.kind == FAIRCHORE_CONFLICT_NONE) return std::nullopt;
        who.resize(raw.agent_count);
        what.resize(raw.chore_count);
        const auto rule = raw.rule == FAIRCHORE_NONE ? std::nullopt : std::optional<Rule>(static_cast<Rule>(raw.rule));
        return Conflict{static_cast<Conflict::Kind>(raw.kind), rule, detail::unless_none(raw.group), std::move(who),
                        std::move(what), raw.needed, raw.possible};
    }
    /// Every rule that an allocation breaks, sorted by agent. Its other faults throw, as in check.
    std::vector<Breach> breaches(View<Share> shares) const {
        std::size_t found = 0;
        const auto read = [&](fairchore_breach *into, std::size_t capacity) {
            detail::call(fairchore_instance_breaches, get(), shares.data(), shares.size(), into, capacity, &found);
        };
        read(nullptr, 0);
        std::vector<fairchore_breach> raw(found);
        if (found > 0) read(raw.data(), raw.size());
        std::vector<Breach> out;
        for (const auto &it : raw) {
            out.push_back({it.agent, static_cast<Rule>(it.rule), detail::unless_none(it.chore),
                           detail::unless_none(it.group), it.held, it.limit});
        }
        return out;
    }

    /// wEF1 and fPO, for any instance; with forbidden pairs or pins, feasibly wEF1 and fPO. Under rules it is always fPO,
    /// and Result::justified_wef1 says whether the search also reached fairness. Under constraints it proves
    /// Result::efficiency_gap in place of fPO, and when it is stopped returns its best plan that keeps the rules, if any.
    Result solve(const Options &options = {}) const { return run(fairchore_solve, options); }
    /// As small a largest load as the search finds, for any instance; see Result::load_bound. It is fPO or wEF1 only
    /// by chance. When it is stopped it returns its best plan so far; see Result::stopped.
    Result solve_makespan(const Options &options = {}) const { return run(fairchore_solve_makespan, options); }
    /// fPO, with as small a largest load as the search finds, for any instance without rules; see Result::load_bound.
    /// Here the scale of a row matters: an agent with twice the costs is half as fast.
    Result solve_even_loads(const Options &options = {}) const { return run(fairchore_solve_even_loads, options); }

    /// The published algorithms. Forbidden pairs, pins, a history, rules, a previous plan or too many types throw
    /// FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
    Result solve_three_agent_types(const Options &options = {}) const {
        return run(fairchore_solve_three_agent_types, options);
    }
    Result solve_two_chore_types(const Options &options = {}) const {
        return run(fairchore_solve_two_chore_types, options);
    }
    Result solve_picking_sequence(const Options &options = {}) const {
        return run(fairchore_solve_picking_sequence, options);
    }
    /// For rows that each have at most two costs, with one ratio.
    Result solve_bivalued(const Options &options = {}) const { return run(fairchore_solve_bivalued, options); }

    /// Reads the table as the values of goods: wEF1 and fPO, always. The result's costs are values, and its payments are
    /// prices. Pins, a history, rules or a previous plan throw FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
    Result solve_goods(const Options &options = {}) const { return run(fairchore_solve_goods, options); }

    /// Judges any allocation, its shares in any order. It must keep the pins and the rules. Of the options, only
    /// `progress` and `stop_requested` apply.
    Report check(View<Share> shares, const Options &options = {}) const {
        return judge(fairchore_check_with_options, shares, options);
    }
    /// The same for goods. In the report's envy, `own` is then less than `other`; see fairchore_check_goods.
    Report check_goods(View<Share> shares, const Options &options = {}) const {
        return judge(fairchore_check_goods_with_options, shares, options);
    }

    /// The C handle, still owned by this object.
    fairchore_instance *get() noexcept { return raw_.get(); }
    const fairchore_instance *get() const noexcept { return raw_.get(); }

private:
    template <class T> const T *per_agent(View<T> view, const char *what) const {
        return detail::sized_or_null(view, what, agents());
    }

    template <class Function, class... Views>
    void set_table(Function function, const Rows &shared, Views... tables) {
        const std::size_t rows = shared ? shared->rows : agents();
        const std::uint32_t *row_of_agent =
            shared ? detail::sized<std::uint32_t>(shared->row_of_agent, "row indices", agents()) : nullptr;
        detail::call(function, get(), detail::sized(tables, "costs", rows, chores())..., rows, row_of_agent);
    }

    template <class Function, class... Views>
    void set_pairs(Function function, Indices agents, Indices chores, Views... costs) {
        detail::call(function, get(), agents.data(), detail::sized(chores, "chore indices", agents.size()),
                     detail::sized(costs, "costs", agents.size())..., agents.size());
    }

    template <class Function, class... Views> void set_weights(Function function, Views... weights) {
        detail::call(function, get(), detail::sized(weights, "weights", agents())...);
    }

    template <class Function> Result run(Function solver, const Options &options) const {
        const auto raw = detail::create<fairchore_options>(fairchore_options_new);
        const auto set = [&](auto setter, const auto &value) {
            if (value) detail::call(setter, raw.get(), *value);
        };
        set(fairchore_options_set_step_limit, options.step_limit);
        set(fairchore_options_set_warm_start, options.warm_start);
        set(fairchore_options_set_seed, options.seed);
        set(fairchore_options_set_search_budget, options.search_budget);
        set(fairchore_options_set_max_restarts, options.max_restarts);
        set(fairchore_options_set_effort, options.effort);
        set(fairchore_options_set_tolerance, options.tolerance);
        set(fairchore_options_set_max_moves, options.max_moves);
        set(fairchore_options_set_balance_all, options.balance_all);
        detail::call(fairchore_options_set_move_costs, raw.get(), options.move_costs.data(), options.move_costs.size());
        detail::call(fairchore_options_set_previous, raw.get(), options.previous.data(), options.previous.size());
        return Result(watched<fairchore_result>(options, raw.get(), solver, get()));
    }

    template <class Function> Report judge(Function function, View<Share> shares, const Options &options) const {
        const auto raw = detail::create<fairchore_options>(fairchore_options_new);
        return Report(watched<fairchore_report>(options, raw.get(), function, get(), shares.data(), shares.size()));
    }

    /// Calls `function` with the arguments and then `raw`, to which it has added the callbacks.
    template <class Handle, class Function, class... Arguments>
    static detail::Owned<Handle> watched(const Options &options, fairchore_options *raw, Function function,
                                         Arguments... arguments) {
        detail::Callbacks callbacks{options, nullptr};
        if (options.progress || options.stop_requested) {
            detail::call(fairchore_options_set_progress, raw, detail::Callbacks::run, &callbacks);
        }
        detail::Owned<Handle> result;
        try {
            result = detail::create<Handle>(function, arguments..., raw);
        } catch (const Error &) {
            if (!callbacks.thrown) throw;
        }
        // A solver may succeed even when an exception has stopped it.
        if (callbacks.thrown) std::rethrow_exception(callbacks.thrown);
        return result;
    }

    detail::Owned<fairchore_instance> raw_;
};

} // namespace fairchore

#endif
