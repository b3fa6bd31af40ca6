package groupio_test

import (
	"encoding/binary"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"

	"github.com/matbsgs/matbsgs/groupio"
)

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func inUTF16(order binary.ByteOrder, mark string) func(string) string {
	return func(s string) string {
		data, _ := binary.Append(nil, order, utf16.Encode([]rune(mark+s)))
		return string(data)
	}
}

// savings are the ways in which people and editors change a text but not its meaning.
var savings = map[string]func(string) string{
	"BOM":                 func(s string) string { return "\ufeff" + s },
	"UTF-16LE":            inUTF16(binary.LittleEndian, "\ufeff"),
	"UTF-16BE":            inUTF16(binary.BigEndian, "\ufeff"),
	"UTF-16 without mark": inUTF16(binary.LittleEndian, ""),
	"CRLF":                replacing("\n", "\r\n"),
	"CR":                  replacing("\n", "\r"),
	"no final newline":    strings.TrimSpace,
	"tabs":                replacing(" ", "\t"),
	"hard spaces":         replacing(" ", "\u00a0"),
	"trailing blanks":     replacing("\n", " \t\n"),
	"indented":            replacing("\\\n", "\\\n", "\n", "\n  "),
	"blank lines":         func(s string) string { return "\n\n" + replacing("\\\n", "\\\n", "\n", "\n\n")(s) },
	"comments":            func(s string) string { return "# 1 2\n" + replacing("\\\n", "\\\n", "\n", " # 3 (4,5)\n")(s) + "# end" },
	"Windows-1252":        func(s string) string { return "# L\xfcbeck\n" + s },
	"upper-case keywords": func(s string) string {
		return regexp.MustCompile(`[a-zA-Z]{2,}`).ReplaceAllStringFunc(s, strings.ToUpper)
	},
}

var titles = []string{
	"M11", "2.Co1", "2^11:M24", "Generators of M11 (order 7920)", "Generator 1", "GL(3,2) mod 2, 3 x 3", "Group: U3(5)",
	"O8+(2) [draft]\n==============", "Matrix 1 of 2", "Größe: 7920", "Exported 2024-01-31 12:00", "3 generators",
	"Standard generators (a, b) of J1", "Permutation group on 11 points", "order = 7920", "Generators [1] and [2]",
}

// ordinaryForms returns the text as it is saved in each way, and under each title.
func ordinaryForms(text string) map[string]string {
	forms := map[string]string{}
	for name, save := range savings {
		forms[name] = save(text)
	}
	for _, title := range titles {
		forms["title "+title] = title + "\n" + text
	}
	return forms
}

func TestOrdinaryFiles(t *testing.T) {
	cases := []inputCase{
		{text: "1 1 0\n0 1 0\n0 0 1\n\n0 1 0\n0 0 1\n-1 0 0\n", q: 5},
		{text: "(1,2,3)(4,5)\n(1,2)\n"},
		{text: readFile(t, "testdata/z.intmat"), q: 7},
	}
	for name := range strings.FieldsSeq(`a7.mode1 a7.mode5 a9.mode1-padded a9.keyword a25.mode3 p2.mode2 p1p2.mode12
		a25-p2.multi a9.g a7-zpr.g continuation.g p1p2-group.g large-prime.g a9-cambridge.M a9-powers.M p1p2.M`) {
		cases = append(cases, inputCase{text: readFile(t, "testdata/"+name)})
	}
	for _, c := range cases {
		want := show(parse(t, c.text, c.q))
		for name, text := range ordinaryForms(c.text) {
			e, err := groupio.Parse(t.Context(), in(text), groupio.Options{Field: c.q})
			if assert.NoError(t, err, "%s of %.30q", name, c.text) {
				assert.Equal(t, want, show(e), "%s of %.30q", name, c.text)
			}
		}
	}
}
