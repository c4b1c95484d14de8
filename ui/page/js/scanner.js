// Tells a keyboard-wedge scanner from a person, and reads its code under any keyboard layout.

/**
 * @typedef {Pick<KeyboardEvent, "key" | "code" | "shiftKey" | "timeStamp">} Key
 * @typedef {"nothing" | "amount" | "text"} Focus What the keys would otherwise be typed into.
 */

/** Nobody types a whole code this quickly. */
const MACHINE_GAP_MS = 35;
const SHORTEST_CODE = 3;
const LONGEST_CODE = 512;

/** Each key's plain and shifted character on the US layout, which scanners assume. */
const US_KEYS = new Map([
  ...[..."0123456789"].flatMap((digit, place) => [
    /** @type {const} */ ([`Digit${digit}`, digit + ")!@#$%^&*("[place]]),
    /** @type {const} */ ([`Numpad${digit}`, digit + digit]),
  ]),
  ...[..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].map(
    (letter) => /** @type {const} */ ([`Key${letter}`, letter.toLowerCase() + letter]),
  ),
  ...Object.entries({
    Backquote: "`~",
    Backslash: "\\|",
    BracketLeft: "[{",
    BracketRight: "]}",
    Comma: ",<",
    Equal: "=+",
    Minus: "-_",
    Period: ".>",
    Quote: "'\"",
    Semicolon: ";:",
    Slash: "/?",
    Space: "  ",
  }),
]);

/**
 * The layout's own reading, unless it shows that the scanner is set to another layout.
 * @param {Key[]} keys
 */
function decode(keys) {
  const isGarbled = keys.some(
    ({ key, code, shiftKey }) =>
      !/^[ -~]$/.test(key) || (code.startsWith("Digit") && !shiftKey && !/\d/.test(key)),
  );
  const physical = (/** @type {Key} */ key) => US_KEYS.get(key.code)?.[Number(key.shiftKey)];
  return keys.map((key) => (isGarbled && physical(key)) || key.key).join("");
}

/**
 * A slow scanner is no quicker than a good typist, so in a field it is known by what it sends.
 * @type {Record<Focus, RegExp>}
 */
const SLOW_CODES = {
  nothing: /./,
  amount: /^\d{8,}$|[a-z]/i,
  text: /^(\d{8}|\d{12,14})$/,
};

export class Scanner {
  /** @type {Key[]} */
  #keys = [];

  /** The longest pause between two keys of one scan. */
  gapMs = 200;

  /**
   * Whether a key at this time would carry on from those before it.
   * @param {number} timeStamp
   */
  isMidBurst(timeStamp) {
    const last = this.#keys.at(-1);
    return last !== undefined && timeStamp - last.timeStamp <= this.gapMs;
  }

  /**
   * Takes each key press, and gives the code on the Enter that ends a scan.
   * @param {Key} pressed
   * @param {Focus} focus
   * @returns {string | null}
   */
  press({ key, code, shiftKey, timeStamp }, focus) {
    if (["Shift", "CapsLock", "AltGraph"].includes(key)) return null;
    const keys = this.isMidBurst(timeStamp) ? this.#keys : [];
    const isCharacter = key.length === 1 || key === "Dead";
    if (isCharacter && keys.length < LONGEST_CODE) keys.push({ key, code, shiftKey, timeStamp });
    this.#keys = isCharacter ? keys : [];
    if (key !== "Enter" || keys.length < SHORTEST_CODE) return null;

    const text = decode(keys);
    const isMachine = (timeStamp - keys[0].timeStamp) / keys.length <= MACHINE_GAP_MS;
    return isMachine || SLOW_CODES[focus].test(text) ? text : null;
  }

  reset() {
    this.#keys = [];
  }
}
