// A JupyterLab plugin that looks after a student's work, which exists only in their browser.
// It is written as a prebuilt extension by hand, so building the site needs no Node.js.
(() => {
  const WIDGET = "application/vnd.jupyter.widget-view+json";
  const SAVE_DELAY = 700; // milliseconds after the last change
  const options = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const versions = options.rccourseVersions;
  const asked = new URLSearchParams(location.search).has("path");
  let shared, Dialog, Notification, showDialog;

  const load = async name => (await Object.values(shared[name])[0].get())();

  function explainStorage() {
    const key = `rccourse was explained at ${options.baseUrl}`;
    if (localStorage.getItem(key)) return;
    const understood = () => {
      localStorage.setItem(key, "yes");
      navigator.storage?.persist?.(); // asks the browser not to clear it when space is short
    };
    Notification.info(
      "Your work is saved only in this browser. Use Download, above the notebook, to keep a copy or hand it in.",
      { autoClose: false, actions: [{ label: "Got it", callback: understood }] },
    );
  }

  // A widget is dead after a reload, so the saved notebook keeps only its picture.
  function saveWithoutWidgets(contents) {
    const save = contents.save.bind(contents);
    contents.save = (path, model) => {
      if (model?.type === "notebook" && model.format === "json") {
        model = structuredClone(model);
        for (const cell of model.content.cells) {
          for (const output of cell.outputs ?? []) delete output.data?.[WIDGET];
        }
      }
      return save(path, model);
    };
  }

  function saveEachChange({ context }) {
    let timer, last = Promise.resolve();
    // Two saves at once would look to JupyterLab like a change made elsewhere, so they take turns.
    const saveNow = context.save.bind(context);
    context.save = () => (last = last.catch(() => {}).then(() => context.isDisposed || saveNow()));
    const save = () => { if (!context.isDisposed && context.model.dirty) context.save(); };
    const saveSoon = () => {
      clearTimeout(timer);
      timer = setTimeout(save, SAVE_DELAY);
    };
    context.model.contentChanged.connect(saveSoon);
    context.model.stateChanged.connect(saveSoon);
    saveSoon();
  }

  function mentionNewerVersion({ context }) {
    const theirs = context.model.getMetadata("rccourse_version");
    if (theirs && context.path in versions && theirs !== versions[context.path]) {
      Notification.info(
        "There is a newer version of this notebook. Your copy is unchanged. Use Original, above it, to get the new one.",
        { autoClose: false },
      );
    }
  }

  async function sayPythonIsStarting({ sessionContext }) {
    await sessionContext.ready;
    const reply = sessionContext.session?.kernel?.requestExecute({ code: "", silent: true, store_history: false });
    if (!reply) return;
    const message = "Python is starting in your browser. You can read on meanwhile.";
    const notice = Notification.info(message, { autoClose: false });
    reply.done.catch(() => {}).then(() => Notification.dismiss(notice));
  }

  async function returnToOriginal(app, panel) {
    const { contents } = app.serviceManager, { context } = panel;
    const exists = path => contents.get(path, { content: false }).then(() => true, () => false);
    const named = n => context.path.replace(/\.ipynb$/, `-mine${n > 1 ? `-${n}` : ""}.ipynb`);
    let n = 1;
    while (await exists(named(n))) n++;
    const { button } = await showDialog({
      title: "Go back to the original?",
      body: `Your version will be kept as ${named(n)}.`,
      buttons: [Dialog.cancelButton(), Dialog.okButton({ label: "Go back" })],
    });
    if (!button.accept) return;
    const address = `${options.baseUrl}files/${context.path.split("/").map(encodeURIComponent).join("/")}`;
    const original = await fetch(address, { cache: "no-cache" }).then(reply => reply.json()).catch(() => null);
    if (!original) return Notification.error("The original could not be downloaded. Check your connection.", { autoClose: 8000 });
    const notebook = content => ({ type: "notebook", format: "json", content });
    await contents.save(named(n), notebook(context.model.toJSON()));
    const { path } = context;
    await context.sessionContext.shutdown();
    panel.dispose();
    await contents.save(path, notebook(original));
    await app.commands.execute("docmanager:open", { path });
  }

  // There is no Typst here, so a sheet is saved as HTML and the browser makes the PDF.
  function offerToPrint(contents) {
    contents.fileChanged.connect((_, { type, newValue }) => {
      if (type !== "rename" || !newValue.path.endsWith(".html")) return; // the last step of a save
      const print = async () => {
        const { content } = await contents.get(newValue.path, { content: true, format: "text" });
        document.getElementById("rc-print")?.remove();
        const frame = Object.assign(document.createElement("iframe"), { id: "rc-print", srcdoc: content });
        frame.sandbox = "allow-same-origin allow-modals"; // its scripts do not run
        frame.style = "position:fixed;width:0;height:0;border:0";
        frame.onload = () => frame.contentWindow.print();
        document.body.append(frame);
      };
      Notification.success(`${newValue.path} is saved in the file browser.`, {
        autoClose: 20000, actions: [{ label: "Print or save as PDF", callback: print }],
      });
    });
  }

  function activate(app, notebooks) {
    const { commands, serviceManager: { contents } } = app;
    saveWithoutWidgets(contents);
    offerToPrint(contents);
    commands.addCommand("rccourse:download", {
      label: "Download",
      caption: "Save a copy of this notebook on your device",
      execute: () => commands.execute("docmanager:download"),
    });
    commands.addCommand("rccourse:original", {
      label: "Original",
      caption: "Go back to the original notebook, and keep yours as a copy",
      isEnabled: () => notebooks.currentWidget?.context.path in versions,
      execute: () => returnToOriginal(app, notebooks.currentWidget),
    });
    notebooks.widgetAdded.connect(async (_, panel) => {
      await panel.context.ready;
      for (const step of [saveEachChange, mentionNewerVersion, sayPythonIsStarting]) step(panel);
    });
    const showInAddress = () => { // so that a reload comes back to this notebook
      const path = notebooks.currentWidget?.context.path;
      commands.notifyCommandChanged("rccourse:original");
      // JupyterLite decodes the path twice.
      if (path) history.replaceState(null, "", `?path=${encodeURIComponent(path.replaceAll("%", "%25"))}`);
    };
    notebooks.currentChanged.connect(showInAddress);
    contents.fileChanged.connect(showInAddress);
    app.restored.then(async () => {
      if (innerWidth < 1000) app.shell.collapseLeft();
      if (!asked) await commands.execute("docmanager:open", { path: Object.keys(versions)[0] });
      showInAddress();
      explainStorage();
    });
  }

  (window._JUPYTERLAB ??= {}).rccourse = {
    init(scope) { shared = scope; },
    async get() {
      ({ Dialog, Notification, showDialog } = await load("@jupyterlab/apputils"));
      const { INotebookTracker } = await load("@jupyterlab/notebook");
      return () => ({ id: "rccourse:plugin", autoStart: true, requires: [INotebookTracker], activate });
    },
  };
})();
