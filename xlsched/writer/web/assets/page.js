// What all views share. Every text enters the page through `element`, and so stays text.

const DAY = 86400000;
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const ROWS_AT_ONCE = 200;

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== null && child !== false && child !== undefined));
  return node;
}

function styled(node, style) {
  Object.assign(node.style, style);
  return node;
}

function table(headers, rows) {
  const head = element("tr", {}, ...headers.map((text) => element("th", {}, text)));
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows));
}

function row(...cells) {
  return element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));
}

function swatch(colour, text) {
  return element("span", {}, styled(element("span", { className: "swatch" }), { background: colour }), text);
}

function meter(share) {
  const filled = styled(element("span"), { width: `${Math.min(100, 100 * share)}%` });
  return element("span", { className: "meter" }, filled);
}

// Names often differ only at their end, so the middle goes.
function elided(text, longest) {
  const letters = [...text], head = Math.floor((longest - 1) / 2);
  return letters.length <= longest ? text : `${letters.slice(0, head).join("")}…${letters.slice(head + 1 - longest).join("")}`;
}

function figure(value, decimals = 4) {
  return value.toLocaleString("en", { maximumFractionDigits: decimals });
}

// A long list grows on demand, so that the page stays quick. Returns the button for more.
function fillInParts(parent, items, nodesOf) {
  let shown = 0;
  const more = element("button", { className: "link", onclick: addPart });
  function addPart() {
    parent.append(...items.slice(shown, shown + ROWS_AT_ONCE).flatMap(nodesOf));
    shown += ROWS_AT_ONCE;
    more.hidden = shown >= items.length;
    more.textContent = `Show more (${figure(items.length - shown)} left)`;
  }
  addPart();
  return more;
}

// One problem's data, with the look-ups that the views need.
class Plan {
  constructor(data) {
    Object.assign(this, data);
    this.rowsOfOrder = this.orders.map(() => []);
    this.visitsOfResource = this.resources.map(() => []);
    this.helpersOfRow = new Map();
    this.bars.order.forEach((order, row) => {
      this.rowsOfOrder[order].push(row);
      this.visitsOfResource[this.bars.machine[row]].push(this.visitOf(row));
    });
    for (const [resource, row, start, end] of this.duties) {
      this.visitsOfResource[resource].push({ row, start, end, isDuty: true });
      this.helpersOfRow.set(row, [...(this.helpersOfRow.get(row) ?? []), this.resources[resource].name]);
    }
    this.visitsOfResource.forEach((visits) => visits.sort((one, other) => one.start - other.start));
    this.answerOf = new Map((this.answers ?? []).map((answer) => [answer.order, answer]));
    this.hasSteps = this.bars.step.some((step) => step > 1);
    this.searchTexts = this.orders.map((order) => [order.name, ...order.notes].join("\n").toLowerCase());
  }

  // The order, and all that supply it on any level.
  withSupply(order) {
    const found = new Set(order === null ? [] : [order]);
    for (const each of found) for (const supplier of this.suppliers?.[each] ?? []) found.add(supplier);
    return found;
  }

  visitOf(row) {
    return { row, start: this.bars.start[row], end: this.bars.end[row], isDuty: false };
  }

  colourOf(order) {
    return this.colours[order % this.colours.length];
  }

  machineOf(row) {
    return this.resources[this.bars.machine[row]].name;
  }

  dayText(place) {
    const date = new Date(place);
    return `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
  }

  timeText(place) {
    return this.isDated ? new Date(place).toISOString().slice(11, this.hasSeconds ? 19 : 16) : figure(place);
  }

  placeText(place) {
    if (place === null) return "";
    return this.isDated ? `${this.dayText(place)} ${this.timeText(place)}` : figure(place);
  }

  // A due date at midnight is the end of the day before.
  dueText(place) {
    return this.isDated && place !== null && place % DAY === 0 ? `${this.dayText(place - DAY)}, end of day` : this.placeText(place);
  }

  dueOf(order) {
    if (this.answerOf.has(order)) return this.answerOf.get(order).due;
    return this.rowsOfOrder[order].map((row) => this.bars.due[row]).findLast((due) => due !== null) ?? null;
  }

  // What a row needs beside its machine and its times.
  particularsOf(row) {
    const helpers = this.helpersOfRow.get(row);
    const [batch, pieces] = [this.bars.batch[row], this.bars.pieces[row]];
    return [batch && `batch ${batch}`, pieces && `${figure(pieces)} pieces`, helpers && `with ${helpers.join(", ")}`].filter(Boolean);
  }

  matches(order, query) {
    return this.searchTexts[order].includes(query);
  }
}
