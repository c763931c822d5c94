package fairchore

// #include <stdint.h>
import "C"

import (
	"context"
	"runtime/cgo"
)

// watcher answers the library's progress callback.
//
// Neither a panic nor runtime.Goexit may unwind through the library, so the caller's function never runs
// inside the callback: the solver gets a goroutine of its own, and hands each report over a channel.
type watcher struct {
	ctx    context.Context
	steps  chan uint64 // nil without a function to report to
	resume chan bool
}

func (w *watcher) run(solve func(), progress func(steps uint64)) {
	if progress == nil {
		solve()
		return
	}
	w.steps, w.resume = make(chan uint64), make(chan bool)
	go func() {
		defer close(w.steps)
		solve()
	}()
	// However this function is left, the solver has returned before its handles are freed.
	defer func() {
		close(w.resume)
		for range w.steps {
		}
	}()
	for steps := range w.steps {
		progress(steps)
		w.resume <- true
	}
}

//export fairchoreGoProgress
func fairchoreGoProgress(handle C.uintptr_t, steps C.uint64_t) (stop C.int32_t) {
	w := cgo.Handle(handle).Value().(*watcher)
	if w.steps != nil {
		w.steps <- uint64(steps)
		if !<-w.resume {
			return 1
		}
	}
	if w.ctx.Err() != nil {
		return 1
	}
	return 0
}
