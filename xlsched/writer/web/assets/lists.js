// The load, the dispatch lists, an oven's bounds and a trade-off's front.

class Load {
  constructor(plan) {
    Object.assign(this, { plan, node: element("section") });
  }

  search(query) {
    const { plan } = this, { unit, period, labels, rows } = plan.load;
    const list = table(["Resource", "Share of open time", "In all", ...labels], []);
    const shown = rows.filter((each) => plan.resources[each.resource].name.toLowerCase().includes(query));
    const more = fillInParts(list.tBodies[0], shown, (each) => this.rowOf(each));
    const hint = `Planned / open ${unit} for each ${period}. Yellow is from 80 % full, and red from 95 %.`;
    const content = shown.length ? element("div", { className: "wide load" }, list, more) : "Nothing matches.";
    this.node.replaceChildren(element("p", { className: "hint" }, hint), content);
  }

  rowOf({ resource, share, planned, open }) {
    const sum = (values) => values.reduce((one, other) => one + other, 0), decimals = this.plan.isDated ? 1 : 3;
    const text = (used, all) => (all ? `${figure(used, decimals)} / ${figure(all, decimals)}` : used ? figure(used, decimals) : "");
    const bar = share === null ? (open ? "" : "no limit") : element("span", {}, `${Math.round(100 * share)} %`, meter(share));
    const line = row(this.plan.resources[resource].name, bar, text(sum(planned), open && sum(open)), ...planned.map((used, place) => text(used, open?.[place])));
    planned.forEach((used, place) => {
      const full = open?.[place] ? used / open[place] : 0;
      line.cells[3 + place].style.background = full >= 0.95 ? "#f2b8a2" : full >= 0.8 ? "#fce3b0" : full > 0 ? "#dcebf7" : "";
    });
    return line;
  }
}

class Dispatch {
  constructor(plan, page) {
    Object.assign(this, { plan, page, query: "", list: element("div") });
    this.picker = element("select", { ariaLabel: "Machine or person", onchange: () => { this.fill(); page.remember(this.name()); } });
    for (const [label, isMachine] of [["Machines", true], ["People and tools", false]]) {
      const resources = plan.lanes.filter((resource) => resource < plan.machineCount === isMachine);
      const options = resources.map((resource) => element("option", { value: resource }, plan.resources[resource].name));
      if (options.length) this.picker.append(element("optgroup", { label }, ...options));
    }
    this.node = element("section", { className: "dispatch" }, this.picker, this.list);
  }

  name() {
    return this.plan.resources[this.picker.value].name;
  }

  pick(name) {
    const resource = this.plan.resources.findIndex((each) => each.name === name);
    if (resource >= 0) this.picker.value = resource;
    this.fill();
  }

  // A resource's name picks its list. Anything else filters the list.
  search(query) {
    const { plan } = this, isNamed = (resource) => plan.resources[resource].name.toLowerCase().includes(query);
    const named = query ? [Number(this.picker.value), ...plan.lanes].find(isNamed) : undefined;
    if (named !== undefined) this.picker.value = named;
    this.query = named === undefined ? query : "";
    this.fill();
  }

  fill() {
    const { plan } = this, cards = element("div");
    const visits = plan.visitsOfResource[this.picker.value].filter((visit) => plan.matches(plan.bars.order[visit.row], this.query));
    let lastDay = null;
    const more = fillInParts(cards, visits, (visit) => {
      const day = plan.isDated ? plan.dayText(visit.start) : "In turn", isNew = day !== lastDay;
      lastDay = day;
      return [...(isNew ? [element("h3", {}, day)] : []), this.cardOf(visit)];
    });
    const ifNone = this.query ? "Nothing matches." : "Nothing is planned here.";
    this.list.replaceChildren(...(visits.length ? [cards, more] : [element("p", {}, ifNone)]));
  }

  cardOf({ row, start, end, isDuty }) {
    const { plan } = this, order = plan.bars.order[row], due = plan.dueOf(order);
    const isSameDay = !plan.isDated || plan.dayText(start) === plan.dayText(end);
    const next = plan.rowsOfOrder[order].find((each) => plan.bars.step[each] > plan.bars.step[row]);
    const work = [plan.hasSteps && `Step ${plan.bars.step[row]}`, isDuty && `on ${plan.machineOf(row)}`, ...plan.particularsOf(row)];
    const after = [due !== null && `Due ${plan.dueText(due)}`, plan.hasSteps && (next === undefined ? "Then finished" : `Then to ${plan.machineOf(next)}`), ...plan.orders[order].notes];
    const times = element("div", {}, element("b", {}, plan.timeText(start)), element("div", { className: "hint" }, `to ${isSameDay ? plan.timeText(end) : plan.placeText(end)}`));
    const what = element("div", {}, this.page.linkTo(order), plan.orders[order].isLate && element("span", { className: "late" }, " late"),
      element("div", {}, work.filter(Boolean).join(", ")), element("div", { className: "hint" }, after.filter(Boolean).join(" · ")));
    return styled(element("article", { className: "card" }, times, what), { borderColor: plan.colourOf(order) });
  }
}

class Bounds {
  constructor(plan) {
    const longest = Math.max(...plan.bounds.map((each) => each.value ?? 0)) || 1;
    const rows = plan.bounds.map((each) => row(each.name, each.text, meter(each.value / longest), each.meaning));
    this.node = element("section", { className: "bounds prose wide" }, table(["Figure", "Time", "", "What it means"], rows));
  }
}

class Front {
  constructor(plan) {
    const { words, charts, headers, rows } = plan.front;
    this.waiting = charts.map((chart) => [chart, element("div", { className: "chart" })]);
    const points = element("div", { className: "wide" }, table(headers, rows.map((cells) => row(...cells))));
    this.node = element("section", { className: "prose" }, ...words.map((text) => element("p", {}, text)), ...this.waiting.map(([, node]) => node), points);
  }

  show() {
    for (const [chart, node] of this.waiting.splice(0)) Bokeh.embed.embed_item(chart, node);
  }
}
