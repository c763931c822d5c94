package fairchore_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"reflect"
	"regexp"
	"sync"
	"testing"

	"fairchore"
)

func TestEverySolverIsFairAndNamesItself(t *testing.T) {
	in := withTwoChores(1)
	for name, want := range map[string]fairchore.Solver{
		"three": fairchore.ThreeAgentTypes, "two": fairchore.TwoChoreTypes, "picking": fairchore.PickingSequence,
	} {
		result := mustSolve(t, solvers[name], in, fairchore.WithCertificate())
		if result.Solver != want || !result.WEF1 || result.Owners != nil || result.FPO != (result.Certificate != nil) {
			t.Errorf("%v: got %+v", want, result)
		}
		verifyFair(t, in, result.Shares, result.Costs, result.Loads)
	}
}

func TestEveryFormOfNumberIsProven(t *testing.T) {
	for name, in := range map[string]fairchore.Instance{
		"ints":   {Costs: fairchore.Ints{1, 9, 1<<64 - 2, 7, 2, 5}, Weights: fairchore.Ints{1, 3}},
		"floats": {Costs: fairchore.Floats{5e-324, 0.1, 1e300, 0.3, 2.5, 7}, Weights: fairchore.Floats{0.1, 0.7}},
		"ratios": {
			Costs:   ratios(1, 3, 2, 7, 5, 1, 9, 11, 1, 10, 4, 3),
			Weights: ratios(2, 3, 1, 7),
		},
	} {
		in.Agents, in.Chores, in.Copies = 2, 3, []uint64{4, 5, 1}
		t.Run(name, func(t *testing.T) {
			result := mustSolve(t, fairchore.Solve, in, fairchore.WithCertificate())
			verifyFair(t, in, result.Shares, result.Costs, result.Loads)
			verifyCertificate(t, in, result.Shares, result.Certificate)

			report, err := fairchore.Check(in, result.Shares)
			if err != nil || report.Properties != result.Properties || report.Envy != nil || report.Improvement != nil {
				t.Fatalf("got %+v, %v", report, err)
			}
			verifyFair(t, in, result.Shares, report.Costs, report.Loads)
			verifyCertificate(t, in, result.Shares, report.Certificate)
		})
	}
}

func TestForbiddenPairsAreNeverAssigned(t *testing.T) {
	for _, costs := range []fairchore.Numbers{
		fairchore.Ints{fairchore.Forbidden, fairchore.Forbidden, 1, 2},
		fairchore.Floats{math.Inf(1), math.Inf(1), 1, 2},
		ratios(1, 0, 2, 0, 1, 1, 2, 1),
	} {
		result := mustSolve(t, fairchore.Solve, fairchore.Instance{Agents: 2, Chores: 2, Costs: costs})
		if !reflect.DeepEqual(result.Owners, []int{1, 1}) || result.Properties != (fairchore.Properties{FPO: true, FeasibleWEF1: true}) {
			t.Errorf("%T: got %+v", costs, result)
		}
	}
}

func TestNoChores(t *testing.T) {
	for _, costs := range []fairchore.Numbers{nil, fairchore.Ints{}, fairchore.Floats(nil), fairchore.Ratios{}} {
		in := fairchore.Instance{Agents: 2, Costs: costs, Copies: []uint64{}}
		if result := mustSolve(t, fairchore.Solve, in, fairchore.WithCertificate()); len(result.Shares) != 0 || !result.FPO {
			t.Errorf("%T: got %+v", costs, result)
		}
		if report, err := fairchore.Check(in, nil); err != nil || !report.WEF1 {
			t.Errorf("%T: got %+v, %v", costs, report, err)
		}
	}
}

func TestImprovementHelpsOneAndHurtsNobody(t *testing.T) {
	in := fairchore.Instance{Agents: 2, Chores: 2, Costs: fairchore.Ints{1, 7, 3, 2}}
	report, err := fairchore.Check(in, []fairchore.Share{{Agent: 0, Chore: 1, Copies: 1}, {Agent: 1, Chore: 0, Copies: 1}})
	if err != nil || report.FPO || report.Certificate != nil || len(report.Improvement) != 2 {
		t.Fatalf("got %+v, %v", report, err)
	}
	var change [2]big.Rat
	for _, step := range report.Improvement {
		change[step.From].Sub(&change[step.From], product(step.Amount, cost(in, step.From, step.Chore)))
		change[step.To].Add(&change[step.To], product(step.Amount, cost(in, step.To, step.Chore)))
	}
	if first := report.Improvement[0]; change[first.From].Sign() >= 0 || change[first.To].Sign() > 0 {
		t.Errorf("costs change by %v and %v", &change[0], &change[1])
	}
}

func TestRefusals(t *testing.T) {
	type instance = fairchore.Instance
	four := fairchore.Ints{1, 2, 3, 4}
	for name, test := range map[string]struct {
		in           instance
		status       fairchore.Status
		agent, chore int
	}{
		"no agents":      {instance{}, fairchore.ErrInvalidArgument, -1, -1},
		"negative size":  {instance{Agents: 1, Chores: -1, Costs: four}, fairchore.ErrInvalidArgument, -1, -1},
		"huge":           {instance{Agents: math.MaxInt, Costs: fairchore.Ints{}}, fairchore.ErrTooLarge, -1, -1},
		"no costs":       {instance{Agents: 2, Chores: 2}, fairchore.ErrCostsNotSet, -1, -1},
		"ragged":         {instance{Agents: 1, Chores: 3, Costs: four}, fairchore.ErrInvalidArgument, -1, -1},
		"too few rows":   {instance{Agents: 3, Chores: 2, Costs: four}, fairchore.ErrInvalidArgument, -1, -1},
		"short rows":     {instance{Agents: 2, Chores: 2, Costs: four, RowOfAgent: []int{}}, fairchore.ErrInvalidArgument, -1, -1},
		"wrapping row":   {instance{Agents: 2, Chores: 2, Costs: four, RowOfAgent: []int{0, math.MinInt}}, fairchore.ErrInvalidArgument, -1, -1},
		"no such row":    {instance{Agents: 2, Chores: 2, Costs: four, RowOfAgent: []int{0, 2}}, fairchore.ErrInvalidArgument, 1, -1},
		"short weights":  {instance{Agents: 2, Chores: 2, Costs: four, Weights: four[:1]}, fairchore.ErrInvalidArgument, -1, -1},
		"short copies":   {instance{Agents: 2, Chores: 2, Costs: four, Copies: four[:1]}, fairchore.ErrInvalidArgument, -1, -1},
		"NaN":            {instance{Agents: 2, Chores: 2, Costs: fairchore.Floats{1, 2, math.NaN(), 4}}, fairchore.ErrInvalidCost, 1, 0},
		"zero weight":    {instance{Agents: 2, Chores: 2, Costs: four, Weights: fairchore.Ints{1, 0}}, fairchore.ErrInvalidWeight, 1, -1},
		"nobody is able": {instance{Agents: 1, Chores: 2, Costs: fairchore.Ints{1, fairchore.Forbidden}}, fairchore.ErrImpossibleChore, -1, 1},
	} {
		result, err := fairchore.Solve(context.Background(), test.in)
		if result != nil || !isRefusal(err, test.status, test.agent, test.chore) {
			t.Errorf("%s: got %#v", name, err)
		}
	}
}

func TestNamedSolversRefuseOtherInstances(t *testing.T) {
	for _, name := range []string{"three", "two"} {
		if _, err := solvers[name](context.Background(), seeded(2, 5, 5, 9)); !errors.Is(err, fairchore.ErrUnsupportedInstance) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCheckRefusesBrokenAllocations(t *testing.T) {
	in := fairchore.Instance{Agents: 1, Chores: 1, Costs: fairchore.Ints{1}}
	for _, shares := range [][]fairchore.Share{
		nil, {{Copies: 2}}, {{Agent: 1, Copies: 1}}, {{Agent: math.MinInt, Copies: 1}}, {{Chore: math.MinInt, Copies: 1}},
	} {
		if _, err := fairchore.Check(in, shares); !errors.Is(err, fairchore.ErrInvalidAllocation) {
			t.Errorf("%v: got %v", shares, err)
		}
	}
}

func TestGoroutinesShareAnInstance(t *testing.T) {
	in := seeded(3, 6, 12, 60)
	want := mustSolve(t, fairchore.Solve, in, fairchore.WithCertificate())
	verifyCertificate(t, in, want.Shares, want.Certificate)

	var group sync.WaitGroup
	for i := 0; i < 200; i++ {
		group.Add(1)
		go func() {
			defer group.Done()
			reports := 0
			got, err := fairchore.Solve(context.Background(), in, fairchore.WithCertificate(), fairchore.WithProgress(func(uint64) { reports++ }))
			if err != nil || reports == 0 || !reflect.DeepEqual(got, want) {
				t.Errorf("after %d reports got %+v, %v", reports, got, err)
			}
			if report, err := fairchore.Check(in, want.Shares); err != nil || report.Properties != want.Properties {
				t.Errorf("got %+v, %v", report, err)
			}
		}()
	}
	group.Wait()
}

func TestVersion(t *testing.T) {
	if !regexp.MustCompile(`^\d+\.\d+\.\d+$`).MatchString(fairchore.Version()) {
		t.Errorf("got %q", fairchore.Version())
	}
}
