package browsertest

import (
	"encoding/xml"
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/query"
	"github.com/kbase/kbase/server"
)

const (
	weather = "rain -> wet\nwet, cold -> ice  # freezing\nice, summer -> false\n"
	pets    = ",furry,barks,swims\ndog,x,x,x\ncat,x,,\nfish,,,x\n"
)

func TestEmptyDatabase(t *testing.T) {
	b := newTab(t, server.Options{})
	b.open("")
	b.sees("This database is empty")
	b.screenshot("welcome")
	b.click("Try the weather example")
	b.sees("1 redundant rule")
	b.holds("weather", "rain -> wet, clouds", true)
	b.click("New knowledge base")
	b.click("Try the animals example")
	b.sees("penguin")
	b.click("New knowledge base")
	b.click("Start empty")
	b.press("blank\r")
	b.sees("The table is empty")
}

func TestDroppedFiles(t *testing.T) {
	b := newTab(t, server.Options{})
	b.open("")
	b.sees("This database is empty")
	b.drop("bad.rules", "a -> b\nc -> -> d\n")
	b.click("Import")
	b.sees("bad.rules:2")
	b.click("Cancel")
	b.drop("pets.csv", pets)
	b.sees("dog: furry, barks, swims")
	b.click("Import")
	b.sees("3 objects, 3 attributes revision 1")
	b.drop("more.csv", ",furry,sings\ncanary,,x\n")
	b.click("How to read it")
	b.screenshot("import")
	b.do(chromedp.Focus(chromedp.CSS("dialog select")))
	b.press(kb.ArrowDown)
	b.click("Import")
	b.sees("4 objects, 4 attributes revision 2")
}

func TestDependenciesOfATable(t *testing.T) {
	b := newTab(t, server.Options{})
	b.open("")
	b.sees("This database is empty")
	b.drop("deliveries.csv", b.read("../../examples/deliveries.csv"))
	b.sees("Read as")
	b.wait(`document.querySelector("option[value=dependencies]").selected = true`)
	b.click("Import")
	b.sees("1–4 of 4 order customer parcel")
	b.sees("The table is in 3NF, and the next form fails at customer → town.")
	b.screenshot("dependencies")
	b.click("Agreements")
	b.wait(`(() => {
		const cell = document.querySelector(".cross input:not(:checked)");
		cell?.click();
		return cell && !cell.checked && !document.querySelector("main form");
	})()`)
	b.drop("more.csv", "order,customer\n1,other\n")
	b.sees("Add to main")
	b.wait(`document.querySelector("option[value=add]").selected = true`)
	b.click("Import")
	b.sees("import the whole table")
}

func TestWhatATableOnlySuggests(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", ",a,b,c\nx,x,x,\ny,x,x,\nz,x,,\nw,,,x\n")
	b.open("/main/ask?rule=a,c->false")
	b.sees("No object has both a and c, but a context entails no constraint")
	b.seesNo("counterexample")
	b.visit("/main/associations?confidence=60")
	b.sees("b → a 100.0%")
	b.sees("a → b 66.6%")
	b.click("2 of 3")
	b.sees("A counterexample: z")
}

func TestALargeLatticeOpensLegibly(t *testing.T) {
	b := newTab(t, server.Options{})
	var table, rules strings.Builder // each with hundreds of closed sets
	for object := range 300 {
		fmt.Fprintln(&table, object%2, 2+object%3, 5+object%5, 10+object%7, 17+object%11)
		fmt.Fprintf(&rules, "premise%d -> conclusion%[1]d\n", object%40)
	}
	b.store("rules", rules.String())
	if _, _, err := b.db.KB("table").Import(t.Context(), []query.File{{Name: "table", Content: strings.NewReader(table.String())}}, query.Format("fimi")); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"table", "rules"} {
		b.open("/" + name + "/lattice")
		b.wait(`(() => {
			const drawing = document.querySelector(".lattice");
			if (!drawing?.getAttribute("transform")) return false;
			const inner = drawing.getBoundingClientRect(), outer = drawing.ownerSVGElement.getBoundingClientRect();
			return drawing.getCTM().a >= 0.7 && drawing.querySelectorAll("g.node").length > 2 &&
				inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom;
		})()`)
	}
}

func TestEditingRules(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", weather)
	b.open("/main/rules")
	b.sees("No rule is redundant")
	b.press("cold, ra")
	b.wait(`document.querySelector("[role=option]")?.textContent === "rain"`)
	b.press("\t -> -> ice\r")
	b.wait(`document.querySelector("[role=alert] pre")?.textContent === "cold, rain -> -> ice"`)
	b.screenshot("rules-error")
	b.press(strings.Repeat(kb.Delete, 3) + "\r")
	b.sees("rain, cold → ice redundant")
	b.sees("Just stored 4 rain, cold → ice")
	b.screenshot("rules")
	b.click("Edit rule 1")
	b.press(", mud\r")
	b.sees("Changed rule 1")
	b.holds("main", "rain -> wet, mud", true)
	b.click("Remove rule 2")
	b.sees("No longer follows wet, cold → ice")
	b.click("Remove")
	b.sees("Removed rule 2")
	b.holds("main", "freezing", false)
	b.click("Undo")
	b.sees("freezing")

	b.store("main", "-> ice, summer")
	b.sees("These rules contradict each other")
	b.click("History")
	b.click("Changes of revision 6")
	b.sees("Added 1 rule true → ice, summer")
	b.screenshot("history")
	b.click("Undo the last edit")
	b.sees("revision 7")
	b.holds("main", "-> ice, summer", false)

	b.click("Attributes")
	b.click("Rename cold")
	b.press("frost\r")
	b.click("Remove summer")
	b.click("Remove")
	b.sees("Removed summer")
	b.screenshot("attributes")
	b.holds("main", "wet, frost -> ice", true)
	b.holds("main", "summer", false)
}

func TestTickingByKeyboard(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", pets)
	b.open("/main/table")
	b.click("cat has swims")
	b.press(kb.ArrowDown + kb.ArrowLeft + " ")
	b.sees("revision 3")
	b.holds("main", "XXX\nX.X\n.XX\n", true)
	b.press(kb.Delete)
	b.sees("Removes 1 object fish")
	b.press("\r")
	b.sees("2 objects")
	b.press(kb.Escape + "gb")
	b.sees("2 true → furry, swims")
}

func TestClosureAndProof(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", b.read("../../examples/diet.rules"))
	b.open("/main/closure")
	b.click("parmesan")
	b.sees("attributes follow")
	b.click("pesto")
	b.sees(" new ")
	b.screenshot("closure")
	b.click("Remove parmesan")
	b.click("Pick an attribute")
	b.press("vegeta")
	b.wait(`document.querySelector("[role=option]")?.textContent === "vegetarian"`)
	b.press("\r")
	b.sees("pesto and vegetarian cannot go together")
	b.visit("/main/ask?rule=pesto,vegetarian->false")
	b.sees("Yes pesto, vegetarian → false")
	b.wait(`document.querySelectorAll(".proof .box").length === 6`)
	b.screenshot("ask")
	b.click("What would I have to remove to stop this?")
	b.click("Remove")
	b.sees("Remove 1 rule?")
	b.click("Remove")
	b.sees("A counterexample")
	b.screenshot("counterexample")
}

func TestLattice(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", pets)
	b.open("/main/lattice")
	b.sees("4 concepts")
	b.click("cat")
	b.sees("1 attribute furry 2 objects dog cat")
	b.press(kb.ArrowDown)
	b.sees("1 object dog")

	before := b.centre("cat")
	b.do(chromedp.DragAndDropXY(280, 300, 320, 330))
	if after := b.centre("cat"); after[0] < before[0]+30 || after[1] < before[1]+20 {
		t.Errorf("dragging moved a node from %v to %v", before, after)
	}
	b.sees("1 object dog")
	width := func() float64 {
		return await[float64](b, `document.querySelector(".lattice").getBoundingClientRect().width`)
	}
	narrow := width()
	if b.press("+"); width() <= narrow {
		t.Error("it does not zoom")
	}
	b.click("Fit")
	cat, fish := b.centre("cat"), b.centre("fish")
	b.do(chromedp.DragAndDropXY(cat[0], cat[1], cat[0]-50, cat[1]))
	if moved := b.centre("cat"); moved[0] > cat[0]-40 || b.centre("fish") != fish {
		t.Errorf("dragging one node moved it from %v to %v, and another from %v to %v", cat, moved, fish, b.centre("fish"))
	}
	image := b.download("Save as SVG")
	if err := xml.Unmarshal([]byte(image), new(struct{})); err != nil || !strings.Contains(image, `transform="translate(-`) || !strings.Contains(image, ">fish</text>") {
		t.Errorf("the image lacks the moved node or a label, or is no XML: %v\n%s", err, image)
	}
	b.click("Show its neighbours")
	b.sees("3 concepts, next to one")
}

func TestExploration(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", pets)
	b.open("/main/explore")
	b.sees("hold? barks → furry, swims")
	b.click("No, I know a counterexample…")
	b.click("furry")
	b.click("swims")
	b.click("The counterexample's name")
	b.press("fox\r")
	b.sees("is no counterexample")
	b.screenshot("explore")
	b.click("swims")
	b.click("Add it to the table")
	b.sees("hold? barks → furry It holds")
	b.press("\r")
	b.sees("hold? furry, swims → barks")
	b.holds("main-rules", "barks -> furry", true)
	b.click("Undo the last answer")
	b.sees("hold? barks → furry It holds")
	b.click("Yes, always")
	b.sees("hold? furry, swims → barks")
	b.click("Yes, always")
	b.sees("Nothing is left to ask")
}

func TestBuildingArtifacts(t *testing.T) {
	b := newTab(t, server.Options{})
	var rules, all strings.Builder // with 2⁴⁰ stems of z
	for i := range 40 {
		fmt.Fprintf(&rules, "a%d -> b%[1]d\n", i)
		fmt.Fprintf(&all, "b%d ", i)
	}
	b.store("main", rules.String()+all.String()+"-> z")
	b.open("/main/artifacts")
	b.click("Build gd")
	b.sees("fresh 41")
	b.click("Build direct")
	b.sees("stems ·")
	b.screenshot("artifacts")
	b.click("Cancel")
	b.sees("Cancelled")
	b.wait(`fetch("api/jobs").then((r) => r.json()).then(({ jobs }) => (window.idle = jobs.length === 0)) && window.idle`)

	// A build outlives its tab, and another tab can stop it.
	b.click("Start again")
	b.sees("stems ·")
	b.open("/main/artifacts")
	b.click("Stop building direct in main")
	b.seesNo("Running on the server")
	b.store("main", "a1 -> a2")
	b.seesNo("fresh 41")
}

// views has a text that each view shows when it is done, whatever is stored.
var views = [][2]string{
	{"attributes", " of "}, {"diagram", "Equivalent attributes"}, {"closure", "follow"}, {"bases", " of "}, {"models", "sets of attributes"}, {"models?list=keys", " of "},
	{"associations", "A count leads"}, {"stems", "every way"},
	{"lattice", "How to read it"}, {"structure", "t-half"}, {"artifacts", "not built"}, {"history", "next to undo"}, {"files", "Download"},
}

func TestNamesAreText(t *testing.T) {
	b := newTab(t, server.Options{})
	const name = "<i id=planted>&amp;?#/"
	b.store(name, fmt.Sprintf(",%s,b\n%[1]s,x,\nother,,x\n", name))
	b.open("")
	b.sees("Add object")
	for _, view := range append(views, [2]string{"table", "other"}, [2]string{"explore", "Nothing is left"}, [2]string{"ask?rule=" + url.QueryEscape(`"`+name+`"->b`), "A counterexample: " + name}) {
		b.visit("/" + url.PathEscape(name) + "/" + view[0])
		b.sees(view[1])
		b.wait(`document.title.includes(%s) && !document.querySelector("#planted, [role=alert]")`, name)
	}
}

func TestTokenAndReadOnly(t *testing.T) {
	b := newTab(t, server.Options{Token: "secret", ReadOnly: true})
	b.store("main", weather)
	b.open("")
	b.click("Token")
	b.press("secret\r")
	b.sees("freezing")
	b.wait(`!document.querySelector("main form, main .actions")`)
}

func TestThemes(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("main", b.read("../../examples/instruments.csv"))
	const background = "getComputedStyle(document.body).backgroundColor"
	b.open("/main/table")
	light := await[string](b, background)
	b.screenshot("table")
	b.click("Theme")
	b.open("/main/table") // the choice lasts
	b.sees("Add object")
	for _, view := range views {
		b.visit("/main/" + view[0])
		b.sees(view[1])
		b.wait(background+" !== %s", light)
		b.screenshot("dark-" + strings.Replace(view[0], "?list=", "-", 1))
	}
}

func TestLongListsArePaged(t *testing.T) {
	b := newTab(t, server.Options{})
	var rules strings.Builder
	for i := range 50_000 {
		fmt.Fprintf(&rules, "a%d -> a%d\n", i, i+1)
	}
	b.store("main", rules.String())
	b.open("/main/rules")
	b.click("Last page")
	b.sees("49,951–50,000 of 50,000")
	b.click("49999")
	b.sees("Does the converse hold?")
	b.wait("history.back(), true")
	b.sees("49,951–50,000 of 50,000")
	b.wait("scrollY > 500")
	b.click("Search names, labels and notes")
	b.press("a31337")
	b.sees("1–2 of 2")
	b.open("/main/ask?rule=a0->a50000")
	b.sees("49,951 more lines")
	b.wait(`document.querySelectorAll("*").length < 1500`)
}

func TestPublicData(t *testing.T) {
	b := newTab(t, server.Options{})
	b.store("pibase", b.read(oracle.SharedFile(t, "rules/pibase.rules")))
	b.store("spaces", b.read(oracle.SharedFile(t, "rules/pibase-theorems.rules"))+b.read(oracle.SharedFile(t, "rules/pibase-spaces.rules")))
	b.store("mushroom", b.read(oracle.SharedFile(t, "contexts/mushroom.cxt")))
	b.open("")
	b.sees("revision 1")
	for i, view := range [][2]string{
		{"/pibase/ask?rule=Compact,Metrizable->Separable", "Proof, by"},
		{"/pibase/rules", "redundant rules"},
		{"/pibase/bases", "of 549"},
		{"/pibase/lattice", "Go one step down"},
		{"/mushroom/table", "of 8,124"},
		{"/mushroom/bases?minSupport=100", "1–50 of"},
		{"/mushroom/lattice", "each with at least"},
		{`/spaces/examples?q=Compact, Connected, not "Path connected"`, "1–10 of 10"},
		{"/spaces/example?name=The Peng-Wu Group&trait=Locally orderable", "backwards"},
		{"/spaces/ask?rule=Compact->T_2", "48 examples refute it"},
		{"/spaces/open", "of 1,281"},
	} {
		b.visit(view[0])
		b.sees(view[1])
		b.screenshot(fmt.Sprint("public-", i))
	}
}
