// The tabs, the search and the address, which remembers the view so that a list can be bookmarked.

class Page {
  constructor() {
    const byId = (id) => document.getElementById(id);
    Object.assign(this, { picker: byId("problem"), box: byId("search"), tabs: byId("tabs"), holder: byId("views") });
    this.summaries = [...document.querySelectorAll(".summary")];
    this.plans = JSON.parse(byId("data").textContent).map((data) => data && new Plan(data));
    this.views = this.plans.map(() => new Map());
    this.picker.onchange = () => this.open(this.tab);
    this.box.oninput = () => this.open(this.tab === "Summary" ? "Gantt" : this.tab);
    const address = new URLSearchParams(location.hash.slice(1));
    this.picker.selectedIndex = this.plans[address.get("sheet")] === undefined ? 0 : Number(address.get("sheet"));
    if (this.plans.length) this.open(address.get("view"), address.get("of"));
  }

  get plan() {
    return this.plans[this.picker.selectedIndex];
  }

  kinds() {
    const { plan } = this;
    const all = { Gantt: plan && Gantt, Orders: plan?.answers && Orders, Load: plan?.load && Load, Stock: plan?.stock && Stock, Dispatch: plan?.isUsable && Dispatch, Bounds: plan?.bounds && Bounds, Front: plan?.front && Front };
    return new Map([["Summary", null], ...Object.entries(all).filter(([, kind]) => kind)]);
  }

  // A view is made when it is first opened.
  open(wanted, resource) {
    const kinds = this.kinds(), number = this.picker.selectedIndex, views = this.views[number];
    const tab = (this.tab = kinds.has(wanted) ? wanted : "Summary");
    this.tabs.replaceChildren(...[...kinds.keys()].map((name) => element("button", { ariaCurrent: name === tab, onclick: () => this.open(name) }, name)));
    this.box.hidden = !this.plan;
    this.summaries.forEach((summary, index) => { summary.hidden = index !== number || tab !== "Summary"; });
    if (tab !== "Summary" && !views.has(tab)) {
      views.set(tab, new (kinds.get(tab))(this.plan, this));
      this.holder.append(views.get(tab).node);
    }
    const view = views.get(tab), query = this.box.value.trim().toLowerCase();
    for (const node of this.holder.children) node.hidden = node !== view?.node;
    if (view && view.lastQuery !== query) view.search?.((view.lastQuery = query));
    if (resource) view?.pick?.(resource);
    view?.show?.();
    this.remember(view?.name?.());
    return view;
  }

  remember(resource) {
    const address = new URLSearchParams({ sheet: this.picker.selectedIndex, view: this.tab, ...(resource ? { of: resource } : {}) });
    try {
      history.replaceState(null, "", `#${address}`);
    } catch {
      // The preview of a mail program has no address to change.
    }
  }

  linkTo(order) {
    const onclick = () => {
      if (!this.plan.matches(order, this.box.value.trim().toLowerCase())) this.box.value = "";
      this.open("Gantt").follow(order);
    };
    return element("button", { className: "link", onclick }, element("bdi", {}, this.plan.orders[order].name));
  }
}

new Page();
