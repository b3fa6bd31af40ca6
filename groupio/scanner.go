package groupio

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/matbsgs/matbsgs/internal/textio"
)

// scanner is a position in a decoded text.
type scanner struct {
	name string
	text []byte
	pos  int
	// joins are the offsets at which a line break was cut out of the text.
	joins []int
}

func newScanner(name string, data []byte) (*scanner, error) {
	for _, magic := range []string{"\x1f\x8b", "PK\x03\x04", "\xfd7zXZ", "\x28\xb5\x2f\xfd"} {
		if bytes.HasPrefix(data, []byte(magic)) {
			return nil, &Error{File: name, Err: errors.New("the file is compressed: unpack it first")}
		}
	}
	text, err := textio.Decode(data)
	if err != nil {
		return nil, &Error{File: name, Err: err}
	}
	return &scanner{name: name, text: text}, nil
}

// at places err at an offset in the text.
func (s *scanner) at(pos int, err error) error {
	line := 1 + bytes.Count(s.text[:pos], []byte{'\n'})
	start := s.lineStart(pos)
	for _, join := range s.joins {
		if join <= pos {
			line, start = line+1, max(start, join)
		}
	}
	return &Error{File: s.name, Line: line, Column: 1 + utf8.RuneCount(s.text[start:pos]), Err: err}
}

func (s *scanner) lineStart(pos int) int { return bytes.LastIndexByte(s.text[:pos], '\n') + 1 }

func (s *scanner) atEnd() bool { return s.pos >= len(s.text) }

func isBlank(c byte) bool  { return c == ' ' || c == '\t' || c == '\v' || c == '\f' }
func isDigit(c byte) bool  { return c-'0' <= 9 }
func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

// startsComment reports whether a comment to the end of the line begins here.
func startsComment(text []byte) bool {
	return text[0] == '#' && !isErrorCell(text) || text[0] == '%' || text[0] == '/' && len(text) > 1 && text[1] == '/'
}

// isErrorCell reports whether text begins as a spreadsheet marks a failed
// formula. Taken for a comment, that would hide a row.
func isErrorCell(text []byte) bool {
	return slices.ContainsFunc([]string{"#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"},
		func(mark string) bool { return bytes.HasPrefix(text, []byte(mark)) })
}

// skipSpace passes over white space and comments, and reports whether any text
// remains. It stops at a block comment that does not end.
func (s *scanner) skipSpace() bool {
	for !s.atEnd() {
		switch rest := s.text[s.pos:]; {
		case rest[0] == '\n' || isBlank(rest[0]):
			s.pos++
		case startsComment(rest):
			s.pos = s.lineEnd()
		case rest[0] == '/' && len(rest) > 1 && rest[1] == '*':
			n := bytes.Index(rest[2:], []byte("*/"))
			if n < 0 {
				return true
			}
			s.pos += n + len("/**/")
		default:
			return true
		}
	}
	return false
}

func (s *scanner) lineEnd() int {
	if n := bytes.IndexByte(s.text[s.pos:], '\n'); n >= 0 {
		return s.pos + n
	}
	return len(s.text)
}

// atLineEnd reports whether the line has only blanks and comments left.
func (s *scanner) atLineEnd() bool {
	ahead := scanner{text: s.text, pos: s.pos}
	return !ahead.skipSpace() || bytes.IndexByte(s.text[s.pos:ahead.pos], '\n') >= 0
}

// line returns the rest of the line, without its comment and trailing blanks.
func (s *scanner) line() []byte {
	line := s.text[s.pos:s.lineEnd()]
	for i := range line {
		if startsComment(line[i:]) {
			line = line[:i]
			break
		}
	}
	return bytes.TrimRight(line, " \t\v\f")
}

// word returns the text from the position up to the next white space.
func (s *scanner) word() []byte {
	end := s.pos
	for end < len(s.text) && s.text[end] != '\n' && !isBlank(s.text[end]) {
		end++
	}
	return s.text[s.pos:end]
}

// integer reads a signed decimal integer, which only white space, a comment or
// one of the separators may follow.
func (s *scanner) integer(separators string) (int64, error) {
	n, size, fits := parseInteger(s.text[s.pos:])
	rest := s.text[s.pos+size:]
	if size == 0 || len(rest) > 0 && rest[0] != '\n' && !isBlank(rest[0]) &&
		!startsComment(rest) && bytes.IndexByte([]byte(separators), rest[0]) < 0 {
		return 0, s.at(s.pos, fmt.Errorf("expected an integer, found %s", quote(s.word())))
	}
	if !fits {
		return 0, s.at(s.pos, fmt.Errorf("the integer %s is too large", quote(s.word())))
	}
	s.pos += size
	return n, nil
}

// parseInteger reads the signed integer that text begins with. Its size is zero
// if there is none.
func parseInteger(text []byte) (n int64, size int, fits bool) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		size++
	}
	start := size
	for fits = true; size < len(text) && isDigit(text[size]); size++ {
		fits = fits && n < math.MaxInt64/10
		n = 10*n + int64(text[size]-'0')
	}
	if size == start {
		return 0, 0, false
	}
	if text[0] == '-' {
		n = -n
	}
	return n, size, fits
}

// integers parses every field as an integer, or returns nil.
func integers(fields ...[]byte) []int64 {
	numbers := make([]int64, len(fields))
	for i, field := range fields {
		field = bytes.TrimSpace(field)
		n, size, fits := parseInteger(field)
		if !fits || size < len(field) {
			return nil
		}
		numbers[i] = n
	}
	return numbers
}
