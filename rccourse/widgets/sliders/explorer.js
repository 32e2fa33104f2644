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

// A worksheet's lines are replaced at each step, and must stay where they were scrolled to.
let scrolled = 0;
root.addEventListener("scroll", ({ target }) => {
  if (target.matches(".rc-lines")) scrolled = target.scrollTop;
}, true);
new MutationObserver(() => {
  if (scrolled) root.querySelector(".rc-lines")?.scrollTo(0, scrolled);
}).observe(root, { childList: true, subtree: true });
