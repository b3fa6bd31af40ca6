package basepoints

import (
	"context"
	"fmt"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/job"
)

// Estimate returns the approximate length of the orbit of p under the elements
// of req, from a few times its square root of random images. If the orbit is
// too long for that, or probably longer than limit, then settled is false and
// the length is a likely lower bound.
func Estimate[E any](ctx context.Context, req *Request[E], p action.Point[E], limit float64) (length float64, settled bool, err error) {
	r := &racer[E]{ctx: ctx, control: req.Control}
	defer r.release()
	res, err := r.race(newGroup(req.Universe, req.Elements, false, req.Rand, &req.Work), p.Action, p.Data, limit)
	return res.length, res.settled, err
}

// CheckRoom returns a [*job.LimitError] with an estimated length if the orbit
// of p under the elements of req has no chance of fitting in memory.
func CheckRoom[E any](ctx context.Context, req *Request[E], p action.Point[E]) error {
	length, settled, err := Estimate(ctx, req, p, farthest)
	if err != nil || fits(p.Action, length, req.Control) {
		return err
	}
	return noRoom("the orbit of", p.Action, length, settled, req.Control)
}

// farthest is the longest orbit that is worth estimating for a message.
const farthest = 1e12

// fits reports whether an orbit of the estimated length is worth an attempt.
func fits[E any](a action.Action[E], length float64, ctl *job.Control) bool {
	return length <= 1.3*action.Capacity(a, ctl)
}

func noRoom[E any](what string, a action.Action[E], length float64, settled bool, ctl *job.Control) error {
	cause, about := job.ErrMemory, "about"
	if length > action.MaxLen {
		cause = job.ErrTooLarge
	}
	if !settled {
		about = "at least"
	}
	detail := fmt.Sprintf("%s %v has an estimated length of %s %.2g, and there is room for %.2g", what, a, about, length, action.Capacity(a, ctl))
	return &job.LimitError{Cause: cause, Detail: detail, OrbitEstimate: length}
}
