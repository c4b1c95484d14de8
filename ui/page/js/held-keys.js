// Keys wait a moment before they reach a field. Each that arrives there costs a frame, and a
// scanner's fourteen would keep the cart waiting longer than all the rest of the scan.

/** Longer than a quick scanner's gap, and too short for a typist to feel. */
const HOLD_MS = 20;
/** Once keys come that quickly, the next may be pressed already and waiting behind a frame. */
const BURST_HOLD_MS = 150;

export class HeldKeys {
  #text = "";
  #timer = 0;
  #pressedAt = -Infinity;
  #aim;

  /** @param {() => void} aim Moves the focus to where the keys belong. */
  constructor(aim) {
    this.#aim = aim;
  }

  get isEmpty() {
    return this.#text === "";
  }

  /** @param {KeyboardEvent} event */
  hold(event) {
    event.preventDefault();
    this.#text += event.key;
    clearTimeout(this.#timer);
    const isBurst = event.timeStamp - this.#pressedAt <= HOLD_MS;
    this.#pressedAt = event.timeStamp;
    this.#timer = setTimeout(() => this.type(), isBurst ? BURST_HOLD_MS : HOLD_MS);
  }

  type() {
    if (this.isEmpty) return;
    const text = this.#text;
    this.drop();
    this.#aim();
    // Unlike setting the value, this minds the selection, the field's length and undo.
    document.execCommand("insertText", false, text);
  }

  drop() {
    this.#text = "";
    clearTimeout(this.#timer);
  }
}
