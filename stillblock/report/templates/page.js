"use strict";
const config = {
  responsive: true,
  displaylogo: false,
  scrollZoom: false,
  typesetMath: false,
  showSendToCloud: false,
  modeBarButtonsToRemove: ["lasso2d", "select2d"],
};
const draw = (target, chart) => Plotly.react(target, { ...chart, config });
const targets = [...document.querySelectorAll(".chart")];
const drawing = targets.map((t) => draw(t, JSON.parse(t.nextElementSibling.textContent)));

// A WebGL view prints blank, so paper gets a picture of it.
async function keepStill(target) {
  const still = target.parentElement.querySelector(".still");
  if (still) still.style.backgroundImage = `url(${await Plotly.toImage(target, { width: 928, scale: 2 })})`;
}

function pick(number) {
  const details = document.getElementById("details");
  details.replaceChildren(document.querySelectorAll("#picked template")[number].content.cloneNode(true));
  const design = JSON.parse(details.querySelector("script").textContent);
  document.getElementById("picked-name").textContent = design.name;
  document.getElementById("pick").value = number;
  const save = document.getElementById("save");
  URL.revokeObjectURL(save.href);
  save.href = URL.createObjectURL(new Blob([design.toml], { type: "application/toml" }));
  const [designs] = targets[0].data;
  const ring = { x: [[designs.x[number]]], y: [[designs.y[number]]] };
  const charts = [...document.querySelectorAll(".picked-chart")];
  return Promise.all([
    Plotly.restyle(targets[0], ring, targets[0].data.length - 1),
    ...charts.map((target, i) => draw(target, design.charts[i]).then(keepStill)),
  ]);
}

async function offerDesigns() {
  const menu = document.getElementById("pick");
  const marker = { symbol: "circle-open", size: 22, color: "#1c2329", line: { width: 2 } };
  await Plotly.addTraces(targets[0], { mode: "markers", name: "shown below", hoverinfo: "skip", marker });
  targets[0].on("plotly_click", ({ points }) => {
    if (Number.isInteger(points[0].customdata)) pick(points[0].customdata);
  });
  menu.addEventListener("change", () => pick(Number(menu.value)));
  await pick(Number(menu.value));
}

Promise.all(drawing)
  .then(() => document.getElementById("picked") && offerDesigns())
  .then(() => (document.body.dataset.drawn = "all"));
