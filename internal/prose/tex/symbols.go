package tex

import (
	"strings"
	"sync"
)

// A class is TeX's kind of atom, which decides the space around it.
type class int

const (
	ordinary class = iota
	function       // such as sin
	large          // such as a sum
	binary
	relation
	opening
	closing
	punctuation
	space
)

type symbol struct {
	text   string
	class  class
	limits bool // in a display, its scripts go below and above it
}

type commandTables struct {
	symbols map[token]symbol
	spaces  map[token]string // widths
	accents map[token]string
	macros  map[token]macro
}

// Each list has pairs of a command's name and its character.
const (
	ordinaries = `alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ
		varkappa ϰ lambda λ mu μ nu ν xi ξ omicron ο pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ
		chi χ psi ψ omega ω digamma ϝ Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω
		varGamma 𝛤 varDelta 𝛥 varTheta 𝛩 varLambda 𝛬 varXi 𝛯 varPi 𝛱 varSigma 𝛴 varPhi 𝛷 varPsi 𝛹 varOmega 𝛺
		aleph ℵ beth ℶ gimel ℷ daleth ℸ ell ℓ hbar ℏ imath ı jmath ȷ wp ℘ Re ℜ Im ℑ Bbbk 𝕜 partial ∂ nabla ∇ infty ∞
		emptyset ∅ empty ∅ varnothing ⌀ forall ∀ exists ∃ nexists ∄ neg ¬ lnot ¬ top ⊤ bot ⊥ complement ∁ prime ′ angle ∠
		measuredangle ∡ triangle △ square □ Box □ blacksquare ■ Diamond ◊ lozenge ◊ diamondsuit ♢ heartsuit ♡ clubsuit ♣ spadesuit ♠
		sharp ♯ flat ♭ natural ♮ checkmark ✓ degree ° S § P ¶ dag † backslash \ vert | Vert ‖ | ‖
		ldots … dotsc … dotso … cdots ⋯ dotsb ⋯ dotsm ⋯ vdots ⋮ ddots ⋱ # # $ $ % % & & _ _`
	binaries = `pm ± mp ∓ times × div ÷ cdot ⋅ ast ∗ star ⋆ circ ∘ bullet ∙ diamond ⋄ cap ∩ cup ∪ sqcap ⊓ sqcup ⊔ uplus ⊎
		wedge ∧ land ∧ vee ∨ lor ∨ veebar ⊻ barwedge ⊼ setminus ∖ smallsetminus ∖ oplus ⊕ ominus ⊖ otimes ⊗ oslash ⊘ odot ⊙
		boxplus ⊞ boxminus ⊟ boxtimes ⊠ ltimes ⋉ rtimes ⋊ wr ≀ amalg ⨿ dagger † ddagger ‡ dotplus ∔ bigtriangleup △
		bigtriangledown ▽ triangleleft ◃ triangleright ▹ lhd ⊲ rhd ⊳ unlhd ⊴ unrhd ⊵ intercal ⊺ bmod mod`
	relations = `lt < gt > le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ leqslant ⩽ geqslant ⩾ leqq ≦ geqq ≧ ll ≪ gg ≫ nless ≮ ngtr ≯ nleq ≰ ngeq ≱
		lneq ⪇ gneq ⪈ lesssim ≲ gtrsim ≳ lessdot ⋖ gtrdot ⋗ prec ≺ succ ≻ preceq ⪯ succeq ⪰ preccurlyeq ≼ succcurlyeq ≽ nprec ⊀ npreceq ⋠
		equiv ≡ sim ∼ simeq ≃ approx ≈ cong ≅ ncong ≆ nsim ≁ asymp ≍ propto ∝ doteq ≐ triangleq ≜ coloneqq ≔ eqqcolon ≕
		in ∈ notin ∉ ni ∋ owns ∋ subset ⊂ supset ⊃ subseteq ⊆ supseteq ⊇ subsetneq ⊊ supsetneq ⊋ subsetneqq ⫋ supsetneqq ⫌
		nsubseteq ⊈ nsupseteq ⊉ Subset ⋐ Supset ⋑ sqsubset ⊏ sqsupset ⊐ sqsubseteq ⊑ sqsupseteq ⊒
		vartriangleleft ⊲ vartriangleright ⊳ trianglelefteq ⊴ trianglerighteq ⊵ mid | nmid ∤ parallel ∥ nparallel ∦ perp ⟂
		vdash ⊢ dashv ⊣ models ⊨ vDash ⊨ Vdash ⊩ nvdash ⊬ nvDash ⊭ nVdash ⊮ smile ⌣ frown ⌢ bowtie ⋈ pitchfork ⋔ therefore ∴ because ∵
		to → rightarrow → gets ← leftarrow ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔
		longrightarrow ⟶ longleftarrow ⟵ longleftrightarrow ⟷ Longrightarrow ⟹ Longleftarrow ⟸ Longleftrightarrow ⟺
		implies ⟹ impliedby ⟸ iff ⟺ nrightarrow ↛ nleftarrow ↚ nleftrightarrow ↮ nRightarrow ⇏ nLeftarrow ⇍ nLeftrightarrow ⇎
		mapsto ↦ longmapsto ⟼ hookrightarrow ↪ hookleftarrow ↩ twoheadrightarrow ↠ twoheadleftarrow ↞ rightarrowtail ↣ leftarrowtail ↢
		rightrightarrows ⇉ leftleftarrows ⇇ rightleftarrows ⇄ leftrightarrows ⇆ rightleftharpoons ⇌ rightharpoonup ⇀ leftharpoonup ↼
		rightsquigarrow ⇝ leadsto ⇝ dashrightarrow ⇢ multimap ⊸ curvearrowright ↷ uparrow ↑ downarrow ↓ updownarrow ↕ Uparrow ⇑ Downarrow ⇓
		nearrow ↗ searrow ↘ swarrow ↙ nwarrow ↖ restriction ↾ upharpoonright ↾`
	openings  = `{ { lbrace { lbrack [ langle ⟨ lfloor ⌊ lceil ⌈ lvert | lVert ‖ llbracket ⟦ ulcorner ⌜`
	closings  = `} } rbrace } rbrack ] rangle ⟩ rfloor ⌋ rceil ⌉ rvert | rVert ‖ rrbracket ⟧ urcorner ⌝`
	sums      = `sum ∑ prod ∏ coprod ∐ bigcup ⋃ bigcap ⋂ bigsqcup ⨆ biguplus ⨄ bigvee ⋁ bigwedge ⋀ bigoplus ⨁ bigotimes ⨂ bigodot ⨀`
	integrals = `int ∫ iint ∬ iiint ∭ oint ∮`

	// Fonts have the wider forms of a hat at the combining character.
	accentList = `hat ˆ check ˇ tilde ˜ acute ´ grave ˋ dot ˙ ddot ¨ breve ˘ bar ¯ vec → mathring ˚
		widetilde ˜ widecheck ˇ overrightarrow → overleftarrow ← overleftrightarrow ↔ widehat ` + "\u0302"
	spaceList = `, 0.1667 thinspace 0.1667 : 0.2222 > 0.2222 medspace 0.2222 ; 0.2778 thickspace 0.2778
		enspace 0.5 quad 1 qquad 2 ! 0 negthinspace 0 / 0 allowbreak 0 nobreak 0 nonumber 0 notag 0 mathstrut 0`

	functions = `arccos arcsin arctan arg cos cosh cot coth csc deg dim exp hom ker lg ln log sec sin sinh tan tanh`
	limits    = `det gcd inf lim max min Pr sup`
)

// abbreviations are the commands that others define. A base may define them anew.
const abbreviations = `
	\def\N{\mathbb{N}} \def\Z{\mathbb{Z}} \def\Q{\mathbb{Q}} \def\R{\mathbb{R}} \def\C{\mathbb{C}}
	\def\liminf{\operatorname*{lim\,inf}} \def\limsup{\operatorname*{lim\,sup}}
	\def\argmin{\operatorname*{arg\,min}} \def\argmax{\operatorname*{arg\,max}}
	\def\injlim{\operatorname*{inj\,lim}} \def\projlim{\operatorname*{proj\,lim}}
	\def\varinjlim{\mathop{\underrightarrow{\mathrm{lim}}}} \def\varprojlim{\mathop{\underleftarrow{\mathrm{lim}}}}
	\def\pmod#1{\enspace(\mathrm{mod}\;#1)} \def\mod#1{\enspace\mathrm{mod}\;#1}
	\def\stackrel#1#2{\mathrel{\overset{#1}{#2}}} \def\substack#1{\begin{subarray}{c}#1\end{subarray}}
	\def\dfrac#1#2{{\displaystyle\frac{#1}{#2}}} \def\tfrac#1#2{{\textstyle\frac{#1}{#2}}} \def\cfrac{\dfrac}
	\def\dbinom#1#2{{\displaystyle\binom{#1}{#2}}} \def\tbinom#1#2{{\textstyle\binom{#1}{#2}}}
	\def\tag#1{\qquad\text{(#1)}} \def\label#1{} \def\ensuremath#1{#1} \def\smash#1{{#1}} \def\mathclap#1{{#1}} \def\cr{\\}
	\def\bra#1{\langle#1|} \def\ket#1{|#1\rangle}`

// tables is built on first use, since most commands render nothing.
var tables = sync.OnceValue(func() *commandTables {
	t := &commandTables{symbols: map[token]symbol{}}
	add := func(list string, kind symbol) {
		for command, text := range pairs(list) {
			kind.text = text
			t.symbols[command] = kind
			if len(text) > 1 && text != "‖" {
				t.symbols[text] = kind // typed as the character itself
			}
		}
	}
	add(ordinaries, symbol{class: ordinary})
	add(binaries, symbol{class: binary})
	add(relations, symbol{class: relation})
	add(openings, symbol{class: opening})
	add(closings, symbol{class: closing})
	add(sums, symbol{class: large, limits: true})
	add(integrals, symbol{class: large})
	for _, name := range strings.Fields(functions) {
		t.symbols[`\`+name] = symbol{name, function, false}
	}
	for _, name := range strings.Fields(limits) {
		t.symbols[`\`+name] = symbol{name, function, true}
	}
	for class, characters := range map[class]string{binary: "+−", relation: "=<>:", opening: "([", closing: ")]!?", punctuation: ",;"} {
		for _, c := range characters {
			t.symbols[string(c)] = symbol{text: string(c), class: class}
		}
	}
	t.symbols["-"], t.symbols["*"] = t.symbols["−"], t.symbols[`\ast`]
	t.spaces, t.accents = pairs(spaceList), pairs(accentList)
	t.spaces[`\ `], t.spaces["~"] = "0.3333", "0.3333"

	in := newInput(abbreviations, Macros{})
	for in.define(in.nextRaw()) {
	}
	t.macros = in.macros.byName
	return t
})

func pairs(list string) map[token]string {
	words := strings.Fields(list)
	m := make(map[token]string, len(words)/2)
	for i := 0; i < len(words); i += 2 {
		m[`\`+words[i]] = words[i+1]
	}
	return m
}
