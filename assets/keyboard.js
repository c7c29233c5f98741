// What the keyboard and screen readers need beyond the components' own markup.
(() => {
  const MENU_STATE = ["aria-haspopup", "aria-expanded", "aria-controls"];

  document.addEventListener("click", (event) => {
    if (!event.target.closest?.(".skip")) return;
    event.preventDefault(); // A fragment in the address would make Dash draw the page anew.
    const main = document.querySelector("main");
    main?.setAttribute("tabindex", "-1");
    main?.focus({ preventScroll: true });
  });

  // A list that follows the store is drawn anew at each poll. The focus returns to the same control.
  let held = null;
  const marks = (control) =>
    JSON.stringify([control.dataset.store, control.dataset.value, control.getAttribute("href"), control.value, control.title]);
  document.addEventListener("focusin", ({ target }) => {
    const holders = [];
    for (let at = target.parentElement; at; at = at.parentElement) if (at.id) holders.push(at.id);
    held = { target, holders, marks: marks(target), page: location.pathname };
  });
  document.addEventListener("pointerdown", () => setTimeout(() => (held = null)));

  function restoreFocus() {
    if (!held || held.target.isConnected || document.activeElement !== document.body) return;
    if (held.page !== location.pathname || !held.target.matches("a, [data-store], [type=checkbox]")) return;
    const holder = held.holders.map((id) => document.getElementById(id)).find(Boolean);
    const alike = holder?.querySelectorAll(held.target.tagName) ?? [];
    [...alike].find((control) => marks(control) === held.marks)?.focus({ preventScroll: true });
  }

  // Dash has no property that names a file input, and Mantine tells a menu's state on a wrapper.
  function mendMarkup() {
    for (const input of document.querySelectorAll("input[type=file]:not([aria-label])")) {
      const zone = input.parentElement;
      input.ariaLabel = (zone.querySelector("strong") ?? zone).textContent;
    }
    for (const wrapper of document.querySelectorAll("div[aria-expanded]:has(> button)")) {
      for (const name of MENU_STATE.filter((name) => wrapper.hasAttribute(name))) {
        wrapper.firstElementChild.setAttribute(name, wrapper.getAttribute(name));
        wrapper.removeAttribute(name);
      }
    }
  }

  let due = false;
  new MutationObserver(() => {
    if (due) return;
    due = true;
    requestAnimationFrame(() => {
      due = false;
      mendMarkup();
      restoreFocus();
    });
  }).observe(document.body, { childList: true, subtree: true, attributeFilter: ["aria-expanded"] });
})();
