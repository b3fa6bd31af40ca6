package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/matbsgs/matbsgs/coset/symmetric"
	"github.com/matbsgs/matbsgs/perm"
)

// readElements reads --element and --from-permutations, so that a slip in them
// is found before the enumeration.
func (s *symmetricRun) readElements(ctx context.Context, p *symmetric.Presentation) (factors []symmetric.Element, perms []perm.Perm, err error) {
	for _, text := range s.factors {
		x, err := p.ParseElement(text)
		if err != nil {
			return nil, nil, fmt.Errorf("--element %.40q: %w", text, err)
		}
		factors = append(factors, x)
	}
	if s.permutationFile == "" {
		return factors, nil, nil
	}
	objects, err := s.in.objects(ctx, []string{s.permutationFile})
	if err != nil {
		return nil, nil, err
	}
	if len(objects.Matrices) > 0 || len(objects.Perms) == 0 {
		return nil, nil, fmt.Errorf("%s: expected permutations of the cosets", s.permutationFile)
	}
	return nil, objects.Perms, nil
}

// elements returns the product of the factors, or the elements that act as perms.
func (s *symmetricRun) elements(ctx context.Context, factors []symmetric.Element, perms []perm.Perm) ([]symmetric.Element, error) {
	if len(factors) > 0 {
		x, err := s.group.Mul(factors...)
		if err != nil {
			return nil, fmt.Errorf("--element: %w", err)
		}
		return []symmetric.Element{x}, nil
	}
	elements := make([]symmetric.Element, len(perms))
	for i, z := range perms {
		var err error
		if elements[i], err = s.group.Element(ctx, z); errors.Is(err, symmetric.ErrNotMember) {
			s.tool.remark(fmt.Sprintf("%s: permutation %d: %v", s.permutationFile, i+1, err))
			return nil, errNo
		} else if err != nil {
			return nil, err
		}
	}
	return elements, nil
}

func (s *symmetricRun) listElements(ctx context.Context, factors []symmetric.Element, perms []perm.Perm) error {
	elements, err := s.elements(ctx, factors, perms)
	actions := make([]perm.Perm, len(elements))
	for i := 0; i < len(elements) && err == nil; i++ {
		if s.inverse {
			elements[i], err = s.group.Inverse(elements[i])
		}
		if s.permutations && err == nil {
			actions[i], err = s.group.Permutation(elements[i])
		}
	}
	if s.permutations && err == nil {
		err = s.writeAction(&s.answer.enumerated, len(actions), func() []perm.Perm { return actions })
	}
	if (s.tool.json || !s.permutations) && err == nil {
		s.answer.Elements, err = s.list(ctx, len(elements), func(i int) string { return elements[i].String() })
	}
	return err
}
