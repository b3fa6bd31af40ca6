package prove

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/coset"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/slp"
)

// extend adds the residue of a failed sift to the levels from..r.Level().
func extend(t *testing.T, c *chain.Chain[perm.Perm], r *chain.Residue[perm.Perm], from int) {
	g := r.Element()
	if r.Level() == len(c.Levels()) {
		c.AddLevel(c.Universe().Witness(g.Value()))
	}
	for _, l := range c.Levels()[from : r.Level()+1] {
		require.NoError(t, l.Add(t.Context(), g))
	}
}

// Each element that a proof misses is added, until one passes. So every chain on the way is
// rejected, both by a proof that resumes and by one that starts afresh.
func TestDeferredProofsEndAtTheOrder(t *testing.T) {
	rejected := 0
	for seed := range uint64(80) {
		gens, order := families.SmallPermutations(rand.New(rand.NewPCG(seed, 1)), 3000)
		c, prover := chain.New(action.Sym(len(gens[0])), gens, nil), Prover(seed%4)
		for {
			err := Chain(t.Context(), c, Options{Prover: prover, Defer: true})
			missing, ok := errors.AsType[*MissingError[perm.Perm]](err)
			if !ok {
				require.NoError(t, err)
				break
			}
			rejected++
			require.Equal(t, chain.Incomplete, c.Certainty())
			require.Negative(t, c.Order().Cmp(order))
			d, err := c.Copy(t.Context())
			require.NoError(t, err)
			require.ErrorAs(t, Chain(t.Context(), d, Options{Prover: prover, Strict: true}), new(*IncompleteError))
			extend(t, c, missing.Residue, missing.Residue.From())
		}
		require.Equal(t, chain.Proved, c.Certainty())
		require.Equal(t, order, c.Order(), "seed %d", seed)
	}
	require.Greater(t, rejected, 200)
}

// A definer gives each product of a program a generator of its own, with the relator that
// defines it. Written out, the words would be far too long.
type definer struct{ coset.Presentation }

func (*definer) Identity() slp.Word          { return nil }
func (*definer) IsIdentity(w slp.Word) bool  { return len(w) == 0 }
func (*definer) Inverse(w slp.Word) slp.Word { return w.Inverse() }

func (d *definer) Mul(_, v, w slp.Word) slp.Word {
	d.Generators++
	product := slp.Word{int32(d.Generators)}
	d.Relators = append(d.Relators, slices.Concat(v, w, product.Inverse()))
	return product
}

// wantDefined enumerates the cosets of the presentation that the checks of a proof make.
func wantDefined(t *testing.T, c *chain.Chain[perm.Perm], prover Prover, order *big.Int, seed uint64) {
	lines := []slp.Ref{}
	require.NoError(t, Chain(t.Context(), c, Options{Prover: prover, Relators: &lines, Rand: rand.New(rand.NewPCG(seed, 3))}))
	letters := make([]slp.Word, len(c.Inputs()))
	for i := range letters {
		letters[i] = slp.Word{int32(i + 1)}
	}
	d := &definer{coset.Presentation{Generators: len(letters)}}
	relators, err := slp.Eval(t.Context(), c.Program().Extract(lines...), d, letters)
	require.NoError(t, err)
	d.Relators = append(d.Relators, relators...)
	table, err := coset.Enumerate(t.Context(), &d.Presentation, coset.Options{MaxCosets: 50_000}, nil)
	require.NoError(t, err, "seed %d", seed)
	require.EqualValues(t, order.Int64(), table.Len(), "seed %d", seed)
}

func TestTheChecksDefineTheGroup(t *testing.T) {
	for seed := range uint64(80) {
		gens, order := families.SmallPermutations(rand.New(rand.NewPCG(seed, 2)), 60)
		c := chain.New(action.Sym(len(gens[0])), gens, nil)
		require.NoError(t, Chain(t.Context(), c, Options{}))
		wantDefined(t, c, Prover(seed%4), order, seed)
	}
}

// These orbits have many suborbits, some paired with others, so every way to save a check is taken.
func TestSavedChecksAreNotMissed(t *testing.T) {
	groups := []struct {
		order int64
		gens  []string
	}{
		{120, []string{"(1,2)", "(1,2,3,4,5)"}},
		{168, []string{"(1,2,3,4,5,6,7)", "(1,8)(2,7)(3,4)(5,6)"}},
		{360, []string{"(1,2,3)", "(2,3,4,5,6)"}},
		{660, []string{"(1,2,3,4,5,6,7,8,9,10,11)", "(2,10)(3,4)(5,9)(6,7)"}},
	}
	for seed := range uint64(32) {
		g, k := groups[seed%4], 1+int(seed/4%4)
		var gens []perm.Perm
		for _, text := range g.gens {
			x, err := perm.Parse(text)
			require.NoError(t, err)
			gens = append(gens, x.Extend(11))
		}
		c, sets := chain.New(action.Sym(11), gens, nil), action.Sets(11, k)
		set, err := sets.Pack(perm.Random(5, rand.New(rand.NewPCG(seed, 4)))[:k])
		require.NoError(t, err)
		require.NoError(t, c.AddLevel(action.Point[perm.Perm]{Action: sets, Data: set}).Add(t.Context(), c.Inputs()...))
		require.NoError(t, Chain(t.Context(), c, Options{Prover: Suborbits}))
		require.EqualValues(t, g.order, c.Order().Int64())
		wantDefined(t, c, Suborbits, big.NewInt(g.order), seed)
	}
}

// The group has more than the chain claims, but its checks move no base point.
func TestAFalseKnownBaseIsNoPanic(t *testing.T) {
	k, err := perm.Parse("(2,3,4,5,6)(7,8,9,10,11)")
	require.NoError(t, err)
	g, err := perm.Parse("(1,2,3,4,5,7,6)")
	require.NoError(t, err)
	c := chain.New(action.Sym(11), []perm.Perm{g.Extend(11), k}, nil)
	for i := range 2 {
		point := action.Point[perm.Perm]{Action: action.Points(), Data: []uint64{uint64(i)}}
		require.NoError(t, c.AddLevel(point).Add(t.Context(), c.Inputs()[i:]...))
	}
	require.NoError(t, Chain(t.Context(), c, Options{Prover: Suborbits, KnownBase: true}))
	require.Equal(t, chain.Assumed, c.Certainty())
}
