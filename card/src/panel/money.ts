// The savings by day, month and load, and yesterday's plan beside what happened.
import { html, LitElement, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import type { Format } from "../format";
import { styles } from "../styles";
import type { Hass, Load, Site } from "../types";
import { money } from "./styles";

const DAY_MS = 86_400_000;
const REFRESH_MS = 300_000;
const PERIODS = { day: { count: 30, days: 1 }, month: { count: 12, days: 31 } };

type Period = keyof typeof PERIODS;
type Statistics = Record<string, { start: number; change: number | null }[]>;

interface Review {
  planned_bill: number;
  actual_bill: number;
  loads: { name: string; kind: string; planned_kwh: number[]; actual_kwh: number[] }[];
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

export class Money extends LitElement {
  static styles = [styles, money];

  @property({ attribute: false }) hass!: Hass;
  @property({ attribute: false }) site!: Site;
  @property({ attribute: false }) loads: Load[] = [];
  @property({ attribute: false }) format!: Format;
  @state() private period: Period = "day";
  @state() private statistics: Statistics = {};
  @state() private review: Review | null = null;
  /** The start of the one day or month whose loads are listed. */
  @state() private chosen?: number;

  private fetchedAt = 0;

  protected willUpdate(changed: PropertyValues): void {
    if (changed.has("period") || Date.now() - this.fetchedAt > REFRESH_MS) void this.fetch();
  }

  private async fetch(): Promise<void> {
    const period = this.period;
    const { count, days } = PERIODS[period];
    const ids = [this.site, ...this.loads].map((owner) => owner.entities.savings);
    this.fetchedAt = Date.now();
    // Without a recorder there are no statistics, and the rest is still shown.
    const statistics = await this.hass
      .callWS<Statistics>({
        type: "recorder/statistics_during_period",
        start_time: new Date(Date.now() - (count - 1) * days * DAY_MS).toISOString(),
        statistic_ids: ids.filter(Boolean),
        period,
        types: ["change"],
      })
      .catch(() => ({}));
    if (period === this.period) this.statistics = statistics;
    this.review = await this.hass.callWS<Review>({ type: "slotwise/yesterday" }).catch(() => null);
  }

  protected render(): TemplateResult {
    const format = this.format;
    const choose = (period: Period) => {
      this.period = period;
      this.chosen = undefined;
    };
    const segment = (period: Period) =>
      html`<button aria-pressed=${this.period === period} @click=${() => choose(period)}>
        ${format.text(`by_${period}`)}
      </button>`;
    return html`<ha-card class="savings">
        <header>
          <h2>${format.text("savings")}</h2>
          <span class="segments">${segment("day")}${segment("month")}</span>
        </header>
        ${this.renderSavings()}
      </ha-card>
      <ha-card class="yesterday">
        <header><h2>${format.text("yesterday")}</h2></header>
        ${this.review ? this.renderReview(this.review) : html`<p class="empty">${format.text("no_yesterday")}</p>`}
      </ha-card>`;
  }

  private renderSavings(): TemplateResult {
    const format = this.format;
    const rows = this.statistics[this.site.entities.savings ?? ""] ?? [];
    if (!rows.length) return html`<p class="empty">${format.text("no_savings")}</p>`;
    const changes = rows.map((row) => row.change ?? 0);
    const low = Math.min(0, ...changes);
    const span = Math.max(0, ...changes) - low || 1;
    const name = (start: number) =>
      format.date(start / 1000, this.period === "day" ? "dayOfMonth" : "month");
    const bar = ({ start }: { start: number }, index: number) => {
      const change = changes[index]!;
      const label = `${name(start)}: ${format.money(change)}`;
      const bottom = (100 * (Math.min(change, 0) - low)) / span;
      return html`<button
        title=${label}
        aria-label=${label}
        aria-pressed=${this.chosen === start}
        @click=${() => (this.chosen = this.chosen === start ? undefined : start)}
      >
        <i
          class=${change < 0 ? "loss" : ""}
          style="bottom:${bottom}%;height:${(100 * Math.abs(change)) / span}%"
        ></i>
      </button>`;
    };
    const saved = (id?: string | null) =>
      sum(
        (this.statistics[id ?? ""] ?? [])
          .filter((row) => this.chosen === undefined || row.start === this.chosen)
          .map((row) => row.change ?? 0),
      );
    const line = (label: string, id?: string | null) =>
      html`<tr>
        <th scope="row">${label}</th>
        <td>${format.money(saved(id))}</td>
      </tr>`;
    const ends = [...new Set([name(rows[0]!.start), name(rows.at(-1)!.start)])];
    return html`<div class="bars">${rows.map(bar)}</div>
      <div class="ends">${ends.map((end) => html`<span>${end}</span>`)}</div>
      <table>
        <thead>
          ${line(this.chosen ? name(this.chosen) : ends.join(" – "), this.site.entities.savings)}
        </thead>
        <tbody>
          ${this.loads.map((load) => line(load.name, load.entities.savings))}
        </tbody>
      </table>`;
  }

  private renderReview(review: Review): TemplateResult {
    const format = this.format;
    const taken = (hours: number[]) => `${format.number(sum(hours.filter((kwh) => kwh > 0)))} kWh`;
    const line = ({ name, kind, planned_kwh, actual_kwh }: Review["loads"][number]) => {
      const most = Math.max(...planned_kwh, ...actual_kwh, 0.01);
      const strip = (hours: number[], style: string) =>
        html`<div class="strip ${style}">
          ${hours.map((kwh) => html`<i style="opacity:${Math.max(kwh, 0) / most}"></i>`)}
        </div>`;
      return html`<tr class="load" data-kind=${kind}>
        <th scope="row">${name}</th>
        <td class="hours" aria-hidden="true">
          ${strip(planned_kwh, "planned")}${strip(actual_kwh, "actual")}
        </td>
        <td>${taken(planned_kwh)}</td>
        <td>${taken(actual_kwh)}</td>
      </tr>`;
    };
    return html`<table>
        <thead>
          <tr>
            <td></td>
            <td class="hours">
              <div class="ends">
                ${["00:00", "12:00", "23:59"].map((time) => html`<span>${format.clock(time)}</span>`)}
              </div>
            </td>
            <th scope="col">${format.text("planned")}</th>
            <th scope="col">${format.text("happened")}</th>
          </tr>
        </thead>
        <tbody>
          ${review.loads.map(line)}
          <tr>
            <th scope="row">${format.text("bill")}</th>
            <td></td>
            <td>${format.money(review.planned_bill)}</td>
            <td>${format.money(review.actual_bill)}</td>
          </tr>
        </tbody>
      </table>
      <p class="footnote">${format.text("yesterday_hint")}</p>`;
  }
}
