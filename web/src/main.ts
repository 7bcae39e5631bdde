// Where the page starts.

import "./style/all.css";
import { App } from "./app.ts";
import { CoreClient } from "./core/client.ts";
import { applyTheme, stylePictures } from "./theme.ts";
import { showUnsupportedBrowser } from "./ui/unsupported.ts";

async function start() {
  applyTheme();
  // This core answers what is quick. A run, a tool and the prompt each have one of their own.
  const core = new CoreClient();
  const catalogue = await core.ask("catalogue", {});
  stylePictures(catalogue.pictureStyle);
  await new App(core, catalogue).start();
}

start().catch(showUnsupportedBrowser);
