import { css } from "lit";

const layout = css`
  :host {
    display: block;
    --accent: var(--primary-color);
    --price: var(--primary-color);
    --grid: var(--energy-grid-consumption-color, #488fc2);
    --solar: var(--energy-solar-color, #ff9800);
    --faint: color-mix(in srgb, var(--primary-text-color) 6%, transparent);
    --surface: var(--ha-card-background, var(--card-background-color));
  }
  ha-card {
    height: 100%;
  }
  .content {
    container-type: inline-size;
    padding: 16px;
  }
  .empty {
    margin: 16px 0;
    text-align: center;
    color: var(--secondary-text-color);
  }
  a {
    color: var(--primary-color);
  }
  button {
    font: inherit;
    color: inherit;
    border: 0;
    background: none;
    cursor: pointer;
  }
  :focus-visible {
    outline: 2px solid var(--primary-color);
    outline-offset: 1px;
  }
  .icon {
    flex: none;
    width: 20px;
    height: 20px;
    fill: currentColor;
  }

  .summary {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 4px 12px;
    margin: 0 0 12px;
  }
  dt,
  small {
    font-size: 12px;
    color: var(--secondary-text-color);
  }
  dd {
    margin: 0;
    font-size: 20px;
    line-height: 28px;
    white-space: nowrap;
  }
  .plan_saves dd {
    font-weight: 500;
    color: color-mix(in srgb, var(--success-color) 80%, var(--primary-text-color));
  }
  .alert {
    display: flex;
    gap: 8px;
    margin: 0 0 12px;
    padding: 8px 12px;
    border-radius: 8px;
    background: color-mix(in srgb, var(--warning-color) 14%, transparent);
    overflow-wrap: anywhere;
  }
  .alert .icon {
    color: var(--warning-color);
  }

  .row {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
  }
  .row.load,
  .row.site {
    padding-bottom: 6px;
  }
  .label {
    display: flex;
    align-items: center;
    gap: 10px;
    min-width: 0;
    padding: 4px 0;
    text-align: start;
    border-radius: 8px;
  }
  .site .label {
    justify-content: space-between;
  }
  .name {
    font-weight: 500;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .keys {
    display: flex;
    flex-wrap: wrap;
    gap: 0 12px;
  }
  .key,
  .why,
  .reading,
  .sums {
    font-size: 12px;
    line-height: 16px;
    color: var(--secondary-text-color);
  }
  .key::before {
    content: "";
    display: inline-block;
    width: 12px;
    margin-inline-end: 5px;
    vertical-align: middle;
    border-top: 2px solid var(--accent);
  }
  .key.estimated::before {
    border-top-style: dotted;
  }

  @container (min-width: 640px) {
    .summary {
      display: flex;
      column-gap: 48px;
    }
    .row {
      grid-template-columns: clamp(240px, 36%, 380px) minmax(0, 1fr);
      column-gap: 16px;
    }
    .row.load,
    .row.site {
      padding: 0;
      border-top: 1px solid var(--divider-color);
    }
    .label {
      padding: 8px 0;
    }
    .site .label {
      flex-direction: column;
      align-items: start;
      justify-content: center;
      gap: 2px;
    }
    .row .track {
      grid-column: 2;
    }
    .row:not(.scale) .track {
      padding: 6px 0;
    }
  }
`;

const loads = css`
  .load {
    --accent: var(--teal-color, #009688);
  }
  [data-kind="room"],
  [data-kind="water_heater"] {
    --accent: var(--deep-orange-color, #ff6f22);
  }
  [data-kind="ev"],
  [data-kind="battery"] {
    --accent: var(--green-color, #4caf50);
  }
  [data-kind="interruptible"] {
    --accent: var(--blue-color, #2196f3);
  }
  [data-status="at_risk"],
  [data-status="fault"],
  .shortfall {
    --flag: var(--error-color);
  }
  [data-status="overridden"] {
    --flag: var(--warning-color);
  }
  [data-status="manual"] {
    --flag: var(--secondary-text-color);
  }
  .avatar {
    display: grid;
    flex: none;
    place-items: center;
    width: 36px;
    height: 36px;
    border-radius: 50%;
    color: var(--secondary-text-color);
    background: var(--faint);
  }
  [data-running] .avatar {
    color: var(--accent);
    background: color-mix(in srgb, var(--accent) 20%, transparent);
  }
  .words {
    display: grid;
    flex: 1;
    min-width: 0;
  }
  .heading {
    display: flex;
    align-items: baseline;
    gap: 8px;
    min-width: 0;
    line-height: 20px;
  }
  button.label:hover .name {
    text-decoration: underline;
  }
  .reading {
    margin-inline-start: auto;
    white-space: nowrap;
  }
  .why {
    overflow-wrap: anywhere;
  }
  [data-status="at_risk"] .why,
  [data-status="fault"] .why,
  .why.shortfall {
    color: color-mix(in srgb, var(--flag) 75%, var(--primary-text-color));
  }
  .badge {
    padding: 0 8px;
    border-radius: 9px;
    font-size: 11px;
    font-weight: 500;
    line-height: 18px;
    white-space: nowrap;
    color: color-mix(in srgb, var(--flag) 55%, var(--primary-text-color));
    background: color-mix(in srgb, var(--flag) 20%, transparent);
  }
  .controls {
    display: flex;
    grid-column: 1 / -1;
    flex-wrap: wrap;
    align-items: center;
    gap: 8px;
    padding: 8px 0 12px;
  }
  .chip {
    display: inline-flex;
    align-items: center;
    gap: 6px;
    height: 36px;
    padding: 0 14px 0 10px;
    border-radius: 18px;
    font-weight: 500;
    background: var(--faint);
  }
  label.chip {
    padding-inline: 14px 10px;
  }
  .chip .icon {
    color: var(--primary-color);
  }
  button.chip:hover,
  .chip[aria-pressed="true"] {
    background: color-mix(in srgb, var(--primary-color) 20%, transparent);
  }
  .chip[aria-disabled="true"] {
    opacity: 0.4;
    cursor: default;
  }
  .segments {
    display: inline-flex;
    border-radius: 18px;
    background: var(--faint);
  }
  .segments button {
    height: 36px;
    padding: 0 16px;
    border-radius: 18px;
    font-weight: 500;
  }
  .segments [aria-pressed="true"] {
    color: var(--text-primary-color);
    background: var(--primary-color);
  }
  .footnote {
    display: flex;
    flex: 100%;
    flex-wrap: wrap;
    gap: 4px 16px;
    margin: 0;
    font-size: 12px;
    color: var(--secondary-text-color);
  }
  .away {
    padding: 12px 0 0;
    border-top: 1px solid var(--divider-color);
  }
  .away label.chip {
    flex-wrap: wrap;
    height: auto;
    max-width: 100%;
    padding-block: 6px;
  }
  form {
    display: contents;
  }
  form:not(.edited) button {
    display: none;
  }
  select,
  input {
    font: inherit;
    color: inherit;
    border: 0;
    background: none;
    cursor: pointer;
  }
  option {
    color: var(--primary-text-color);
    background: var(--card-background-color);
  }
  .label > .icon {
    color: var(--secondary-text-color);
    transition: rotate 0.15s;
  }
  [aria-expanded="true"] > .icon {
    rotate: 180deg;
  }
  text.start {
    text-anchor: start;
  }
  .sums {
    display: flex;
    gap: 16px;
    margin-inline-start: auto;
  }
  b {
    font-weight: 500;
    color: var(--primary-text-color);
  }
`;

const charts = css`
  /* Time runs to the right in every language, as in Home Assistant's own charts. */
  .track {
    position: relative;
    display: flex;
    align-items: center;
    direction: ltr;
    touch-action: pan-y;
  }
  .track > svg {
    position: relative;
    width: 100%;
    overflow: visible;
  }
  .scale .track {
    height: 22px;
    font-size: 11px;
    color: var(--secondary-text-color);
  }
  .scale span {
    position: absolute;
    translate: -50% 0;
    white-space: nowrap;
  }
  .scale .day,
  .scale .present {
    font-weight: 700;
    color: var(--primary-text-color);
  }
  i {
    position: absolute;
    inset-block: 0;
    pointer-events: none;
  }
  .tick {
    border-left: 1px solid var(--faint);
  }
  .now {
    border-left: 1px solid var(--primary-text-color);
    opacity: 0.7;
  }
  .cursor {
    min-width: 2px;
    background: var(--primary-text-color);
    opacity: 0.15;
  }

  .price,
  .estimated {
    --accent: var(--price);
  }
  .grid {
    --accent: var(--grid);
  }
  .solar {
    --accent: var(--solar);
  }
  .over {
    --accent: var(--error-color);
  }
  .fill {
    fill: var(--accent);
    opacity: 0.2;
  }
  .line,
  .curve {
    fill: none;
    stroke: var(--accent);
    stroke-width: 1.5;
    stroke-linejoin: round;
  }
  .estimated .fill {
    opacity: 0.07;
  }
  .estimated .line {
    stroke-dasharray: 2 3;
  }
  .rule {
    stroke: var(--divider-color);
  }
  .limit .rule {
    stroke: var(--error-color);
    stroke-dasharray: 5 4;
  }
  text {
    font-size: 10px;
    text-anchor: end;
    fill: var(--secondary-text-color);
    stroke: var(--surface);
    stroke-width: 3;
    stroke-linejoin: round;
    paint-order: stroke;
  }
  .lane {
    fill: var(--faint);
  }
  .run,
  .dot {
    fill: var(--accent);
  }
  .run.seen {
    fill: color-mix(in srgb, var(--accent) 45%, var(--secondary-text-color));
  }
  .run.expected {
    fill: none;
    stroke: var(--accent);
    stroke-dasharray: 3 2;
  }
  .run.feeding {
    fill: var(--energy-grid-return-color, #8353d1);
  }
  .run.filling {
    opacity: 0.6;
  }
  [data-kind="battery"] .run:is(.planned, .seen) {
    fill: none;
    stroke: var(--secondary-text-color);
  }
  .held {
    fill: none;
    stroke: var(--warning-color);
    stroke-width: 2;
  }
  .held.off {
    fill: color-mix(in srgb, var(--warning-color) 18%, transparent);
    stroke-width: 1;
    stroke-dasharray: 3 2;
  }
  .band {
    fill: var(--accent);
    opacity: 0.13;
  }
  .band.pct {
    opacity: 0.07;
  }
  .curve.seen {
    stroke: var(--secondary-text-color);
  }
  .deadline {
    fill: var(--secondary-text-color);
    stroke: var(--secondary-text-color);
  }
  [data-status="at_risk"] .deadline {
    fill: var(--flag);
    stroke: var(--flag);
  }

  .tooltip {
    position: absolute;
    z-index: 2;
    box-sizing: border-box;
    width: max-content;
    max-width: min(260px, 100%);
    padding: 8px 12px;
    border: 1px solid var(--divider-color);
    border-radius: 8px;
    font-size: 12px;
    line-height: 18px;
    pointer-events: none;
    background: var(--card-background-color);
    box-shadow: 0 2px 8px rgb(0 0 0 / 20%);
  }
  .tooltip.above {
    bottom: calc(100% + 4px);
  }
  .tooltip.below {
    top: calc(100% + 4px);
  }
  .tooltip div {
    display: flex;
    justify-content: space-between;
    gap: 16px;
  }
  .tooltip span {
    color: var(--secondary-text-color);
  }
  .tooltip p {
    margin: 4px 0 0;
    padding-top: 4px;
    border-top: 1px solid var(--divider-color);
    overflow-wrap: anywhere;
  }
`;

export const styles = [layout, loads, charts];
