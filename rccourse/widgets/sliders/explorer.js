// ipywidgets gives a slider's handle no name for a screen reader.
root.addEventListener("focusin", ({ target }) => {
  if (target.matches(".noUi-handle")) {
    target.ariaLabel = target.closest(".rc-control").querySelector(".rc-label").textContent;
  }
});

// So that the kernel can have the next step ready before it is asked for.
for (const kind of ["focusin", "pointerover"]) {
  root.addEventListener(kind, ({ target, buttons }) => {
    if (target.matches(".noUi-handle, .noUi-touch-area") && !buttons && !target.matches(":active")) {
      target.closest(".rc-control").querySelector(".rc-approached").click();
    }
  });
}

// Each fold of the sheet is a page of the Working menu, in the same order.
root.addEventListener("click", ({ target }) => {
  const fold = target.closest(".rc-fold");
  if (fold) {
    const menu = root.querySelector(".rc-page select");
    menu.selectedIndex = 1 + [...root.querySelectorAll(".rc-fold")].indexOf(fold);
    menu.dispatchEvent(new Event("change", { bubbles: true }));
    menu.focus({ preventScroll: true });
    root.querySelector(".rc-sheet").scrollTop = 0;
  }
});
