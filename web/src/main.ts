// Where the page starts.

import "./style/all.css";
import { App } from "./app.ts";
import { CoreClient } from "./core/client.ts";
import { applyTheme, stylePictures } from "./theme.ts";
import { showUnsupportedBrowser } from "./ui/unsupported.ts";

async function start() {
  applyTheme();
  // This core answers what is quick. The run, the tabs, the equations, a lesson and the prompt each have a
  // worker of their own, so that a long run holds up nothing else. Any worker may be lost, so the page keeps
  // what it takes to make one again: a draft, the moves of a round, or a journal of the prompt's entries.
  const core = new CoreClient();
  const catalogue = await core.ask("catalogue", {});
  stylePictures(catalogue.pictureStyle);
  await new App(core, catalogue).start();
}

start().catch(showUnsupportedBrowser);
