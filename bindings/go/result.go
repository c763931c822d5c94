package fairchore

// #include <fairchore.h>
import "C"

import (
	"context"
	"errors"
	"fmt"
	"math/big"
)

// Result is a solver's allocation, verified exactly. Later releases may add fields.
type Result struct {
	_ struct{}
	Properties
	// Shares is sorted by agent, then chore.
	Shares []Share
	// Owners holds the agent of each chore. It is nil unless every chore has exactly one copy.
	Owners []int
	// Costs holds what each agent's bundle costs it, TotalCosts that with its history, and Loads the latter per unit of
	// weight, all rounded.
	Costs, TotalCosts, Loads []float64
	// Certificate is nil without WithCertificate, and where the allocation is not fPO.
	Certificate *Certificate
	Solver      Solver
	Statistics  Statistics
	// Moved counts the copies that have another holder than in the plan given to WithPrevious. Copies that are
	// new or gone do not count.
	Moved uint64
	// MoveCost is what those moves cost, by WithMoveCosts.
	MoveCost uint64
	// LoadBound is nil unless the result is from SolveMakespan or SolveEvenLoads. No allocation has a smaller
	// largest load.
	LoadBound *big.Rat
	// BoundRates has one positive entry per agent, from which LoadBound can be worked out again by the formula in
	// fairchore.h. It is nil without WithCertificate, and where LoadBound is.
	BoundRates []*big.Rat
	// Stopped is nil unless SolveMakespan, or Solve under constraints, ended early with its best plan so far. It is
	// then the error that another solver would have returned: ErrStepLimit, or both ErrCancelled and the context's error.
	Stopped error
	// JustifiedWEF1 says that nobody has justified envy: the measure of fairness under forbidden pairs, pins and rules.
	JustifiedWEF1 bool
	// JustifiedEnvy is nil where JustifiedWEF1 holds. A solver may leave the question open in a large table, and the
	// result then has neither; Check always decides it.
	JustifiedEnvy *JustifiedEnvy
	// EfficiencyGap says that no allocation that keeps the rules, even a fractional one, lowers everybody's cost by more
	// than this part. It is 0 for fPO. Solve proves one under constraints; elsewhere it is 1, which
	// claims nothing.
	EfficiencyGap float64
	// Unfilled and Extra have one entry per chore: the wanted copies that nobody holds, and those that are held beyond
	// them. Both are nil unless the Rules have a LeastCover or a MostCover.
	Unfilled, Extra []uint64
}

// Statistics counts the work that a solver did.
type Statistics struct {
	Steps, Transfers, PaymentDrops, Restarts uint64
}

// Solver names the algorithm that produced a Result. Later releases may add more.
type Solver uint32

// The algorithms.
const (
	ThreeAgentTypes Solver = C.FAIRCHORE_SOLVER_THREE_AGENT_TYPES
	TwoChoreTypes   Solver = C.FAIRCHORE_SOLVER_TWO_CHORE_TYPES
	PickingSequence Solver = C.FAIRCHORE_SOLVER_PICKING_SEQUENCE
	MarketSearch    Solver = C.FAIRCHORE_SOLVER_MARKET_SEARCH
	EvenLoads       Solver = C.FAIRCHORE_SOLVER_EVEN_LOADS
	Makespan        Solver = C.FAIRCHORE_SOLVER_MAKESPAN
	FlowSearch      Solver = C.FAIRCHORE_SOLVER_FLOW_SEARCH
	Annealing       Solver = C.FAIRCHORE_SOLVER_ANNEALING
	Goods           Solver = C.FAIRCHORE_SOLVER_GOODS
	Bivalued        Solver = C.FAIRCHORE_SOLVER_BIVALUED
)

func (s Solver) String() string {
	switch s {
	case ThreeAgentTypes:
		return "three agent types"
	case TwoChoreTypes:
		return "two chore types"
	case PickingSequence:
		return "picking sequence"
	case MarketSearch:
		return "market search"
	case EvenLoads:
		return "even loads"
	case Makespan:
		return "makespan"
	case FlowSearch:
		return "flow search"
	case Annealing:
		return "annealing"
	case Goods:
		return "goods"
	case Bivalued:
		return "bivalued"
	}
	return fmt.Sprintf("solver %d", uint32(s))
}

func (s *calls) readResult(ctx context.Context, h *C.fairchore_result, in *Instance, rules *Rules) *Result {
	bits := C.fairchore_result_properties(h)
	result := &Result{
		Properties: properties(bits),
		Shares:     s.readShares(h),
		Owners:     s.readOwners(h, in.Chores),
		Costs: s.readFloats(in.Agents, func(out *C.double, n C.size_t, e *C.fairchore_error) C.fairchore_status {
			return C.fairchore_result_costs(h, out, n, e)
		}),
		TotalCosts: s.readFloats(in.Agents, func(out *C.double, n C.size_t, e *C.fairchore_error) C.fairchore_status {
			return C.fairchore_result_total_costs(h, out, n, e)
		}),
		Loads: s.readFloats(in.Agents, func(out *C.double, n C.size_t, e *C.fairchore_error) C.fairchore_status {
			return C.fairchore_result_loads(h, out, n, e)
		}),
		Solver: Solver(C.fairchore_result_solver(h)),
		Statistics: Statistics{
			Steps:        uint64(C.fairchore_result_steps(h)),
			Transfers:    uint64(C.fairchore_result_transfers(h)),
			PaymentDrops: uint64(C.fairchore_result_payment_drops(h)),
			Restarts:     uint64(C.fairchore_result_restarts(h)),
		},
		Moved:         uint64(C.fairchore_result_moved(h)),
		MoveCost:      uint64(C.fairchore_result_move_cost(h)),
		JustifiedWEF1: bits&C.FAIRCHORE_JUSTIFIED_WEF1 != 0,
	}
	if !result.JustifiedWEF1 {
		result.JustifiedEnvy = s.readJustifiedEnvy(resultWitness(h))
	}
	s.call(func(e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_result_efficiency_gap(h, (*C.double)(&result.EfficiencyGap), e)
	})
	if rules.hasCover() {
		result.Unfilled = s.readCounts(in.Chores, func(out *C.uint64_t, n C.size_t, e *C.fairchore_error) C.fairchore_status {
			return C.fairchore_result_unfilled(h, out, n, e)
		})
		result.Extra = s.readCounts(in.Chores, func(out *C.uint64_t, n C.size_t, e *C.fairchore_error) C.fairchore_status {
			return C.fairchore_result_extra(h, out, n, e)
		})
	}
	switch status := Status(C.fairchore_result_stopped(h)); status {
	case ErrCancelled:
		result.Stopped = cancelled(ctx.Err())
	case ErrStepLimit:
		result.Stopped = refuse(status, "the search reached its step limit")
	}
	if result.Solver == EvenLoads || result.Solver == Makespan {
		bound := func(_ C.uint32_t, out *C.char, n C.size_t, length *C.size_t, e *C.fairchore_error) C.fairchore_status {
			return C.fairchore_result_load_bound_text(h, out, n, length, e)
		}
		result.LoadBound = s.readExact(0, bound)
	}
	return result
}

func (s *calls) readShares(h *C.fairchore_result) []Share {
	count := int(C.fairchore_result_share_count(h))
	raw := readList(s, count, func(out *C.fairchore_share, n C.size_t, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_result_shares(h, out, n, e)
	})
	shares := make([]Share, count)
	for i, share := range raw {
		shares[i] = Share{Agent: int(share.agent), Chore: int(share.chore), Copies: uint64(share.copies)}
	}
	return shares
}

func (s *calls) readOwners(h *C.fairchore_result, chores int) []int {
	var attempt calls
	raw := readList(&attempt, chores, func(out *C.uint32_t, n C.size_t, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_result_owners(h, out, n, e)
	})
	if errors.Is(attempt.err, errNotAvailable) {
		return nil
	}
	s.fail(attempt.err)
	return indices(raw)
}

func resultRate(h *C.fairchore_result) textReader {
	return func(i C.uint32_t, out *C.char, n C.size_t, length *C.size_t, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_result_rate_text(h, i, out, n, length, e)
	}
}

func resultBoundRate(h *C.fairchore_result) textReader {
	return func(i C.uint32_t, out *C.char, n C.size_t, length *C.size_t, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_result_bound_rate_text(h, i, out, n, length, e)
	}
}

func resultPayment(h *C.fairchore_result) textReader {
	return func(i C.uint32_t, out *C.char, n C.size_t, length *C.size_t, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_result_payment_text(h, i, out, n, length, e)
	}
}
