package main

import (
	"fmt"
	"io"
	"sync"
	"time"
	"unicode/utf8"
)

// A progress keeps one line on a terminal up to date during long work. It erases with
// spaces, since an old Windows console prints escape sequences as they are.
type progress struct {
	shown    bool
	terminal io.Writer

	mu    sync.Mutex
	start time.Time
	next  time.Time // of the next redraw
	width int       // of the line on the screen; 0 if there is none
}

func newProgress(messages io.Writer) *progress {
	now := time.Now()
	return &progress{shown: isTerminal(messages), terminal: messages, start: now, next: now.Add(500 * time.Millisecond)}
}

func (p *progress) report(stage string, done, total int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if time.Now().Before(p.next) {
		return
	}
	count := fmt.Sprint(done)
	if total > 0 {
		count = fmt.Sprintf("%d of %d", min(done, total), total)
	}
	line := fmt.Sprintf("%s %s, %v", count, stage, time.Since(p.start).Round(time.Second))
	fmt.Fprintf(p.terminal, "\r%-*s", p.width, line)
	p.next, p.width = time.Now().Add(100*time.Millisecond), utf8.RuneCountInString(line)
}

func (p *progress) clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.width > 0 {
		fmt.Fprintf(p.terminal, "\r%*s\r", p.width, "")
	}
	p.next, p.width = time.Now().Add(500*time.Millisecond), 0
}

// before returns a writer to w that first takes the progress line off the screen.
func (p *progress) before(w io.Writer) io.Writer {
	if !p.shown || !isTerminal(w) {
		return w
	}
	return clearing{p, w}
}

type clearing struct {
	progress *progress
	w        io.Writer
}

func (c clearing) Write(data []byte) (int, error) {
	c.progress.clear()
	return c.w.Write(data)
}
