package groupio

import (
	"bytes"
	"errors"
	"fmt"
	"unicode"
)

// syntax is a family of text formats.
type syntax int

const (
	syntaxNone    syntax = iota // a title
	syntaxMeatAxe               // a header; a numeric one may also be a plain row
	syntaxRows                  // plain rows of integers
	syntaxScript                // GAP, Magma or cycles
)

// readText reads a text in whichever syntax it has.
func (r *reader) readText(s *scanner) ([]object, error) {
	switch s.skipTitle() {
	case syntaxMeatAxe:
		return r.readMeatAxeOrRows(s)
	case syntaxRows:
		return r.readRows(s)
	case syntaxScript:
		if r.points && isBracketedRow(s.line(), '(', ')') {
			return r.readRows(s)
		}
		return r.readScript(s)
	}
	if s.pos = 0; s.skipSpace() {
		return nil, s.at(s.pos, fmt.Errorf("found no matrix or permutation in a known format, only text such as %s", quote(s.line())))
	}
	return nil, &Error{File: s.name, Err: errNoData}
}

// readMeatAxeOrRows settles whether a first line of four integers is a header
// or a plain row, by trying both where the line alone does not tell.
func (r *reader) readMeatAxeOrRows(s *scanner) ([]object, error) {
	start, line := s.pos, s.line()
	switch {
	case r.field == nil && r.points && isDigit(line[0]):
		return r.readRows(s) // points of a permutation group
	case r.field == nil, len(integers(bytes.Fields(line)...)) != 4:
		return r.readMeatAxe(s)
	}
	h, _ := parseHeader(line)
	f, headerErr := h.check()
	related := f != nil && f.Char() == r.field.Char()
	if headerErr == nil && related && f.Order() >= r.field.Order() && s.hasNextLine() {
		return r.readMeatAxe(s) // as a plain entry, q would be out of range
	}
	asMeatAxe, meatAxeErr := r.readMeatAxe(s)
	s.pos = start
	asRows, rowsErr := r.readRows(s)
	switch {
	case rowsErr != nil && headerErr != nil:
		return nil, rowsErr
	case rowsErr != nil:
		return asMeatAxe, meatAxeErr
	case len(asMeatAxe) == 0, r.suits(asRows) && !r.suits(asMeatAxe):
		return asRows, nil
	case !r.points && (related || f == nil), r.suits(asMeatAxe) && !r.suits(asRows):
		return asMeatAxe, nil
	}
	return nil, s.at(start, fmt.Errorf("this line could be a MeatAxe header or a row over %v: "+
		"write a header with keywords, or a row with commas", r.field))
}

func (s *scanner) hasNextLine() bool {
	next := scanner{text: s.text, pos: s.lineEnd()}
	return next.skipSpace()
}

// suits reports whether the matrices have the shape of points or of elements,
// whichever are being read.
func (r *reader) suits(objects []object) bool {
	for _, o := range objects {
		if o.matrix != nil {
			if rows, cols := o.matrix.Dims(); r.points && cols != r.degree || !r.points && cols != rows {
				return false
			}
		}
	}
	return true
}

// skipTitle passes over comments and lines of prose, and returns the syntax of
// the line at which it stops, or syntaxNone at the end of the text.
func (s *scanner) skipTitle() syntax {
	for s.skipSpace() {
		if kind := classify(s.line()); kind != syntaxNone {
			return kind
		}
		s.pos = s.lineEnd()
	}
	return syntaxNone
}

// classify tells the syntax that a line begins. Whatever might be damaged data
// is left to a parser to refuse, and so never lost as a title.
func classify(line []byte) syntax {
	if _, err := parseHeader(line); !errors.Is(err, errNoHeader) {
		return syntaxMeatAxe
	}
	switch {
	case isBracketedRow(line, '[', ']') && !bytes.Contains(line, []byte(",")) && len(bytes.Fields(line[1:len(line)-1])) > 1:
		return syntaxRows // as Magma prints a matrix
	case isScript(line):
		return syntaxScript
	case isProse(line):
		return syntaxNone
	}
	return syntaxRows
}

// isBracketedRow reports whether the line is integers in one pair of brackets.
func isBracketedRow(line []byte, opening, closing byte) bool {
	n := len(line)
	return n > 2 && line[0] == opening && line[n-1] == closing && len(bytes.Trim(line[1:n-1], "0123456789+-, \t")) == 0
}

func isScript(line []byte) bool {
	if bytes.Contains(line, []byte(":=")) || bytes.HasPrefix(line, []byte("/*")) {
		return true
	}
	end := 0
	for end < len(line) && isLetter(line[end]) {
		end++
	}
	word, rest := string(bytes.ToLower(line[:end])), line[end:]
	if word == "return" || word == "local" && bytes.HasSuffix(rest, []byte(";")) {
		return true
	}
	if len(rest) > 0 && (rest[0] == '(' || rest[0] == '<') && makesData(word) {
		return true
	}
	// Otherwise it takes a bracket that opens data, unlike those of "GL(3,2)",
	// "(order 7920)", "(2 generators)" and "[draft]".
	for i, c := range line {
		if c != '[' && c != '{' && c != '(' || c == '(' && i > 0 && (isLetter(line[i-1]) || isDigit(line[i-1])) {
			continue
		}
		inside := bytes.TrimLeft(line[i+1:], "0123456789+-*^. \t")
		number := bytes.TrimSpace(line[i+1 : len(line)-len(inside)])
		call := bytes.TrimLeftFunc(inside, unicode.IsLetter)
		switch {
		case len(inside) == 0, bytes.ContainsAny(inside[:1], "[(,/\\"), len(call) > 0 && call[0] == '(' && c == '[':
			return true
		case bytes.ContainsAny(inside[:1], "])}") && (i == 0 || len(number) == 0 || bytes.ContainsAny(number, " \t") || line[i-1] == '('):
			return true
		}
	}
	return false
}

// isProse reports whether the line is a rule, or has a word in it and is not
// mostly entries: "1 NaN 0" is a damaged row, to be refused and not skipped.
func isProse(line []byte) bool {
	if len(line) > 2 && len(bytes.Trim(line, "=-*_~")) == 0 {
		return true
	}
	if !bytes.ContainsFunc(line, unicode.IsLetter) {
		return false
	}
	hasWord, lead := false, 0 // of entries over other fields
	for field := range bytes.FieldsFuncSeq(line, func(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == ';' }) {
		if isEntry(field) {
			lead++
		} else {
			hasWord, lead = hasWord || isWord(field), lead-1
		}
	}
	return hasWord && lead <= 0
}

// isEntry reports whether a field looks like "-3" or "w^2".
func isEntry(field []byte) bool {
	if len(field) > 2 && isLetter(field[0]) && field[1] == '^' {
		field = field[2:]
	}
	return integers(field) != nil
}

// isWord takes names such as "a:", "M11" and "2^11:M24", but not a slip such as
// "1O1" or "l".
func isWord(field []byte) bool {
	letters := 0
	for i, r := range string(field) {
		if !unicode.IsLetter(r) {
			continue
		}
		if letters++; letters > 1 || i == 0 && len(field) > 1 || i > 0 && unicode.IsUpper(r) && !isDigit(field[i-1]) {
			return true
		}
	}
	return false
}
