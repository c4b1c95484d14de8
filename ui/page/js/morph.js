// Changes an element into new markup in place, so that focus, scroll and typed text stay.

/** The start of a list's item, such as a cart line. */
const ITEM = /<(li|tr|button) [^<>]*?\bdata-id="([^"&]*)"/g;
const UNCHANGED = "data-unchanged";

/** The markup of the items that each element last had, by id. */
const lastItems = /** @type {WeakMap<Element, Map<string, string>>} */ (new WeakMap());

/**
 * @param {Element} element
 * @param {string} html
 */
export function morph(element, html) {
  morphChildren(element, parse(abridge(element, html)));
  // An item whose list was itself made anew had nothing to keep.
  if (element.querySelector(`[${UNCHANGED}]`)) morphChildren(element, parse(html));
}

/**
 * Empties the items that are as they were. Parsing fifty lines to change one is most of a scan's work.
 * @param {Element} element
 * @param {string} html
 */
function abridge(element, html) {
  const last = lastItems.get(element);
  /** @type {Map<string, string>} */
  const items = new Map();
  lastItems.set(element, items);
  let [abridged, copiedTo] = ["", 0];
  for (const { 1: tag, 2: id, index: start } of html.matchAll(ITEM)) {
    const end = html.indexOf(`</${tag}>`, start);
    const item = html.slice(start, end);
    if (start < copiedTo || end < 0 || item.includes(`<${tag}`, 1)) continue;
    const isRepeated = items.has(id);
    items.set(id, isRepeated ? "" : item);
    if (isRepeated || last?.get(id) !== item) continue;
    abridged += `${html.slice(copiedTo, start)}<${tag} data-id="${id}" ${UNCHANGED}>`;
    copiedTo = end;
  }
  return abridged + html.slice(copiedTo);
}

/** @param {string} html */
function parse(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  // A row's view has no frame, and none of these is for the page.
  template.content.querySelectorAll("script, meta, base, link").forEach((tag) => tag.remove());
  return template.content;
}

/** @param {Node} node */
function keyOf(node) {
  return node instanceof Element ? (node.getAttribute("data-id") ?? node.getAttribute("id")) : null;
}

/**
 * @param {Element} parent
 * @param {ParentNode} model
 */
function morphChildren(parent, model) {
  if (
    !parent.firstElementChild &&
    !model.firstElementChild &&
    parent.textContent === model.textContent
  )
    return;
  const wanted = [...model.childNodes].map((node) => ({ node, key: keyOf(node) }));
  const wantedKeys = new Set(wanted.map(({ key }) => key));
  /** @type {Map<string, Element>} */
  const keyed = new Map();
  /** @type {Element[]} */
  const plain = [];
  for (const child of [...parent.children]) {
    const key = keyOf(child);
    if (key === null) plain.push(child);
    else if (wantedKeys.has(key) && !keyed.has(key)) keyed.set(key, child);
    else child.remove();
  }

  const pairs = wanted.map(({ node, key }) => {
    if (key === null) {
      const place = plain.findIndex((child) => isSameKind(child, node));
      return { node, old: place < 0 ? undefined : plain.splice(place, 1)[0] };
    }
    const old = keyed.get(key);
    keyed.delete(key);
    if (old?.nodeName === node.nodeName) return { node, old };
    old?.remove();
    return { node, old: undefined };
  });
  plain.forEach((child) => child.remove());

  let next = parent.firstChild;
  for (const { node, old } of pairs) {
    // Text gives way, so that no element has to move around it and lose its focus.
    if (old) next = removeText(next);
    // Otherwise it stays: WebKit sends no click if the text that was pressed has gone.
    const kept = node instanceof Text && next instanceof Text ? next : old;
    if (kept === next) next = next.nextSibling;
    else parent.insertBefore(old ?? node, next);
    if (old && node instanceof Element) morphElement(old, node);
    else if (kept && kept.nodeValue !== node.nodeValue) kept.nodeValue = node.nodeValue;
  }
  removeText(next);
}

/**
 * Removes the text and comments from `node` up to the next element, and gives that.
 * @param {ChildNode | null} node
 */
function removeText(node) {
  while (node && !(node instanceof Element)) {
    const text = node;
    node = node.nextSibling;
    text.remove();
  }
  return node;
}

/**
 * @param {Element} one
 * @param {Node} other
 */
function isSameKind(one, other) {
  if (!(other instanceof Element) || one.nodeName !== other.nodeName) return false;
  return ["class", "name"].every((name) => one.getAttribute(name) === other.getAttribute(name));
}

/**
 * @param {Element} node
 * @param {Element} model
 */
function morphElement(node, model) {
  if (model.hasAttribute("data-error") || model.hasAttribute(UNCHANGED)) return;
  // What is being typed wins over a value that the core was told a moment ago.
  const value = model.getAttribute("value");
  const isNewValue = value !== node.getAttribute("value") && node !== document.activeElement;
  if (node instanceof HTMLInputElement && node.type !== "file" && isNewValue)
    node.value = value ?? "";

  for (const name of node.getAttributeNames()) {
    if (!model.hasAttribute(name)) node.removeAttribute(name);
  }
  for (const { name, value } of model.attributes) {
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  if (!["till-frame", "till-embed"].includes(node.localName)) morphChildren(node, model);
}
