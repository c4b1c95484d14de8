// WebKit caches the style of all that is inside an element with a custom property in its `style`,
// such as a tile's --hue, until a style sheet changes. A page of tiles leaves about 0.7 MB behind.

const PAGES_BETWEEN_PURGES = 30;

const sheet = document.head.appendChild(document.createElement("style"));
let pages = 0;

export function notePageDrawn() {
  pages += 1;
  if (pages % PAGES_BETWEEN_PURGES === 0) sheet.textContent = `#purge-${pages} { top: 0; }`;
}
