import { css } from "lit";

const headings = css`
  h2,
  h3 {
    margin: 0;
    font-size: 18px;
    font-weight: 500;
  }
  h3 {
    font-size: 14px;
    color: var(--secondary-text-color);
  }
  header {
    display: flex;
    align-items: center;
    gap: 16px;
  }
`;

export const page = css`
  ${headings}
  :host {
    min-height: 100vh;
    background: var(--primary-background-color);
  }
  header {
    position: sticky;
    top: 0;
    z-index: 3;
    box-sizing: border-box;
    height: var(--header-height, 56px);
    padding: 0 16px;
    border-bottom: 1px solid var(--divider-color);
    color: var(--app-header-text-color);
    background: var(--app-header-background-color);
  }
  header :is(a, button) {
    display: flex;
    padding: 8px;
    color: inherit;
  }
  header .icon {
    width: 24px;
    height: 24px;
  }
  h1 {
    flex: 1;
    margin: 0;
    font-size: 20px;
    font-weight: 400;
  }
  main {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 16px;
    max-width: 1500px;
    margin: auto;
    padding: 16px;
  }
  ha-card {
    height: auto;
  }
  .adder {
    padding: 16px 16px 4px;
  }
  .adder .chip {
    height: auto;
    min-height: 36px;
    overflow-wrap: anywhere;
  }
  .adder p {
    margin: 4px 0;
    color: var(--secondary-text-color);
  }
  @media (max-width: 600px) {
    main {
      gap: 8px;
      padding: 8px;
    }
  }
`;

export const dialog = css`
  ${headings}
  .scrim {
    position: fixed;
    inset: 0;
    z-index: 6;
    background: rgb(0 0 0 / 40%);
  }
  dialog[open] {
    position: fixed;
    inset: 24px 0 auto;
    z-index: 7;
    display: flex;
    flex-direction: column;
    width: 580px;
    max-height: calc(100dvh - 48px);
    padding: 0;
    border: 0;
    border-radius: 24px;
    color: var(--primary-text-color);
    background: var(--card-background-color);
  }
  header,
  footer {
    padding: 16px 24px;
  }
  header button {
    display: flex;
    padding: 4px 0;
  }
  .alert {
    margin: 0 24px 12px;
    background: color-mix(in srgb, var(--error-color) 16%, transparent);
  }
  .body {
    flex: 1;
    padding: 0 24px;
    overflow-y: auto;
  }
  ha-markdown {
    margin-bottom: 16px;
  }
  footer {
    display: flex;
    flex-flow: row-reverse wrap;
    gap: 8px;
  }
  footer .chip {
    height: 40px;
    padding: 0 20px;
    border-radius: 20px;
  }
  footer button.main,
  footer button.main:hover {
    color: var(--text-primary-color);
    background: var(--primary-color);
  }
  @media (max-width: 620px) {
    dialog[open] {
      inset: 0;
      width: 100%;
      height: 100%;
      max-height: none;
      border-radius: 0;
    }
  }
`;

export const money = css`
  ${headings}
  :host {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr));
    gap: inherit;
  }
  ha-card {
    padding: 16px;
  }
  header {
    justify-content: space-between;
    min-height: 36px;
    margin-bottom: 12px;
  }
  .bars {
    display: flex;
    gap: 2px;
    height: 110px;
  }
  .bars button {
    position: relative;
    flex: 1;
    padding: 0;
  }
  .bars button:is(:hover, [aria-pressed="true"]) {
    background: var(--faint);
  }
  .bars i {
    inset: auto 0;
    max-width: 48px;
    min-height: 1px;
    margin: auto;
    border-radius: 2px;
    background: var(--success-color);
  }
  .bars .loss {
    background: var(--error-color);
  }
  .ends {
    display: flex;
    justify-content: space-between;
    font-size: 11px;
    color: var(--secondary-text-color);
  }
  table {
    width: 100%;
    margin: 8px 0;
    border-collapse: collapse;
  }
  th,
  td {
    padding: 5px 0 5px 12px;
    font-weight: 400;
    text-align: end;
    white-space: nowrap;
  }
  th[scope="row"] {
    padding-inline-start: 0;
    text-align: start;
    white-space: normal;
    overflow-wrap: break-word;
  }
  thead :is(th, td) {
    font-weight: 500;
  }
  tbody tr {
    border-top: 1px solid var(--divider-color);
  }
  .hours {
    width: 45%;
  }
  .strip {
    display: flex;
    height: 7px;
    margin: 2px 0;
    direction: ltr;
    background: var(--faint);
  }
  .strip i {
    position: static;
    flex: 1;
    background: var(--accent);
  }
  .strip.planned i {
    background: var(--secondary-text-color);
  }
  @media (max-width: 480px) {
    .hours .ends {
      display: none;
    }
  }
`;

export const replay = css`
  :host {
    grid-template-columns: minmax(0, 1fr);
    width: 100%;
    max-width: 900px;
    margin: auto;
  }
  p,
  ul,
  .lacking {
    color: var(--secondary-text-color);
  }
  .lacking {
    text-align: start;
  }
  .error {
    color: var(--error-color);
  }
  summary {
    padding: 8px 0;
    cursor: pointer;
  }
  .fields {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 8px;
    margin: 8px 0;
  }
  .fields label.chip {
    flex-wrap: wrap;
    box-sizing: border-box;
    height: auto;
    min-height: 36px;
    max-width: 100%;
  }
  form:not(.edited) button {
    display: inline-flex;
  }
  input {
    width: 5em;
    border-bottom: 1px solid var(--secondary-text-color);
    cursor: text;
  }
  select {
    max-width: 14em;
  }
  progress {
    flex: 1;
    accent-color: var(--primary-color);
  }
  .scrolls {
    margin-bottom: 12px;
    overflow-x: auto;
  }
  th[scope="col"] {
    white-space: normal;
  }
  th[scope="row"] {
    white-space: nowrap;
  }
  tfoot tr {
    border-top: 2px solid var(--divider-color);
  }
  tfoot :is(th, td),
  .saving {
    font-weight: 500;
  }
  ul {
    margin: 8px 0 0;
    padding-inline-start: 20px;
  }
`;
