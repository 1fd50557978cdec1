// Pasted tables, and files that are chosen or dropped.
import { act, refuse } from "./server.js";

const byId = (id) => document.getElementById(id);
const dialog = byId("paste");
const largest = Number(document.body.dataset.largest);
let key = null;
let table = null;
let timer = null;
// The place that the user typed outlasts each new reading of the table.
let place = null;

async function upload(action, file, given = {}) {
  if (file.size > largest) return refuse(`${file.name}: is larger than the limit of ${largest / 1e6} MB.`);
  const reader = new FileReader();
  await new Promise((done) => {
    reader.onloadend = done;
    reader.readAsDataURL(file);
  });
  if (reader.error) return refuse(`${file.name}: cannot be read.`);
  return act(action, { ...given, name: file.name, content: reader.result.split("base64,")[1] ?? "" });
}

// What was understood of the last table goes first, so that it is never taken for this one.
async function offer() {
  await act("decline");
  if (table?.size && dialog.open) upload("offer", table, { key, sheet: byId("sheet").value, speed: byId("load-speed").value });
}

function offerFile(file) {
  byId("pasted").value = "";
  table = file;
  offer();
}

export function openPaste(wanted) {
  key = wanted;
  table = null;
  place = null;
  for (const input of dialog.querySelectorAll("input, textarea")) input.value = "";
  byId("paste-title").textContent = key[0] === "soil" ? "Soil from a table" : "Loads from a vendor's sheet";
  byId("of-loads").hidden = key[0] === "soil";
  dialog.showModal();
  offer();
}

const placeInputs = () => [...dialog.querySelectorAll("#offer-at input")];
export const placeOfLoads = () => placeInputs().map((input) => input.value);

document.addEventListener("shown", () => {
  if (!place) return;
  for (const [axis, input] of placeInputs().entries()) {
    if (input.value !== place[axis]) input.value = place[axis];
  }
});

dialog.addEventListener("input", ({ target }) => {
  if (target.closest("#offer-at")) place = placeOfLoads();
  if (!target.matches("#pasted, #sheet, #load-speed")) return;
  if (target.id === "pasted") {
    table = new File([target.value], "The pasted table");
    byId("dropped").value = "";
  }
  for (const button of dialog.querySelectorAll("#offer button")) button.disabled = true;
  clearTimeout(timer);
  timer = setTimeout(offer, 300);
});

document.addEventListener("change", async ({ target }) => {
  const file = target.files?.[0];
  if (!file) return;
  if (target.id === "dropped") return offerFile(file);
  await upload(target.dataset.upload, file, JSON.parse(target.dataset.given ?? "{}"));
  target.value = "";
});

document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
document.addEventListener("drop", (event) => {
  const [file] = event.dataTransfer.files;
  if (!file) return;
  event.preventDefault();
  const near = event.target.closest("fieldset:has([data-opens=paste])")?.querySelector("[data-opens=paste]");
  const naming = event.target.closest(".field.file");
  if (naming) return upload("attach", file, { key: JSON.parse(naming.dataset.key) });
  if (!dialog.open && /\.toml$/i.test(file.name)) return upload("start_upload", file);
  if (!dialog.open && !near) return refuse("Drop loads on their machine, and a soil table on the soil.");
  if (!dialog.open) openPaste(JSON.parse(near.dataset.given));
  byId("dropped").files = event.dataTransfer.files;
  offerFile(file);
});
