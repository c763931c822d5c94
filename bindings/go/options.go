package fairchore

// #include <fairchore.h>
import "C"

import "context"

// Option adjusts one call of a solver. fairchore.h gives the defaults, under fairchore_options_set_*.
//
// Check, FindConflict and FindBreaches take the same options. They heed WithPins, WithHistory and WithRules, and a check also
// WithProgress and WithContext. They ignore the rest.
type Option func(*settings)

type setter = func(*C.fairchore_options, *C.fairchore_error) C.fairchore_status

type settings struct {
	ctx         context.Context
	setters     []setter
	progress    func(steps uint64)
	certificate bool
	previous    []Share
	pins        []Share
	history     []Share
	rules       Rules
}

func settingsOf(options []Option) *settings {
	chosen := settings{ctx: context.Background()}
	for _, option := range options {
		option(&chosen)
	}
	return &chosen
}

// WithPrevious gives a plan to stay close to, in the indices of the instance that is solved. It may be partial,
// over-full, unfair, inefficient, on forbidden pairs or against the rules. Every guarantee stays, and Result.Moved says
// how many copies changed hands. The shares are read when the solver is called.
func WithPrevious(shares []Share) Option {
	return func(s *settings) { s.previous = shares }
}

// WithPins keeps copies with their agents, in whose loads they count; a chore's other copies are free. Repeated
// pairs add up. Pinning more copies than there are, or on a forbidden pair, gives ErrInvalidPin. The shares are
// read when the solver is called.
func WithPins(shares []Share) Option {
	return func(s *settings) { s.pins = shares }
}

// WithHistory gives the copies that were done before, such as the Shares of all earlier results. They count for envy
// and for loads, at today's costs, and the properties are claimed for these totals. They do not count for rules, cannot
// move, and may exceed a chore's copies; fairchore.h says what a pair that is forbidden today counts as. Repeated pairs
// add up. The published algorithms and goods give ErrUnsupportedInstance. The shares are read when the solver is called.
func WithHistory(shares []Share) Option {
	return func(s *settings) { s.history = shares }
}

// WithCertificate fills in Result.Certificate and Result.BoundRates. On a large instance that takes longer than
// solving.
func WithCertificate() Option {
	return func(s *settings) { s.certificate = true }
}

// WithProgress has the solver report its steps so far, at least once. It waits while progress runs on the
// caller's goroutine, so a panic there reaches the caller as usual, after the solver has stopped.
func WithProgress(progress func(steps uint64)) Option {
	return func(s *settings) { s.progress = progress }
}

// WithContext ends a check when ctx ends, with an error that is both ErrCancelled and ctx.Err(). A solver has its own.
func WithContext(ctx context.Context) Option {
	return func(s *settings) { s.ctx = ctx }
}

// WithStepLimit ends a solver that needs more steps with ErrStepLimit, or has SolveMakespan return its best
// plan so far. So does a fair solve under constraints. Zero is no limit.
func WithStepLimit(steps uint64) Option {
	return with(func(o *C.fairchore_options, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_options_set_step_limit(o, C.uint64_t(steps), e)
	})
}

// WithColdStart starts as the published algorithms do, which is slower and proves the same.
func WithColdStart() Option {
	return with(func(o *C.fairchore_options, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_options_set_warm_start(o, 0, e)
	})
}

// WithSeed decides between agents that tie, and seeds the restarts of the market search. The published
// algorithms ignore it.
func WithSeed(seed uint64) Option {
	return with(func(o *C.fairchore_options, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_options_set_seed(o, C.uint64_t(seed), e)
	})
}

// WithSearchBudget sets the steps that each start of the market search may take. Zero is automatic.
func WithSearchBudget(steps uint64) Option {
	return with(func(o *C.fairchore_options, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_options_set_search_budget(o, C.uint64_t(steps), e)
	})
}

// WithMaxRestarts sets how often the market search starts afresh before it gives up with ErrUnsolved, or the search
// under rules before it settles for an allocation that is not wEF1.
func WithMaxRestarts(restarts uint32) Option {
	return with(func(o *C.fairchore_options, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_options_set_max_restarts(o, C.uint32_t(restarts), e)
	})
}

// WithEffort sets the work of SolveMakespan, and of a fair solve under constraints, as a multiple of the default. With
// zero and no constraints SolveMakespan only takes the best of its starts. With +Inf the search goes on until it is
// stopped, or knows that no plan is better. A negative or NaN effort gives ErrInvalidArgument.
func WithEffort(effort float64) Option {
	return with(func(o *C.fairchore_options, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_options_set_effort(o, C.double(effort), e)
	})
}

// WithTolerance sets how far above a fresh plan's largest load SolveMakespan lets a previous plan stay, as a part
// of that load. A negative or NaN tolerance gives ErrInvalidArgument.
func WithTolerance(tolerance float64) Option {
	return with(func(o *C.fairchore_options, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_options_set_tolerance(o, C.double(tolerance), e)
	})
}

// WithMaxMoves sets the most copies that SolveMakespan moves by choice, which may be zero. Those that cannot stay
// where the previous plan has them do not count here, though they do in Result.Moved.
func WithMaxMoves(moves uint64) Option {
	return with(func(o *C.fairchore_options, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_options_set_max_moves(o, C.uint64_t(moves), e)
	})
}

// WithMoveCosts sets what moving one copy of each chore costs, such as a shard's size. SolveMakespan then seeks the least
// total in place of the fewest moves, and WithMaxMoves is in these units. They are read when the solver is called.
func WithMoveCosts(costs []uint64) Option {
	return with(func(o *C.fairchore_options, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_options_set_move_costs(o, (*C.uint64_t)(first(costs)), C.size_t(len(costs)), e)
	})
}

// WithBalanceAll makes SolveMakespan apply the tolerance to the loads below the largest too. So one long job does not
// excuse uneven loads elsewhere.
func WithBalanceAll() Option {
	return with(func(o *C.fairchore_options, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_options_set_balance_all(o, 1, e)
	})
}

func with(set setter) Option {
	return func(s *settings) { s.setters = append(s.setters, set) }
}
