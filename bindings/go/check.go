package fairchore

// #include <fairchore.h>
import "C"

import (
	"context"
	"math/big"
)

// Report is the judgement of an allocation, with the reasons. Later releases may add fields.
type Report struct {
	_ struct{}
	Properties
	// Costs holds what each agent's bundle costs it, TotalCosts that with its history, and Loads the latter per unit of
	// weight, all rounded.
	Costs, TotalCosts, Loads []float64
	// Envy is nil exactly when the allocation is wEF1.
	Envy *Envy
	// Certificate is nil exactly when the allocation is not fPO. Improvement then holds hand-overs that
	// together help the first giver, hurt nobody and keep the rules. Under constraints both may be missing, which
	// leaves fPO undecided.
	Certificate *Certificate
	Improvement []Handover
	// JustifiedWEF1 says that nobody has justified envy: the measure of fairness under forbidden pairs, pins and rules.
	JustifiedWEF1 bool
	// JustifiedEnvy is nil exactly when JustifiedWEF1 holds, and for goods always.
	JustifiedEnvy *JustifiedEnvy
	// EfficiencyGap says that no allocation that keeps the rules, even a fractional one, lowers everybody's cost by more
	// than this part. It is 0 for fPO. Check proves one under constraints; elsewhere it is 1, which
	// claims nothing.
	EfficiencyGap float64
	// Unfilled and Extra have one entry per chore: the wanted copies that nobody holds, and those that are held beyond
	// them. Both are nil unless the Rules have a LeastCover or a MostCover.
	Unfilled, Extra []uint64
}

// Envy is a failure of wEF1: Own exceeds Other. Both are in Agent's costs.
type Envy struct {
	Agent, Envied int
	// Own is Agent's bundle less its costliest chore, per unit of its weight.
	Own *big.Rat
	// Other is Envied's bundle, per unit of Envied's weight.
	Other *big.Rat
}

// Handover moves Amount, above 0 and at most 1, of one copy of a chore.
type Handover struct {
	From, To, Chore int
	Amount          *big.Rat
}

// Check judges an allocation from anywhere, its shares in any order. An unfair or wasteful one is no error.
// Shares that do not give out each copy once, to an agent that may do it, give ErrInvalidAllocation.
// So do shares that ignore a pin or break a rule among the options; FindBreaches lists the broken rules.
func Check(in Instance, shares []Share, options ...Option) (*Report, error) {
	return check(in, shares, options, false)
}

// CheckGoods is Check for goods; see SolveGoods. In the report's Envy, Own is Agent's whole bundle, and is less than
// Other, which leaves out the best good. It is the witness for every kind of wEF1.
func CheckGoods(in Instance, shares []Share, options ...Option) (*Report, error) {
	return check(in, shares, options, true)
}

func check(in Instance, shares []Share, options []Option, areGoods bool) (*Report, error) {
	var s calls
	chosen := settingsOf(options)
	instance := s.newInstance(&in, chosen)
	defer C.fairchore_instance_free(instance)

	raw := s.rawShares(ErrInvalidAllocation, shares)
	var handle *C.fairchore_report
	s.watched(chosen.ctx, chosen.progress, nil, func(o *C.fairchore_options, e *C.fairchore_error) C.fairchore_status {
		if areGoods {
			return C.fairchore_check_goods_with_options(instance, first(raw), C.size_t(len(raw)), o, &handle, e)
		}
		return C.fairchore_check_with_options(instance, first(raw), C.size_t(len(raw)), o, &handle, e)
	})
	if s.err != nil {
		return nil, s.err
	}
	defer C.fairchore_report_free(handle)

	report := s.readReport(handle, &in, &chosen.rules)
	if s.err != nil {
		return nil, s.err
	}
	return report, nil
}

func (s *calls) readReport(h *C.fairchore_report, in *Instance, rules *Rules) *Report {
	bits := C.fairchore_report_properties(h)
	report := &Report{
		Properties: properties(bits),
		Costs: s.readFloats(in.Agents, func(out *C.double, n C.size_t, e *C.fairchore_error) C.fairchore_status {
			return C.fairchore_report_costs(h, out, n, e)
		}),
		TotalCosts: s.readFloats(in.Agents, func(out *C.double, n C.size_t, e *C.fairchore_error) C.fairchore_status {
			return C.fairchore_report_total_costs(h, out, n, e)
		}),
		Loads: s.readFloats(in.Agents, func(out *C.double, n C.size_t, e *C.fairchore_error) C.fairchore_status {
			return C.fairchore_report_loads(h, out, n, e)
		}),
		Improvement:   s.readImprovement(h),
		JustifiedWEF1: bits&C.FAIRCHORE_JUSTIFIED_WEF1 != 0,
		JustifiedEnvy: s.readJustifiedEnvy(reportWitness(h)),
	}
	s.call(func(e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_report_efficiency_gap(h, (*C.double)(&report.EfficiencyGap), e)
	})
	if rules.hasCover() {
		report.Unfilled = s.readCounts(in.Chores, func(out *C.uint64_t, n C.size_t, e *C.fairchore_error) C.fairchore_status {
			return C.fairchore_report_unfilled(h, out, n, e)
		})
		report.Extra = s.readCounts(in.Chores, func(out *C.uint64_t, n C.size_t, e *C.fairchore_error) C.fairchore_status {
			return C.fairchore_report_extra(h, out, n, e)
		})
	}
	if !report.WEF1 {
		report.Envy = s.readEnvy(h)
	}
	if report.FPO {
		rate := func(i C.uint32_t, out *C.char, n C.size_t, length *C.size_t, e *C.fairchore_error) C.fairchore_status {
			return C.fairchore_report_rate_text(h, i, out, n, length, e)
		}
		payment := func(i C.uint32_t, out *C.char, n C.size_t, length *C.size_t, e *C.fairchore_error) C.fairchore_status {
			return C.fairchore_report_payment_text(h, i, out, n, length, e)
		}
		report.Certificate = s.readCertificate(context.Background(), in, rate, payment)
	}
	return report
}

func (s *calls) readEnvy(h *C.fairchore_report) *Envy {
	var pair C.fairchore_envy
	s.call(func(e *C.fairchore_error) C.fairchore_status { return C.fairchore_report_envy(h, &pair, e) })
	own := func(_ C.uint32_t, out *C.char, n C.size_t, length *C.size_t, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_report_envy_own_text(h, out, n, length, e)
	}
	other := func(_ C.uint32_t, out *C.char, n C.size_t, length *C.size_t, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_report_envy_other_text(h, out, n, length, e)
	}
	return &Envy{Agent: int(pair.agent), Envied: int(pair.envied), Own: s.readExact(0, own), Other: s.readExact(0, other)}
}

func (s *calls) readImprovement(h *C.fairchore_report) (improvement []Handover) {
	count := int(C.fairchore_report_handover_count(h))
	steps := readList(s, count, func(out *C.fairchore_handover, n C.size_t, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_report_handovers(h, out, n, e)
	})
	amount := func(i C.uint32_t, out *C.char, n C.size_t, length *C.size_t, e *C.fairchore_error) C.fairchore_status {
		return C.fairchore_report_handover_amount_text(h, i, out, n, length, e)
	}
	for i, step := range steps {
		improvement = append(improvement,
			Handover{From: int(step.from), To: int(step.to), Chore: int(step.chore), Amount: s.readExact(i, amount)})
	}
	return improvement
}
