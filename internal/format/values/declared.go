package values

import (
	"strings"
	"time"
)

// javaField returns Go's layout for a run of one letter in Java's SimpleDateFormat.
func javaField(field string) string {
	for _, f := range [...][2]string{
		{"yyy", "2006"}, {"yy", "06"}, {"y", "2006"}, {"MMMM", "January"}, {"MMM", "Jan"}, {"M", "1"}, {"d", "2"}, {"EEEE", "Monday"}, {"E", "Mon"},
		{"H", "15"}, {"h", "3"}, {"m", "4"}, {"s", "5"}, {"a", "PM"}, {"z", "MST"}, {"Z", "-0700"}, {"XXX", "Z07:00"}, {"X", "Z0700"},
	} {
		if strings.HasPrefix(field, f[0]) {
			return f[1]
		}
	}
	return strings.ReplaceAll(field, "S", "0")
}

// ReadDates is [Read] for dates of a declared form, such as MM.dd.yyyy.
func ReadDates(texts []string, pattern string) (readings []Reading, misfit int) {
	var layout strings.Builder
	for i, part := range strings.Split(pattern, "'") {
		for i%2 == 0 && part != "" {
			rest := strings.TrimLeft(part, part[:1])
			layout.WriteString(javaField(part[:len(part)-len(rest)]))
			part = rest
		}
		layout.WriteString(part) // quoted text stands for itself
	}
	sizes := make([]float64, len(texts))
	for i, text := range texts {
		moment, err := time.Parse(layout.String(), text)
		if err != nil {
			return nil, i
		}
		sizes[i] = float64(moment.UnixMilli())
	}
	return []Reading{{Sizes: sizes}}, 0
}
