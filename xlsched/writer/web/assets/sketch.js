// What one frame of the Gantt chart shows.

const LETTER = 6.8;
const LOOKS = { late: "#882255", setup: "#66737f", changeOver: "#b3bcc6", down: "#3e4c59", closed: "#e6e9ec", weekend: "#e4dbc8", window: "#cfe8d1", line: "#d9dee3" };

// Columns for one of the chart's sources of boxes.
class Boxes {
  data = { left: [], right: [], top: [], bottom: [], colour: [], alpha: [] };

  add(left, right, top, bottom, colour, alpha = 1) {
    const data = this.data;
    data.left.push(left);
    data.right.push(right);
    data.top.push(top);
    data.bottom.push(bottom);
    data.colour.push(colour);
    data.alpha.push(alpha);
  }
}

// The boxes and labels of one frame. `drawn` counts its bars, and `lit` those that are not dimmed.
class Sketch {
  constructor(gantt, since, to, width) {
    Object.assign(this, { gantt, plan: gantt.plan, since, to, pixel: (to - since) / width, drawn: 0, lit: 0 });
    Object.assign(this, { under: new Boxes(), bars: new Boxes(), over: new Boxes(), labels: { x: [], y: [], text: [] } });
  }

  isInView(start, end) {
    return end >= this.since && start <= this.to;
  }

  weekends() {
    if (!this.plan.isDated || DAY < 2 * this.pixel) return [];
    // 3 January 1970 was a Saturday.
    const first = Math.floor((this.since - 2 * DAY) / (7 * DAY)) * 7 * DAY + 2 * DAY;
    const count = Math.ceil((this.to - first) / (7 * DAY));
    return Array.from({ length: count }, (_, week) => [first + 7 * DAY * week, first + 7 * DAY * week + 2 * DAY]);
  }

  addBackground(top, bottom) {
    for (const [start, end] of this.weekends()) this.under.add(start, end, top, bottom, LOOKS.weekend, 0.65);
    if (this.plan.windows.length === 1) this.addWindow(this.plan.windows[0], top, bottom);
    const due = this.gantt.chosen === null ? null : this.plan.dueOf(this.gantt.chosen);
    if (due !== null) this.over.add(due - this.pixel, due + this.pixel, top, bottom, LOOKS.late);
  }

  addWindow([opens, closes], top, bottom) {
    this.under.add(opens, Math.max(closes, opens + 2 * this.pixel), top, bottom, LOOKS.window);
  }

  addLane(lane) {
    const { plan } = this, bottom = lane.top + lane.height, resource = plan.resources[lane.resource];
    this.under.add(this.since, this.to, bottom - 1, bottom, LOOKS.line, 0.7);
    for (const [start, end] of resource ? plan.closed[resource.calendar] : []) {
      if (this.isInView(start, end) && end - start > this.pixel) this.under.add(start, end, lane.top, bottom, "#9aa5b1", 0.18);
    }
    if (!resource && plan.windows.length > 1) this.addWindow(plan.windows[lane.visits[0].row], lane.top, bottom);
    // Bars that fall on one pixel are drawn once.
    const reached = new Array(lane.levels).fill(-Infinity);
    for (const visit of lane.visits) {
      if (!this.isInView(visit.start, visit.end)) continue;
      const order = plan.bars.order[visit.row];
      if (visit.end > reached[visit.level] || this.gantt.lit.has(order) || this.gantt.matching?.has(order)) {
        reached[visit.level] = Math.max(visit.end, visit.start + this.pixel);
        this.addBar(lane, visit, order);
      }
    }
    for (const [start, end] of resource?.downtime ?? []) this.bars.add(start, end, lane.top + 2, bottom - 3, LOOKS.down);
    const due = resource ? null : plan.dueOf(lane.order);
    if (due !== null) this.addLabel(due - 7 * this.pixel, lane.top + lane.height / 2, "♦");
  }

  addBar(lane, { row, start, end, level, isDuty }, order) {
    const { plan, pixel } = this, { chosen, lit, matching } = this.gantt, { name, isLate } = plan.orders[order];
    const isLit = chosen === null ? !matching || matching.has(order) : lit.has(order);
    const height = (lane.height - 5) / lane.levels, alpha = isLit ? 1 : 0.16;
    const top = lane.top + 2 + level * height, bottom = top + height - (lane.levels > 1 ? 1 : 0);
    const right = end - start > 4 * pixel ? end - pixel : Math.max(end, start + pixel);
    const [ready, setupEnd] = [plan.bars.ready[row], plan.bars.setupEnd[row]];
    this.drawn += 1;
    this.lit += isLit;
    if (ready !== null && !isDuty) this.bars.add(ready, start, top + 3, bottom - 3, LOOKS.changeOver, alpha);
    this.bars.add(start, right, top, bottom, plan.colourOf(order), alpha);
    if (setupEnd !== null) this.bars.add(start, Math.min(right, setupEnd), top, bottom, LOOKS.setup, 0.6 * alpha);
    this.addPauses(plan.resources[lane.resource ?? plan.bars.machine[row]], start, right, top, bottom);
    if (isLate) this.over.add(start, right, bottom - 3, bottom, LOOKS.late, alpha);
    const texts = lane.order === undefined || plan.resources.length === 1 ? [name, name.slice(plan.prefix.length)] : [plan.machineOf(row)];
    const left = Math.max(start, this.since);
    const text = texts.find((each) => LETTER * each.length + 4 <= (right - left) / pixel);
    if (isLit && text && level < MOST_LEVELS - 1) this.addLabel(left, (top + bottom) / 2, text);
  }

  addPauses(resource, start, end, top, bottom) {
    if (!resource.pauses || end - start < 3 * this.pixel) return;
    for (const [closes, opens] of this.plan.closed[resource.calendar]) {
      if (closes >= end) return;
      if (opens > start) this.over.add(Math.max(start, closes), Math.min(end, opens), top, bottom, "#ffffff", 0.7);
    }
  }

  addLabel(x, y, text) {
    this.labels.x.push(x);
    this.labels.y.push(y);
    this.labels.text.push(text);
  }
}
