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
const BILLS = ["bill", "planned_bill", "saving", "other_bill", "other_planned_bill"] as const;
const PRICE_UNIT = /(\/| per )[kM]?Wh$/i;

type Bills = Partial<Record<(typeof BILLS)[number], number | null>>;

interface Result extends Bills {
  days: number;
  saving_low: number;
  saving_high: number;
  confidence: string;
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

  private renderForm(): TemplateResult {
    const unit = this.format.priceUnit;
    const field = (name: string, suffix: string, min = -100_000, max = 100_000) =>
      html`<label class="chip">
        ${this.text(`field_${name}`)}
        <input name=${name} type="number" step="any" min=${min} max=${max} />${suffix}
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
            ${field("price", unit)}
            <label class="chip">
              ${this.text("field_price_entity")}
              <select name="price_entity">
                <option value="">–</option>
                ${sensors.map(option)}
              </select>
            </label>
            ${field("surcharge", unit)} ${field("tax_pct", "%", 0, 100)}
            ${field("export_price", unit)}
          </div>
        </details>
        <details>
          <summary>${this.text("if_battery")}</summary>
          <div class="fields">
            ${field("battery_kwh", "kWh", 0, 1000)} ${field("battery_kw", "kW", 0.1, 1000)}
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

  private renderResult(result: Result): TemplateResult {
    const format = this.format;
    const columns = BILLS.filter((key) => key in result);
    // The middle of a month is in that month in every time zone.
    const name = (month: string) => format.date(Date.parse(`${month}-15`) / 1000, "month");
    const line = (label: string, days: number, bills: Bills) =>
      html`<tr>
        <th scope="row">${label}</th>
        <td>${format.number(days)}</td>
        ${days ? columns.map((key) => html`<td class=${key}>${format.money(bills[key] ?? 0)}</td>`) : html`<td class="lacking" colspan=${columns.length}>${this.text("no_data")}</td>`}
      </tr>`;
    const range = { low: format.money(result.saving_low), high: format.money(result.saving_high) };
    const idle = result.assumptions.some(({ key }) => key === "nothing_to_plan");
    const months = result.incomplete_months.map(name).join(", ");
    return html`<ha-card class="result">
      <h2 role="status">${idle ? this.text("nothing_to_plan") : this.text("range", range)}</h2>
      <p>${this.text(result.confidence)} ${months && this.text("incomplete", { months })}</p>
      <div class="scrolls" tabindex="0">
        <table>
          <thead>
            <tr>
              <td></td>
              <th scope="col">${this.text("field_days")}</th>
              ${columns.map((key) => html`<th scope="col">${this.text(key)}</th>`)}
            </tr>
          </thead>
          <tbody>
            ${result.months.map((row) => line(name(row.month), row.hours / 24, row))}
          </tbody>
          <tfoot>
            ${line(this.text("total"), result.days, result)}
          </tfoot>
        </table>
      </div>
      <h3>${this.text("assumed")}</h3>
      <ul>
        ${result.assumptions.map(({ key, names }) => html`<li>${this.text(key, { names: names.join(", ") })}</li>`)}
      </ul>
    </ha-card>`;
  }
}
