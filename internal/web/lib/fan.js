// Lays out a node and its neighbours where a row of them would be too wide to read:
// one neighbour a line, each with its label beside it.

const lineHeight = 24, rise = 56, labelGap = 12;

/**
 * @param {Lattice} lattice in which every cover touches the centre
 * @param {number} centre
 * @param {{width: number, height: number}} room
 * @returns {Lattice} with as many neighbours as there is room for, and the centre first
 */
export function fanOut(lattice, centre, room) {
  const { nodes, covers, supports } = lattice;
  const above = covers.filter(([, to]) => to === centre).map(([from]) => from);
  const below = covers.filter(([from]) => from === centre).map(([, to]) => to);
  const lines = Math.max(4, Math.floor((room.height - 2 * rise) / lineHeight));
  above.splice(Math.max(Math.floor(lines / 2), lines - below.length));
  below.splice(lines - above.length);
  const spread = Math.min(260, room.width / 3);
  const maxLabel = Math.floor((room.width - spread - labelGap) / 7);

  /** @type {(side: number[], direction: number) => {node: number, x: number, y: number}[]} */
  const place = (side, direction) => side.map((node, i) => ({ node, x: spread * (1 - i / side.length), y: direction * (rise + i * lineHeight) }));
  const placed = [{ node: centre, x: 0, y: 0 }, ...place(above, -1), ...place(below, 1)];

  /** @param {number} node */
  function label(node) {
    if (nodes[node].inconsistent) return "false";
    const isAbove = above.includes(node);
    const [larger, smaller] = isAbove ? [centre, node] : [node, centre];
    const names = nodes[larger].attributes.filter((name) => node === centre || !nodes[smaller].attributes.includes(name));
    const characters = [...`${node === centre ? "" : isAbove ? "− " : "+ "}${names.join(", ")}`];
    return characters.length > maxLabel ? `${characters.slice(0, maxLabel - 1).join("")}…` : characters.join("");
  }

  return {
    ...lattice,
    nodes: placed.map(({ node, x, y }) => ({ ...nodes[node], x, y })),
    supports: supports && placed.map(({ node }) => supports[node]),
    covers: placed.slice(1).map(({ y }, i) => (y < 0 ? [i + 1, 0] : [0, i + 1])),
    labels: placed.map(({ node, x, y }, i) => ({ node: i, text: label(node), x: x + labelGap + (i ? 0 : labelGap), y: y + 4, anchor: "start", objects: false })),
  };
}
