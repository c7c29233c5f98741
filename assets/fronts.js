// What the Fronts page does without the server. dashboard/fronts/wiring.py connects it.
(() => {
  const dash = () => window.dash_clientside;
  const INK = "#1c2530";
  const SETTLE_MS = 200;
  const [LABEL_WIDTH, LABEL_HEIGHT] = [66, 24];
  const FILLED = 0.85; // the share of an axis that its points span
  const CHEAPEST_LEANS = [[-18, 38], [-56, -2], [-26, 64], [58, -8]];
  let settling;

  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));

  // Each plan is its point, then its hours, its kWh and the cost that no price changes.
  function cheapest(plans, fuel, wage, carbon, electricity, own) {
    const burnt = fuel + (carbon * own.co2_kg_per_l) / 1000;
    const cost = ([litres, , hours, kwh, fixed]) => burnt * litres + wage * hours + electricity * kwh + fixed;
    return plans.reduce((best, plan) => (cost(plan) < cost(best) ? plan : best), plans[0]);
  }

  function mark(name, [litres, along], perLitre, marker) {
    const hidden = { hoverinfo: "skip", showlegend: false, cliponaxis: false };
    return { name, mode: "markers", x: [along], y: [litres * perLitre], marker, ...hidden };
  }

  function label(text, { x, y }, ax, ay) {
    const arrow = { arrowhead: 0, arrowwidth: 1, arrowcolor: "#5d6875", standoff: 10, bgcolor: "#fff" };
    return { text, x: x[0], y: y[0], ax, ay, font: { color: INK, size: 11.5 }, ...arrow };
  }

  // The first of `leans` that keeps a label off those already placed, or else the clearest.
  function clearLean(leans, dot, data, placed) {
    const span = (axis) => {
      const values = data.flatMap((trace) => trace[axis]).filter((value) => value != null);
      return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b)) || 1;
    };
    const size = document.querySelector("#front .js-plotly-plot")?._fullLayout?._size;
    const perX = (FILLED * (size?.w ?? 450)) / span("x");
    const perY = (FILLED * (size?.h ?? 280)) / span("y");
    const gap = ([right, down], { x, y, ax, ay }) =>
      Math.max(
        Math.abs((x - dot.x[0]) * perX + ax - right) / LABEL_WIDTH,
        Math.abs((dot.y[0] - y) * perY + ay - down) / LABEL_HEIGHT,
      );
    const room = (lean) => Math.min(1, ...placed.map((other) => gap(lean, other)));
    return leans.reduce((best, lean) => (room(lean) > room(best) ? lean : best));
  }

  const fronts = {
    // The server's figure, with the marks that must follow a slider or a click at once.
    async draw(drawn, picked, fuel, wage, carbon, electricity, own) {
      if (!drawn) return dash().no_update;
      // After a click the plan's map is painted first, since that is what the user waits for.
      if (dash().callback_context.triggered_id === "fronts-picked") await painted();
      const { data, layout } = structuredClone(drawn.figure);
      if (!data.length) return { data, layout };
      const put = (name, at, marker) => data[data.push(mark(name, at, drawn.perLitre, marker)) - 1];
      const best = cheapest(drawn.plans, fuel, wage, carbon, electricity, own);
      if (best) {
        const dot = put("Cheapest", best, { color: INK, size: 8 });
        const lean = clearLean(CHEAPEST_LEANS, dot, data, layout.annotations.filter(({ ax }) => ax != null));
        layout.annotations.push(label("<b>Cheapest</b>", dot, ...lean));
      }
      if (picked?.pinnedAt) {
        const square = { color: INK, size: 15, symbol: "square-open", line: { width: 1.5 } };
        layout.annotations.push(label("Pinned", put("Pinned", picked.pinnedAt, square), 36, -30));
      }
      const chosen = picked?.name === "cheapest" ? best : picked?.at;
      if (chosen) {
        put("Chosen", chosen, { color: INK, size: 18, symbol: "circle-open", line: { width: 2 } });
      }
      return { data, layout };
    },

    showPrices: (...prices) => [2, 2, 0, 3].map((decimals, i) => prices[i].toFixed(decimals)),

    // The server hears of new prices once the slider rests.
    settlePrices(fuel, wage, carbon, electricity, own) {
      const changed = (value, usual) => (value === usual ? null : value);
      const data = {
        fuel: changed(fuel, own.fuel_per_l),
        wage: changed(wage, own.wage_per_h),
        carbon: changed(carbon, own.carbon_per_t),
        electricity: changed(electricity, own.electricity_per_kwh),
      };
      clearTimeout(settling);
      settling = setTimeout(() => {
        if (document.getElementById("front")) dash().set_props("fronts-prices", { data });
      }, SETTLE_MS);
    },

    // Forgetting the click lets the same point be clicked again.
    follow: (click) => [click?.points[0]?.customdata ?? dash().no_update, null],

    pin: (_clicks, picked) => [picked.lasting, "pinned"],

    // The address holds the view, so that a reload or a bookmark brings it back.
    remember(shown, tab, axis, tiles, plan, pin, route, today, prices, results) {
      const here = new URLSearchParams(location.search).get("instance") ?? results.instance;
      if (location.pathname !== "/" || here !== results.instance) return;
      const costed = results.against === "cost";
      const view = {
        instance: results.instance,
        against: costed ? results.against : null,
        runs: shown.join(","),
        plan,
        pin,
        route,
        tab: tab === "choose" ? null : tab,
        axis: axis === (costed ? "co2" : "fuel") ? null : axis,
        map: tiles ? "streets" : null,
        today,
        ...prices,
      };
      const query = new URLSearchParams(Object.entries(view).filter(([, v]) => v != null));
      history.replaceState(null, "", `/?${query}`.replace(/%2C|%3A/g, decodeURIComponent));
    },
  };

  // On this page, a link to this page would only wipe the view from the address.
  function stay(event) {
    const modified = event.ctrlKey || event.metaKey || event.shiftKey;
    if (modified || !event.target.closest?.('a[href="/"]') || !document.getElementById("front")) return;
    event.preventDefault();
    event.stopPropagation();
  }
  window.addEventListener("click", stay, true);

  window.dash_clientside = { ...window.dash_clientside, fronts };
})();
