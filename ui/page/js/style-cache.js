// WebKit caches the style of all that is inside an element with a custom property in its `style`,
// such as a tile's --hue, until a style sheet changes. A page of tiles leaves about 0.7 MB behind.

const PAGES_BETWEEN_PURGES = 30;
const FONT_DESCRIPTORS = ["font-family", "src", "font-weight", "unicode-range"];

const sheet = document.head.appendChild(document.createElement("style"));
let pages = 0;

/** A purge loads each `@font-face` anew and keeps the old one, 1 MB. A script's fonts are left alone. */
function takeOverFonts() {
  for (const owner of document.styleSheets) {
    for (const [place, rule] of [...[...owner.cssRules].entries()].reverse()) {
      if (!owner.href || !(rule instanceof CSSFontFaceRule)) continue;
      const [family, source, weight, unicodeRange] = FONT_DESCRIPTORS.map((name) =>
        rule.style.getPropertyValue(name),
      );
      document.fonts.add(new FontFace(family.replaceAll('"', ""), source, { weight, unicodeRange }));
      owner.deleteRule(place);
    }
  }
}

export function notePageDrawn() {
  if (pages === 0) takeOverFonts();
  pages += 1;
  if (pages % PAGES_BETWEEN_PURGES === 0) sheet.textContent = `#purge-${pages} { top: 0; }`;
}
