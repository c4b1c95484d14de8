/**
 * The element's attributes that start with `prefix`, by the rest of their names.
 * @param {Element} element
 * @param {string} prefix
 */
export function prefixed(element, prefix) {
  const found = [...element.attributes].filter(({ name }) => name.startsWith(prefix));
  return Object.fromEntries(found.map(({ name, value }) => [name.slice(prefix.length), value]));
}
