// Buttons, keys and tabs. The server makes every region, so no user's text becomes HTML here.
import { drawCharts } from "./charts.js";
import { act, address, listen, refuse, shown } from "./server.js";
import "./dragging.js";
import { openPaste, placeOfLoads } from "./sheets.js";
import { flush } from "./typing.js";

const byId = (id) => document.getElementById(id);
const tabs = { part: "Machine", view: "Input", ...JSON.parse(sessionStorage.getItem("tabs")) };
const wide = matchMedia("(min-width: 1000px)");
let running = false;

function showTabs(chosen = {}) {
  sessionStorage.setItem("tabs", JSON.stringify(Object.assign(tabs, chosen)));
  const part = byId(`part:${tabs.part}`) ? tabs.part : "File";
  // A wide page always shows the input, beside another view.
  const view = wide.matches && tabs.view === "Input" ? "Design" : tabs.view;
  for (const radio of document.querySelectorAll(".tabs input")) {
    radio.checked = radio.value === (radio.name === "part" ? part : view);
  }
  document.body.dataset.view = view;
  for (const pane of document.querySelectorAll(".part")) pane.classList.toggle("chosen", pane.dataset.part === part);
  drawCharts();
}

function goTo(id) {
  const place = byId(id);
  if (!place) return;
  showTabs({ part: place.closest(".part").dataset.part, view: wide.matches ? tabs.view : "Input" });
  const controls = place.matches("textarea") ? [place] : [...place.querySelectorAll("input, select"), ...place.querySelectorAll("button")];
  controls.find((control) => control.checkVisibility())?.focus({ preventScroll: true });
  place.scrollIntoView({ block: place.matches("fieldset") ? "start" : "center" });
}

async function press(button) {
  const { action } = button.dataset;
  const given = JSON.parse(button.dataset.given);
  if (action === "discard" && !confirm(`Discard your edits to ${given.name}? This cannot be undone.`)) return;
  if (action === "accept") given.at = placeOfLoads();
  const list = button.closest(".list")?.id;
  if (!(await act(action, given))) return;
  if (action === "accept") byId("paste").close();
  if (action === "add") goTo([...byId(list).querySelectorAll(":scope > fieldset")].pop()?.id ?? list);
  if (action === "remove" && document.activeElement === document.body) byId(list)?.querySelector("[data-action=add]")?.focus({ preventScroll: true });
  if (action === "pin") showTabs({ view: "Compare" });
  if (action.startsWith("take")) showTabs({ view: "Design" });
  if (/^(start|open)/.test(action)) showTabs({ part: "Machine", view: "Input" });
}

async function saveNamed() {
  if (await act("save_as", { name: byId("new-name").value })) byId("naming").close();
}

document.addEventListener("click", async (event) => {
  const button = event.target.closest("button, a[data-file]");
  if (!button) return;
  flush();
  const { action, opens, goto, given, file } = button.dataset;
  // The second click of two would fall on whatever has taken the button's place.
  if (event.detail > 1 && action && !/^(un|re)do$/.test(action)) return;
  if (action) press(button);
  else if (goto) goTo(goto);
  else if (opens === "paste") openPaste(JSON.parse(given));
  else if (opens) {
    byId("new-name").value = shown.name;
    byId(opens).showModal();
    refuse("");
  } else if (button.id === "save-named") saveNamed();
  else if ("close" in button.dataset) button.closest("dialog").close();
  else if ("dismiss" in button.dataset) refuse("");
  else if (file === "project.toml" && event.isTrusted) {
    // The download must hold what was typed last.
    event.preventDefault();
    if (await act("decline")) button.click();
  }
});

document.addEventListener("change", ({ target }) => {
  if (target.closest(".tabs")) showTabs({ [target.name]: target.value });
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.id === "new-name") saveNamed();
  if (!(event.ctrlKey || event.metaKey) || !shown.name || document.querySelector("dialog[open]")) return;
  const action = { s: "save", z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
  // Within a field, the browser undoes the typing.
  if (!action || (action !== "save" && event.target.matches("textarea, input:not([type])"))) return;
  event.preventDefault();
  flush();
  act(action);
});

document.addEventListener("shown", () => {
  byId("work").hidden = !shown.name;
  document.title = shown.name ? `${shown.name} - Stillblock` : "Stillblock";
  for (const link of document.querySelectorAll("a[data-file]")) link.href = address(`/files/${link.dataset.file}`);
  const ended = Boolean(document.querySelector("#outcome[data-ended]"));
  const arrived = running && ended && !document.activeElement.matches("input:not([type=radio]), textarea");
  running = Boolean(byId("running")) && !ended;
  showTabs(arrived ? { view: "Results" } : {});
});

wide.addEventListener("change", () => showTabs());
listen();
