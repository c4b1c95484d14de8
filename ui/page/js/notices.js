// Messages that show for a moment, and errors that stay beside the form that caused them.

const SHOWN_MS = { info: 3500, error: 7000 };
const MOST_SHOWN = 3;

/**
 * @param {string} text
 * @param {"info" | "error"} [tone]
 */
export function notify(text, tone = "info") {
  const notices = /** @type {HTMLElement} */ (document.getElementById("notices"));
  [...notices.children].find((shown) => shown.textContent === text)?.remove();
  if (notices.children.length === MOST_SHOWN) notices.firstElementChild?.remove();

  const notice = Object.assign(document.createElement("p"), { className: "notice" });
  notice.textContent = text;
  Object.assign(notice.dataset, { tone, icon: tone === "error" ? "circle-alert" : "circle-check" });
  notices.append(notice);
  setTimeout(() => notice.remove(), SHOWN_MS[tone]);
}

/**
 * Shows `message` in the form's `data-error` element, or else as a notice.
 * @param {string} message
 * @param {HTMLFormElement | null} form
 */
export function showError(message, form) {
  const place = form?.isConnected && !form.closest("[inert]") && form.querySelector("[data-error]");
  if (!place) return notify(message, "error");
  place.setAttribute("role", "alert");
  place.textContent = message;
}

/** @param {HTMLFormElement | null} form */
export function clearError(form) {
  form?.querySelector("[data-error]")?.replaceChildren();
}
