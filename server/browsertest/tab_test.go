package browsertest

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"github.com/kbase/kbase/query"
	"github.com/kbase/kbase/server"
)

var browser context.Context

// plainHost is a name for loopback that the browser does not trust as it does localhost.
const plainHost = "kbase.test"

func TestMain(m *testing.M) {
	chromium, _ := exec.LookPath("chromium")
	chrome, _ := exec.LookPath("google-chrome")
	if chromium == "" && chrome == "" {
		fmt.Println("The page's tests are skipped: neither chromium nor google-chrome is on PATH.")
		return
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(cmp.Or(chromium, chrome)), chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		chromedp.Flag("host-resolver-rules", "MAP "+plainHost+" 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0)) // it will not start as root otherwise
	allocator, free := chromedp.NewExecAllocator(context.Background(), options...)
	defer free()
	var stop context.CancelFunc
	browser, stop = chromedp.NewContext(allocator)
	defer stop()
	if err := chromedp.Do(browser); err != nil {
		panic(err)
	}
	defer prepareCommand()()
	m.Run()
}

// A tab shows the page of a server of its own. Any exception in it, or anything
// that the page's security policy blocks, fails the test.
type tab struct {
	*testing.T
	ctx   context.Context
	db    *query.DB
	path  string // of the database
	url   string
	wire  *wire
	hasty bool // it clicks and types without waiting for replies
}

func newTab(t *testing.T, options server.Options) tab {
	return serve(t, query.Open, filepath.Join(t.TempDir(), "test.db"), options)
}

func serve(t *testing.T, open func(string, ...query.Option) (*query.DB, error), path string, options server.Options) tab {
	t.Parallel()
	b := tab{T: t, path: path}
	var err error
	if b.db, err = open(path); err != nil {
		t.Fatal(err)
	}
	handler := server.New(b.db, options)
	b.wire = &wire{next: handler}
	s := httptest.NewServer(b.wire)
	t.Cleanup(func() {
		handler.Close()
		s.Close()
		b.db.Close()
	})
	b.url = s.URL
	return b.another()
}

// another opens a further tab on the same server.
func (b tab) another() tab {
	t := b.T
	ctx, stop := chromedp.NewContext(browser)
	messages, heard := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(heard)
		for m, err := range messages {
			if err != nil {
				return
			}
			if m.IsException() || m.Source == "security" {
				t.Errorf("in the page: %v", m)
			}
		}
	}()
	t.Cleanup(func() {
		stop()
		<-heard
	})
	b.ctx = ctx
	b.do(chromedp.EmulateViewport(1280, 800))
	// Tests run side by side, and only one window could have the focus.
	if _, err := chromedp.Call(ctx, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true}); err != nil {
		t.Fatal(err)
	}
	if _, err := chromedp.Call(ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: watchRequests}); err != nil {
		t.Fatal(err)
	}
	return b
}

// watchRequests defines settled(), which says that the page has drawn all that it has
// asked for, so that a control will stay where it is. Following a job does not count.
const watchRequests = `{
	let pending = 0, last = 0;
	const watch = (promise) => (pending++, promise.finally(() => (pending--, last = performance.now())));
	const { fetch } = window, { json } = Response.prototype;
	window.fetch = (url, init) => String(url).includes("/jobs") ? fetch(url, init) : watch(fetch(url, init));
	Response.prototype.json = function () { return this.url.includes("/jobs") ? json.call(this) : watch(json.call(this)); };
	window.settled = () => pending === 0 && performance.now() - last > 30;
}`

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

// store imports text into a knowledge base, as another program would.
func (b tab) store(kb, text string) {
	b.Helper()
	if _, _, err := b.db.KB(kb).Import(b.Context(), []query.File{{Name: kb, Content: strings.NewReader(text)}}); err != nil {
		b.Fatal(err)
	}
}

func (b tab) read(path string) string {
	b.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	return string(text)
}

// file writes a file, and returns its path.
func (b tab) file(name, text string) string {
	b.Helper()
	path := filepath.Join(b.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		b.Fatal(err)
	}
	return path
}

// holds checks what a knowledge base exports.
func (b tab) holds(kb, part string, want bool) {
	b.Helper()
	var text strings.Builder
	if _, err := b.db.KB(kb).Export(b.Context(), &text); err != nil || strings.Contains(text.String(), part) != want {
		b.Errorf("%s has %q: want %v, got %v and\n%s", kb, part, want, err, &text)
	}
}

// open loads the page afresh at a fragment such as "/main/rules".
func (b tab) open(fragment string) {
	b.Helper()
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(b.url+"/#"+fragment))
}

// visit turns to a fragment without loading the page again.
func (b tab) visit(fragment string) {
	b.Helper()
	b.wait(`(document.querySelector("main").replaceChildren(), location.hash = %s)`, fragment)
}

// await returns the first value of a JavaScript expression that is true. Its %s
// stand for the texts.
func await[T any](b tab, expression string, texts ...string) T {
	b.Helper()
	var quoted []any
	for _, text := range texts {
		encoded, _ := json.Marshal(text)
		quoted = append(quoted, encoded)
	}
	expression = fmt.Sprintf(expression, quoted...)
	value, err := chromedp.Run(b.ctx, chromedp.Poll[T](expression, chromedp.WithPollingInterval(10*time.Millisecond)))
	if err != nil {
		text, _ := chromedp.Run(b.ctx, chromedp.Evaluate[string](pageText))
		b.Fatalf("%v: %s\nThe page says:\n%.3000s", err, expression, text)
	}
	return value
}

func (b tab) wait(expression string, texts ...string) {
	b.Helper()
	await[chromedp.Void](b, expression, texts...)
}

const pageText = `document.body.innerText.replace(/\s+/g, " ")`

func (b tab) sees(text string) {
	b.Helper()
	b.wait(pageText+".includes(%s)", text)
}

func (b tab) seesNo(text string) {
	b.Helper()
	b.wait("!"+pageText+".includes(%s)", text)
}

// centre returns the middle of the last control with a text or label, once it is there.
func (b tab) centre(label string) [2]float64 {
	b.Helper()
	return await[[2]float64](b, `(() => {
		const root = document.querySelector("dialog[open]") ?? document;
		const control = [...root.querySelectorAll("button:enabled, a, input, textarea, summary, .node")]
			.findLast((e) => (e.ariaLabel ?? e.firstChild?.textContent) === %s && e.checkVisibility());
		control?.scrollIntoView({ block: "nearest" });
		const box = control?.getBoundingClientRect();
		return `+b.ready()+` && box && [box.x + box.width / 2, box.y + box.height / 2];
	})()`, label)
}

func (b tab) click(label string) {
	b.Helper()
	at := b.centre(label)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

// doubleClick lets the page do all that the first click asks before the second lands.
func (b tab) doubleClick(label string) {
	b.Helper()
	at := b.centre(label)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
	b.wait("new Promise((resolve) => setTimeout(resolve, 40, true))")
	b.wait("settled()")
	b.do(chromedp.MouseClickXY(at[0], at[1], chromedp.ClickCount(2)))
	b.wait("new Promise((resolve) => setTimeout(resolve, 40, true))")
	b.wait("settled()")
}

func (b tab) ready() string {
	if b.hasty {
		return "true"
	}
	return "settled()"
}

// typed waits for the field with the focus to hold a text.
func (b tab) typed(text string) {
	b.Helper()
	b.wait(b.ready()+" && document.activeElement.value === %s", text)
}

// paste puts text into the field with the focus, all at once.
func (b tab) paste(text string) {
	b.Helper()
	b.wait(b.ready())
	if _, err := chromedp.Call(b.ctx, input.InsertText, input.InsertTextParams{Text: text}); err != nil {
		b.Fatal(err)
	}
}

func (b tab) press(keys string) {
	b.Helper()
	b.wait(b.ready())
	b.do(chromedp.KeyEvent(keys))
}

// drop drops a file on the page.
func (b tab) drop(name, text string) {
	b.Helper()
	b.wait(`(() => {
		const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([%s], %s));
		return !document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
	})()`, text, name)
}

// download clicks a control, and returns the file that the page hands to the browser.
func (b tab) download(label string) string {
	b.Helper()
	b.wait(`URL.createObjectURL = (file) => (file.text().then((text) => (window.saved = text)), "#"), HTMLAnchorElement.prototype.click = () => {}, true`)
	b.click(label)
	return await[string](b, "window.saved")
}

// fits checks that nothing makes the page scroll sideways.
func (b tab) fits() {
	b.Helper()
	b.wait("settled() && document.documentElement.scrollWidth <= innerWidth")
}

func (b tab) screenshot(name string) {
	b.Helper()
	if dir := os.Getenv("KBASE_SCREENSHOTS"); dir != "" {
		b.do(chromedp.Sleep(400 * time.Millisecond)) // for animations
		image, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
		if err = cmp.Or(err, os.WriteFile(filepath.Join(dir, name+".png"), image, 0o644)); err != nil {
			b.Fatal(err)
		}
	}
}
