// The page that replays the home's past: a form, the progress, and the bills month by month.
import { mdiClose, mdiPlay } from "@mdi/js";
import { html, LitElement, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { button } from "../fields";
import type { Format } from "../format";
import { icon } from "../icons";
import { styles } from "../styles";
import type { Hass } from "../types";
import { money, replay } from "./styles";

const POLL_MS = 700;
const OWN = ["bill", "planned_bill", "saving"] as const;
const OTHER = ["other_bill", "other_planned_bill"] as const;
const PRICE_UNIT = /(\/| per )[kM]?Wh$/i;

type Column = (typeof OWN)[number] | (typeof OTHER)[number];
type Bills = Partial<Record<Column, number | null>>;

interface Result extends Bills {
  days: number;
  saving_low: number;
  saving_high: number;
  confidence: string;
  other?: Record<string, string | number>;
  months: (Bills & { month: string; hours: number })[];
  incomplete_months: string[];
  assumptions: { key: string; names: string[] }[];
}

interface Failure {
  message?: string;
  translation_key?: string;
  translation_placeholders?: object;
}

export class Replay extends LitElement {
  static styles = [styles, money, replay];

  @property({ attribute: false }) hass!: Hass;
  @property({ attribute: false }) format!: Format;
  @state() private progress: number | null = null;
  @state() private result: Result | null = null;
  @state() private error = "";

  private timer?: number;

  connectedCallback(): void {
    super.connectedCallback();
    void this.look();
  }

  disconnectedCallback(): void {
    super.disconnectedCallback();
    clearTimeout(this.timer);
  }

  /** A replay outlasts the page, and may have been started by an action. */
  private async look(cancel = false): Promise<void> {
    const now = await this.hass
      .callWS<{ progress: number | null; result: Result | null }>({
        type: "slotwise/replay",
        cancel,
      })
      .catch(() => undefined);
    if (now) {
      this.progress = now.progress;
      this.result = now.result;
    }
    clearTimeout(this.timer);
    if (this.progress !== null && this.isConnected) {
      this.timer = window.setTimeout(() => void this.look(), POLL_MS);
    }
  }

  private async start(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (this.progress !== null) return;
    const given = [...new FormData(event.target as HTMLFormElement)].filter(([, value]) => value);
    this.error = "";
    this.progress = 0;
    this.result = null;
    this.timer = window.setTimeout(() => void this.look(), POLL_MS);
    await this.hass
      .callWS({
        type: "call_service",
        domain: "slotwise",
        service: "replay",
        service_data: Object.fromEntries(given),
        return_response: true,
      })
      .catch((failure: Failure) => this.explain(failure));
    await this.look();
  }

  private async explain(failure: Failure): Promise<void> {
    const key = failure.translation_key;
    // Without a message the connection was lost, and the replay goes on.
    if (key === "replay_cancelled" || !failure.message) return;
    const localize = await this.hass.loadBackendTranslation("exceptions", "slotwise");
    const path = `component.slotwise.exceptions.${key}.message`;
    this.error = localize(path, failure.translation_placeholders) || failure.message;
  }

  protected render(): TemplateResult {
    return html`<ha-card>
        <h2>${this.text("")}</h2>
        <p>${this.text("intro")}</p>
        ${this.renderForm()}
        ${this.error ? html`<p class="error" role="alert">${this.error}</p>` : nothing}
      </ha-card>
      ${this.result && !this.error ? this.renderResult(this.result) : nothing}`;
  }

  private text(key: string, values?: Record<string, string>): string {
    return this.format.text(key ? `replay_${key}` : "replay", values);
  }

  private unit(field: string): string {
    const units: Record<string, string> = { tax_pct: "%", battery_kwh: "kWh", battery_kw: "kW" };
    return units[field] ?? this.format.priceUnit;
  }

  private renderForm(): TemplateResult {
    const field = (name: string, min = -100_000, max = 100_000) =>
      html`<label class="chip">
        ${this.text(`field_${name}`)}
        <input name=${name} type="number" step="any" min=${min} max=${max} />${this.unit(name)}
      </label>`;
    const sensors = Object.values(this.hass.states).filter(
      ({ attributes }) =>
        attributes.state_class && PRICE_UNIT.test(attributes.unit_of_measurement ?? ""),
    );
    const option = ({ entity_id, attributes }: (typeof sensors)[number]) =>
      html`<option value=${entity_id}>${attributes.friendly_name ?? entity_id}</option>`;
    const running = html`${button(mdiClose, this.text("cancel"), () => this.look(true))}
      <progress aria-label=${this.text("")} .value=${this.progress ?? 0}></progress>`;
    return html`<form @submit=${this.start}>
        <details>
          <summary>${this.text("if_tariff")}</summary>
          <div class="fields">
            ${field("price")}
            <label class="chip">
              ${this.text("field_price_entity")}
              <select name="price_entity">
                <option value="">–</option>
                ${sensors.map(option)}
              </select>
            </label>
            ${field("surcharge")} ${field("tax_pct", 0, 100)} ${field("export_price")}
          </div>
        </details>
        <details>
          <summary>${this.text("if_battery")}</summary>
          <div class="fields">
            ${field("battery_kwh", 0, 1000)} ${field("battery_kw", 0.1, 1000)}
          </div>
        </details>
        <div class="fields">
          <label class="chip">
            ${this.text("field_days")}
            <input name="days" type="number" min="1" max="366" value="365" required />
          </label>
          <button class="chip" aria-disabled=${this.progress !== null}>
            ${icon(mdiPlay)}${this.text("start")}
          </button>
        </div>
      </form>
      ${this.progress === null ? nothing : html`<div class="fields">${running}</div>`}`;
  }

  /** The middle of a month is in that month in every time zone. */
  private monthName(month: string): string {
    return this.format.date(Date.parse(`${month}-15`) / 1000, "month");
  }

  private renderTable(result: Result, columns: readonly Column[]): TemplateResult {
    const format = this.format;
    const money = (bills: Bills) =>
      columns.map((key) => html`<td class=${key}>${format.money(bills[key] ?? 0)}</td>`);
    const lacking = html`<td class="lacking" colspan=${columns.length}>
      ${this.text("no_data")}
    </td>`;
    const line = (label: string, days: number, bills: Bills) =>
      html`<tr>
        <th scope="row">${label}</th>
        <td>${format.number(days)}</td>
        ${days ? money(bills) : lacking}
      </tr>`;
    return html`<div class="scrolls" tabindex="0">
      <table>
        <thead>
          <tr>
            <td></td>
            <th scope="col">${this.text("field_days")}</th>
            ${columns.map((key) => html`<th scope="col">${this.text(key)}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${result.months.map((row) => line(this.monthName(row.month), row.hours / 24, row))}
        </tbody>
        <tfoot>
          ${line(this.text("total"), result.days, result)}
        </tfoot>
      </table>
    </div>`;
  }

  private renderOther(result: Result, other: NonNullable<Result["other"]>): TemplateResult {
    const shown = (field: string, value: string | number) =>
      typeof value === "number"
        ? `${value.toLocaleString(this.hass.language)} ${this.unit(field)}`
        : (this.hass.states[value]?.attributes.friendly_name ?? value);
    const asked = Object.entries(other)
      .map(([field, value]) => `${this.text(`field_${field}`)} ${shown(field, value)}`)
      .join(", ");
    const bills = Object.fromEntries(
      (["bill", ...OTHER] as const).map((key) => [key, this.format.money(result[key] ?? 0)]),
    );
    return html`<h2 role="status">${this.text("other", { asked, ...bills })}</h2>
      ${this.renderTable(result, OTHER)}`;
  }

  private renderResult(result: Result): TemplateResult {
    const format = this.format;
    const range = { low: format.money(result.saving_low), high: format.money(result.saving_high) };
    const idle = result.assumptions.some(({ key }) => key === "nothing_to_plan");
    const months = result.incomplete_months.map((month) => this.monthName(month)).join(", ");
    return html`<ha-card class="result">
      ${result.other ? this.renderOther(result, result.other) : nothing}
      <h2 role="status">${idle ? this.text("nothing_to_plan") : this.text("range", range)}</h2>
      <p>${this.text(result.confidence)} ${months && this.text("incomplete", { months })}</p>
      ${this.renderTable(result, OWN)}
      <h3>${this.text("assumed")}</h3>
      <ul>
        ${result.assumptions.map(({ key, names }) => html`<li>${this.text(key, { names: names.join(", ") })}</li>`)}
      </ul>
    </ha-card>`;
  }
}
