// Saving the notebook does not save the form, so the browser asks before the page is left.
window.addEventListener("beforeunload", (event) => {
  if (root.isConnected && root.querySelector(".rcf-unsaved")) event.preventDefault();
});
