#!/bin/sh
# Writes a sample of the current file format: make-sample.sh testdata/format-N.db
# Run it once, when a format is new. Samples never change, and query's tests open them all.
set -eu
export KBASE_DB="$1"
long=$(printf 'a very long name %.0s' 1 2 3 4 5 6 7 8)

kbase add 'attributes: rain, fog, wet
rain -> wet  # a note' 'wet, cold -> ice, "black ice"' 'ice, summer -> false' '-> cold' 'fog -> wet' 'rain -> ice'
kbase add "\"$long\" -> été"
kbase remove 'fog -> wet'
kbase attribute remove fog
kbase attribute rename wet damp
kbase note 3 'not at sea level'
kbase add 'summer -> rain'
kbase undo

kbase --kb birds object add duck flies swims
kbase --kb birds object add penguin swims dives
kbase --kb birds object add hen
kbase --kb birds object set duck flies swims dives
kbase --kb birds object add swift flies

seq 400 | while read -r i; do echo "n$i -> n$((i / 2))"; done | kbase --kb tree import -

# From format 2 on.
kbase --kb shapes add 'square -> rhombus' 'T1: rectangle, rhombus -> square  # a note' 'square -> rectangle' \
	'kite or rhombus -> orthodiagonal' "\"$long\": trapezoid, not parallelogram -> not square" \
	'T4: cyclic, kite -> square or "right kite"' 'example diamond: rhombus, not square  # on a card'
kbase --kb shapes add 'attribute rectangle aka oblong, "right one"  # All its angles are equal.' \
	'dual: rhombus = oblong' 'dual: square = square'
kbase --kb shapes add 'T2: square -> rhombus' 'example diamond: not cyclic' 'example blank:'
kbase --kb shapes attribute remove --force trapezoid
kbase --kb shapes export | sed 's/^T1:/E5: square <-> oblong, rhombus\n&/' | kbase --kb shapes sync -
kbase --kb shapes example rename diamond lozenge
kbase --kb shapes undo

# From format 3 on.
kbase --kb spaces add 'T1: metrizable -> normal, hausdorff' 'discrete -> metrizable  # by the metric [[T1]]' 'example reals: metrizable, not discrete'
kbase --kb spaces add 'N1: normal -/-> hausdorff' 'hausdorff -/-> normal'
kbase --kb spaces add 'Size: metrizable -> exactly one of small, large, huge  # a note' 'at most one of discrete, not normal, huge'
printf 'Use the metric.\n\nCompare [[N1]] and $x \\neq y$.\n' | kbase --kb spaces note T1 -
kbase --kb spaces field --label N1 ref 'wikipedia:Sierpinski_space Two points' 'doi:10.1007/978-1-4612-6290-9'
kbase --kb spaces field --attribute hausdorff title '$T_2$'
kbase --kb spaces example alias reals S25
printf 'The line.\nIt is [[hausdorff]].' | kbase --kb spaces example describe S25 -
kbase --kb spaces field --example S25 --traits 'not discrete' keep ''
kbase --kb spaces attribute rename hausdorff T_2
kbase --kb spaces cache build traits non-implications

for kb in main birds; do
	kbase --kb $kb cache build gd direct d k minimum nonredundant redundant optimum extended irreducible rows count
done
kbase compact
