// The page's controls.

class Report {
  constructor(data) {
    this.data = data;
    this.scenario = 0;
    this.choosers = [...document.querySelectorAll("#chooser select")];
    this.slider = document.getElementById("point");
    this.choosers.forEach((chooser) => (chooser.onchange = () => this.show(this.chosen())));
    if (this.slider) this.slider.oninput = () => this.showPoint(this.slider.valueAsNumber);
    const list = document.getElementById("list");
    this.list = list && new ScenarioList(list, data, (scenario) => {
      this.show(scenario);
      document.getElementById("scenario").scrollIntoView();
    });
  }

  // Scenarios are in row-major order, so each chooser steps through them by its own stride.
  chosen() {
    return this.choosers.reduce((sum, chooser) => sum + chooser.selectedIndex * chooser.dataset.stride, 0);
  }

  show(scenario) {
    const { data } = this;
    this.scenario = scenario;
    for (const chooser of this.choosers) {
      chooser.selectedIndex = Math.floor(scenario / chooser.dataset.stride) % chooser.length;
    }
    const story = data.resolve(data.tree.story, scenario);
    document.querySelectorAll("[data-slot]").forEach((slot) => (slot.textContent = story[slot.dataset.slot] ?? ""));
    document.querySelectorAll("[data-needs]").forEach((part) => part.toggleAttribute("hidden", !story[part.dataset.needs]));
    document.querySelectorAll("[data-tone]").forEach((part) => (part.className = story[part.dataset.tone]));
    for (const holder of document.querySelectorAll("[data-table]")) {
      drawTable(holder, data.tree.tables[holder.dataset.table], data, scenario, 0);
    }
    this.drawCharts("#scenario");
    if (this.list) Object.assign(this.list, { chosen: scenario }).draw();
  }

  drawCharts(within) {
    for (const holder of document.querySelectorAll(`${within} [data-chart]`)) {
      const chart = this.data.resolve(this.data.tree.charts[holder.dataset.chart], this.scenario);
      holder.style.minHeight = `${holder.offsetHeight}px`; // so that the page does not jump while it is empty
      const [plot] = drawChart(holder, chart, this.data.tree.style);
      holder.style.minHeight = "";
      if (chart.name === "front" && plot) this.watchFront(plot);
    }
  }

  // Hovering shows a point for as long as it lasts; a click or the slider keeps it.
  watchFront(plot) {
    const exact = plot.data.at(-1);
    const kept = () => this.showPoint(this.slider.valueAsNumber);
    const nearest = ({ points: [{ y }] }) => {
      const distances = exact.y.map((profit) => Math.abs(profit - y));
      return distances.indexOf(Math.min(...distances));
    };
    plot.on("plotly_hover", (event) => this.showPoint(nearest(event)));
    plot.on("plotly_unhover", kept);
    plot.on("plotly_click", (event) => {
      this.slider.value = nearest(event);
      kept();
    });
    this.front = { plot, exact, ring: element("i", { className: "ring" }) };
    plot.append(this.front.ring);
    Object.assign(this.slider, { max: exact.x.length - 1, value: 0 });
    plot.on("plotly_afterplot", kept);
    kept();
  }

  showPoint(place) {
    const { plot, exact, ring } = this.front;
    const { xaxis, yaxis } = plot._fullLayout;
    ring.style.left = `${xaxis._offset + xaxis.d2p(exact.x[place])}px`;
    ring.style.top = `${yaxis._offset + yaxis.d2p(exact.y[place])}px`;
    document.getElementById("point-name").textContent = `Point ${place + 1} of ${exact.x.length} on the exact front`;
    drawTable(document.getElementById("point-table"), this.data.tree.tables.point, this.data, this.scenario, place);
  }
}

async function download() {
  const bytes = await (await inflate("csv")).arrayBuffer();
  const href = URL.createObjectURL(new Blob([bytes], { type: "text/csv" }));
  element("a", { href, download: "summary.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function start() {
  const report = new Report(new Payload(await (await inflate("payload")).json()));
  document.getElementById("download").onclick = download;
  report.show(0);
  await new Promise((resume) => setTimeout(resume)); // let the browser paint the answer
  report.drawCharts(".study");
  let [width, waiting] = [innerWidth, 0];
  addEventListener("resize", () => {
    if (innerWidth === width) return; // a phone's address bar changes only the height
    width = innerWidth;
    clearTimeout(waiting);
    waiting = setTimeout(() => report.drawCharts("main"), 150);
  });
  document.body.dataset.ready = "";
}

start();
