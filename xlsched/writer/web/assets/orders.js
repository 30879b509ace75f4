// One order with its reasons, and the list of all.

// In the order of the plan's causes: release, work, queue, closed, waits, downtime, change-overs, after, held, material.
const CAUSE_COLOURS = ["#c9d6e3", "#1f4e79", "#ee8866", "#d9d2c3", "#44bb99", "#3e4c59", "#b8a9dc", "#e0bc4a", "#bbcc33", "#aa4499"];

function verdictOf(plan, order) {
  const { isLate } = plan.orders[order];
  const plainly = plan.dueOf(order) === null ? "No due date" : isLate ? "Late" : "Not late";
  return element("span", { className: isLate ? "late" : "" }, plan.answerOf.get(order)?.verdict ?? plainly);
}

function partsOf(plan, answer) {
  const parts = answer.parts.map((part, cause) => part && { length: part[0], text: `${plan.causes[cause]} ${part[1]}`, colour: CAUSE_COLOURS[cause] }).filter(Boolean);
  const total = parts.reduce((sum, part) => sum + part.length, 0);
  const pieces = parts.map((part) => styled(element("span", { title: part.text }), { width: `${(100 * part.length) / total}%`, background: part.colour }));
  return [
    element("div", { className: "parts" }, ...pieces),
    element("div", { className: "legend hint" }, ...parts.map((part) => swatch(part.colour, part.text))),
  ];
}

function orderPanel(plan, page, order, close) {
  const suppliers = (plan.suppliers?.[order] ?? []).slice(0, ROWS_AT_ONCE);
  const { name, notes } = plan.orders[order], answer = plan.answerOf.get(order), due = plan.dueOf(order);
  const rows = plan.rowsOfOrder[order], end = answer?.end ?? plan.bars.end[rows.at(-1)];
  const steps = rows.slice(0, ROWS_AT_ONCE).map((each) => row(plan.machineOf(each), plan.placeText(plan.bars.start[each]), plan.placeText(plan.bars.end[each])));
  return [
    styled(element("button", { className: "link", onclick: close }, "Close"), { float: "right" }),
    element("h2", {}, element("bdi", {}, name)),
    element("p", {}, verdictOf(plan, order), `. Ends ${plan.placeText(end)}`, due === null ? "." : `; due ${plan.dueText(due)}.`),
    ...(notes.length ? [element("p", { className: "hint" }, notes.join(" · "))] : []),
    ...(answer ? [element("p", { className: "why" }, answer.why), ...partsOf(plan, answer)] : []),
    ...(steps.length ? [table(["Machine", "Start", "End"], steps)] : []),
    ...(suppliers.length ? [element("p", { className: "found" }, "Supplied by", ...suppliers.map((each) => page.linkTo(each)))] : []),
  ];
}

class Orders {
  constructor(plan, page) {
    Object.assign(this, { plan, page, node: element("section", { className: "orders" }) });
  }

  search(query) {
    const { plan } = this, list = table(["Order", "Status", "Due", "Planned end", "Why"], []);
    const answers = plan.answers.filter((answer) => plan.matches(answer.order, query) || answer.why.toLowerCase().includes(query));
    const more = fillInParts(list.tBodies[0], answers, (answer) => {
      const line = row(this.page.linkTo(answer.order), verdictOf(plan, answer.order), plan.dueText(answer.due), plan.placeText(answer.end), answer.why);
      if (answer.due !== null) line.cells[2].dataset.label = "Due";
      line.cells[3].dataset.label = "Ends";
      return line;
    });
    this.node.replaceChildren(...(answers.length ? [element("div", { className: "wide" }, list), more] : ["Nothing matches."]));
  }
}
