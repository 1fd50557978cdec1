// Sends what is typed in the forms, after a pause or on leaving the field.
import { act, actAtOnce, countUnanswered, uniqueId } from "./server.js";

const PAUSE = 400;
let pending = null;
let gesture = uniqueId();

function request(control) {
  if (control.id === "text") return ["rewrite", { typed: control.value, gesture }];
  const field = control.closest("[data-key]");
  const inputs = [...field.querySelectorAll(".inputs input")];
  const chosen = inputs.filter((input) => input.type !== "checkbox" || input.checked);
  const typed = inputs.length ? chosen.map((input) => input.value) : control.value;
  return ["type_in", { key: JSON.parse(field.dataset.key), typed, gesture }];
}

export function flush(send = act) {
  if (!pending) return;
  const { control, timer } = pending;
  clearTimeout(timer);
  pending = null;
  send(...request(control), control);
  countUnanswered(control, -1);
}

const isField = (control) => control.matches("#text, [data-key] :is(input, select):not([type=file])");

document.addEventListener("input", ({ target }) => {
  if (!isField(target)) return;
  if (pending?.control !== target) {
    flush();
    countUnanswered(target, 1);
  }
  clearTimeout(pending?.timer);
  pending = { control: target, timer: setTimeout(flush, PAUSE) };
});

// All that is typed in one visit to a field is undone as one.
for (const event of ["change", "focusout"]) {
  document.addEventListener(event, ({ target }) => {
    if (!isField(target)) return;
    flush();
    gesture = uniqueId();
  });
}
addEventListener("pagehide", () => flush(actAtOnce));
addEventListener("beforeunload", () => flush(actAtOnce));
