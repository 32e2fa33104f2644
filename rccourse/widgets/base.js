// Runs once, as the onload of the widget's style sheet, followed by the widget's own script.
const root = this.closest(".rc-widget");

// Or JupyterLab would take a key in a menu, or Enter on a button, as a command for the notebook.
root.addEventListener("keydown", (event) => {
  const runsCell = event.shiftKey && event.key === "Enter";
  if (!(event.ctrlKey || event.metaKey || event.altKey || runsCell)) event.stopPropagation();
});

