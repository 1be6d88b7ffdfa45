// What stands above the plan: the figures, the warnings, and the site's own control.
import { mdiHome } from "@mdi/js";
import { html, nothing, type TemplateResult } from "lit";
import type { Axis } from "./axis";
import type { Commands } from "./controls";
import { button, savedField } from "./fields";
import type { Format } from "./format";
import { alertIcon } from "./icons";
import type { Load, Site } from "./types";

const YEAR_S = 365 * 86_400;

export function summary(site: Site, axis: Axis, format: Format): TemplateResult {
  const price = axis.cellAt(axis.now)?.price ?? null;
  const money = (value: number | null) => (value === null ? "–" : format.money(value));
  const figure = (key: string, value: unknown) =>
    html`<div class=${key}>
      <dt>${format.text(key)}</dt>
      <dd>${value}</dd>
    </div>`;
  const hours = Math.round(((site.slots.at(-1)?.end ?? axis.now) - axis.now) / 3600);
  const within = format.text("within", { hours: `${hours}` });
  return html`<dl class="summary">
    ${figure("plan_saves", html`${money(site.expected_saving)} <small>${within}</small>`)}
    ${figure("next_day", money(site.cost))}
    ${figure("price_now", price === null ? "–" : html`${format.price(price)} <small>${format.priceUnit}</small>`)}
    ${figure("saved", money(site.savings))}
  </dl>`;
}

export function alerts(site: Site, loads: Load[], format: Format) {
  const names = loads
    .filter((load) => load.shortfall || load.status === "at_risk" || load.status === "fault")
    .map((load) => load.name);
  return [
    site.failed && format.text("stale"),
    !site.control && format.text("control_off"),
    site.unguarded_kw && format.text("no_limit", { power: format.power(site.unguarded_kw) }),
    names.length > 0 && format.text("attention", { names: names.join(", ") }),
  ].map((text) =>
    text ? html`<p class="alert" role="status">${alertIcon}<span>${text}</span></p>` : nothing,
  );
}

export function away(site: Site, format: Format, commands: Commands) {
  const entity_id = site.entities.away_until;
  if (!entity_id) return nothing;
  const set = (moment: number) =>
    commands.call("datetime", "set_value", { entity_id, datetime: new Date(moment).toISOString() });
  const now = commands.now();
  const local = (moment: number) => {
    const date = new Date(moment * 1000);
    return new Date(+date - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
  };
  const input = html`<input
    name="value"
    type="datetime-local"
    required
    min=${local(now)}
    max=${local(now + YEAR_S)}
  />`;
  const content = site.away_until
    ? html`<span>${format.text("away_since", { until_at: format.date(site.away_until) })}</span>
        ${button(mdiHome, format.text("back_home"), () => set((now - 60) * 1000))}`
    : savedField(format, "away_until", input, "", (value) => set(Date.parse(value)));
  return html`<div class="controls away">${content}</div>`;
}
