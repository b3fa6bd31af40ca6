package action

import (
	"runtime/debug"
	"unsafe"

	"github.com/matbsgs/matbsgs/internal/mapped"
	"github.com/matbsgs/matbsgs/internal/parallel"
	"github.com/matbsgs/matbsgs/job"
)

// An array is a slice of pointer-free items that is charged to a budget.
//
// Where the system allows, a large one is mapped, and whoever reads its items
// must then keep the array alive.
type array[T any] struct {
	items   []T
	mapping *mapped.Memory
	charged int64
}

const (
	smallPage = 4 << 10
	hugePage  = 2 << 20
	// mappedBytes is the size from which an array is mapped.
	mappedBytes = 512 << 10
)

// A supply provides memory.
type supply struct {
	control *job.Control
}

func sizeOf[T any]() int64 {
	var item T
	return int64(unsafe.Sizeof(item))
}

// grow extends a to at least n items, keeping the old ones.
func (a *array[T]) grow(s *supply, n int) error {
	if a.mapping == nil {
		// A copy needs the old and the new memory at once, which counts if it is large.
		old, credit := *a, int64(0)
		if old.charged < mappedBytes {
			credit, old.charged = old.charged, 0
		}
		if err := a.allocate(s, n, credit); err != nil {
			return err
		}
		copy(a.items, old.items)
		old.free(s)
		return nil
	}
	size, before := s.roundUp(int64(n)*sizeOf[T]()), a.charged
	if err := s.control.Reserve(size - before); err != nil {
		return err
	}
	if !a.mapping.Grow(int(size)) {
		s.control.Release(size - before)
		return job.ErrMemory
	}
	a.adopt(a.mapping)
	s.touch(a.mapping.Bytes()[before:])
	return nil
}

// replace makes a at least n zero items, in place of both a and other. If it
// fails, they are as they were. A mapping takes no room until it is touched, so
// the old and the new never add up.
func replace[T, U any](a *array[T], other *array[U], s *supply, n int) error {
	old := *a
	if err := a.allocate(s, n, old.charged+other.charged); err != nil {
		return err
	}
	old.charged, other.charged = 0, 0
	old.free(s)
	other.free(s)
	return nil
}

// touch readies a fresh array for use.
func (a *array[T]) touch(s *supply) {
	if a.mapping != nil {
		s.touch(a.mapping.Bytes())
	}
}

// allocate overwrites a with n or more zero items, taking over credit bytes that
// are already reserved.
func (a *array[T]) allocate(s *supply, n int, credit int64) error {
	size := int64(n) * sizeOf[T]()
	large := mapped.Supported && size >= mappedBytes
	if large {
		size = s.roundUp(size)
	}
	if err := s.control.Reserve(max(0, size-credit)); err != nil {
		return err
	}
	if !large {
		*a = array[T]{items: make([]T, n), charged: size}
	} else if m := new(mapped.Memory); m.Grow(int(size)) {
		a.adopt(m)
	} else {
		s.control.Release(max(0, size-credit))
		return job.ErrMemory
	}
	s.control.Release(max(0, credit-size))
	return nil
}

func (a *array[T]) adopt(m *mapped.Memory) {
	a.mapping, a.charged = m, int64(len(m.Bytes()))
	a.items = unsafe.Slice((*T)(unsafe.Pointer(&m.Bytes()[0])), a.charged/sizeOf[T]())
}

func (a *array[T]) free(s *supply) {
	m, size := a.mapping, int64(len(a.items))*sizeOf[T]()
	s.control.Release(a.charged)
	*a = array[T]{}
	if m != nil {
		m.Free()
	} else if size >= 32*hugePage {
		debug.FreeOSMemory()
	}
}

// roundUp rounds the size of a mapping to whole pages: huge ones, unless the
// budget would feel the waste.
func (s *supply) roundUp(size int64) int64 {
	page := int64(smallPage)
	if s.control.Available()-size > 32*hugePage {
		page = hugePage
	}
	return (size + page - 1) &^ (page - 1)
}

// touch has the system clear fresh huge pages now, on all threads. Later, one
// thread would do it while the others wait.
func (s *supply) touch(fresh []byte) {
	pages := len(fresh) / hugePage
	parts := min(pages, s.control.Workers())
	parallel.Do(parts, func(part int) {
		from, to := parallel.Split(pages, parts, part)
		for page := from; page < to; page++ {
			fresh[page*hugePage] = 0
		}
	})
}
