// The sidebar's page: the card at full width, ways to add a load, and the money.
import { mdiArrowLeft, mdiCog, mdiHistory, mdiMenu, mdiPlus } from "@mdi/js";
import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { until } from "lit/directives/until.js";
import { SlotwiseCard } from "../card";
import { button } from "../fields";
import type { Format } from "../format";
import { icon, kindIcon } from "../icons";
import { styles } from "../styles";
import type { Plan, Site } from "../types";
import type { Start } from "./flow";
import { panelGone, panelShown } from "./recovery";
import { page } from "./styles";

const SETTINGS = "/config/integrations/integration/slotwise";
const PLAN = "/slotwise";
const REPLAY = "/slotwise/replay";
const KINDS = ["ev", "room", "water_heater", "cycle", "interruptible", "battery"];

interface Suggestion {
  kind: string;
  name: string;
  answers: Record<string, unknown>;
}

export class SlotwisePanel extends SlotwiseCard {
  static styles = [styles, page];

  @property({ type: Boolean }) narrow = false;
  @property({ attribute: false }) route?: { path: string };
  @state() private adding?: Start;

  connectedCallback(): void {
    super.connectedCallback();
    panelShown();
  }

  disconnectedCallback(): void {
    super.disconnectedCallback();
    panelGone();
  }

  protected render(): TemplateResult {
    const { plan, texts } = this.feed;
    const format = this.hass && texts && this.format(this.hass.locale, this.hass.config, texts);
    const admin = this.hass?.user?.is_admin;
    const site = format && plan?.site;
    const loads = plan?.order.map((id) => plan.loads[id]!) ?? [];
    const adder = site && admin ? this.renderAdder(site, plan, format) : nothing;
    const replays = admin && format && this.route?.path === "/replay";
    const link = (href: string, key: string, path: string) =>
      admin && format ? html`<a href=${href} title=${format.text(key)}>${icon(path)}</a>` : nothing;
    const overview = () =>
      html`${loads.length ? nothing : adder} ${super.render()}
      ${site && loads.length ? html`<slotwise-money .hass=${this.hass} .site=${site} .loads=${loads} .format=${format}></slotwise-money>` : nothing}
      ${loads.length ? adder : nothing}`;
    return html`
      <header>
        ${this.narrow ? html`<button aria-label=${this.hass?.localize("ui.sidebar.sidebar_toggle") ?? ""} @click=${this.toggleMenu}>${icon(mdiMenu)}</button>` : nothing}
        ${replays ? link(PLAN, "replay_back", mdiArrowLeft) : nothing}
        <h1>Slotwise</h1>
        ${replays ? nothing : link(REPLAY, "replay", mdiHistory)}
        ${link(SETTINGS, "settings", mdiCog)}
      </header>
      <main>
        ${replays ? html`<slotwise-replay .hass=${this.hass} .format=${format}></slotwise-replay>` : overview()}
      </main>
      ${this.adding ? html`<slotwise-flow .start=${this.adding} @closed=${this.onClosed}></slotwise-flow>` : nothing}
    `;
  }

  protected renderNoLoads(format: Format): unknown {
    if (this.hass?.user?.is_admin) return nothing;
    return html`<p class="empty">${format.text("no_loads")} ${format.text("ask_admin")}</p>`;
  }

  private renderAdder(site: Site, plan: Plan, format: Format): TemplateResult {
    const add = (kind: string, answers = {}) =>
      (this.adding = { entryId: site.entry_id, kind, answers });
    const suggestion = ({ kind, name, answers }: Suggestion) =>
      html`<button class="chip" @click=${() => add(kind, answers)}>
        ${kindIcon(kind)}${name}
      </button>`;
    const suggest = async () => {
      const found = await this.hass!.callWS<Suggestion[]>({ type: "slotwise/suggestions" });
      if (!found.length) return nothing;
      return html`<h3>${format.text("suggested")}</h3>
        <div class="controls suggestions">${found.map(suggestion)}</div>`;
    };
    const count = plan.order.length;
    const kinds = [
      ...KINDS,
      ...(count > 1 ? ["circuit"] : []),
      ...(count ? ["limit"] : []),
      "tariff",
    ];
    return html`<ha-card class="adder">
      <h2>${format.text(count ? "add_load" : "first_load")}</h2>
      ${count ? nothing : html`<p>${format.text("first_load_hint")}</p>`}
      <div class="controls">
        ${kinds.map((kind) => button(mdiPlus, format.text(`add_${kind}`), () => add(kind)))}
      </div>
      ${guard([count, format], () => until(suggest().catch(() => nothing)))}
    </ha-card>`;
  }

  private async onClosed(): Promise<void> {
    this.adding = undefined;
    await this.updateComplete;
    this.renderRoot.querySelector<HTMLElement>(".adder button")?.focus({ preventScroll: true });
  }

  private toggleMenu(): void {
    this.dispatchEvent(new CustomEvent("hass-toggle-menu", { bubbles: true, composed: true }));
  }
}
