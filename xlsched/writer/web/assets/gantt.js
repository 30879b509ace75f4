// The Gantt chart. Bokeh draws, pans and zooms; it gets only what is in view, so that any size stays quick.
// Lanes are scrolled by the browser, and their names are plain elements.

const LANE = 26, AXIS = 40, TICK = 95, MOST_LEVELS = 60;

// Visits that overlap, as in an oven, share their lane in levels.
function stacked(visits) {
  const ends = [];
  for (const visit of visits) {
    const free = ends.findIndex((end) => end <= visit.start);
    visit.level = free >= 0 ? free : Math.min(ends.length, MOST_LEVELS - 1);
    ends[visit.level] = Math.max(visit.end, ends[visit.level] ?? visit.end);
  }
  return { visits, levels: Math.max(1, ends.length) };
}

class Gantt {
  constructor(plan, page) {
    Object.assign(this, { plan, page, byOrder: plan.resources.length === 1 && !plan.bars.batch.length, chosen: null, lit: new Set(), query: "", lanes: [], models: null, isDue: false });
    this.first = plan.bars.start.reduce((one, other) => Math.min(one, other), plan.zero);
    this.last = plan.bars.end.reduce((one, other) => Math.max(one, other));
    this.names = element("div", { className: "names" });
    this.plot = element("div", { className: "plot" });
    this.window = element("div", { className: "window" }, this.names, this.plot);
    this.spacer = element("div", {}, this.window);
    this.scroller = element("div", { className: "scroller", onscroll: () => this.redrawSoon() }, this.spacer);
    this.found = element("p", { className: "found", hidden: true });
    this.tip = element("div", { className: "tip", hidden: true });
    this.panel = element("aside", { hidden: true });
    const board = element("div", { className: "board" }, this.scroller, this.panel);
    this.node = element("section", { className: "gantt" }, this.tools(), this.found, board, this.legend(), this.tip);
    this.listen();
  }

  tools() {
    const button = (text, onclick, ariaLabel = text) => element("button", { onclick, ariaLabel }, text);
    this.modes = [button("By resource", () => this.arrange(false)), button("By order", () => this.arrange(true))];
    const hint = "Drag to pan; Ctrl + wheel to zoom. Click a bar to follow its order.";
    return element("div", { className: "tools" }, ...this.modes,
      button("+", () => this.zoom(0.5), "Zoom in"), button("−", () => this.zoom(2), "Zoom out"),
      button("All", () => this.showTime(this.first, this.last), "Show all"),
      element("span", { className: "hint pointer-hint" }, hint));
  }

  legend() {
    const plan = this.plan;
    const entries = [
      plan.orders.some((order) => order.isLate) && swatch(LOOKS.late, "Underlined: a late order"),
      plan.bars.setupEnd.some((end) => end !== null) && swatch(LOOKS.setup, "Set-up"),
      plan.bars.ready.some((ready) => ready !== null) && swatch(LOOKS.changeOver, "Change-over"),
      plan.resources.some((resource) => resource.downtime.length) && swatch(LOOKS.down, "Downtime"),
      plan.closed.some((spans) => spans.length) && swatch(LOOKS.closed, "Closed"),
      plan.isDated && swatch(LOOKS.weekend, "Weekend"),
      plan.windows.length > 0 && swatch(LOOKS.window, "Due window"),
      plan.bars.due.some((due) => due !== null) && element("span", {}, "♦ Due"),
    ];
    return element("div", { className: "legend hint" }, ...entries.filter(Boolean));
  }

  listen() {
    let pressed = null;
    const on = (type, listener) => this.plot.addEventListener(type, listener, true);
    on("pointerdown", (event) => { pressed = event; });
    on("pointerup", (event) => {
      const isClick = pressed && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) < 6;
      const visit = isClick ? this.visitAt(event) : null;
      if (isClick) this.choose(visit ? this.plan.bars.order[visit.row] : null);
      pressed = null;
    });
    on("pointermove", (event) => this.showTip(event.pointerType === "mouse" && !event.buttons ? this.visitAt(event) : null, event));
    this.plot.addEventListener("pointerleave", () => { this.tip.hidden = true; });
    new ResizeObserver(() => this.redrawSoon()).observe(this.plot);
    window.addEventListener("resize", () => this.resize());
  }

  async show() {
    this.resize();
    if (this.embedding) return this.embedding;
    this.arrange(this.byOrder);
    this.embedding = Bokeh.embed.embed_item(this.plan.chart, this.plot).then((views) => {
      const chart = [...views][0].model;
      const sources = ["under", "bars", "over", "labels"].map((name) => [name, chart.document.get_model_by_name(name)]);
      this.models = { time: chart.x_range, lanes: chart.y_range, ticker: chart.above[0].ticker, ...Object.fromEntries(sources) };
      chart.x_range.change.connect(() => this.redrawSoon());
      this.showTime(this.first, this.last);
    });
    return this.embedding;
  }

  search(query) {
    this.query = query;
    const plan = this.plan;
    const orders = query ? [...plan.orders.keys()].filter((order) => plan.matches(order, query)) : [];
    this.matching = orders.length ? new Set(orders) : null;
    this.chosen = this.matching && !this.matching.has(this.chosen) ? null : this.chosen;
    this.arrange(this.byOrder);
    const count = `${figure(orders.length)} order${orders.length === 1 ? "" : "s"}`;
    this.found.replaceChildren(element("span", {}, this.lanes.length ? `${count}:` : "Nothing matches."), ...orders.slice(0, 12).map((order) => this.page.linkTo(order)));
    this.found.hidden = !query || (!orders.length && this.lanes.length > 0);
    this.choose(this.chosen);
    if (orders.length) this.showOrders(orders);
    else this.showTime(this.first, this.last);
  }

  arrange(byOrder) {
    const { plan, query, matching } = this;
    this.byOrder = byOrder;
    this.modes.forEach((button, mode) => button.setAttribute("aria-pressed", Boolean(mode) === byOrder));
    const isNamed = (resource) => plan.resources[resource].name.toLowerCase().includes(query);
    if (byOrder) {
      const isShown = (order) => !query || matching?.has(order) || plan.rowsOfOrder[order].some((row) => isNamed(plan.bars.machine[row]));
      this.lanes = [...plan.orders.keys()].filter(isShown).map((order) => ({ order, ...stacked(plan.rowsOfOrder[order].map((row) => plan.visitOf(row))) }));
    } else {
      const isShown = (resource) => isNamed(resource) || plan.visitsOfResource[resource].some((visit) => matching?.has(plan.bars.order[visit.row]));
      this.lanes = plan.lanes.filter(isShown).map((resource) => ({ resource, ...stacked(plan.visitsOfResource[resource]) }));
    }
    // A lane grows with its levels, so that each bar can have its name.
    let top = 0;
    for (const lane of this.lanes) {
      Object.assign(lane, { top, height: lane.levels > 1 ? 16 * lane.levels + 4 : LANE });
      top += lane.height;
    }
    this.height = top;
    this.resize();
    this.scrollTo(this.chosen);
  }

  // To the first lane that has this order.
  scrollTo(order) {
    const lane = this.lanes.find((each) => each.visits.some((visit) => this.plan.bars.order[visit.row] === order));
    this.scroller.scrollTop = lane ? lane.top - LANE : 0;
  }

  resize() {
    const room = window.innerWidth > 800 ? window.innerHeight - 200 : 0.55 * window.innerHeight;
    this.inView = Math.max(LANE, Math.min(this.height ?? 0, Math.max(160, Math.floor(room) - AXIS)));
    this.scroller.style.height = `${this.inView + AXIS + 2}px`;
    this.window.style.height = `${this.inView + AXIS}px`;
    this.spacer.style.height = `${Math.max(this.inView, this.height ?? 0) + AXIS}px`;
    this.redrawSoon();
  }

  showTime(since, to) {
    const margin = 0.02 * (to - since) || 1;
    this.models?.time.setv({ start: since - margin, end: to + margin });
    this.redrawSoon();
  }

  zoom(factor) {
    const { start, end } = this.models.time;
    // While the plan's beginning is in view, it stays there.
    const fixed = start <= this.first && factor < 1 ? start : (start + end) / 2;
    this.models.time.setv({ start: fixed + (start - fixed) * factor, end: fixed + (end - fixed) * factor });
  }

  choose(order) {
    this.chosen = order;
    this.lit = this.plan.withSupply(order);
    this.panel.hidden = order === null;
    this.tip.hidden = true;
    this.panel.replaceChildren(...(order === null ? [] : orderPanel(this.plan, this.page, order, () => this.choose(null))));
    this.redrawSoon();
  }

  showOrders(orders) {
    const { plan } = this, rows = orders.flatMap((order) => [...plan.withSupply(order)]).flatMap((order) => plan.rowsOfOrder[order]);
    if (!rows.length) return;
    const since = rows.reduce((first, row) => Math.min(first, plan.bars.start[row]), Infinity);
    const to = rows.reduce((last, row) => Math.max(last, plan.bars.end[row]), -Infinity);
    const margin = Math.max(0.1 * (to - since), 0.01 * (this.last - this.first));
    this.showTime(since - margin, to + margin);
  }

  // Chooses an order, and brings it into view.
  async follow(order) {
    await this.show();
    this.showOrders([order]);
    this.scrollTo(order);
    this.choose(order);
  }

  visitAt(event) {
    if (!this.models) return null;
    const box = this.plot.getBoundingClientRect(), { start, end } = this.models.time;
    const y = event.clientY - box.top - AXIS + this.scroller.scrollTop, perPixel = (end - start) / box.width;
    const place = start + (event.clientX - box.left) * perPixel;
    const lane = event.clientY - box.top > AXIS && this.lanes.find((each) => y < each.top + each.height);
    if (!lane) return null;
    const level = Math.floor(((y - lane.top) / lane.height) * lane.levels);
    // A finger, or a hairline bar, needs some reach.
    let nearest = null, least = (event.pointerType === "touch" ? 12 : 3) * perPixel;
    for (const visit of lane.visits) {
      const distance = Math.max(0, visit.start - place, place - visit.end);
      if (visit.level === level && distance < least) [nearest, least] = [visit, distance];
    }
    return nearest;
  }

  showTip(visit, event) {
    this.tip.hidden = !visit;
    if (!visit) return;
    const { plan } = this, { row } = visit;
    const name = plan.orders[plan.bars.order[row]].name + (plan.hasSteps ? `, step ${plan.bars.step[row]}` : "");
    const where = [plan.machineOf(row), ...plan.particularsOf(row)].join(", ");
    this.tip.textContent = `${name}\n${where}\n${plan.placeText(visit.start)} to ${plan.placeText(visit.end)}`;
    const left = Math.min(event.clientX + 12, window.innerWidth - this.tip.offsetWidth - 8);
    styled(this.tip, { left: `${left}px`, top: `${event.clientY + 16}px` });
  }

  redrawSoon() {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      if (this.models && this.plot.clientWidth) this.redraw();
    });
  }

  redraw() {
    const { models } = this, top = this.scroller.scrollTop, bottom = top + this.inView;
    const lanes = this.lanes.filter((lane) => lane.top + lane.height > top && lane.top < bottom);
    const sketch = new Sketch(this, models.time.start, models.time.end, this.plot.clientWidth);
    sketch.addBackground(top, bottom);
    lanes.forEach((lane) => sketch.addLane(lane));
    models.ticker.desired_num_ticks = Math.max(2, Math.floor(this.plot.clientWidth / TICK));
    models.lanes.setv({ start: bottom, end: top });
    for (const name of ["under", "bars", "over"]) models[name].data = sketch[name].data;
    models.labels.data = sketch.labels;
    this.names.replaceChildren(...lanes.map((lane) => styled(this.nameOf(lane), { top: `${lane.top - top}px` })));
    Object.assign(this.plot.dataset, { bars: sketch.drawn, lit: sketch.lit });
  }

  nameOf(lane) {
    const { plan } = this, longest = Math.floor((this.names.clientWidth - 12) / LETTER);
    if (lane.order === undefined) {
      const name = plan.resources[lane.resource].name;
      return element("div", { title: name, className: lane.resource < plan.machineCount ? "" : "hint" }, elided(name, longest));
    }
    const { name, isLate } = plan.orders[lane.order];
    const className = `link ${isLate ? "late" : ""} ${lane.order === this.chosen ? "chosen" : ""}`;
    return element("button", { title: name, className, onclick: () => this.choose(lane.order) }, elided(name, longest));
  }
}
