// What `slotwise/subscribe` sends (see insight/view.py), and the parts of `hass` in use.
// Times are seconds from the epoch.
import type { Connection, HassConfig } from "home-assistant-js-websocket";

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
}

export interface Site {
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
  cost: number | null;
  savings: number;
  power_kw: (number | null)[];
  runs: Run[];
  curve: Curve | null;
  device_id: string;
  entities: Partial<Record<"status" | "loaded" | "ready_by" | "run_now", string>>;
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
  language: string;
  locale: { language: string; number_format: string; time_format: string; time_zone: string };
  user?: { is_admin: boolean };
  callService(domain: string, action: string, data: object): Promise<unknown>;
}
