// A double tap is one tap: its second half reaches neither the button nor the next screen.

/** @typedef {{timeStamp: number, key?: string, x?: number, y?: number}} Gesture */

const DOUBLE_TAP_MS = 450;
const SAME_PLACE_PX = 32;

export class Taps {
  /** @type {Gesture | undefined} */
  #latest;
  /** @type {Gesture | undefined} */
  #spent;

  /**
   * Takes each click and key press, and says whether it only repeats one that ran an action.
   * @param {Gesture} gesture
   */
  isEcho(gesture) {
    this.#latest = gesture;
    const spent = this.#spent;
    if (!spent || gesture.timeStamp - spent.timeStamp > DOUBLE_TAP_MS) return false;
    const { x = 0, y = 0 } = gesture;
    const distance = Math.hypot(x - (spent.x ?? 0), y - (spent.y ?? 0));
    return gesture.key === spent.key && distance <= SAME_PLACE_PX;
  }

  /** Notes that the latest gesture ran an action that must not run twice. */
  spend() {
    this.#spent = this.#latest;
  }
}

export const taps = new Taps();
