package fairchore_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"reflect"
	"testing"

	"fairchore"
)

type shares = []fairchore.Share

var planners = map[string]solver{
	"fair": fairchore.Solve,
	"even": fairchore.SolveEvenLoads,
}

func share(agent, chore int, copies uint64) fairchore.Share {
	return fairchore.Share{Agent: agent, Chore: chore, Copies: copies}
}

func TestEvenLoadsComeWithABoundThatTheRatesProve(t *testing.T) {
	in := seeded(10, 4, 6, 200)
	plan := mustSolve(t, fairchore.SolveEvenLoads, in, fairchore.WithCertificate())
	if plan.Solver != fairchore.EvenLoads || plan.Solver.String() != "even loads" || plan.Moved != 0 {
		t.Errorf("got %+v", plan)
	}
	verifyCertificate(t, in, plan.Shares, plan.Certificate)
	var paid, capacity big.Rat
	for _, payment := range plan.Certificate.Payments {
		paid.Add(&paid, payment)
	}
	for agent, rate := range plan.Certificate.Rates {
		capacity.Add(&capacity, quotient(exact(in.Weights, agent), rate))
	}
	if want := quotient(&paid, &capacity); plan.LoadBound.Cmp(want) != 0 {
		t.Errorf("got %v, want %v", plan.LoadBound, want)
	}
	if !reflect.DeepEqual(plan.BoundRates, plan.Certificate.Rates) {
		t.Errorf("the bound has the rates %v", plan.BoundRates)
	}
	if bound := mustSolve(t, fairchore.Solve, in).LoadBound; bound != nil {
		t.Errorf("a fair plan has the bound %v", bound)
	}
}

func TestOnlyWhatMustMoveMoves(t *testing.T) {
	twins := fairchore.Instance{Agents: 2, Chores: 1, Costs: fairchore.Ints{1, 1}, Copies: []uint64{10}}
	in := seeded(11, 4, 6, 40)
	for name, solve := range planners {
		if plan := mustSolve(t, solve, twins, fairchore.WithPrevious(shares{share(1, 0, 8), share(0, 0, 2)})); plan.Moved != 3 {
			t.Errorf("%s: got %+v", name, plan)
		}
		if plan := mustSolve(t, solve, in, fairchore.WithPrevious(mustSolve(t, solve, in).Shares)); plan.Moved != 0 {
			t.Errorf("%s: %d copies moved, though nothing changed", name, plan.Moved)
		}
	}
}

func TestPinsHoldAndCheckKnowsThem(t *testing.T) {
	// Each agent is pinned to the chore that it is worst at, which is wasteful but for the pins.
	in := fairchore.Instance{Agents: 2, Chores: 4, Costs: fairchore.Ints{4, 5, 7, 8, 9, 8, 6, 5}}
	pins := shares{share(1, 0, 1), share(0, 3, 1)}
	for name, solve := range planners {
		plan := mustSolve(t, solve, in, fairchore.WithPins(pins))
		if plan.Owners[0] != 1 || plan.Owners[3] != 0 || !plan.FPO {
			t.Errorf("%s: got %+v", name, plan)
		}
		if report, err := fairchore.Check(in, plan.Shares, fairchore.WithPins(pins)); err != nil || report.Properties != plan.Properties {
			t.Errorf("%s: with the pins got %+v, %v", name, report, err)
		}
		if report, err := fairchore.Check(in, plan.Shares); err != nil || report.FPO {
			t.Errorf("%s: without the pins got %+v, %v", name, report, err)
		}
		if _, err := fairchore.Check(in, mustSolve(t, solve, in).Shares, fairchore.WithPins(pins)); !errors.Is(err, fairchore.ErrInvalidAllocation) {
			t.Errorf("%s: ignoring the pins gave %v", name, err)
		}
	}
}

func TestHistoryEvensOutTheTotals(t *testing.T) {
	in := fairchore.Instance{Agents: 2, Chores: 1, Costs: fairchore.Ints{1, 1}, Copies: []uint64{10}}
	history := fairchore.WithHistory(shares{share(1, 0, 3), share(1, 0, 1)})
	for name, solve := range planners {
		plan := mustSolve(t, solve, in, history)
		if plan.Costs[1] != 3 || plan.TotalCosts[1] != 7 || plan.Loads[1] != 7 || !plan.WEF1 {
			t.Errorf("%s: got %+v", name, plan)
		}
	}
	report, err := fairchore.Check(in, shares{share(0, 0, 5), share(1, 0, 5)}, history)
	if err != nil || report.WEF1 || report.Costs[1] != 5 || report.TotalCosts[1] != 9 {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestBadPinsAndPlansAreRefused(t *testing.T) {
	in := fairchore.Instance{Agents: 2, Chores: 2, Costs: fairchore.Ints{1, fairchore.Forbidden, 3, 4}}
	for name, test := range map[string]struct {
		option       func(shares) fairchore.Option
		share        fairchore.Share
		status       fairchore.Status
		agent, chore int
	}{
		"too many pinned":  {fairchore.WithPins, share(1, 0, 2), fairchore.ErrInvalidPin, 1, 0},
		"forbidden pin":    {fairchore.WithPins, share(0, 1, 1), fairchore.ErrInvalidPin, 0, 1},
		"pin to nobody":    {fairchore.WithPins, share(2, 0, 1), fairchore.ErrInvalidArgument, 2, -1},
		"wrapping pin":     {fairchore.WithPins, share(math.MinInt, 0, 1), fairchore.ErrInvalidArgument, -1, -1},
		"past of nobody":   {fairchore.WithHistory, share(2, 0, 1), fairchore.ErrInvalidArgument, 2, -1},
		"plan of no chore": {fairchore.WithPrevious, share(0, 2, 1), fairchore.ErrInvalidArgument, -1, 2},
		"wrapping plan":    {fairchore.WithPrevious, share(0, math.MinInt, 1), fairchore.ErrInvalidArgument, -1, -1},
	} {
		for _, solve := range planners {
			plan, err := solve(context.Background(), in, test.option(shares{test.share}))
			if plan != nil || !isRefusal(err, test.status, test.agent, test.chore) {
				t.Errorf("%s: got %#v", name, err)
			}
		}
	}
}

func TestNamedSolversRefusePinsAndPlans(t *testing.T) {
	for _, name := range []string{"three", "two", "picking"} {
		for _, option := range []func(shares) fairchore.Option{fairchore.WithPins, fairchore.WithPrevious, fairchore.WithHistory} {
			some := option(shares{share(0, 0, 1)})
			if _, err := solvers[name](context.Background(), withTwoChores(1), some); !errors.Is(err, fairchore.ErrUnsupportedInstance) {
				t.Errorf("%s: got %v", name, err)
			}
			mustSolve(t, solvers[name], withTwoChores(1), some, option(nil))
		}
	}
}
