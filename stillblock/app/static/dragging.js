// Drags a dimension by its handle in the picture, or by its slider.
import { act, uniqueId } from "./server.js";
import { flush } from "./typing.js";

let gesture = uniqueId();
let grip = null;
let queuedMove = null;

// Moves that come while one waits for its turn replace it, so the page never lags the hand.
function drag(given, control = null) {
  flush();
  const merges = queuedMove?.gesture === gesture;
  const move = Object.assign(merges ? queuedMove : {}, given, { gesture });
  if (!given.held) gesture = uniqueId();
  if (merges) return;
  queuedMove = move;
  const taken = () => {
    if (queuedMove === move) queuedMove = null;
    return move;
  };
  act("drag", taken, control);
}

for (const event of ["input", "change"]) {
  document.addEventListener(event, ({ target }) => {
    if (target.type !== "range") return;
    drag({ key: target.dataset.dimension, index: Number(target.value), held: event === "input" }, target);
  });
}

// A slider that ends where it began fires no change, and would stay held.
document.addEventListener("pointerup", ({ target }) => {
  if (target.type === "range") drag({ key: target.dataset.dimension, index: Number(target.value), held: false }, target);
});

document.addEventListener("pointerdown", (event) => {
  const handle = event.target.closest(".handle");
  if (!handle) return;
  event.preventDefault();
  const { dimension: key, value, rate } = handle.dataset;
  const [right, down] = rate.split(" ").map((perUnit) => perUnit / handle.ownerSVGElement.getScreenCTM().a);
  const at = ({ clientX, clientY }) => Number(value) + right * (clientX - event.clientX) + down * (clientY - event.clientY);
  grip = { key, at, value: Number(value) };
});

document.addEventListener("pointermove", (event) => {
  if (!grip) return;
  grip.value = grip.at(event);
  drag({ key: grip.key, value: grip.value, held: true });
});

for (const event of ["pointerup", "pointercancel"]) {
  document.addEventListener(event, () => {
    if (grip) drag({ key: grip.key, value: grip.value, held: false });
    grip = null;
  });
}
