package groupio

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenNumber
	tokenName // with its components, as in "result.generators" and "F.1"
	tokenString
	tokenSymbol
)

type token struct {
	kind    tokenKind
	newLine bool // it is the first on its line
	pos     int
	text    []byte
}

func (t token) is(symbol string) bool { return t.kind == tokenSymbol && string(t.text) == symbol }

func (t token) String() string {
	if t.kind == tokenEnd {
		return "the end of the file"
	}
	return quote(t.text)
}

// lexer splits GAP or Magma text into tokens. It keeps the first error and
// from then on is at the end, so that a parser need only check when it is done.
// A copy of a lexer reads ahead without moving the original.
type lexer struct {
	scanner
	tok token
	err error
}

func newLexer(s *scanner) lexer {
	l := lexer{scanner: *s}
	l.joinLines()
	l.advance()
	return l
}

// joinLines cuts out each backslash that ends a line, outside comments, with
// its line break: GAP breaks lines anywhere, even inside a number.
func (s *scanner) joinLines() {
	if bytes.IndexByte(s.text[s.pos:], '\\') < 0 {
		return
	}
	text := append(make([]byte, 0, len(s.text)), s.text[:s.pos]...)
	for line := range bytes.Lines(s.text[s.pos:]) {
		head, broken := bytes.CutSuffix(bytes.TrimRight(line, " \t\n"), []byte{'\\'})
		if i := bytes.IndexAny(line, `#"`); !broken || i >= 0 && line[i] == '#' {
			text = append(text, line...)
			continue
		}
		text = append(text, head...)
		s.joins = append(s.joins, len(text))
	}
	s.text = text
}

func (l *lexer) fail(pos int, err error) {
	if l.err == nil && err != nil {
		l.err = l.at(pos, err)
		l.pos, l.tok = len(l.text), token{pos: len(l.text)}
	}
}

// advance reads the next token and returns the one before it.
func (l *lexer) advance() token {
	previous, end := l.tok, l.pos
	more := l.skipSpace()
	start := l.pos
	l.tok = token{pos: start, newLine: start > end && bytes.IndexByte(l.text[end:start], '\n') >= 0}
	if !more {
		return previous
	}
	rest, n := l.text[start:], 1
	switch c := rest[0]; {
	case isDigit(c):
		for l.tok.kind = tokenNumber; n < len(rest) && isDigit(rest[n]); {
			n++
		}
	case isNameChar(c):
		for l.tok.kind = tokenName; n < len(rest) && (isNameChar(rest[n]) || rest[n] == '.' && n+1 < len(rest) && isNameChar(rest[n+1])); {
			n++
		}
	case c == '"':
		for l.tok.kind = tokenString; n < len(rest) && rest[n] != '"'; n++ {
			if rest[n] == '\\' {
				n++
			}
		}
		if n++; n > len(rest) {
			l.fail(start, errors.New("this string does not end"))
			return previous
		}
	default:
		l.tok.kind = tokenSymbol
		_, n = utf8.DecodeRune(rest)
		switch string(rest[:min(2, len(rest))]) {
		case ":=", "..", `\[`:
			n = 2
		case "/*":
			l.fail(start, errors.New("this comment does not end"))
			return previous
		}
	}
	l.tok.text = rest[:n]
	l.pos += n
	return previous
}

func isNameChar(c byte) bool { return isLetter(c) || isDigit(c) || c == '_' }

// accept passes over the symbol if it comes next.
func (l *lexer) accept(symbol string) bool {
	if !l.tok.is(symbol) {
		return false
	}
	l.advance()
	return true
}

func (l *lexer) expect(symbol string) {
	if !l.accept(symbol) {
		l.unexpected(`"` + symbol + `"`)
	}
}

func (l *lexer) unexpected(wanted string) {
	l.fail(l.tok.pos, fmt.Errorf("expected %s, found %v", wanted, l.tok))
}

// nesting returns 1 for an opening bracket, -1 for a closing one, and else 0.
func (t token) nesting() int {
	if t.kind == tokenSymbol {
		switch t.text[len(t.text)-1] {
		case '(', '[', '{':
			return 1
		case ')', ']', '}':
			return -1
		}
	}
	return 0
}

// skipUntil passes over tokens up to one, outside brackets, for which stop is
// true, or up to an unmatched closing bracket.
func (l *lexer) skipUntil(stop func(token) bool) {
	for depth := 0; l.tok.kind != tokenEnd; l.advance() {
		if depth == 0 && (stop(l.tok) || l.tok.nesting() < 0) {
			return
		}
		depth += l.tok.nesting()
	}
}
