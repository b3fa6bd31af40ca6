// Package textio turns text, as editors and other programs save it, into the
// one form that the parsers read.
package textio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode returns data as UTF-8 with LF line ends and no byte-order mark.
// Typographic spaces, minus signs and quotes, and full-width characters, become
// their ASCII forms, and invisible characters are dropped. Clean ASCII is
// returned as it is, without a copy.
//
// UTF-16 and UTF-32 are recognised by a byte-order mark or by their zero bytes.
// Other bytes that are not UTF-8 are taken for Windows-1252; a wrong guess can
// change only comments, since all data is ASCII.
func Decode(data []byte) ([]byte, error) {
	const endOfFile = "\x1a" // as DOS marks it
	if isASCII(data) && bytes.IndexByte(data, '\r') < 0 && bytes.IndexByte(data, 0) < 0 {
		return bytes.TrimSuffix(data, []byte(endOfFile)), nil
	}
	if enc, unit := wideEncoding(data); enc != nil {
		if len(data)%unit != 0 {
			return nil, fmt.Errorf("the text looks like UTF-%d but ends in the middle of a character", 8*unit)
		}
		var err error
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("this is not text: it holds zero bytes")
	}
	return normalise(bytes.TrimSuffix(data, []byte(endOfFile))), nil
}

func isASCII(data []byte) bool {
	var bits uint64
	for ; len(data) >= 8; data = data[8:] {
		bits |= binary.LittleEndian.Uint64(data)
	}
	for _, c := range data {
		bits |= uint64(c)
	}
	return bits&0x8080808080808080 == 0
}

// wideEncoding returns the encoding of data and the size of its code unit, if
// it is UTF-16 or UTF-32.
func wideEncoding(data []byte) (encoding.Encoding, int) {
	// Mostly ASCII text has zero bytes in a fixed pattern.
	var zeros [4]int
	sample := data[:min(len(data), 4096)]
	for i, c := range sample {
		if c == 0 {
			zeros[i%4]++
		}
	}
	even, odd := zeros[0]+zeros[2], zeros[1]+zeros[3]
	hasMark := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	units := len(sample) / 4
	switch {
	case hasMark("\xff\xfe\x00\x00"), units > 0 && zeros[0] == 0 && zeros[2] == units && zeros[3] == units:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case hasMark("\x00\x00\xfe\xff"), units > 0 && zeros[3] == 0 && zeros[0] == units && zeros[1] == units:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case hasMark("\xff\xfe"), !hasMark("\xfe\xff") && odd > units && odd > 8*even:
		return xunicode.UTF16(xunicode.LittleEndian, xunicode.IgnoreBOM), 2
	case hasMark("\xfe\xff"), even > units && even > 8*odd:
		return xunicode.UTF16(xunicode.BigEndian, xunicode.IgnoreBOM), 2
	}
	return nil, 1
}

func normalise(data []byte) []byte {
	out := make([]byte, 0, len(data))
	for i := 0; i < len(data); {
		start := i
		for i < len(data) && data[i] < utf8.RuneSelf && data[i] != '\r' {
			i++
		}
		out = append(out, data[start:i]...)
		switch rest := data[i:]; {
		case len(rest) == 0:
		case rest[0] == '\r':
			// A file that was converted twice ends its lines with CR CR LF.
			if !bytes.HasPrefix(rest, []byte("\r\n")) && !bytes.HasPrefix(rest, []byte("\r\r\n")) {
				out = append(out, '\n')
			}
			i++
		default:
			r, size := utf8.DecodeRune(rest)
			if size == 1 {
				r = charmap.Windows1252.DecodeByte(rest[0])
			}
			if !unicode.Is(unicode.Cf, r) {
				out = utf8.AppendRune(out, plain(r))
			}
			i += size
		}
	}
	return out
}

// plain returns the ASCII character that r stands for, or else r.
func plain(r rune) rune {
	switch {
	case r == '\u0085', r == '\u2028', r == '\u2029':
		return '\n'
	case unicode.IsSpace(r):
		return ' '
	case r == '\u2212', '\u2010' <= r && r <= '\u2014':
		return '-'
	case r == '\u2018', r == '\u2019':
		return '\''
	case r == '\u201c', r == '\u201d':
		return '"'
	case '\uff01' <= r && r <= '\uff5e':
		return r - '\uff01' + '!'
	}
	return r
}
