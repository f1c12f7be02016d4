// Builds the elements of prose, which arrives rendered as a tree and never as markup.

/**
 * A text, or a tag with its attributes and children. The tag "" is a mere group.
 * @typedef {string | [string, Record<string, string>, ...any[]]} ProseTree
 */

/**
 * @param {ProseTree} tree
 * @returns {Node}
 */
export function drawProse(tree, namespace = "http://www.w3.org/1999/xhtml") {
  if (typeof tree === "string") return document.createTextNode(tree);
  const [tag, attributes, ...children] = tree;
  if (tag === "math") namespace = "http://www.w3.org/1998/Math/MathML";
  const node = tag ? document.createElementNS(namespace, tag) : document.createDocumentFragment();
  if (node instanceof Element) for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.map((child) => drawProse(child, namespace)));
  return node;
}
