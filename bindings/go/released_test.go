package fairchore

// What released programs may rely on. This file tests by compiling, and is inside the package because go vet
// objects to literals without keys anywhere else.

import "context"

// A literal without keys names every field, so none of these structs can gain one.
var (
	_ = Instance{1, 1, Ints{1}, []int{0}, Ints{1}, []uint64{1}}
	_ = Result{Properties{}, []Share{}, []int{}, []float64{}, []float64{}, &Certificate{nil, nil}, MarketSearch, Statistics{}}
	_ = Report{Properties{}, []float64{}, []float64{}, &Envy{}, &Certificate{}, []Handover{}}
)

// These can be compared too, and so be the keys of a map.
var _ = []bool{
	Share{0, 0, 1} == Share{},
	Ratio{1, 2} == Ratio{},
	Properties{true, true, true} == Properties{},
	Statistics{1, 2, 3, 4} == Statistics{},
	Envy{0, 1, nil, nil} == Envy{},
	Handover{0, 1, 0, nil} == Handover{},
	Error{} == Error{},
}

// Even a variadic parameter more would change a function's type.
var (
	_ func(Instance, []Share) (*Report, error) = Check

	_ = []func(context.Context, Instance, ...Option) (*Result, error){
		Solve, SolveThreeAgentTypes, SolveTwoChoreTypes, SolvePickingSequence,
	}
)
