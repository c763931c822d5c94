package fairchore_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"sort"
	"time"

	"fairchore"
)

func Example() {
	cluster := fairchore.Instance{
		Agents: 2,
		Chores: 4,
		Costs: fairchore.Floats{
			4, 5, 7, 8, // seconds on a CPU
			9, 8, 6, 5.5, // and on a GPU
		},
	}
	result, err := fairchore.Solve(context.Background(), cluster)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("owners:", result.Owners, "seconds:", result.Costs)
	fmt.Println("fair:", result.WEF1, "efficient:", result.FPO)
	// Output:
	// owners: [0 0 1 1] seconds: [9 11.5]
	// fair: true efficient: true
}

func ExampleSolveMakespan() {
	// Thirteen equal jobs on six like machines. At the deadline the best plan so far would come back.
	cluster := fairchore.Instance{Agents: 6, Chores: 1, Costs: fairchore.Ints{5}, RowOfAgent: make([]int, 6), Copies: []uint64{13}}
	ctx, cancel := context.WithTimeout(context.Background(), time.Hour)
	defer cancel()
	plan, err := fairchore.SolveMakespan(ctx, cluster)
	if err != nil {
		log.Fatal(err)
	}
	sort.Float64s(plan.Loads)
	fmt.Println("done after", plan.Loads[5], "and no plan before", plan.LoadBound.RatString(), "stopped:", plan.Stopped != nil)
	// Output: done after 15 and no plan before 15 stopped: false
}

func ExampleSolveEvenLoads() {
	// Ten equal jobs, on a machine and on one half as fast.
	cluster := fairchore.Instance{Agents: 2, Chores: 1, Costs: fairchore.Ints{1, 2}, Copies: []uint64{10}}
	plan, err := fairchore.SolveEvenLoads(context.Background(), cluster)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("seconds:", plan.Loads, "and no plan ends before", plan.LoadBound)

	// The fast machine slows down, with six of its jobs under way.
	cluster.Costs = fairchore.Ints{2, 2}
	running := []fairchore.Share{{Agent: 0, Chore: 0, Copies: 6}}
	plan, err = fairchore.SolveEvenLoads(context.Background(), cluster, fairchore.WithPrevious(plan.Shares), fairchore.WithPins(running))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("seconds:", plan.Loads, "moved:", plan.Moved)
	// Output:
	// seconds: [7 6] and no plan ends before 20/3
	// seconds: [12 8] moved: 1
}

func ExampleCheck() {
	team := fairchore.Instance{Agents: 2, Chores: 3, Costs: fairchore.Ints{3, 4, 5, 3, 4, 5}, Weights: fairchore.Ints{2, 1}}
	report, err := fairchore.Check(team, []fairchore.Share{
		{Agent: 0, Chore: 0, Copies: 1},
		{Agent: 1, Chore: 1, Copies: 1},
		{Agent: 1, Chore: 2, Copies: 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	envy := report.Envy
	fmt.Printf("agent %d envies agent %d: %s > %s\n", envy.Agent, envy.Envied, envy.Own.RatString(), envy.Other.RatString())
	// Output: agent 1 envies agent 0: 4 > 3/2
}

func ExampleError() {
	_, err := fairchore.Solve(context.Background(), fairchore.Instance{Agents: 1, Chores: 2, Costs: fairchore.Floats{1, -1}})
	var refusal *fairchore.Error
	if errors.Is(err, fairchore.ErrInvalidCost) && errors.As(err, &refusal) {
		fmt.Println("agent", refusal.Agent, "chore", refusal.Chore)
	}
	// Output: agent 0 chore 1
}
