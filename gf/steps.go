package gf

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/matbsgs/matbsgs/job"
)

// maxPrimeBits bounds the order of a group in which logarithms are sought. At
// the bound a table has a gigabyte and a logarithm takes minutes.
const maxPrimeBits = 52

// A stepTable finds logarithms by Shanks's baby steps and giant steps. It keeps
// fingerprints of the first powers of a generator, and confirms each match.
type stepTable struct {
	z         *modulus
	generator Poly
	steps     uint64
	giant     Poly // generator^-steps
	slots     []stepSlot
}

type stepSlot struct {
	fingerprint uint32
	next        uint32 // the exponent plus one; zero in an empty slot
}

func stepTableBytes(steps uint64) int64 { return int64(2*steps+1) * 8 }

func newStepTable(ctx context.Context, ctl *job.Control, z *modulus, generator Poly, order *big.Int, steps uint64) (*stepTable, error) {
	t := &stepTable{z: z, generator: generator, steps: steps, slots: make([]stepSlot, 2*steps+1)}
	power := Poly{1}
	for i := range steps {
		if err := checkIn(ctx, ctl, "baby steps", i, steps); err != nil {
			return nil, err
		}
		at, fingerprint := t.locate(power)
		for t.slots[at].next != 0 {
			at = (at + 1) % len(t.slots)
		}
		t.slots[at] = stepSlot{fingerprint, uint32(i + 1)}
		power = z.mul(power, generator)
	}
	t.giant = z.pow(power, new(big.Int).Sub(order, big.NewInt(1)))
	return t, nil
}

// checkIn reports progress and heeds cancellation, now and then.
func checkIn(ctx context.Context, ctl *job.Control, phase string, done, total uint64) error {
	if done%256 != 255 {
		return nil
	}
	ctl.Report(phase, int64(done), int64(total))
	return ctx.Err()
}

func (t *stepTable) locate(a Poly) (slot int, fingerprint uint32) {
	var h uint64
	for _, c := range a {
		h = (bits.RotateLeft64(h, 23) + uint64(c) + 1) * 0x9e3779b97f4a7c15
	}
	at, _ := bits.Mul64(h, uint64(len(t.slots)))
	return int(at), uint32(h)
}

// log returns a logarithm of a, or [job.ErrTooLarge] if none is below the bound.
func (t *stepTable) log(ctx context.Context, ctl *job.Control, a Poly, bound uint64) (*big.Int, error) {
	giants := bound/t.steps + 1
	for i := range giants {
		if err := checkIn(ctx, ctl, "giant steps", i, giants); err != nil {
			return nil, err
		}
		for at, fingerprint := t.locate(a); t.slots[at].next != 0; at = (at + 1) % len(t.slots) {
			if slot := t.slots[at]; slot.fingerprint == fingerprint {
				n := big.NewInt(int64(slot.next - 1))
				if slices.Equal(t.z.pow(t.generator, n), a) {
					return n.SetUint64(i*t.steps + n.Uint64()), nil
				}
			}
		}
		a = t.z.mul(a, t.giant)
	}
	return nil, job.ErrTooLarge
}
