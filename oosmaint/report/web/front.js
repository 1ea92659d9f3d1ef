// The table beside the front. Hovering shows a point for as long as it lasts; a click or the slider keeps it.

class FrontPoint {
  constructor(plot, panel, data, scenario) {
    Object.assign(this, { plot, data, scenario, exact: panel.marks.find((mark) => mark.shade) });
    this.slider = document.getElementById("point");
    Object.assign(this.slider, { max: this.exact.x.length - 1, value: 0, oninput: () => this.show() });
    this.show();
  }

  // Once the plot is drawn.
  watch() {
    const { plot, exact, slider } = this;
    if (!plot.isConnected) return;
    const nearest = ({ points: [{ y }] }) => {
      const distances = exact.y.map((profit) => Math.abs(profit - y));
      return distances.indexOf(Math.min(...distances));
    };
    plot.on("plotly_hover", (event) => this.show(nearest(event)));
    plot.on("plotly_unhover", () => this.show());
    plot.on("plotly_click", (event) => {
      slider.value = nearest(event);
      this.show();
    });
    this.ring = plot.appendChild(element("i", { className: "ring" }));
    this.show();
  }

  show(place = this.slider.valueAsNumber) {
    const { plot, data, ring } = this;
    document.getElementById("point-name").textContent = `Point ${place + 1} of ${this.exact.x.length} on the exact front`;
    drawTable(document.getElementById("point-table"), data.tree.tables.point, data, this.scenario, place);
    if (!ring) return;
    const dot = plot.querySelectorAll(".trace:last-of-type .point")[place].getBoundingClientRect();
    const frame = plot.getBoundingClientRect();
    ring.style.left = `${dot.x + dot.width / 2 - frame.x}px`;
    ring.style.top = `${dot.y + dot.height / 2 - frame.y}px`;
  }
}
