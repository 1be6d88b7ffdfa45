// What `slotwise/subscribe` sends (see insight/card_data.py), and the parts of `hass` in use.
// Times are seconds from the epoch.
import type { Connection, HassConfig, HassEntities } from "home-assistant-js-websocket";

export interface Why {
  key: string;
  figures: Record<string, number | string>;
}

export interface Slot {
  start: number;
  end: number;
  price: number | null;
  estimated: boolean;
  pv_kw: number;
  grid_kw: number;
  /** Only in the plan; the past has none. */
  limit_kw?: number | null;
}

export interface Site {
  entry_id: string;
  entities: Record<"away_until" | "savings", string | null>;
  away_until: number | null;
  expected_saving: number | null;
  /** The plan's peak, if it is high and there is no limit. */
  unguarded_kw: number | null;
  slots: Slot[];
  limit_kw: number | null;
  cost: number | null;
  savings: number;
  control: boolean;
  failed: boolean;
}

export interface Run {
  start: number;
  /** Null while it lasts. */
  end: number | null;
  planned: boolean;
  /** Room is left for it, but it is not planned yet. */
  expected?: boolean;
  why: Why;
}

/** A temperature or a level, at the end of each slot. */
export interface Curve {
  unit: "c" | "pct";
  now: number | null;
  values: (number | null)[];
  band?: [number, number];
  banded?: boolean[];
}

export interface Load {
  name: string;
  kind: string;
  /** It feeds the house as well as drawing from it. */
  stores: boolean;
  status: string;
  why: Why;
  shortfall: Why | null;
  override: { on: boolean; until: number } | null;
  deadline: number | null;
  running: boolean;
  switchable: boolean;
  stoppable: boolean;
  mode: "off" | "smart" | "now";
  skippable: boolean;
  skipped: boolean;
  run_now_counts: boolean | null;
  target_pct: number | null;
  ideal: { now_c: number; lowest_c: number; highest_c: number } | null;
  cost: number | null;
  savings: number;
  power_kw: (number | null)[];
  runs: Run[];
  curve: Curve | null;
  device_id: string;
  entities: Partial<
    Record<
      "status" | "loaded" | "ready_by" | "mode" | "target_level" | "temperature" | "savings",
      string
    >
  >;
  loaded: boolean;
  ready_by: string | null;
}

export interface Plan {
  state: "ready" | "planning" | "failed" | "not_loaded";
  site: Site | null;
  order: string[];
  loads: Record<string, Load>;
}

export type Message = Partial<Plan> & { now: number };

export interface Config {
  type: string;
  title?: string;
  hours?: number;
  past_hours?: number;
  /** Device ids. */
  loads?: string[];
  hide_price?: boolean;
  hide_power?: boolean;
}

export interface Hass {
  connection: Connection;
  connected: boolean;
  config: HassConfig;
  states: HassEntities;
  language: string;
  locale: { language: string; number_format: string; time_format: string; time_zone: string };
  user?: { is_admin: boolean };
  callService(domain: string, action: string, data: object): Promise<unknown>;
  callWS<T>(message: object): Promise<T>;
  callApi<T>(method: string, path: string, data?: object): Promise<T>;
  localize(key: string, values?: object): string;
  panels: Record<string, object | undefined>;
  loadFragmentTranslation(fragment: string): Promise<unknown>;
  loadBackendTranslation(category: string, integration?: string): Promise<Hass["localize"]>;
}
