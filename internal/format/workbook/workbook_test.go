package workbook

import "testing"

func TestFormatCodes(t *testing.T) {
	for want, codes := range map[numberKind][]string{
		ordinaryNumber: {"General", "0.00E+00", "00000", `#,##0 "days"`, `[Red]0\d`, `_($* #,##0_)`, "@", "0.0 m", `[$€-407] 0`, "G/標準"},
		date:           {"dd/mm/yyyy", "mmmm", "m", `[$-411]ggge"年"m"月"`, `yyyy\-mm\-dd\ h:mm:ss.000`, "[$-F800]dddd", "aaaa"},
		timeOfDay:      {"h:mm AM/PM", "mm:ss.0", `[$-409]hh"時"mm"分";@`},
		duration:       {"[h]:mm", "[mm]:ss"},
	} {
		for _, code := range codes {
			if got := kindOfCode(code); got != want {
				t.Errorf("%s is of kind %d, want %d", code, got, want)
			}
		}
	}
}

func TestCellValues(t *testing.T) {
	w := &Workbook{styles: []numberKind{ordinaryNumber, date, timeOfDay, duration}}
	for _, c := range []struct {
		kind       string
		style      numberKind
		text, want string
	}{
		{"", date, "1", "1900-01-01"},
		{"", date, "59", "1900-02-28"},
		{"", date, "60", "1900-02-29"},
		{"", date, "61", "1900-03-01"},
		{"", date, "45366.5", "2024-03-15 12:00:00"},
		{"", date, "0.25", "06:00"},
		{"", timeOfDay, "0.39583333333333331", "09:30"},
		{"", timeOfDay, "0.000011574", "00:00:01"},
		{"", timeOfDay, "0", "00:00"},
		{"", timeOfDay, "45366.5", "2024-03-15 12:00:00"},
		{"", duration, "1.5", "36:00"},
		{"", date, "-1", "-1"},
		{"d", date, "2024-03-15T00:00:00.000Z", "2024-03-15"},
		{"d", date, "2024-03-15", "2024-03-15"},
		{"d", timeOfDay, "09:30:00", "09:30"},
		{"str", ordinaryNumber, "_xD83D__xDE00_ _x005F_x0041_ _xZ", "😀 _x0041_ _xZ"},
	} {
		if got := w.value(storedCell{kind: c.kind, style: int(c.style), text: []byte(c.text)}); string(got) != c.want {
			t.Errorf("%s in style %d is %s, want %s", c.text, c.style, got, c.want)
		}
	}
	w.from1904 = true
	if got := w.value(storedCell{style: int(date), text: []byte("0")}); string(got) != "1904-01-01" {
		t.Errorf("day 0 from 1904 is %s", got)
	}
}
