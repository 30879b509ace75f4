// One item's level over time, and its movements.

const SVG = "http://www.w3.org/2000/svg";

function shape(tag, attributes, ...children) {
  const node = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

class Stock {
  constructor(plan, page) {
    Object.assign(this, { plan, page, body: element("div") });
    const options = plan.stock.map((item, number) => element("option", { value: number }, item.name));
    this.picker = element("select", { ariaLabel: "Item", onchange: () => { this.fill(); page.remember(this.name()); } }, ...options);
    this.node = element("section", { className: "stock" }, this.picker, this.body);
  }

  name() {
    return this.plan.stock[this.picker.value].name;
  }

  pick(name) {
    this.picker.value = Math.max(0, this.plan.stock.findIndex((item) => item.name === name));
    this.fill();
  }

  search(query) {
    const found = query ? this.plan.stock.findIndex((item) => item.name.toLowerCase().includes(query)) : -1;
    if (found >= 0) this.picker.value = found;
    this.fill();
  }

  fill() {
    const { plan } = this, item = plan.stock[this.picker.value], list = table(["When", "What", "Quantity", "Level"], []);
    list.tBodies[0].append(row("", "At the Start", "", figure(item.onHand)));
    const more = fillInParts(list.tBodies[0], item.movements, ([when, what, amount, level]) => {
      const source = typeof what === "number" ? this.page.linkTo(what) : what;
      return row(plan.placeText(when), source, `${amount > 0 ? "+" : ""}${figure(amount)}`, figure(level));
    });
    this.body.replaceChildren(this.chartOf(item), element("div", { className: "wide" }, list), more);
  }

  // The shapes stretch with the page, and the labels stand outside them, so that text keeps its size.
  chartOf({ onHand, safety, movements }) {
    const { plan } = this, last = Math.max(plan.zero + 1e-9, plan.stockUntil, movements.at(-1)?.[0] ?? 0);
    const highest = movements.reduce((most, each) => Math.max(most, each[3]), Math.max(onHand, safety)) || 1;
    const x = (place) => (98 * (place - plan.zero)) / (last - plan.zero), y = (level) => 100 - (96 * level) / highest;
    const steps = `M0 ${y(onHand)}${movements.map(([when, , , level]) => `H${x(when)}V${y(level)}`).join("")}H100`;
    const picture = shape("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none", role: "img", "aria-label": "The level over time" },
      shape("path", { class: "area", d: `${steps}V100H0Z` }), shape("path", { class: "level", d: steps }),
      ...(safety ? [shape("path", { class: "safety", d: `M0 ${y(safety)}H100` })] : []));
    const top = `Highest: ${figure(highest)}${safety ? `. The dashed line is the safety stock of ${figure(safety)}` : ""}.`;
    const ends = element("div", { className: "hint ends" }, element("span", {}, plan.placeText(plan.zero)), element("span", {}, plan.placeText(last)));
    return element("div", {}, element("p", { className: "hint" }, top), picture, ends);
  }
}
