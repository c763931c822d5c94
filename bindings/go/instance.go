package fairchore

// #include <fairchore.h>
import "C"

// Forbidden, among Ints, bars an agent from a chore. Among Floats use +Inf, and among Ratios x/0.
const Forbidden uint64 = C.FAIRCHORE_FORBIDDEN

// Instance describes agents, chores and what each chore costs each agent.
type Instance struct {
	Agents, Chores int
	// Costs is a table, row after row, with one column per chore.
	Costs Numbers
	// Pairs, unless it is nil, makes the table sparse: Costs then has one entry for each of them, and all other pairs
	// are forbidden. Time and memory follow their number. No pair may be listed twice, and RowOfAgent must be nil.
	Pairs []Pair
	// RowOfAgent lets agents share rows of Costs. If it is nil, agent i has row i.
	RowOfAgent []int
	// Weights has one entry per agent; nil means all 1. An agent that should carry more needs a larger
	// weight, for scaling its costs changes nothing, except to SolveMakespan and SolveEvenLoads.
	Weights Numbers
	// Copies has one entry per chore; nil means all 1.
	Copies []uint64
}

// Pair is an agent and a chore that it may do.
type Pair struct{ Agent, Chore int }

// Numbers is one of Ints, Floats and Ratios. All are taken exactly.
type Numbers interface {
	length() int
	setCosts(*C.fairchore_instance, C.size_t, *C.uint32_t, *C.fairchore_error) C.fairchore_status
	setSparseCosts(h *C.fairchore_instance, agents, chores *C.uint32_t, e *C.fairchore_error) C.fairchore_status
	setWeights(*C.fairchore_instance, *C.fairchore_error) C.fairchore_status
}

// Ints holds whole numbers.
type Ints []uint64

// Floats holds numbers that each mean exactly their binary value.
type Floats []float64

// Ratios holds fractions, such as the decimals that no float64 equals.
type Ratios []Ratio

// Ratio is the fraction Num/Den.
type Ratio struct{ Num, Den uint64 }

func (n Ints) length() int   { return len(n) }
func (n Floats) length() int { return len(n) }
func (n Ratios) length() int { return len(n) }

func (n Ints) setCosts(h *C.fairchore_instance, rows C.size_t, of *C.uint32_t, e *C.fairchore_error) C.fairchore_status {
	return C.fairchore_instance_set_costs_u64(h, (*C.uint64_t)(first(n)), rows, of, e)
}

func (n Floats) setCosts(h *C.fairchore_instance, rows C.size_t, of *C.uint32_t, e *C.fairchore_error) C.fairchore_status {
	return C.fairchore_instance_set_costs_f64(h, (*C.double)(first(n)), rows, of, e)
}

func (n Ratios) setCosts(h *C.fairchore_instance, rows C.size_t, of *C.uint32_t, e *C.fairchore_error) C.fairchore_status {
	numerators, denominators := n.split()
	return C.fairchore_instance_set_costs_ratio(h, numerators, denominators, rows, of, e)
}

func (n Ints) setSparseCosts(h *C.fairchore_instance, agents, chores *C.uint32_t, e *C.fairchore_error) C.fairchore_status {
	return C.fairchore_instance_set_sparse_costs_u64(h, agents, chores, (*C.uint64_t)(first(n)), C.size_t(len(n)), e)
}

func (n Floats) setSparseCosts(h *C.fairchore_instance, agents, chores *C.uint32_t, e *C.fairchore_error) C.fairchore_status {
	return C.fairchore_instance_set_sparse_costs_f64(h, agents, chores, (*C.double)(first(n)), C.size_t(len(n)), e)
}

func (n Ratios) setSparseCosts(h *C.fairchore_instance, agents, chores *C.uint32_t, e *C.fairchore_error) C.fairchore_status {
	numerators, denominators := n.split()
	return C.fairchore_instance_set_sparse_costs_ratio(h, agents, chores, numerators, denominators, C.size_t(len(n)), e)
}

func (n Ints) setWeights(h *C.fairchore_instance, e *C.fairchore_error) C.fairchore_status {
	return C.fairchore_instance_set_weights_u64(h, (*C.uint64_t)(first(n)), e)
}

func (n Floats) setWeights(h *C.fairchore_instance, e *C.fairchore_error) C.fairchore_status {
	return C.fairchore_instance_set_weights_f64(h, (*C.double)(first(n)), e)
}

func (n Ratios) setWeights(h *C.fairchore_instance, e *C.fairchore_error) C.fairchore_status {
	numerators, denominators := n.split()
	return C.fairchore_instance_set_weights_ratio(h, numerators, denominators, e)
}

func (n Ratios) split() (*C.uint64_t, *C.uint64_t) {
	numerators, denominators := make([]C.uint64_t, len(n)), make([]C.uint64_t, len(n))
	for i, ratio := range n {
		numerators[i], denominators[i] = C.uint64_t(ratio.Num), C.uint64_t(ratio.Den)
	}
	return first(numerators), first(denominators)
}

// newInstance returns a handle for the caller to free, even after a failure.
func (s *calls) newInstance(in *Instance, chosen *settings) (handle *C.fairchore_instance) {
	if in.Agents < 0 || in.Chores < 0 {
		s.fail(refuse(ErrInvalidArgument, "an instance cannot have %d agents and %d chores", in.Agents, in.Chores))
	}
	s.call(func(e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_instance_new(C.size_t(in.Agents), C.size_t(in.Chores), &handle, e)
	})
	if in.Costs != nil && in.Pairs != nil {
		agents, chores := s.pairs(in)
		s.call(func(e *C.fairchore_error) C.fairchore_status {
			return in.Costs.setSparseCosts(handle, first(agents), first(chores), e)
		})
	} else if in.Costs != nil {
		rows, rowOfAgent := s.rows(in)
		s.call(func(e *C.fairchore_error) C.fairchore_status {
			return in.Costs.setCosts(handle, C.size_t(rows), first(rowOfAgent), e)
		})
	}
	if in.Weights != nil {
		s.expectLength("weights", in.Agents, in.Weights.length())
		s.call(func(e *C.fairchore_error) C.fairchore_status { return in.Weights.setWeights(handle, e) })
	}
	if in.Copies != nil {
		s.expectLength("copy counts", in.Chores, len(in.Copies))
		s.call(func(e *C.fairchore_error) C.fairchore_status {
			return C.fairchore_instance_set_copies(handle, (*C.uint64_t)(first(in.Copies)), e)
		})
	}
	raw := s.rawShares(ErrInvalidArgument, chosen.pins)
	s.call(func(e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_instance_set_pins(handle, first(raw), C.size_t(len(raw)), e)
	})
	past := s.rawShares(ErrInvalidArgument, chosen.history)
	s.call(func(e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_instance_set_history(handle, first(past), C.size_t(len(past)), e)
	})
	s.setRules(handle, in, &chosen.rules)
	s.setConstraints(handle, in, &chosen.rules)
	return handle
}

// rows checks the shape of the cost table, whose length C cannot see.
func (s *calls) rows(in *Instance) (rows int, rowOfAgent []C.uint32_t) {
	entries := in.Costs.length()
	if in.Chores <= 0 {
		s.expectLength("costs", 0, entries)
		return in.Agents, nil
	}
	rows = entries / in.Chores
	if entries%in.Chores != 0 {
		s.fail(refuse(ErrInvalidArgument, "%d costs do not fill rows of %d chores", entries, in.Chores))
	}
	if in.RowOfAgent == nil {
		s.expectLength("rows of costs", in.Agents, rows)
		return rows, nil
	}
	s.expectLength("row indices", in.Agents, len(in.RowOfAgent))
	rowOfAgent = make([]C.uint32_t, len(in.RowOfAgent))
	for agent, row := range in.RowOfAgent {
		rowOfAgent[agent] = s.index(ErrInvalidArgument, "cost row", row)
	}
	return rows, rowOfAgent
}

// pairs checks the shape of a sparse table.
func (s *calls) pairs(in *Instance) (agents, chores []C.uint32_t) {
	s.expectLength("costs", len(in.Pairs), in.Costs.length())
	if in.RowOfAgent != nil {
		s.fail(refuse(ErrInvalidArgument, "agents cannot share the rows of a table of %d pairs", len(in.Pairs)))
	}
	agents, chores = make([]C.uint32_t, len(in.Pairs)), make([]C.uint32_t, len(in.Pairs))
	for i, pair := range in.Pairs {
		agents[i] = s.index(ErrInvalidArgument, "agent", pair.Agent)
		chores[i] = s.index(ErrInvalidArgument, "chore", pair.Chore)
	}
	return agents, chores
}
