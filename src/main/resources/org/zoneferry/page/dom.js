// Builds elements, and brings the page up to date with as few changes as it can.
// Strings only ever become text nodes or attribute values, so no data is read as markup.

const SVG_TAGS = new Set(['svg', 'line', 'circle', 'path', 'text']);

export const byId = (id) => document.getElementById(id);

/** An element. Children may be nested arrays; null, undefined and false stand for nothing. */
export function h(tag, attributes = {}, ...children) {
  const element = SVG_TAGS.has(tag)
    ? document.createElementNS('http://www.w3.org/2000/svg', tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (isPresent(value)) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter(isPresent));
  return element;
}

/**
 * Gives `parent` these children, reusing those it has, so that focus, selection and scrolling
 * survive. Children are matched by `data-key`, or else by their order among those of one kind.
 */
export function render(parent, ...children) {
  updateChildren(parent, h('div', {}, children));
}

function updateChildren(parent, model) {
  const unused = byIdentity(parent);
  const wanted = [...byIdentity(model)].map(([identity, node]) => {
    const existing = unused.get(identity);
    unused.delete(identity);
    return existing ? update(existing, node) : node;
  });
  unused.forEach((node) => node.remove());
  arrange(parent, wanted);
}

function byIdentity(parent) {
  const seen = new Map();
  return new Map([...parent.childNodes].map((node) => {
    const kind = `${node.nodeName} ${node.dataset?.key ?? ''}`;
    seen.set(kind, (seen.get(kind) ?? 0) + 1);
    return [`${kind} ${seen.get(kind)}`, node];
  }));
}

function update(node, model) {
  if (node.nodeType === Node.TEXT_NODE) {
    if (node.data !== model.data && !isSelected(node)) node.data = model.data;
    return node;
  }
  for (const name of node.getAttributeNames()) {
    if (!model.hasAttribute(name)) node.removeAttribute(name);
  }
  for (const { name, value } of model.attributes) {
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  updateChildren(node, model);
  return node;
}

/** Moving a node drops its focus and selection, so the others move around one that is in use. */
function arrange(parent, wanted) {
  let next = parent.firstChild;
  for (const node of wanted) {
    if (node === next || (node.parentNode === parent && isInUse(node))) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

const isInUse = (node) => node.contains(document.activeElement) || isSelected(node);
const isSelected = (node) => !getSelection().isCollapsed && getSelection().containsNode(node, true);
const isPresent = (value) => value !== null && value !== undefined && value !== false;
