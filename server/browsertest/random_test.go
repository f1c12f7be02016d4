package browsertest

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/kbase/kbase/server"
)

// keepLedger notes each sentence with which the page confirms an edit or gives a text back,
// and each tick. A tick is confirmed by staying, so its failure is noted too.
const keepLedger = `window.ledger ??= (() => {
	const ledger = [];
	new MutationObserver((records) => {
		for (const { target, addedNodes } of records) for (const node of addedNodes) {
			// By now the next outcome may have taken the node from its parent.
			if (node.matches?.(target.matches(".outcome") ? "p" : ".notice")) ledger.push((node.querySelector("p") ?? node).textContent);
		}
	}).observe(document.body, { childList: true, subtree: true });
	addEventListener("change", ({ target }) => target.matches(".cross input") && ledger.push((target.checked ? "Ticked " : "Unticked ") + target.ariaLabel));
	return ledger;
})()`

// A monkey clicks and types without waiting for the page.
type monkey struct {
	tab
	*rand.Rand
}

// poke clicks where a random one of some controls is now, whatever is there when the click lands.
func (m monkey) poke(selector string) (found bool) {
	at := await[[]float64](m.tab, `(() => {
		const controls = [...(document.querySelector("dialog[open]") ?? document).querySelectorAll(%s)].filter((control) => control.checkVisibility());
		const box = controls[`+strconv.Itoa(m.IntN(1000))+` %% controls.length]?.getBoundingClientRect();
		return box ? [box.x + box.width / 2, box.y + box.height / 2] : [];
	})()`, selector)
	if len(at) == 0 {
		return false
	}
	m.do(chromedp.MouseClickXY(at[0], at[1]))
	if m.IntN(4) == 0 {
		m.do(chromedp.MouseClickXY(at[0], at[1], chromedp.ClickCount(2)))
	}
	return true
}

// enter types a line into a field, if that is within reach and holds no text that came back.
func (m monkey) enter(label, line string) {
	if await[string](m.tab, `(() => {
		const field = !document.querySelector("dialog[open]") && [...document.querySelectorAll("input")].find(({ ariaLabel }) => ariaLabel === %s);
		if (field) field.focus(), field.select();
		return field && field === document.activeElement ? "ready" : "not now";
	})()`, label) == "ready" {
		m.paste(line)
		m.press("\r")
	}
}

func (m monkey) remove(selector string) {
	if !m.poke(selector) {
		return
	}
	time.Sleep(time.Duration(m.IntN(150)) * time.Millisecond)
	if m.IntN(5) == 0 {
		m.press(kb.Escape)
	}
}

// Each name is used once, so the order of two edits matters only if they are of the same item.
func TestRandomClicksUnderDelays(t *testing.T) {
	seed, _ := strconv.ParseUint(cmp.Or(os.Getenv("KBASE_SEED"), "1"), 10, 64)
	b := newTab(t, server.Options{})
	b.store("main", "attributes: t0, t1, t2, t3, t4, t5, t6, t7\nL0: a0 -> b0\nL1: a1 -> b1\nL2: a2 -> b2\nexample x: t0")
	b.store("table", ",p,q,r\no0,x,,\no1,,x,\no2,,,x\n")
	want := map[string]bool{"L0": true, "L1": true, "L2": true, "t0": true, "o0": true, "o1": true, "o2": true, "o0 has p": true, "o1 has q": true, "o2 has r": true}

	var mutex sync.Mutex
	var lostTicks []bool // of each tick that was sent, in order
	network := rand.New(rand.NewPCG(seed, 2))
	b.open("/main/rules")
	b.wait(keepLedger)
	b.meddle(func(r *http.Request, serve func()) {
		body, _ := io.ReadAll(r.Body)
		r.Body = io.NopCloser(bytes.NewReader(body))
		mutex.Lock()
		before, after, lost := network.IntN(20), network.IntN(50), network.IntN(10) == 0
		if bytes.Contains(body, []byte(`tick"`)) {
			lostTicks = append(lostTicks, lost)
		}
		mutex.Unlock()
		if time.Sleep(time.Duration(before) * time.Millisecond); !lost || !strings.HasSuffix(r.URL.Path, "/edits") {
			serve()
		}
		time.Sleep(time.Duration(after) * time.Millisecond)
	})

	m := monkey{b, rand.New(rand.NewPCG(seed, 1))}
	m.hasty = true
	n := 10
	for _, view := range []struct {
		address string
		moves   []func()
	}{
		{"/main/rules", []func(){
			func() { m.enter("A new rule", fmt.Sprintf("L%d: a%[1]d -> b%[1]d", n)) },
			func() { m.enter("A new rule", fmt.Sprintf("L%d: a%[1]d -> -> b%[1]d", n)) },
			func() { m.remove("[aria-label^='Remove L']") },
			func() { m.store("main", fmt.Sprintf("L%d: a%[1]d -> b%[1]d", n)); want[fmt.Sprint("L", n)] = true },
		}},
		{"/main/example?name=x", []func(){
			func() { m.enter("Traits to state", fmt.Sprint("t", n)) },
			func() { m.poke(".trait[data-key^=t]") },
			func() { m.remove(".panel .row > button") },
			func() { m.store("main", fmt.Sprintf("example x: t%d", n)); want[fmt.Sprint("t", n)] = true },
		}},
		{"/table/table", []func(){
			func() { m.poke(".cross input") },
			func() { m.poke(".cross input") },
			func() { m.enter("A new object", fmt.Sprint("o", n)) },
			func() {
				m.store("table", fmt.Sprintf(",p,q,r\no%d,x,,\n", n))
				want[fmt.Sprint("o", n)], want[fmt.Sprintf("o%d has p", n)] = true, true
			},
		}},
	} {
		m.wait(`(document.querySelector("dialog")?.close(), location.hash = %s)`, view.address)
		for range 30 {
			if n++; !m.poke("dialog .danger:enabled") {
				view.moves[m.IntN(len(view.moves))]()
			}
			time.Sleep(time.Duration(m.IntN(40)) * time.Millisecond)
			m.wait(`document.querySelectorAll(".failure").forEach((notice) => notice.remove()), true`) // they would cover the controls
		}
	}
	b.wait(`(window.calm = settled() ? (window.calm ?? 0) + 1 : 0) > 10`)

	ledger := await[[]string](b, "ledger")
	mutex.Lock()
	replay(ledger, lostTicks, want)
	mutex.Unlock()
	if got := b.facts(); !maps.Equal(got, want) {
		t.Errorf("seed %d: the database has\n%q\nand the page confirmed\n%q\nby\n%s", seed, slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)), strings.Join(ledger, "\n"))
	}
	for _, cell := range await[[]string](b, `[...document.querySelectorAll(".cross input")].map((box) => box.checked + " " + box.ariaLabel)`) {
		if checked, fact, _ := strings.Cut(cell, " "); checked != strconv.FormatBool(want[fact]) {
			t.Errorf("seed %d: the table shows %s", seed, cell)
		}
	}
	if len(ledger) < 15 {
		t.Errorf("seed %d: only this was done: %q", seed, ledger)
	}
}

// replay changes a set of facts as the page said that it did. A failure does not say which
// of two equal clicks it is about, so it goes to the one whose request was lost.
func replay(ledger []string, lostTicks []bool, facts map[string]bool) {
	sentence := regexp.MustCompile(`^(?:x: )?(Added|Removed|Stated|Retracted|Ticked|Unticked|Not stored:) (not )?(\w+(?: (?:has|lacks) \w+)?)`)
	type click struct {
		cell      string
		has, lost bool
	}
	var clicks []click // in order, less those that failed
	made := 0
	for _, line := range ledger {
		parts := sentence.FindStringSubmatch(line)
		if parts == nil {
			continue
		}
		switch verb, not, fact := parts[1], parts[2], parts[3]; verb {
		case "Ticked", "Unticked":
			clicks = append(clicks, click{fact, verb == "Ticked", made < len(lostTicks) && lostTicks[made]})
			made++
		case "Not stored:":
			cell := strings.Replace(fact, " lacks ", " has ", 1)
			if i := slices.Index(clicks, click{cell, cell == fact, true}); i >= 0 {
				clicks = slices.Delete(clicks, i, i+1)
			}
		default:
			delete(facts, fact)
			delete(facts, "not "+fact)
			if verb == "Added" || verb == "Stated" {
				facts[not+fact] = true
			}
		}
	}
	for _, c := range clicks {
		facts[c.cell] = c.has
	}
	maps.DeleteFunc(facts, func(_ string, holds bool) bool { return !holds })
}

// facts returns the labels, the stated traits, the objects and the crosses that are stored.
func (b tab) facts() map[string]bool {
	rules, noRules := b.db.KB("main").Rules(b.Context())
	example, noExample := b.db.KB("main").Example(b.Context(), "x")
	objects, noObjects := b.db.KB("table").Objects(b.Context())
	if err := cmp.Or(noRules, noExample, noObjects); err != nil {
		b.Fatal(err)
	}
	facts := map[string]bool{}
	for r := range rules.All() {
		facts[r.Label] = true
	}
	for _, name := range example.Stated.Has {
		facts[name] = true
	}
	for _, name := range example.Stated.Lacks {
		facts["not "+name] = true
	}
	for o := range objects.All() {
		facts[o.Name] = true
		for _, name := range o.Attributes {
			facts[o.Name+" has "+name] = true
		}
	}
	return facts
}
