// Behaviour that every page shares.
(() => {
  const dash = () => window.dash_clientside;

  function savePicture(button) {
    const { save, format } = button.dataset;
    const plot = document.getElementById(save).querySelector(".js-plotly-plot");
    const scale = format === "png" ? 2 : 1;
    const { width, height } = plot.getBoundingClientRect();
    window.Plotly.downloadImage(plot, { format, filename: save, width, height, scale });
  }

  document.addEventListener("click", ({ target }) => {
    const sender = target.closest?.("[data-store]");
    if (sender) {
      dash().set_props(sender.dataset.store, { data: JSON.parse(sender.dataset.value) });
    }
    const saver = target.closest?.("[data-save]");
    if (saver) savePicture(saver);
  });

  // An oversized file is refused here, before the browser spends minutes reading it.
  function refuseOversized(event) {
    const files = event.dataTransfer?.files ?? event.target.files ?? [];
    const most = Number(document.querySelector("[data-most-bytes]")?.dataset.mostBytes);
    const file = [...files].find(({ size }) => size > most);
    if (!file) return;
    event.preventDefault();
    event.stopPropagation();
    const message = `${file.name}: the file is too large. The limit is ${most / 1e6} MB.`;
    const notice = { action: "show", title: "That did not work", color: "red", autoClose: false };
    dash().set_props("notices", { sendNotifications: [{ ...notice, message, withBorder: true }] });
    if (event.target.files) event.target.value = "";
  }
  window.addEventListener("drop", refuseOversized, true);
  window.addEventListener("change", refuseOversized, true);

  // An entry of a list, with its note on a second line. dashboard/components/picker.py names it.
  function noted({ option: { label, note } }) {
    const make = window.React.createElement;
    return make("span", { className: "noted" }, label, note && make("small", null, note));
  }
  window.dashMantineFunctions = { ...window.dashMantineFunctions, noted };

  window.dash_clientside = {
    ...window.dash_clientside,
    shell: {
      navigate(request) {
        if (!request) return;
        // Dash would see no change in an address that says nothing new, and keep the old page.
        const [to, here] = [request.url, location.href].map((url) => new URL(url, location));
        const repeated = ([name, value]) => here.searchParams.get(name) === value;
        const same = to.search ? [...to.searchParams].every(repeated) : !here.search;
        if (same && to.pathname === here.pathname) return location.reload();
        history.pushState(null, "", request.url);
        window.dispatchEvent(new PopStateEvent("popstate"));
        window.scrollTo(0, 0);
      },
    },
  };
})();
