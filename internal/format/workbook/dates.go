package workbook

// A sheet stores a date as a serial number of days, and a time as a fraction of a
// day. Only the cell's number format tells them from other numbers.

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// A numberKind is what a number format shows.
type numberKind uint8

const (
	ordinaryNumber numberKind = iota
	date                      // with or without a time
	timeOfDay
	duration // hours that go on past 24
)

const (
	lastSerial = 2958466 // the day after 9999-12-31
	daySeconds = 24 * 60 * 60
)

// builtInKind knows the formats that a workbook need not define (ECMA-376, 18.8.30).
// Some East Asian ones are a date in one language and a time in another. They count
// as dates, since a date without a day is spelled as a time anyway.
func builtInKind(id int) numberKind {
	switch {
	case id == 46, id == 79:
		return duration
	case id >= 18 && id <= 21, id == 32, id == 33, id == 45, id == 47, id == 75, id == 76, id == 78, id == 80:
		return timeOfDay
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58, id >= 71 && id <= 81:
		return date
	}
	return ordinaryNumber
}

// kindOfCode tells what a format code such as dd/mm/yyyy or [h]:mm shows.
func kindOfCode(code string) numberKind {
	var letters strings.Builder // those that stand for a part of the value
	code = strings.NewReplacer("general", "", "am/pm", "h", "a/p", "h", "e+0", "0", "e-0", "0").Replace(strings.ToLower(code))
	for code != "" {
		c := code[0]
		code = code[1:]
		switch c {
		case '"':
			_, code, _ = strings.Cut(code, `"`)
		case '\\', '_', '*': // the next character is literal, or only gives a width
			code = code[min(1, len(code)):]
		case '[': // a colour, a condition, a language, or elapsed time
			var inside string
			inside, code, _ = strings.Cut(code, "]")
			if inside != "" && strings.Trim(inside, inside[:1]) == "" && strings.Contains("hms", inside[:1]) {
				return duration
			}
		default:
			letters.WriteByte(c)
		}
	}
	switch shown := letters.String(); {
	case strings.Contains(shown, "#"), strings.Contains(shown, "0") && !strings.Contains(shown, "s.0"):
		return ordinaryNumber // digits with a unit that lacks its quotes
	case strings.ContainsAny(shown, "dy"), strings.Contains(shown, "mmm"), strings.Contains(shown, "aaa"):
		return date
	case strings.ContainsAny(shown, "hs"):
		return timeOfDay
	case strings.ContainsAny(shown, "me"): // a month, or the year of an era
		return date
	}
	return ordinaryNumber
}

// spellSerial returns 2024-03-15, 2024-03-15 09:30:00 or 09:30.
func spellSerial(serial float64, kind numberKind, from1904 bool) string {
	milliseconds := int64(math.Round(serial * daySeconds * 1000))
	return withFraction(spellSeconds(milliseconds/1000, kind, from1904), int(milliseconds%1000))
}

// withFraction adds milliseconds to a moment or a time, and first the zeros that it left out.
func withFraction(spelt string, milliseconds int) string {
	if milliseconds == 0 {
		return spelt
	}
	return fmt.Sprintf("%s%s.%03d", spelt, [...]string{" 00:00:00", ":00", ""}[strings.Count(spelt, ":")], milliseconds)
}

func spellSeconds(seconds int64, kind numberKind, from1904 bool) string {
	days := seconds / daySeconds
	switch {
	case kind == duration, kind == timeOfDay && days < 366, days == 0 && !from1904:
		return spellClock(seconds)
	case from1904:
		return spellMoment(time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC), seconds)
	// The count from 1900 includes a 29 February that the year did not have.
	case days < 60:
		return spellMoment(time.Date(1899, 12, 31, 0, 0, 0, 0, time.UTC), seconds)
	case days == 60:
		return strings.Replace(spellMoment(time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC), seconds), "02-28", "02-29", 1)
	}
	return spellMoment(time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC), seconds)
}

func spellMoment(start time.Time, seconds int64) string {
	return strings.TrimSuffix(time.Unix(start.Unix()+seconds, 0).UTC().Format(time.DateTime), " 00:00:00")
}

func spellClock(seconds int64) string {
	return strings.TrimSuffix(fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), ":00")
}

// spellISO spells a cell that holds ISO 8601 text as if it held a serial number.
func spellISO(text string) string {
	local := strings.TrimSuffix(text, "Z")
	for _, layout := range [...]string{"2006-01-02T15:04:05", "2006-01-02T15:04", time.TimeOnly, "T15:04:05"} {
		moment, err := time.Parse(layout, local)
		if err != nil {
			continue
		}
		moment = moment.Round(time.Millisecond)
		fraction := moment.Nanosecond() / 1e6
		if day := moment.Format(time.DateOnly); moment.Year() == 0 || day == "1899-12-30" || day == "1899-12-31" {
			return withFraction(spellClock(int64(3600*moment.Hour()+60*moment.Minute()+moment.Second())), fraction)
		}
		return withFraction(spellMoment(moment, 0), fraction)
	}
	return text
}
