// Runs once, as the onload of the explorer's style sheet.
const explorer = this.closest(".rc-explorer");

// Or JupyterLab would take an arrow in a menu, or Enter on a button, as a command for the notebook.
explorer.addEventListener("keydown", (event) => {
  const runsCell = event.shiftKey && event.key === "Enter";
  if (!(event.ctrlKey || event.metaKey || event.altKey || runsCell)) event.stopPropagation();
});

// ipywidgets gives a slider's handle no name for a screen reader.
explorer.addEventListener("focusin", ({ target }) => {
  if (target.matches(".noUi-handle")) {
    target.ariaLabel = target.closest(".rc-knob").querySelector(".rc-label").textContent;
  }
});

// Each fold of the sheet is a page of the Working menu, in the same order.
explorer.addEventListener("click", ({ target }) => {
  const fold = target.closest(".rc-fold");
  if (fold) {
    const menu = explorer.querySelector(".rc-page select");
    menu.selectedIndex = 1 + [...explorer.querySelectorAll(".rc-fold")].indexOf(fold);
    menu.dispatchEvent(new Event("change", { bubbles: true }));
    menu.focus({ preventScroll: true });
    explorer.querySelector(".rc-sheet").scrollTop = 0;
  }
});
