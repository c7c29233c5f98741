// Chooses a plan on the plot of fronts by keyboard. dashboard/components/graph.py makes the stop.
(() => {
  const LEAPS = 10;
  let cursor = null; // Keys can come faster than the server marks their plans.

  // The plans that a click could reach, from left to right, and each point only once.
  function plans(traces) {
    const shown = traces.filter(({ customdata, visible }) => customdata && visible !== "legendonly");
    const points = shown.flatMap(({ x, y, customdata }) => customdata.map((name, i) => ({ name, x: x[i], y: y[i] })));
    points.sort((a, b) => a.x - b.x || b.y - a.y);
    return points.filter(({ x, y }, i) => x !== points[i - 1]?.x || y !== points[i - 1].y);
  }

  function place(points, traces) {
    const known = points.findIndex(({ name }) => name === cursor);
    const chosen = traces.find(({ name }) => name === "Chosen");
    if (known >= 0 || !chosen) return known;
    const gap = ({ x, y }) => Math.hypot(x - chosen.x[0], y - chosen.y[0]);
    return points.reduce((best, point, i) => (gap(point) < gap(points[best]) ? i : best), 0);
  }

  document.addEventListener("keydown", (event) => {
    if (!event.target.matches?.("#front + .keys") || event.altKey || event.ctrlKey || event.metaKey) return;
    const traces = document.querySelector("#front .js-plotly-plot")?.data ?? [];
    const points = plans(traces);
    const leap = Math.ceil(points.length / LEAPS);
    const steps = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, PageUp: -leap, PageDown: leap, Home: -Infinity, End: Infinity };
    if (!(event.key in steps) || !points.length) return;
    event.preventDefault();
    cursor = points[Math.max(0, Math.min(points.length - 1, place(points, traces) + steps[event.key]))].name;
    document.getElementById("plan-figures").ariaLive = "polite";
    window.dash_clientside.set_props("fronts-plan", { data: cursor });
  });

  function forget() {
    if (cursor) document.getElementById("plan-figures")?.removeAttribute("aria-live");
    cursor = null;
  }
  document.addEventListener("focusout", forget);
  document.addEventListener("pointerdown", forget, true);
})();
