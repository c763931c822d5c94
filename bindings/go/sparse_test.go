package fairchore_test

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"fairchore"
)

func TestPairsThatAreNotListedAreForbidden(t *testing.T) {
	in := fairchore.Instance{Agents: 2, Chores: 2, Pairs: []fairchore.Pair{{Agent: 1, Chore: 1}, {Agent: 1}, {Chore: 1}}}
	for _, in.Costs = range []fairchore.Numbers{fairchore.Ints{6, 4, 5}, fairchore.Floats{6, 4, 5}, ratios(12, 2, 4, 1, 5, 1)} {
		result := mustSolve(t, fairchore.SolveMakespan, in)
		if report, err := fairchore.Check(in, result.Shares); err != nil || !reflect.DeepEqual(report.Costs, []float64{5, 4}) {
			t.Errorf("%+v, %v", report, err)
		}
	}
}

func TestBadPairsAreRefused(t *testing.T) {
	one := fairchore.Pair{Agent: 1}
	twice := fairchore.Instance{Agents: 2, Chores: 1, Pairs: []fairchore.Pair{one, one}, Costs: fairchore.Ints{4, 5}}
	if _, err := fairchore.Solve(context.Background(), twice); !isRefusal(err, fairchore.ErrInvalidArgument, 1, 0) {
		t.Error(err)
	}
	for _, in := range []fairchore.Instance{
		{Pairs: []fairchore.Pair{one, {}}},
		{Pairs: []fairchore.Pair{{Agent: -1}}},
		{Pairs: []fairchore.Pair{one}, RowOfAgent: []int{0, 0}},
	} {
		in.Agents, in.Chores, in.Costs = 2, 1, fairchore.Ints{4}
		if _, err := fairchore.Solve(context.Background(), in); !errors.Is(err, fairchore.ErrInvalidArgument) {
			t.Errorf("%+v: %v", in, err)
		}
	}
}
