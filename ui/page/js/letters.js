// The on-screen keyboard, which a tap on a text field brings up. `shell/keyboard` draws its keys.

const TEXT_FIELD =
  "textarea, input:is(:not([type]), [type=text], [type=search], [type=email], [type=tel], " +
  "[type=url], [type=password]):not([inputmode=none], [readonly])";

const root = document.documentElement;
const keyboard = /** @type {HTMLElement} */ (document.getElementById("keyboard"));

const isInText = () => document.activeElement?.matches(TEXT_FIELD) ?? false;

/** @param {boolean} isWanted */
function show(isWanted) {
  root.toggleAttribute("data-typing", isWanted);
  if (isWanted) document.activeElement?.scrollIntoView({ block: "nearest" });
  else keyboard.removeAttribute("data-shifted");
}

/** @param {string} key */
function press(key) {
  if (key === "done") return show(false);
  if (key === "shift") return void keyboard.toggleAttribute("data-shifted");
  const letter = keyboard.hasAttribute("data-shifted") ? key.toUpperCase() : key;
  keyboard.removeAttribute("data-shifted");
  // Unlike setRangeText, this works in an email field and sends the events that typing does.
  if (key === "backspace") document.execCommand("delete");
  else document.execCommand("insertText", false, letter);
}

export function listenForLetters() {
  keyboard.addEventListener("mousedown", (event) => event.preventDefault());
  // On a click and not on focus, since the page must not move under a finger that is still down.
  document.addEventListener("click", ({ target }) => {
    if (keyboard.hidden || !(target instanceof Element)) return;
    const key = target.closest("[data-letter]")?.getAttribute("data-letter");
    if (key) press(key);
    else if (!keyboard.contains(target)) show(target.matches(TEXT_FIELD));
  });
  document.addEventListener("till:painted", () => {
    if (root.hasAttribute("data-typing") && (keyboard.hidden || !isInText())) show(false);
  });
}
