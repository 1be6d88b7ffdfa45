// What the panel borrows from Home Assistant's frontend.
import type { Hass } from "../types";

interface Router extends HTMLElement {
  routerOptions: { routes: Record<string, { load(): Promise<unknown> }> };
}

function root() {
  return document.querySelector<HTMLElement & { hass: Hass }>("home-assistant")!;
}

export function currentHass(): Hass {
  return root().hass;
}

/** The frontend loads its form elements only with the pages that use them, so load one of those. */
export async function loadForms(): Promise<void> {
  const loaded = () => customElements.get("ha-form") && customElements.get("ha-markdown");
  if (loaded()) return;
  const main = root().shadowRoot!.querySelector("home-assistant-main")!;
  const panels = main.shadowRoot!.querySelector<Router>("partial-panel-resolver")!;
  await panels.routerOptions.routes.config!.load();
  const settings = document.createElement("ha-panel-config") as Router;
  await settings.routerOptions.routes.automation!.load();
  if (!loaded()) throw new Error("The form elements did not load");
}
