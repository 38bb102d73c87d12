// A JupyterLab and Notebook 7 extension, so that a saved chapter reopens showing its pictures.
//
// A notebook is saved with a reference to each live widget. Once that kernel is gone, Jupyter
// shows an error for the reference, and not the still picture that was saved beside it. This
// shows the still until the widget can be had. It changes only what is displayed, and only in a
// notebook that imports hertzian.views. It also finds a font for a browser that has no Japanese.
(() => {
  const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";
  const IMPORTS = /^(from|import) hertzian\.views\b/m;

  // The still of one of the book's outputs. Any other output has none.
  function stillOf({ data, metadata }) {
    const { alt, width } = metadata["image/png"] ?? {};
    const text = [data["text/plain"]].flat().join("");
    if (alt) {
      const src = `data:image/png;base64,${[data["image/png"]].flat().join("")}`;
      const image = Object.assign(document.createElement("img"), { src, alt, width });
      image.style.maxWidth = "100%";
      return image;
    }
    const isAnswer = text.includes("checks your answer to") || text.startsWith("Run → Run All Cells");
    return isAnswer && Object.assign(document.createElement("p"), { textContent: text });
  }

  function keepStill(renderer, isTheBooks) {
    const render = renderer.renderModel.bind(renderer);
    let latest;
    renderer.renderModel = async (model) => {
      latest = model;
      // The manager has no public getter. If it moves, Jupyter's own behaviour is what is left.
      const coming = renderer._manager?.promise;
      const still = coming && stillOf(model);
      if (!still || !isTheBooks()) return render(model);
      renderer.node.replaceChildren(still);
      coming.then((manager) => {
        const revive = () => {
          if (renderer.isDisposed || model !== latest) return manager.restored.disconnect(revive);
          if (!manager.has_model(model.data[WIDGET_VIEW].model_id)) return;
          manager.restored.disconnect(revive);
          render(model);
        };
        manager.restored.connect(revive); // a kernel that outlived the page sends its widgets again
        revive();
      });
    };
  }

  function createNew({ content, model }) {
    const { rendermime } = content; // each notebook has its own
    const create = rendermime.createRenderer.bind(rendermime);
    const isTheBooks = () => [...model.cells].some((cell) => IMPORTS.test(cell.sharedModel.getSource()));
    rendermime.createRenderer = (type) => {
      const renderer = create(type);
      if (type === WIDGET_VIEW) keepStill(renderer, isTheBooks);
      return renderer;
    };
  }

  // `hertzian lab --lang ja` serves a font, for a browser that draws all Japanese as the same box.
  // It takes the names of two of the theme's fonts that only a Mac has, and a Mac never needs it.
  function supplyJapanese({ baseUrl }) {
    const [one, other] = [..."電界"].map((character) => {
      const canvas = document.createElement("canvas");
      canvas.getContext("2d").fillText(character, 0, 20);
      return canvas.toDataURL();
    });
    const range = { unicodeRange: "U+3000-30FF, U+3400-9FFF, U+FF00-FFEF" };
    for (const name of one === other ? ["BlinkMacSystemFont", "Menlo"] : []) {
      document.fonts.add(new FontFace(name, `url("${baseUrl}static/ipaexg.ttf")`, range));
    }
  }

  const plugin = {
    id: "hertzian-stills:plugin",
    autoStart: true,
    activate(app) {
      supplyJapanese(app.serviceManager.serverSettings);
      for (const kind of ["Notebook", "Jupytext Notebook"]) app.docRegistry.addWidgetExtension(kind, { createNew });
    },
  };

  // Jupyter loads an extension as a federated module. This one shares nothing, so it needs no build.
  (globalThis._JUPYTERLAB ??= {})["hertzian-stills"] = {
    init() {},
    get: async () => () => ({ __esModule: true, default: plugin }),
  };
})();
