// Draws the charts that are in view, and takes a design that is clicked on the front.
import { act } from "./server.js";

const config = { displayModeBar: false, scrollZoom: false, typesetMath: false };
const RING = { symbol: "circle-open", size: 22, color: "#1c2329", line: { width: 2 } };
const drawn = new WeakMap();

function draw(target) {
  const source = target.nextElementSibling.textContent;
  const menu = target.matches("#report section:first-child .chart") && document.getElementById("choice");
  const state = `${target.clientWidth} ${menu?.value} ${source}`;
  if (!target.clientWidth || drawn.get(target) === state) return;
  const { data, layout } = JSON.parse(source);
  if (menu?.value) {
    const at = { x: [data[0].x[menu.value]], y: [data[0].y[menu.value]] };
    data.push({ ...at, mode: "markers", name: "taken", hoverinfo: "skip", marker: RING });
  }
  Plotly.react(target, data, { ...layout, width: target.clientWidth }, config);
  if (!drawn.has(target)) {
    target.on("plotly_click", ({ points: [{ customdata: number }] }) => {
      if (target.closest("#report") && Number.isInteger(number)) act("take", { number });
    });
  }
  drawn.set(target, state);
}

export const drawCharts = () => document.querySelectorAll(".chart").forEach(draw);

addEventListener("resize", drawCharts);
document.addEventListener("change", ({ target }) => {
  if (target.id === "choice" && target.value) act("take", { number: Number(target.value) }, target);
});
