// The frontend rebuilds a panel that comes back after a restart, and is left blank if a state
// changes at that moment. Only a reload mends that.
import { currentHass } from "./frontend";

const PANEL = "slotwise";
const LOOK_EVERY_MS = 2000;
const BLANK_LOOKS = 3;

let timer: number | undefined;

export function panelShown(): void {
  clearInterval(timer);
}

export function panelGone(): void {
  let blank = 0;
  clearInterval(timer);
  timer = window.setInterval(() => {
    if (location.pathname.split("/")[1] !== PANEL) return clearInterval(timer);
    const { connected, config, panels } = currentHass();
    const due = connected && config.state === "RUNNING" && panels[PANEL] && !document.hidden;
    blank = due ? blank + 1 : 0;
    if (blank === BLANK_LOOKS) location.reload();
  }, LOOK_EVERY_MS);
}
