const TAG = "slotwise-card";

declare global {
  interface Window {
    customCards?: object[];
  }
}

// Before 2026.12 this module can run ahead of the frontend, which then replaces the registry
// and HTMLElement. So not even the class is made until the frontend is there.
void customElements.whenDefined("home-assistant").then(async () => {
  const { SlotwiseCard } = await import("./card");
  const { FlowDialog } = await import("./panel/flow");
  const { Money } = await import("./panel/money");
  const { SlotwisePanel } = await import("./panel/panel");
  const { Replay } = await import("./panel/replay");
  if (customElements.get(TAG)) return;
  customElements.define(TAG, SlotwiseCard);
  customElements.define("slotwise-flow", FlowDialog);
  customElements.define("slotwise-money", Money);
  customElements.define("slotwise-panel", SlotwisePanel);
  customElements.define("slotwise-replay", Replay);
  (window.customCards ??= []).push({
    type: TAG,
    name: "Slotwise",
    description: "The plan for your loads, with prices, reasons and savings.",
    preview: true,
  });
});

export {};
