addEventListener("club:added", () => {
  const status = /** @type {HTMLElement} */ (document.getElementById("added"));
  status.textContent = status.dataset.text ?? "";
});
