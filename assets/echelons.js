// Keeps the network, run and wave that are shown in the address.
// dashboard/echelons/wiring.py connects it.
window.dash_clientside = {
  ...window.dash_clientside,
  echelons: {
    remember(_drawn, network, run, wave) {
      if (location.pathname !== "/two-echelon" || !network) return;
      const shown = Object.entries({ network, run, wave: wave === "both" ? null : wave });
      history.replaceState(null, "", `?${new URLSearchParams(shown.filter(([, value]) => value))}`);
    },
    // Dash does not see what `remember` writes, and would take the bare path for no change.
    forget(deletedAt) {
      if (deletedAt) location.replace(location.pathname);
    },
  },
};
