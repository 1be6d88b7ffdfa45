// The card: a summary, and rows on one time axis.
import {
  html,
  LitElement,
  type CSSResultGroup,
  nothing,
  type PropertyValues,
  type TemplateResult,
} from "lit";
import { property, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { ref } from "lit/directives/ref.js";
import { repeat } from "lit/directives/repeat.js";
import { Axis } from "./axis";
import { controls, type Commands } from "./controls";
import { checkConfig, configForm, DEFAULTS } from "./editor";
import { Feed } from "./feed";
import { Format } from "./format";
import { alerts, away, summary } from "./header";
import { kindIcon, moreIcon } from "./icons";
import { loadHeight, loadPlot, powerPlot, pricePlot, SITE_HEIGHT } from "./plots";
import { styles } from "./styles";
import { track, type Cursor, type Row } from "./track";
import type { Config, Hass, Load, Site } from "./types";

// With more rows than this, the times are repeated, so that some are always in sight.
const ROWS_PER_SCALE = 10;
const SCALE_MARGIN_PX = 16;

export class SlotwiseCard extends LitElement {
  static styles: CSSResultGroup = styles;
  static getConfigForm = configForm;
  static getStubConfig = () => ({});

  @property({ attribute: false }) hass?: Hass;
  @state() protected config: Config = { type: "" };
  @state() private width = 0;
  @state() private cursor?: Cursor;
  @state() private opened?: string;

  protected readonly feed = new Feed(this);
  protected readonly format = remembered(
    (...parts: ConstructorParameters<typeof Format>) => new Format(...parts),
  );
  private readonly axis = remembered(
    (site: Site, now: number, config: Config, width: number, format: Format) => {
      const hours = {
        back: config.past_hours ?? DEFAULTS.past_hours,
        ahead: config.hours ?? DEFAULTS.hours,
      };
      return new Axis(site.slots, now, hours, width || 1, format);
    },
  );
  private readonly resizes = new ResizeObserver(([entry]) => {
    // Drawing changes the height, which inside this callback would be reported as a loop.
    requestAnimationFrame(() => (this.width = Math.floor(entry?.contentRect.width ?? 0)));
  });
  private readonly measure = (element?: Element) => {
    this.resizes.disconnect();
    if (element) this.resizes.observe(element);
  };
  private readonly commands: Commands = {
    now: () => this.feed.exactNow,
    // Home Assistant itself shows a refusal.
    call: (...call) => this.hass!.callService(...call).then(ignore, ignore),
    showDetails: (entityId) => {
      const init = { detail: { entityId }, bubbles: true, composed: true };
      this.dispatchEvent(new CustomEvent("hass-more-info", init));
    },
  };

  setConfig(config: Config): void {
    checkConfig(config);
    this.config = config;
  }

  getCardSize(): number {
    return 5 + (this.feed.plan?.order.length ?? 3);
  }

  getGridOptions() {
    return { columns: "full", min_columns: 9 };
  }

  /** `hass` is new for every state in the house, which is no reason to draw. */
  requestUpdate(...change: Parameters<LitElement["requestUpdate"]>): void {
    const [name, before] = change as [PropertyKey?, Hass?];
    if (name === "hass") {
      this.feed?.follow();
      if (before?.locale === this.hass?.locale && before?.config === this.hass?.config) return;
    }
    super.requestUpdate(...change);
  }

  protected willUpdate(changed: PropertyValues): void {
    if (changed.has("config")) this.cursor = undefined;
  }

  protected render(): TemplateResult {
    const { plan, texts, error } = this.feed;
    const title = this.config.title;
    if (!this.hass || !plan || !texts) return html`<ha-card .header=${title}></ha-card>`;
    const format = this.format(this.hass.locale, this.hass.config, texts);
    const chosen = this.config.loads;
    const loads = plan.order
      .map((id) => plan.loads[id]!)
      .filter((load) => !chosen?.length || chosen.includes(load.device_id));
    return html`<ha-card .header=${title}>
      <div class="content">
        ${plan.site ? this.renderPlan(plan.site, loads, format) : html`<p class="empty">${error ?? format.text(plan.state)}</p>`}
      </div>
    </ha-card>`;
  }

  private renderPlan(site: Site, loads: Load[], format: Format): TemplateResult {
    const axis = this.axis(site, this.feed.now, this.config, this.width, format);
    return html`
      ${summary(site, axis, format)} ${alerts(site, loads, format)}
      <div class="row scale">
        <div class="track" ${ref(this.measure)}>${scale(axis, format)}</div>
      </div>
      ${this.renderSite(site, axis, format)}
      ${repeat(
        loads,
        (load) => load.device_id,
        (load, index) => html`
          ${
            index > 0 && index % ROWS_PER_SCALE === 0 && loads.length - index > 2
              ? html`<div class="row scale"><div class="track">${scale(axis, format)}</div></div>`
              : nothing
          }
          ${this.renderLoad(load, axis, format)}
        `,
      )}
      ${loads.length ? away(site, format, this.commands) : this.renderNoLoads(format)}
    `;
  }

  private renderSite(site: Site, axis: Axis, format: Format): TemplateResult {
    const key = (kind: string) => html`<span class="key ${kind}">${format.text(kind)}</span>`;
    const row = (id: string, keys: unknown, plot: () => unknown) => {
      const name = format.text(id);
      const drawing = guard([axis], plot);
      return html`<div class="row site">
        <div class="label"><span class="name">${name}</span><span class="keys">${keys}</span></div>
        ${this.renderTrack({ id, name, height: SITE_HEIGHT, drawing }, axis, format)}
      </div>`;
    };
    const priced = axis.cells.some((cell) => cell.price !== null);
    const priceKeys = html`<span class="key price"
        >${priced ? format.priceUnit : format.text("no_prices")}</span
      >
      ${priced && axis.cells.some((cell) => cell.estimated) ? key("estimated") : nothing}`;
    const powerKeys = [key("grid"), axis.cells.some((cell) => cell.pv_kw) ? key("solar") : nothing];
    return html`
      ${this.config.hide_price ? nothing : row("price", priceKeys, () => pricePlot(axis, format))}
      ${this.config.hide_power ? nothing : row("power", powerKeys, () => powerPlot(axis, site, format))}
    `;
  }

  private renderLoad(load: Load, axis: Axis, format: Format): TemplateResult {
    const { device_id: id, name, curve, status } = load;
    const open = this.opened === id;
    const flagged = ["at_risk", "fault", "overridden", "manual"].includes(status);
    const drawing = guard([axis, load], () => loadPlot(axis, load, format));
    return html`<div
      class="row load"
      data-kind=${load.kind}
      data-status=${status}
      ?data-running=${load.running}
    >
      <button
        class="label"
        aria-expanded=${open}
        @click=${() => (this.opened = open ? undefined : id)}
      >
        <span class="avatar">${kindIcon(load.kind)}</span>
        <span class="words">
          <span class="heading">
            <span class="name">${name}</span>
            ${flagged ? html`<span class="badge">${format.status(status)}</span>` : nothing}
            ${curve && curve.now !== null ? html`<span class="reading">${format.reading(curve.unit, curve.now)}</span>` : nothing}
          </span>
          <span class="why">${format.why(load.why, axis.now)}</span>
          ${load.shortfall ? html`<span class="why shortfall">${format.why(load.shortfall, axis.now)}</span>` : nothing}
        </span>
        ${moreIcon}
      </button>
      ${this.renderTrack({ id, name, load, height: loadHeight(load), drawing }, axis, format)}
      ${open ? controls(load, format, this.commands) : nothing}
    </div>`;
  }

  private renderTrack(row: Row, axis: Axis, format: Format): TemplateResult {
    return track(row, axis, format, this.cursor, (cursor) => {
      if (cursor?.row !== this.cursor?.row || cursor?.at !== this.cursor?.at) this.cursor = cursor;
    });
  }

  protected renderNoLoads(format: Format): unknown {
    const link = html`<a href="/slotwise">${format.text("add_load")}</a>`;
    return html`<p class="empty">
      ${format.text("no_loads")} ${this.hass?.user?.is_admin ? link : nothing}
    </p>`;
  }
}

function scale(axis: Axis, format: Format): TemplateResult {
  const nowX = axis.x(axis.now);
  const labelX = Math.max(nowX, SCALE_MARGIN_PX);
  const fits = (x: number) =>
    x > SCALE_MARGIN_PX &&
    x < axis.width - SCALE_MARGIN_PX &&
    Math.abs(x - labelX) > 2.5 * SCALE_MARGIN_PX;
  return html`${axis.ticks
      .filter((at) => fits(axis.x(at)))
      .map(
        (at) =>
          html`<span class=${format.minuteOfDay(at) ? "" : "day"} style="left:${axis.x(at)}px"
            >${format.tick(at)}</span
          >`,
      )}<span class="present" style="left:${labelX}px">${format.text("now")}</span>`;
}

function ignore(): void {}

/** Give the last result again for as long as the arguments are the same. */
function remembered<A extends unknown[], R>(make: (...parts: A) => R): (...parts: A) => R {
  let last: [A, R] | undefined;
  return (...parts) => {
    if (!last?.[0].every((part, index) => part === parts[index])) last = [parts, make(...parts)];
    return last[1];
  };
}
