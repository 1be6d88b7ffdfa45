// Keeps a card supplied with the plan, the texts and the server's time.
import type { ReactiveController, ReactiveControllerHost } from "lit";
import { loadTexts, type Texts } from "./texts";
import type { Hass, Message, Plan } from "./types";

const RETRY_MS = 5000;
const TICK_MS = 30_000;
const EMPTY: Plan = { state: "planning", site: null, order: [], loads: {} };

export class Feed implements ReactiveController {
  plan?: Plan;
  texts?: Texts;
  error?: string;
  /** It moves in steps, so that the charts are not drawn again for every pointer move. */
  now = 0;

  // The server's clock counts, since a wall tablet's may be wrong.
  private aheadS = 0;
  private language?: string;
  private attempt?: { stop?: () => Promise<void> };
  private ticker?: number;
  private retry?: number;

  constructor(private readonly host: ReactiveControllerHost & HTMLElement & { hass?: Hass }) {
    host.addController(this);
  }

  get exactNow(): number {
    return Date.now() / 1000 + this.aheadS;
  }

  hostConnected(): void {
    this.ticker = window.setInterval(() => this.changed(), TICK_MS);
    this.follow();
  }

  hostDisconnected(): void {
    clearInterval(this.ticker);
    this.stop();
  }

  /** Subscribe, or do so again after the connection was lost or the language changed. */
  follow(): void {
    const hass = this.host.hass;
    if (!hass || !this.host.isConnected) return;
    if (!hass.connected) this.attempt = undefined;
    else if (!this.attempt || hass.language !== this.language) void this.start(hass);
  }

  private stop(): void {
    clearTimeout(this.retry);
    // A subscription that went with its connection has nothing left to end.
    this.attempt?.stop?.().catch(() => undefined);
    this.attempt = undefined;
  }

  private async start(hass: Hass): Promise<void> {
    this.stop();
    const attempt: typeof this.attempt = (this.attempt = {});
    this.language = hass.language;
    try {
      this.texts = await loadTexts(hass);
      // After a restart the command is unknown for a while, which the library's own retry loses.
      const stop = await hass.connection.subscribeMessage<Message>(
        (message) => this.attempt === attempt && this.take(message),
        { type: "slotwise/subscribe" },
        { resubscribe: false },
      );
      if (this.attempt === attempt) attempt.stop = stop;
      else await stop();
    } catch (error) {
      if (this.attempt !== attempt) return;
      const { code, message } = error as { code?: string; message?: string };
      this.plan = { ...EMPTY, state: "not_loaded" };
      this.error = code === "unauthorized" ? message : undefined;
      this.changed();
      if (this.error) return;
      this.retry = window.setTimeout(() => {
        this.attempt = undefined;
        this.follow();
      }, RETRY_MS);
    }
  }

  private take({ now, ...parts }: Message): void {
    const before = this.plan ?? EMPTY;
    this.plan = { ...before, ...parts, loads: { ...before.loads, ...parts.loads } };
    this.error = undefined;
    this.aheadS = now - Date.now() / 1000;
    if (parts.site || now - this.now > TICK_MS / 1000) this.now = now;
    this.host.requestUpdate();
  }

  private changed(): void {
    this.now = this.exactNow;
    this.host.requestUpdate();
  }
}
