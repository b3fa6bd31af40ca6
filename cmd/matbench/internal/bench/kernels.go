package bench

import (
	"cmp"
	"context"
	_ "embed" // for the C program
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/matrix"
)

//go:embed peers/m4ri.c
var m4riProgram string

//go:embed peers/fflas.cpp
var fflasProgram string

// A library is a peer that is timed by a program of ours.
type library struct {
	peer, source       string
	variable, compiler string // the first may name another
	language           string
	flags              []string
	serves             func(q uint64) bool
}

var libraries = []library{
	{peerM4RI, m4riProgram, "CC", "cc", "c", []string{"-lm4ri", "-lm"}, func(q uint64) bool { return q == 2 }},
	{
		peerFFLAS, fflasProgram, "CXX", "c++", "c++", []string{"-march=native", "-lblas", "-llapack", "-lgivaro", "-lgmpxx", "-lgmp"},
		func(q uint64) bool { return q > 2 && new(big.Int).SetUint64(q).ProbablyPrime(0) },
	},
}

// productTime is how long a run repeats a product.
const productTime = 50 * time.Millisecond

// A productTask times a product of square matrices over GF(Q).
type productTask struct {
	Q   uint64
	Dim int
}

func productTasks() []productTask {
	tasks := []productTask{{2, 112}, {2, 1494}, {2, 4370}}
	for _, q := range []uint64{3, 5, 7, 9, 53, 256} {
		tasks = append(tasks, productTask{q, 100}, productTask{q, 175}, productTask{q, 250})
	}
	return tasks
}

func (t *productTask) factors(seed uint64) (x, y *matrix.Matrix, err error) {
	f, err := gf.New(t.Q)
	if err != nil {
		return nil, nil, err
	}
	rng := seeded(seed)
	return matrix.RandomInvertible(f, t.Dim, rng), matrix.RandomInvertible(f, t.Dim, rng), nil
}

func (t *productTask) measure(c *child) (Run, error) {
	runtime.GOMAXPROCS(1)
	x, y, err := t.factors(c.Seed)
	if err != nil {
		return Run{}, err
	}
	z := new(matrix.Matrix).Mul(x, y)
	count, start := 0, time.Now()
	for ; time.Since(start) < productTime; count++ {
		// The right factor is always new, so that it has no table prepared.
		x, y, z = y, z, x
		z.Mul(x, y)
	}
	run := Run{Seconds: time.Since(start).Seconds() / float64(count)}

	v := make([]uint64, 8*x.Space().Words())
	x.Space().Random(v, seeded(c.Seed))
	image := func(v []uint64, m *matrix.Matrix) []uint64 {
		w := make([]uint64, len(v))
		m.Apply(w, v)
		return w
	}
	if !slices.Equal(image(image(v, x), y), image(v, z)) {
		run.Status, run.Note = Wrong, "the product moves a vector otherwise than its factors"
	}
	return run, nil
}

func (r *Runner) kernels(ctx context.Context, emit func(Row) error) error {
	name := func(t productTask) string { return fmt.Sprintf("GF(%d), %d", t.Q, t.Dim) }
	gap, programs := r.peer(ctx, peerGAP), map[string]string{}
	for _, l := range libraries {
		programs[l.peer] = r.compile(ctx, l)
	}
	return eachCase(r, productTasks(), name, func(t productTask, row *Row) error {
		row.Ours[oneThread] = r.repeat(ctx, func(seed uint64) Run { return r.spawn(ctx, task{Product: &t}, seed) })
		for _, l := range libraries {
			if program := programs[l.peer]; program != "" && l.serves(t.Q) {
				row.Peers[l.peer] = r.repeat(ctx, func(seed uint64) Run { return runLibrary(ctx, program, t, seed) })
			}
		}
		if t.Q > 2 && gap != nil {
			x, y, err := t.factors(1)
			if err != nil {
				return err
			}
			load, err := r.assign("gens", &groupio.Elements{Matrices: []*matrix.Matrix{x, y}})
			if err != nil {
				return err
			}
			row.Peers[peerGAP] = r.try(ctx, gap, trial{load, fmt.Sprintf("BenchProduct(gens, %d);", productTime.Nanoseconds()), fmt.Sprint(t.Dim)})
		}
		return nil
	}, emit)
}

// compile returns the path of the program that times a library, or "" if that
// takes no part.
func (r *Runner) compile(ctx context.Context, l library) string {
	if !slices.Contains(r.Peers, l.peer) {
		return ""
	}
	program := filepath.Join(r.scratch, l.peer+".exe")
	args := append([]string{"-O2", "-o", program, "-x", l.language, "-"}, l.flags...)
	cmd := exec.CommandContext(ctx, cmp.Or(os.Getenv(l.variable), l.compiler), args...)
	cmd.Stdin = strings.NewReader(l.source)
	if _, err := output(cmd); err != nil {
		r.missing(ctx, l.peer, err)
		return ""
	}
	return program
}

func runLibrary(ctx context.Context, program string, t productTask, seed uint64) Run {
	cmd := exec.CommandContext(ctx, program, fmt.Sprint(t.Dim), fmt.Sprint(seed), fmt.Sprint(productTime.Seconds()), fmt.Sprint(t.Q))
	cmd.Env = append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
	run := Run{Status: Answered}
	out, err := output(cmd)
	if err == nil {
		_, err = fmt.Sscan(string(out), &run.Seconds)
	}
	if err != nil {
		return failed(err)
	}
	return run
}

func presentKernels(p *page, rows []Row) {
	var body [][]string
	for _, r := range rows {
		body = append(body, []string{
			r.Name, r.Ours[oneThread].String(), r.Peers[peerM4RI].String(), r.Peers[peerFFLAS].String(), r.Peers[peerGAP].String(),
			optional(r.speedUp(oneThread)),
		})
	}
	p.table([]string{"field, dimension", "matbsgs", "M4RI", "FFLAS", "GAP", "speed-up"}, body)
}
