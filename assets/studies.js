// Gathers a study's options, keeps it in the address, and scrolls to a row's map.
// dashboard/studies/wiring.py connects it.
window.dash_clientside = {
  ...window.dash_clientside,
  studies: {
    gather(values, ids, before) {
      return { ...before, ...Object.fromEntries(ids.map((id, i) => [id["study-option"], values[i]])) };
    },
    reveal() {
      const place = document.getElementById("study-plan");
      const show = () => place.scrollIntoView({ block: "nearest" });
      if (place.firstChild) show();
      else new MutationObserver((_, watcher) => (watcher.disconnect(), show())).observe(place, { childList: true });
    },
    remember(address) {
      if (address && location.pathname === "/studies") history.replaceState(null, "", address);
    },
  },
};
