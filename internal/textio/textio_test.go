package textio

import (
	"bytes"
	"fmt"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var decodings = map[string]string{
	"":                                 "",
	"a\r\nb\rc\r\r\nd\r\re":            "a\nb\nc\nd\n\ne",
	"\ufeff1\n\ufeff2\u200b":           "1\n2",
	"1 2\n\x1a":                        "1 2\n",
	"\u22121\u00a0\uff12\u2028\u20133": "-1 2\n-3",
	"\u201ca\u201d b\u2019":            `"a" b'`,
	"L\xfcbeck\xa0\x961":               "Lübeck -1",
	"Lübeck":                           "Lübeck",
}

func TestDecode(t *testing.T) {
	for text, want := range decodings {
		got, err := Decode([]byte(text))
		require.NoError(t, err)
		assert.Equal(t, want, string(got))
	}
}

func TestWideEncodings(t *testing.T) {
	for _, enc := range []encoding.Encoding{
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		for _, mark := range []string{"", "\ufeff"} {
			for text, want := range map[string]string{
				"1": "1", "# Größe\r\n1 2\r\n": "# Größe\n1 2\n", "1 2\n\x1a": "1 2\n", "1 2 # \u661a": "1 2 # \u661a",
			} {
				data, err := enc.NewEncoder().Bytes([]byte(mark + text))
				require.NoError(t, err)
				got, err := Decode(data)
				require.NoError(t, err, "%q", data)
				assert.Equal(t, want, string(got), "%q", data)
			}
		}
	}
}

func TestNotText(t *testing.T) {
	_, err := Decode([]byte("\xff\xfe1\x002"))
	assert.ErrorContains(t, err, "ends in the middle of a character")
	_, err = Decode([]byte("1 2 3 4 5\x00\x00"))
	assert.ErrorContains(t, err, "zero bytes")
}

func TestCleanTextIsNotCopied(t *testing.T) {
	data := []byte("1 2 3\n")
	assert.Zero(t, testing.AllocsPerRun(10, func() { _, _ = Decode(data) }))
}

func FuzzDecode(f *testing.F) {
	for text := range decodings {
		f.Add([]byte(text))
	}
	f.Add([]byte("\xff\xfe1\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := Decode(data); err == nil {
			require.True(t, utf8.Valid(text))
			require.False(t, bytes.ContainsAny(text, "\x00\r\ufeff"))
		}
	})
}

func BenchmarkDecode(b *testing.B) {
	for name, end := range map[string]string{"LF": "\n", "CRLF": "\r\n"} {
		b.Run(name, func(b *testing.B) {
			data := bytes.Repeat(append(bytes.Repeat([]byte("01"), 40), end...), 10000)
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				_, _ = Decode(data)
			}
		})
	}
}

func ExampleDecode() {
	text, err := Decode([]byte("\xff\xfe1\x00\r\x00\n\x00"))
	fmt.Printf("%q %v\n", text, err)
	// Output: "1\n" <nil>
}
